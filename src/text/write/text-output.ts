import { type ByteSink, copyBytes, viewOf } from '../../support/byte-buffer.js';

/** Once the text reaches this far, it is passed on before another line is begun. */
export const FULL = 1 << 18;

/** What may be written past `FULL` without a check: one line that has no long part. */
const MARGIN = 1 << 16;

/** The longest part of a line that may be written without a check. */
export const LONGEST_PART = 1 << 10;

const encoder = new TextEncoder();

/** Text that is written again and again, kept as words. */
export class Phrase {
  readonly bytes: Uint8Array;
  readonly words: Int32Array;

  constructor(text: string) {
    this.bytes = encoder.encode(text);
    this.words = new Int32Array(Math.ceil(this.bytes.length / 4));
    this.bytes.forEach((byte, index) => (this.words[index >> 2] |= byte << (8 * (index & 3))));
  }
}

/** A buffer of text that never moves. Compiled code keeps its own position `o`, and stores it in `length` when done. */
export class TextOutput {
  readonly bytes = new Uint8Array(FULL + MARGIN);
  readonly view = viewOf(this.bytes);
  length = 0;
  private pauseLength = 1 << 12;

  constructor(private readonly sink: ByteSink) {}

  drain(o: number): number {
    if (o > 0) this.sink(this.bytes.subarray(0, o));
    return 0;
  }

  /**
   * Between records, passes the text on a little before it is full, and sooner at first. The engine discards tuned
   * code each time it meets a branch that was never taken, which this spares the checks inside a record.
   */
  pause(): void {
    if (this.length < this.pauseLength) return;
    this.pauseLength = Math.min(2 * this.pauseLength, FULL - MARGIN);
    this.flush();
  }

  /** Takes any amount. */
  putBytes(o: number, bytes: Uint8Array): number {
    if (o + bytes.length > FULL) o = this.drain(o);
    if (bytes.length <= FULL) copyBytes(bytes, 0, this.bytes, o, bytes.length);
    else this.sink(bytes);
    return bytes.length <= FULL ? o + bytes.length : 0;
  }

  putPhrase(o: number, { bytes, words }: Phrase): number {
    if (o + bytes.length > FULL) return this.putBytes(o, bytes);
    for (let i = 0; i < words.length; i++) this.view.setInt32(o + 4 * i, words[i], true);
    return o + bytes.length;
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
