/** The checksums that add bytes or words. A last word that is not whole is filled up with zero bytes. */
import type { Accumulator } from './accumulator.js';

/** Adds words of `wordSize` bytes, modulo 2 to the `width`. */
export class Sum implements Accumulator {
  private total = 0;
  /** How many bytes of the current word have come. */
  private phase = 0;
  private little = true;

  constructor(
    private readonly width: number,
    private readonly wordSize: 1 | 2 | 4,
  ) {}

  reset(little: boolean): void {
    this.total = this.phase = 0;
    this.little = little;
  }

  update(bytes: Uint8Array, start: number, end: number): void {
    const last = this.wordSize - 1;
    const flip = this.little ? 0 : last;
    let { total, phase } = this;
    for (let at = start; at < end; at++, phase = (phase + 1) & last) {
      total = (total + (bytes[at] << ((phase ^ flip) * 8))) | 0;
    }
    this.total = total;
    this.phase = phase;
  }

  value(): number {
    return (this.total & (-1 >>> (32 - this.width))) >>> 0;
  }
}

export class Xor implements Accumulator {
  private total = 0;

  reset(): void {
    this.total = 0;
  }

  update(bytes: Uint8Array, start: number, end: number): void {
    let { total } = this;
    for (let at = start; at < end; at++) total ^= bytes[at];
    this.total = total;
  }

  value(): number {
    return this.total;
  }
}

/** RFC 1071: the inverse of the sum of 16-bit words, where each carry is added back in. */
export class InternetSum implements Accumulator {
  private total = 0;
  /** Where the next byte goes in its word. */
  private shift = 0;

  reset(little: boolean): void {
    this.total = 0;
    this.shift = little ? 0 : 8;
  }

  update(bytes: Uint8Array, start: number, end: number): void {
    let { total, shift } = this;
    for (let at = start; at < end; at++, shift ^= 8) {
      total += bytes[at] << shift;
      total = (total & 0xffff) + (total >>> 16);
    }
    this.total = total;
    this.shift = shift;
  }

  value(): number {
    return this.total ^ 0xffff;
  }
}

/** Fletcher's and Adler's: the low half is the sum of the words, and the high half the sum of those running sums. */
export class DoubleSum implements Accumulator {
  private low = 0;
  private high = 0;
  /** The first byte of a two-byte word is in `low`, which `high` takes in once the word is whole. */
  private isInWord = false;
  private little = true;

  constructor(
    private readonly width: 16 | 32,
    private readonly wordSize: 1 | 2,
    private readonly modulus: number,
    private readonly initial: number,
  ) {}

  reset(little: boolean): void {
    this.low = this.initial;
    this.high = 0;
    this.isInWord = false;
    this.little = little;
  }

  update(bytes: Uint8Array, start: number, end: number): void {
    const { modulus, little } = this;
    const hasWords = this.wordSize === 2;
    let { low, high, isInWord } = this;
    for (let at = start; at < end; at++) {
      low += hasWords && isInWord === little ? bytes[at] << 8 : bytes[at];
      // Subtracts the modulus if it is reached, with no branch to predict.
      low -= modulus & ((modulus - 1 - low) >> 31);
      isInWord = hasWords && !isInWord;
      if (isInWord) continue;
      high += low;
      high -= modulus & ((modulus - 1 - high) >> 31);
    }
    this.low = low;
    this.high = high;
    this.isInWord = isInWord;
  }

  value(): number {
    const high = this.isInWord ? (this.high + this.low) % this.modulus : this.high;
    return ((high << (this.width / 2)) | this.low) >>> 0;
  }
}
