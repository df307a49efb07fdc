/**
 * What compiled readers call for all that is not a number. Each method reads at `p` and returns the end, or -1 where
 * the text is not what the writer would have written. None raises an error: that is left to the plain route.
 */
import { type Bytes, stringLength } from '../../binary/walk.js';
import type { PointerField, RunField, ScalarField } from '../../schema/fields.js';
import { writeField, writeUnit } from '../../schema/integers.js';
import { parseText, type ValueNode } from '../../schema/syntax.js';
import { ByteBuffer, viewOf } from '../../support/byte-buffer.js';
import { asBuffer } from '../../support/encoding.js';
import { StructdumpError } from '../../support/errors.js';
import { isUtf8 } from '../../support/host.js';
import { type InlineObject, NO_STEPS, type PendingPointer } from '../read/draft.js';
import { addressValue, type Destination, scalarValue, unitsValue } from '../values/interpret.js';
import { LeafObject } from './leaf-object.js';
import { isPlainWord } from './plain-words.js';
import { HEX_VALUES, takeHex, taken } from './take-numbers.js';

const MOST_REMEMBERED = 4096;

/** A longer one is left to the plain route, which holds it to the limit on lines. */
const LONGEST_COMMENT = 1 << 16;

/** The texts that one enum, flags, character or bool member has had, by their hash. */
export type Remembered = Map<number, { readonly text: Uint8Array; readonly low: number; readonly high: number }>;

export const NULL_WORD = Buffer.from('null').readInt32LE();

export function tableOf(pattern: RegExp): Uint8Array {
  return Uint8Array.from({ length: 256 }, (_, byte) => Number(pattern.test(String.fromCharCode(byte))));
}

const IN_ID = tableOf(/[\w$-]/);
const IN_STRING = tableOf(/[ !#-[\]-\xff]/);
const IN_SCALAR = tableOf(/[ -"$-+\--\\^-\xff]/);

export function leaveToPlainRoute(): never {
  throw new StructdumpError('value-range', 'a warning is due');
}

const NOWHERE: Destination = { path: '', line: '', rounded: leaveToPlainRoute, doubt: leaveToPlainRoute };

export class ReaderRuntime {
  text: Buffer = Buffer.alloc(0);
  textView = viewOf(this.text);
  /** The object being filled in, which starts at `origin`. */
  target: Bytes = new ByteBuffer(0);
  origin = 0;
  /** The number of the line being read. */
  line = 1;
  prefix = '';
  pointers: PendingPointer[] = [];
  private readonly scratch = new ByteBuffer();

  setText({ bytes, view }: Bytes): void {
    if (view !== this.textView) [this.text, this.textView] = [asBuffer(bytes), view];
  }

  matches(p: number, expected: string): number {
    for (let i = 0; i < expected.length; i++) {
      const unit = expected.charCodeAt(i);
      if (this.text[p + i] !== unit || unit >= 0x80) return -1;
    }
    return p + expected.length;
  }

  pastLineEnd(p: number): number {
    const { text } = this;
    return text[p] === 0x0a ? p + 1 : text[p] === 0x0d && text[p + 1] === 0x0a ? p + 2 : -1;
  }

  /** Passes blanks, a comment and the end of the line. */
  pastComment(p: number): number {
    const { text } = this;
    while (text[p] === 0x20 || text[p] === 0x09) p++;
    if (text[p] !== 0x23) return this.pastLineEnd(p);
    let [end, all] = [p, 0];
    for (; text[end] >= 0x20 || text[end] === 0x09; end++) all |= text[end];
    const isSound = end - p < LONGEST_COMMENT && (all < 0x80 || isUtf8(text.subarray(p, end)));
    return isSound ? this.pastLineEnd(end) : -1;
  }

  idEnd(p: number): number {
    while (IN_ID[this.text[p]] === 1) p++;
    return p;
  }

  /** Skips the comment after a value. */
  remark(p: number): number {
    const { text } = this;
    if (this.textView.getInt32(p, true) !== 0x20232020) return p;
    let [end, all] = [p, 0];
    for (; text[end] >= 0x20; end++) all |= text[end];
    return all < 0x80 || isUtf8(text.subarray(p, end)) ? end : p;
  }

  /** Gives one value to the grammar, and its tree to `use`. */
  private parsed(p: number, end: number, use: (node: ValueNode) => unknown): number {
    try {
      const isSound = isUtf8(this.text.subarray(p, end));
      return isSound && use(parseText('Value', this.text.toString('utf8', p, end))) !== false ? end : -1;
    } catch (error) {
      if (error instanceof StructdumpError) return -1;
      throw error;
    }
  }

  /** Where a value that is no list ends: at a comma, a bracket, a comment or the end of the line, less any blanks. */
  private valueEnd(start: number): number {
    const { text } = this;
    let p = start;
    while (IN_SCALAR[text[p]] === 1) {
      const quote = text[p++];
      if (quote !== 0x22 && quote !== 0x27) continue;
      for (; text[p] >= 0x20 && text[p] !== quote; p++) if (text[p] === 0x5c && text[p + 1] >= 0x20) p++;
      if (text[p] === quote) p++;
    }
    while (p > start && text[p - 1] === 0x20) p--;
    return p;
  }

  anyValue(p: number): number {
    return this.parsed(p, this.valueEnd(p), () => true);
  }

  scalar(p: number, field: ScalarField, base: number, to = NOWHERE): number {
    return this.parsed(p, this.valueEnd(p), (node) =>
      writeField(field, this.target.view, base, scalarValue(field, node, to)),
    );
  }

  /** Leaves the two halves of the value in `taken`. */
  remembered(p: number, texts: Remembered, field: ScalarField, to = NOWHERE): number {
    const { text } = this;
    const end = this.valueEnd(p);
    let hash = 0;
    for (let at = p; at < end; at++) hash = (hash * 31 + text[at]) & 0x7fffff;
    const known = texts.get(hash);
    let isKnown = known?.text.length === end - p;
    for (let at = p; isKnown && at < end; at++) isKnown = known?.text[at - p] === text[at];
    if (!isKnown || known === undefined) return this.remember(p, end, hash, texts, field, to);
    taken[0] = known.low;
    taken[1] = known.high;
    return end;
  }

  private remember(
    p: number,
    end: number,
    hash: number,
    texts: Remembered,
    field: ScalarField,
    to: Destination,
  ): number {
    return this.parsed(p, end, (node) => {
      const value = scalarValue(field, node, to);
      const [low, high] = [value, value >> 32n].map((half) => Number(BigInt.asIntN(32, half)));
      if (texts.size < MOST_REMEMBERED)
        texts.set(hash, { text: new Uint8Array(this.text.subarray(p, end)), low, high });
      taken.set([low, high]);
    });
  }

  /** Bytes in hex, with spaces between them. */
  bytes(p: number, at: number, count: number): number {
    const { text } = this;
    const { bytes } = this.target;
    for (let i = 0; i < count; i++, p += 2) {
      if (i > 0 && text[p++] !== 0x20) return -1;
      const byte = (HEX_VALUES[text[p]] << 4) | HEX_VALUES[text[p + 1]];
      if (byte < 0) return -1;
      bytes[at + i] = byte;
    }
    return p;
  }

  string(p: number, run: RunField, at: number, count: number): number {
    const { text } = this;
    const { bytes, view } = this.target;
    let length = 0;
    let all = 0;
    if (run.stride === 1 && text[p] === 0x22) {
      for (
        let word;
        length + 4 <= count && isPlainWord((word = this.textView.getInt32(p + 1 + length, true)));
        length += 4
      ) {
        view.setInt32(at + length, word, true);
      }
      for (let byte; length < count && IN_STRING[(byte = text[p + 1 + length])] === 1; length++) {
        bytes[at + length] = byte;
        all |= byte;
      }
      if (run.pad !== undefined) bytes.fill(run.pad, at + length, at + count);
      const isWhole =
        text[p + 1 + length] === 0x22 && (length === count || run.form === 'string' || run.pad !== undefined);
      if (isWhole && (all < 0x80 || isUtf8(bytes.subarray(at, at + length)))) return p + length + 2;
    }
    return this.escapedString(p, run, at, count);
  }

  private escapedString(p: number, run: RunField, at: number, count: number): number {
    return this.parsed(p, this.valueEnd(p), (node) => {
      const units = node.kind === 'string' ? unitsValue(run, node, count, NOWHERE) : undefined;
      // What follows a NUL is given here, so that a `~` line must not touch it.
      if (
        units === undefined ||
        (run.form === 'string' ? Array.from(units).includes(0) : units.length < count && run.pad === undefined)
      )
        return false;
      if (run.pad !== undefined) this.target.bytes.fill(run.pad, at, at + count);
      for (let i = 0; i < units.length; i++) {
        writeUnit(this.target.view, at + i * run.stride, run.stride, run.element.little, units[i]);
      }
      return true;
    });
  }

  address(p: number, field: PointerField, base: number): number {
    return this.parsed(p, this.valueEnd(p), (node) => {
      const value = addressValue(field, node, NOWHERE);
      return value !== undefined && writeField(field, this.target.view, base, value);
    });
  }

  /** Any pointer. `mayLead` says whether it can lead to an object, or is only a number. */
  pointer(p: number, field: PointerField, base: number, mayLead: boolean): number {
    if (this.textView.getInt32(p, true) === NULL_WORD && IN_ID[this.text[p + 4]] === 0) return p + 4;
    const end = field.type.offset === undefined && field.type.size <= 8 ? takeHex(this.textView, p) : -1;
    if (end < 0 || end - p > 2 + 2 * field.type.size)
      return mayLead && field.follow ? this.link(p, field, base) : this.address(p, field, base);
    writeField(field, this.target.view, base, (BigInt(taken[1]) << 32n) | BigInt(taken[0]));
    return end;
  }

  /** A pointer that is followed, and not null. */
  link(p: number, field: PointerField, base: number): number {
    const { text } = this;
    const { object, plan } = field.follow as NonNullable<PointerField['follow']>;
    if (text[p] === 0x40) {
      const end = this.idEnd(p + 1);
      return end === p + 1 ? -1 : this.pend(end, field, base, text.toString('latin1', p + 1, end));
    }
    const [first] = plan.fields;
    const isString = object.shape === 'string' && first.kind === 'run';
    if (
      !isString &&
      !(text[p] === 0x26 && object.shape === 'single' && first?.path === '' && first.kind === 'scalar')
    ) {
      return this.address(p, field, base);
    }
    const { target } = this;
    const scratch = (this.target = this.scratch);
    const length = this.valueEnd(p) - p;
    scratch.extend(isString ? length * plan.size : plan.size);
    const end = isString
      ? this.string(p, { ...first, form: 'string' }, 0, length)
      : this.scalar(p + 1, first as ScalarField, 0);
    const size = isString ? (stringLength(scratch, 0, plan.size, length) + 1) * plan.size : plan.size;
    const inline = new LeafObject(object, scratch.bytes, size);
    scratch.truncate(0);
    this.target = target;
    return end < 0 ? -1 : this.pend(end, field, base, inline);
  }

  private pend(end: number, field: PointerField, base: number, target: string | InlineObject): number {
    this.pointers.push({ field, base: base - this.origin, line: this.line, target, steps: NO_STEPS });
    return end;
  }
}
