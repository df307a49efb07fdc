import { checkLimit } from './limits.js';

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Takes output piece by piece. A piece is only valid during the call. */
export type ByteSink = (bytes: Uint8Array) => void;

/** Takes input piece by piece, and keeps no piece after the call. */
export interface ByteConsumer {
  write(bytes: Uint8Array): void;
  /**
   * Asked after each write: how many of the next bytes to leave out. Infinity means all of them; any other number is
   * only given for an input of known size.
   */
  skip?(): number;
  end(): void;
}

/** Bytes past `length` that may always be read or written, so that hot loops can work a word at a time. */
const SLACK = 64;

/** A growing buffer. Growing replaces `bytes` and `view`. Past `length` it holds zeros. */
export class ByteBuffer {
  bytes: Uint8Array;
  view: DataView;
  length = 0;

  constructor(capacity = 256) {
    this.bytes = new Uint8Array(capacity + SLACK);
    this.view = viewOf(this.bytes);
  }

  /** Adds `size` zero bytes, and returns where they start. */
  extend(size: number): number {
    const at = this.length;
    if (at + size + SLACK > this.bytes.length) this.grow(at + size);
    this.length = at + size;
    return at;
  }

  append(bytes: Uint8Array): number {
    const at = this.extend(bytes.length);
    this.bytes.set(bytes, at);
    return at;
  }

  truncate(length: number): void {
    // For a few bytes, a loop beats the call.
    if (this.length - length > 48) this.bytes.fill(0, length, this.length);
    else for (let at = length; at < this.length; at++) this.bytes[at] = 0;
    this.length = length;
  }

  /** Drops bytes from the start. */
  consume(count: number): void {
    if (count === 0) return;
    this.bytes.copyWithin(0, count, this.length);
    this.truncate(this.length - count);
  }

  contents(): Uint8Array {
    return this.bytes.subarray(0, this.length);
  }

  private grow(needed: number): void {
    checkLimit('frameSize', needed);
    const bytes = new Uint8Array(Math.max(needed, Math.min(this.bytes.length * 2, 2 ** 30)) + SLACK);
    bytes.set(this.contents());
    this.bytes = bytes;
    this.view = viewOf(bytes);
  }
}

/** Copies between buffers. For a few bytes, a loop beats making a subarray. */
export function copyBytes(from: Uint8Array, start: number, to: Uint8Array, at: number, size: number): void {
  if (size > 48) to.set(from.subarray(start, start + size), at);
  else for (let i = 0; i < size; i++) to[at + i] = from[start + i];
}

/** Runs a conversion, and returns all that it wrote. */
export function collect(convert: (output: ByteSink) => void): Buffer {
  const pieces: Buffer[] = [];
  convert((bytes) => pieces.push(Buffer.from(bytes)));
  return Buffer.concat(pieces);
}

/** Input is passed on in pieces no larger than this, which keeps buffers small. */
export const PIECE_SIZE = 1 << 20;

/** Passes all of an input to a consumer. */
export function feed(consumer: ByteConsumer | undefined, bytes: Uint8Array): void {
  if (consumer === undefined) return;
  for (let at = 0; at < bytes.length; at += PIECE_SIZE + (consumer.skip?.() ?? 0))
    consumer.write(bytes.subarray(at, at + PIECE_SIZE));
  consumer.end();
}
