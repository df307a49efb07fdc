/**
 * The tuned route for JSON and CSV. Whatever tool wrote a file, its rows look alike: the same text stands between the
 * values. A pattern is that text, taken from a row that the plain route has read, with a slot for each value. It raises
 * no errors: a row that differs in any way is left to the plain route.
 */
import type { ObjectType } from '../../schema/fields.js';
import { viewOf } from '../../support/byte-buffer.js';
import { takeFloat32, takeFloat64, takeInteger, takeInteger64, taken } from '../../text/fast/take-numbers.js';
import type { Datum } from '../datum.js';
import type { NumberSpelling } from '../numbers.js';

/** What differs between JSON and CSV. */
export interface RowSyntax {
  readonly numbers: NumberSpelling;
  readonly sigil: string;
  /** The byte between the cells of CSV; 0 for JSON, and -1 where no pattern can be used. */
  readonly delimiter: number;
  /** The end of the value that starts at `start`, or -1. */
  valueEnd(text: Buffer, start: number, limit: number): number;
  /** May throw a `StructdumpError`. */
  parse(text: Buffer, start: number, end: number): Datum;
}

/** A value of any other kind, or in any other spelling, goes through `Slot.readSlowly`. */
export const [OTHER, INTEGER, INTEGER64, FLOAT32, FLOAT64, STRING] = [0, 1, 2, 3, 4, 5];

export interface Slot {
  /** The pattern's own text up to the value, as places in it. */
  readonly from: number;
  readonly to: number;
  readonly kind: number;
  readonly at: number;
  readonly size: number;
  readonly little: boolean;
  readonly least: number;
  readonly most: number;
  /** Puts the value at `start` into the record, and returns its end or -1. */
  readSlowly(text: Buffer, start: number, limit: number, record: Uint8Array): number;
}

/** A row with another selector or count needs other members. */
export interface Condition {
  readonly read: (record: DataView) => unknown;
  readonly value: unknown;
}

export interface PatternParts {
  readonly type: ObjectType;
  /** The row that it was learned from. */
  readonly text: Uint8Array;
  readonly slots: readonly Slot[];
  /** Where the text after the last value starts. */
  readonly tail: number;
  readonly lineCount: number;
  /** The record before any value is put in. */
  readonly blank: Uint8Array;
  readonly conditions: readonly Condition[];
}

const [QUOTE, SPACE, COMMA, POINT] = [0x22, 0x20, 0x2c, 0x2e];

/** Longer numbers are not worth a quick way. */
const LONGEST_NUMBER = 40;

/** The bytes that mean themselves in any string. `'` may be a guard, and `+` may be part of 1.23E+15. */
const IS_PLAIN = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number(byte >= SPACE && byte < 0x7f && !`"\\'+`.includes(String.fromCharCode(byte))),
);

export class RowPattern {
  readonly type: ObjectType;
  readonly lineCount: number;
  /** What the last row that was read gave. */
  readonly record: Uint8Array;
  private readonly recordView: DataView;
  private readonly own: DataView;
  private readonly scratch = new DataView(new ArrayBuffer(LONGEST_NUMBER + 8));
  private readonly delimiter: number;

  constructor(
    private readonly parts: PatternParts,
    private readonly syntax: RowSyntax,
  ) {
    [this.type, this.lineCount, this.delimiter] = [parts.type, parts.lineCount, syntax.delimiter];
    this.record = new Uint8Array(parts.blank.length);
    [this.recordView, this.own] = [viewOf(this.record), viewOf(parts.text)];
  }

  /** Returns the end of the row at `start`, or -1. */
  read(text: Buffer, view: DataView, start: number, limit: number): number {
    const { slots, tail, blank, conditions } = this.parts;
    const { own, record } = this;
    record.set(blank);
    let p = start;
    let valueBytes = 0;
    for (let i = 0; i < slots.length; i++) {
      const slot = slots[i];
      if ((p = this.match(view, p, slot.from, slot.to)) < 0) return -1;
      let end = slot.kind === STRING ? this.string(slot, text, p) : this.number(slot, text, view, p);
      // The value must end where the pattern goes on.
      const next = own.getUint8(i + 1 < slots.length ? slots[i + 1].from : tail);
      if (end < 0 || text[end] !== next) {
        if (slot.kind !== OTHER) record.fill(0, slot.at, slot.at + slot.size);
        if ((end = slot.readSlowly(text, p, limit, record)) < 0) return -1;
      }
      valueBytes += end - p;
      p = end;
    }
    p = this.match(view, p, tail, own.byteLength);
    // An empty row of CSV is no record.
    if (p > limit || valueBytes === 0) return -1;
    for (const { read, value } of conditions) if (read(this.recordView) !== value) return -1;
    return p;
  }

  /** The text ends in zeros, which the pattern has none of, so this never reads far past it. */
  private match(view: DataView, p: number, from: number, to: number): number {
    const { own } = this;
    for (; from + 4 <= to; from += 4, p += 4) if (view.getInt32(p, true) !== own.getInt32(from, true)) return -1;
    for (; from < to; from++, p++) if (view.getUint8(p) !== own.getUint8(from)) return -1;
    return p;
  }

  private number(slot: Slot, text: Buffer, view: DataView, p: number): number {
    const { kind, at, little } = slot;
    const record = this.recordView;
    const quotes = text[p] === QUOTE ? 1 : 0;
    let end = -1;
    if (kind === INTEGER) {
      end = takeInteger(view, p + quotes);
      const value = taken[0];
      if (value < slot.least || value > slot.most) return -1;
      if (slot.size === 1) record.setUint8(at, value);
      else if (slot.size === 2) record.setUint16(at, value, little);
      else record.setUint32(at, value, little);
    } else if (kind === INTEGER64) {
      end = takeInteger64(view, p + quotes, slot.least < 0);
      record.setInt32(little ? at : at + 4, taken[0], little);
      record.setInt32(little ? at + 4 : at, taken[1], little);
    } else if (kind !== OTHER) {
      end = this.float(kind, text, view, p + quotes);
      if (kind === FLOAT32) record.setFloat32(at, taken[0], little);
      else record.setFloat64(at, taken[0], little);
    }
    return end < 0 || (quotes === 1 && text[end] !== QUOTE) ? -1 : end + quotes;
  }

  private float(kind: number, text: Buffer, view: DataView, p: number): number {
    const { decimalMark } = this.syntax.numbers;
    if (decimalMark === '.') return kind === FLOAT32 ? takeFloat32(view, p) : takeFloat64(view, p);
    const { scratch } = this;
    let length = 0;
    for (let byte; length < LONGEST_NUMBER && (byte = text[p + length]) > QUOTE && byte !== this.delimiter; length++) {
      if (byte === POINT || (byte === COMMA && decimalMark === undefined)) return -1;
      scratch.setUint8(length, byte === COMMA ? POINT : byte);
    }
    scratch.setUint32(length, 0);
    return (kind === FLOAT32 ? takeFloat32(scratch, 0) : takeFloat64(scratch, 0)) === length ? p + length : -1;
  }

  private string({ at, size }: Slot, text: Buffer, p: number): number {
    const { record } = this;
    const isQuoted = text[p] === QUOTE;
    if (isQuoted) p++;
    else if (this.delimiter === 0 || text[p] === SPACE) return -1;
    const stop = isQuoted ? QUOTE : this.delimiter;
    let length = 0;
    for (let byte; length < size && IS_PLAIN[(byte = text[p + length])] === 1 && byte !== stop; length++)
      record[at + length] = byte;
    if (!isQuoted) return p + length;
    return text[p + length] === QUOTE ? p + length + 1 : -1;
  }
}
