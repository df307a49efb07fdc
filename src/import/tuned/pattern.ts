/**
 * The tuned route for JSON and CSV. Whatever tool wrote a file, its rows look alike: the same text stands between the
 * values. A pattern is that text, taken from a row that the plain route has read, with a slot for each value. It raises
 * no errors: a row that differs in any way is left to the plain route.
 */
import type { ObjectType } from '../../schema/fields.js';
import { viewOf } from '../../support/byte-buffer.js';
import type { NamedField } from '../../text/read/assignable.js';
import type { Datum } from '../datum.js';
import type { NumberSpelling } from '../numbers.js';
import { type CompiledRow, compileRow } from './compile-row.js';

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

export interface Slot {
  /** The text between the value before and this one. */
  readonly before: Buffer;
  /** Undefined for a value that is dropped. */
  readonly field: NamedField | undefined;
  readonly base: number;
  /** For a value in any spelling: puts the one at `start` into the record, and returns its end or -1. */
  readSlowly(text: Buffer, start: number, limit: number, record: Uint8Array): number;
}

/** A row with another selector or count needs other members. */
export interface Condition {
  readonly read: (record: DataView) => unknown;
  readonly value: unknown;
}

export interface PatternParts {
  readonly type: ObjectType;
  readonly slots: readonly Slot[];
  /** The text after the last value. */
  readonly ending: Buffer;
  readonly lineCount: number;
  /** The record before any value is put in. */
  readonly blank: Uint8Array;
  readonly conditions: readonly Condition[];
}

export class RowPattern {
  readonly type: ObjectType;
  readonly lineCount: number;
  /** What the last row that was read gave. */
  readonly record: Uint8Array;
  private readonly recordView: DataView;
  /** That of a row in which every value is empty. */
  private readonly bareLength: number;
  private compiled: CompiledRow | undefined;

  constructor(
    private readonly parts: PatternParts,
    private readonly syntax: RowSyntax,
  ) {
    [this.type, this.lineCount] = [parts.type, parts.lineCount];
    this.record = new Uint8Array(parts.blank.length);
    this.recordView = viewOf(this.record);
    this.bareLength = parts.slots.reduce((sum, { before }) => sum + before.length, parts.ending.length);
  }

  /** Returns the end of the row at `start`, or -1. */
  read(text: Buffer, view: DataView, start: number, limit: number): number {
    const { parts, record, recordView } = this;
    const end = (this.compiled ??= compileRow(parts, this.syntax))(text, view, start, limit, record, recordView);
    // An empty row of CSV is no record.
    if (end < 0 || end > limit || end - start === this.bareLength) return -1;
    for (const { read, value } of parts.conditions) if (read(recordView) !== value) return -1;
    return end;
  }
}
