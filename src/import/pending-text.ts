/** The part of a JSON or CSV input that has arrived and has not been read, as UTF-8. */
import type { Span } from '../schema/syntax.js';
import { ByteBuffer, type ByteConsumer } from '../support/byte-buffer.js';
import { asBuffer, notUtf8Error } from '../support/encoding.js';
import { type Place, StructdumpError } from '../support/errors.js';
import { isUtf8 } from '../support/host.js';
import { checkLimit } from '../support/limits.js';
import { Utf8Stream } from '../text/read/utf8-stream.js';

export const [LF, CR] = [0x0a, 0x0d];

/** How much of a line an error shows around its place. A whole file of JSON may be one line. */
const MOST_SHOWN = 200;

export function endsLine(text: Uint8Array, at: number): boolean {
  return text[at] === LF || (text[at] === CR && text[at + 1] !== LF);
}

export function countLines(text: Uint8Array, start: number, end: number): number {
  let count = 0;
  for (let at = start; at < end; at++) if (endsLine(text, at)) count++;
  return count;
}

export class PendingText implements ByteConsumer {
  /** Past `limit` there are zeros. */
  bytes: Buffer = Buffer.alloc(0);
  view: DataView = new DataView(new ArrayBuffer(0));
  position = 0;
  limit = 0;
  /** That of `position`. */
  line = 1;
  hasEnded = false;
  private readonly buffer = new ByteBuffer(1 << 12);
  private readonly stream = new Utf8Stream((bytes) => this.take(bytes));
  /** How many bytes of the first line in the buffer have been let go. */
  private lineOffset = 0;

  /** `read` moves `position` past all that it can read. */
  constructor(private readonly read: () => void) {}

  write(bytes: Uint8Array): void {
    this.stream.write(bytes);
  }

  end(): void {
    this.stream.end();
    this.hasEnded = true;
    this.take(new Uint8Array(0));
  }

  advanceTo(end: number): void {
    this.line += countLines(this.bytes, this.position, end);
    this.position = end;
  }

  /** Refuses what is not UTF-8 between `position` and `end`. */
  checkEncoding(end: number): void {
    const { bytes, position } = this;
    const part = bytes.subarray(position, end);
    if (part.includes(0))
      throw new StructdumpError('wrong-input', 'this is binary data, not text', { help: 'to-text reads a binary' });
    if (isUtf8(part)) return;
    const lines = part.toString('latin1').split(/\r\n?|\n/);
    const index = lines.findIndex((line) => !isUtf8(Buffer.from(line, 'latin1')));
    const { code, message, place } = notUtf8Error(Buffer.from(lines[index], 'latin1'), this.line + index);
    throw new StructdumpError(code, message, { place, help: 'save the file as UTF-8; Excel calls it "CSV UTF-8"' });
  }

  /** For a span that does not start before `position`. */
  placeOf({ start, end }: Span): Place {
    const { bytes, limit } = this;
    const line = this.line + countLines(bytes, this.position, start);
    const first = this.lineStart(start);
    const lost = first === 0 ? this.lineOffset : 0;
    if (lost > 0 || start - first > 100 * MOST_SHOWN) return { line, column: lost + start - first + 1 };
    let last = start;
    while (last < Math.min(limit, start + MOST_SHOWN) && bytes[last] !== LF && bytes[last] !== CR) last++;
    const lengthOf = (from: number, to: number): number => bytes.toString('utf8', from, to).length;
    const [column, length] = [lengthOf(first, start) + 1, Math.max(1, lengthOf(start, Math.min(end, last)))];
    return { line, column, length, excerpt: bytes.toString('utf8', first, last) };
  }

  private lineStart(at: number): number {
    while (at > 0 && this.bytes[at - 1] !== LF && this.bytes[at - 1] !== CR) at--;
    return at;
  }

  private take(bytes: Uint8Array): void {
    const { buffer } = this;
    buffer.append(bytes);
    if (this.view !== buffer.view) [this.bytes, this.view] = [asBuffer(buffer.bytes), buffer.view];
    // Whether a CR is half of a line end cannot be told yet.
    this.limit = buffer.length - Number(!this.hasEnded && buffer.bytes[buffer.length - 1] === CR);
    this.read();
    const first = this.lineStart(this.position);
    const kept = this.position - first > 100 * MOST_SHOWN ? this.position : first;
    this.lineOffset = (first === 0 ? this.lineOffset : 0) + kept - first;
    buffer.consume(kept);
    this.position -= kept;
    checkLimit('lineLength', buffer.length - this.position, { line: this.line });
  }
}
