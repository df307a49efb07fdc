import { type ByteSink, copyBytes, viewOf } from '../../support/byte-buffer.js';

/** Once the text reaches this far, it is passed on before another line is begun. */
export const FULL = 1 << 18;

/** What may be written past `FULL` without a check: one line that has no long part. */
const MARGIN = 1 << 16;

/** The longest part of a line that may be written without a check. */
export const LONGEST_PART = 1 << 10;

const encoder = new TextEncoder();

/** A buffer of text that never moves. Compiled code keeps its own position `o`, and stores it in `length` when done. */
export class TextOutput {
  readonly bytes = new Uint8Array(FULL + MARGIN);
  readonly view = viewOf(this.bytes);
  length = 0;

  constructor(private readonly sink: ByteSink) {}

  drain(o: number): number {
    if (o > 0) this.sink(this.bytes.subarray(0, o));
    return 0;
  }

  /** Takes any amount. */
  putBytes(o: number, bytes: Uint8Array): number {
    if (o + bytes.length > FULL) o = this.drain(o);
    if (bytes.length <= FULL) copyBytes(bytes, 0, this.bytes, o, bytes.length);
    else this.sink(bytes);
    return bytes.length <= FULL ? o + bytes.length : 0;
  }

  /** Takes any amount. */
  putText(o: number, text: string): number {
    if (text.length > 128) return this.putBytes(o, encoder.encode(text));
    if (o > FULL) o = this.drain(o);
    for (let i = 0; i < text.length; i++) {
      const unit = text.charCodeAt(i);
      if (unit >= 0x80) return this.putBytes(o, encoder.encode(text));
      this.bytes[o + i] = unit;
    }
    return o + text.length;
  }

  line(text: string): void {
    const end = this.putText(this.length, text);
    this.bytes[end] = 0x0a;
    this.length = end + 1;
  }

  flush(): void {
    const { length } = this;
    this.length = 0;
    this.drain(length);
  }
}
