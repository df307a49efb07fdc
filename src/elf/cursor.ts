import { asBuffer } from '../support/encoding.js';
import type { StructdumpError } from '../support/errors.js';

/** No name is this long, and a damaged string table must not become one huge string. */
const LONGEST_STRING = 1 << 20;
/** Enough for a 128-bit number. */
const LONGEST_LEB128 = 19;

/** Makes the error for a fault in the bytes; `problem` completes a sentence about them. */
export type Complain = (problem: string) => StructdumpError;

/** Reads numbers and strings in one byte order, and never past the end. */
export class Cursor {
  position = 0;
  private readonly view: DataView;
  private readonly buffer: Buffer;

  constructor(
    readonly bytes: Uint8Array,
    private readonly little: boolean,
    readonly complain: Complain,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.buffer = asBuffer(bytes);
  }

  get remaining(): number {
    return this.bytes.length - this.position;
  }

  seek(position: number): this {
    this.position = position;
    return this;
  }

  /** Moves past `length` bytes, and returns where they start. */
  skip(length: number): number {
    const start = this.position;
    if (!(start >= 0 && start + length <= this.bytes.length)) throw this.complain('ends in the middle of a value');
    this.position = start + length;
    return start;
  }

  take(length: number): Uint8Array {
    return this.bytes.subarray(this.skip(length), this.position);
  }

  /** A cursor over the next `length` bytes. */
  slice(length: number): Cursor {
    return new Cursor(this.take(length), this.little, this.complain);
  }

  u8(): number {
    return this.bytes[this.skip(1)];
  }

  u16(): number {
    return this.view.getUint16(this.skip(2), this.little);
  }

  u32(): number {
    return this.view.getUint32(this.skip(4), this.little);
  }

  /** For sizes and offsets: one too large to be exact is also too large to pass a bounds check. */
  number(size: number): number {
    return size === 4 ? this.u32() : size === 1 ? this.u8() : size === 2 ? this.u16() : Number(this.bigint(size));
  }

  bigint(size: number): bigint {
    if (size === 4) return BigInt(this.u32());
    const start = this.skip(size);
    if (size === 8) return this.view.getBigUint64(start, this.little);
    let value = 0n;
    for (let i = 0; i < size; i++) value = (value << 8n) | BigInt(this.bytes[start + (this.little ? size - 1 - i : i)]);
    return value;
  }

  uleb(): number {
    let value = 0;
    for (let count = 0, scale = 1; count < LONGEST_LEB128; count++, scale *= 128) {
      const byte = this.u8();
      value += (byte & 0x7f) * scale;
      if (byte < 0x80) return value;
    }
    throw this.complain('holds a number that does not end');
  }

  bigLeb(signed: boolean): bigint {
    const start = this.position;
    this.uleb();
    let value = 0n;
    for (let at = this.position - 1; at >= start; at--) value = (value << 7n) | BigInt(this.bytes[at] & 0x7f);
    return signed ? BigInt.asIntN(7 * (this.position - start), value) : value;
  }

  /** Moves past a string and its NUL, and returns where it starts. */
  skipString(): number {
    const start = this.skip(0);
    const end = this.bytes.indexOf(0, start);
    if (end < 0 || end - start > LONGEST_STRING) throw this.complain('holds a string that does not end');
    this.position = end + 1;
    return start;
  }

  string(): string {
    return this.buffer.toString('utf8', this.skipString(), this.position - 1);
  }
}
