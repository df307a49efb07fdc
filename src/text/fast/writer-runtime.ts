/** What compiled writers call for all that is not a number. Each method writes at `o`, and returns the end. */
import type { Bytes } from '../../binary/walk.js';
import type { PointerField, RunField, ScalarField } from '../../schema/fields.js';
import { FIRST_TIME, LAST_TIME } from '../../schema/hints/time.js';
import { formatRemark, formatRow, formatScalar } from '../values/format.js';
import { LONGEST_PART, Phrase, type TextOutput } from '../write/text-output.js';
import { isPlainWord } from './plain-words.js';
import { putTime } from './put-integers.js';

/** How many texts are remembered for one enum, flags, character or bool member. */
const MOST_REMEMBERED = 4096;

/** Writes the pointers of an object in a graph. */
export interface PointerWriter {
  /** Whether the pointer leads to an array that is written in its place, on lines of its own. */
  isBlock(field: PointerField, base: number): boolean;
  block(field: PointerField, base: number, path: string): void;
  value(field: PointerField, base: number): string;
}

/** 1 for each byte that stands for itself inside quotes. */
const IS_PLAIN = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number(byte >= 0x20 && byte < 0x7f && byte !== 0x22 && byte !== 0x5c),
);

export class WriterRuntime {
  /** Not zero once a byte that no value explains has been met. */
  hidden = 0;
  prefix = '';

  constructor(
    readonly out: TextOutput,
    public source: Bytes,
    public pointers: PointerWriter,
  ) {}

  scalar(o: number, field: ScalarField, base: number): number {
    return this.out.putText(o, formatScalar(field, this.source.view, base));
  }

  remembered(o: number, texts: Map<number, Phrase>, value: number, field: ScalarField, base: number): number {
    let text = texts.get(value);
    if (text === undefined) {
      text = new Phrase(formatScalar(field, this.source.view, base));
      if (texts.size < MOST_REMEMBERED) texts.set(value, text);
    }
    return this.out.putPhrase(o, text);
  }

  remark(o: number, field: ScalarField, base: number, count: number, stride: number): number {
    return this.out.putText(o, formatRemark(field, this.source.view, base, count, stride));
  }

  date(o: number, seconds: number): number {
    if (seconds < FIRST_TIME || seconds > LAST_TIME) return o;
    this.out.view.setInt32(o, 0x20232020, true);
    return putTime(this.out.view, o + 4, seconds);
  }

  row(o: number, run: RunField, at: number, count: number): number {
    if (run.form === 'string') this.hidden = 1;
    return this.out.putText(o, formatRow(run, this.source, at, count));
  }

  /** A row of one-byte characters. */
  string(o: number, run: RunField, at: number, count: number): number {
    const { bytes, view } = this.source;
    const text = this.out.bytes;
    const most = Math.min(count, LONGEST_PART);
    let length = 0;
    text[o] = 0x22;
    for (let word; length + 4 <= most && isPlainWord((word = view.getInt32(at + length, true))); length += 4) {
      this.out.view.setInt32(o + 1 + length, word, true);
    }
    for (; length < most && IS_PLAIN[bytes[at + length]] === 1; length++) text[o + 1 + length] = bytes[at + length];
    if (length < count) {
      if (bytes[at + length] !== 0 || run.form !== 'string') return this.row(o, run, at, count);
      this.gap(at + length, count - length);
    }
    text[o + 1 + length] = 0x22;
    return o + length + 2;
  }

  gap(at: number, size: number): void {
    const { bytes, view } = this.source;
    const end = at + size;
    let found = 0;
    for (; at + 4 <= end; at += 4) found |= view.getInt32(at, true);
    for (; at < end; at++) found |= bytes[at];
    this.hidden |= found;
  }

  block(o: number, field: PointerField, base: number, path: string): number {
    const { out, prefix } = this;
    out.length = o;
    this.pointers.block(field, base, path);
    this.prefix = prefix;
    return out.length;
  }
}
