/** Reads the `~` lines of a record, if they are just as the writer gives them. */
import { ByteBuffer } from '../../support/byte-buffer.js';
import type { ReaderRuntime } from './reader-runtime.js';
import { takeInteger, taken } from './take-numbers.js';

export class HiddenReader {
  private readonly buffer = new ByteBuffer();

  constructor(private readonly runtime: ReaderRuntime) {}

  /** What the lines gave, by offset in the record. */
  get bytes(): Uint8Array {
    return this.buffer.bytes;
  }

  /** Returns the end of the lines; -1 for any that is odd, or that reaches past `size`. */
  read(p: number, size: number): number {
    const { runtime, buffer } = this;
    buffer.truncate(0);
    buffer.extend(size);
    runtime.target = buffer;
    for (; p >= 0 && runtime.text[p] === 0x7e; runtime.line++) p = this.line(p + 1);
    return p;
  }

  private line(p: number): number {
    const { runtime, buffer } = this;
    const { text, textView } = runtime;
    if (text[p] === 0x2d || (p = takeInteger(textView, p)) < 0 || (p = runtime.matches(p, ' = x"')) < 0) return -1;
    const offset = taken[0];
    let count = 1;
    while (text[p + 3 * count - 1] === 0x20) count++;
    if (offset + count > buffer.length || (p = runtime.bytes(p, offset, count)) < 0 || text[p++] !== 0x22) return -1;
    if (count > 1 || text[p] !== 0x20) return runtime.pastLineEnd(p);
    if ((p = runtime.matches(p, ' * ')) < 0 || (p = takeInteger(textView, p)) < 0) return -1;
    if (taken[0] < 1 || offset + taken[0] > buffer.length) return -1;
    buffer.bytes.fill(buffer.bytes[offset], offset, offset + taken[0]);
    return runtime.pastLineEnd(p);
  }
}
