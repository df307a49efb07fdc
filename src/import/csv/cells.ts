/** Splits one row of CSV into cells. csv-parse does the parsing; this finds where the row ends, and where each cell stood. */
import { CsvError, parse } from 'csv-parse/sync';
import { StructdumpError } from '../../support/errors.js';
import type { Cell } from '../datum.js';
import { CR, LF } from '../pending-text.js';

const QUOTE = 0x22;

export interface Dialect {
  readonly delimiter: string;
  /** Whether the spaces around cells are only for the eye, as in a table that was typed. */
  readonly trims: boolean;
}

/** The first `stop` byte or line end that is not in quotes, or `limit`. */
export function unquotedEnd(text: Uint8Array, start: number, limit: number, stop = LF): number {
  let isInQuotes = false;
  for (let p = start; p < limit; p++) {
    const byte = text[p];
    if (byte === QUOTE) isInQuotes = !isInQuotes;
    else if (!isInQuotes && (byte === stop || byte === LF || byte === CR)) return p;
  }
  return limit;
}

export function pastLineEnd(text: Uint8Array, at: number): number {
  return at + (text[at] === CR && text[at + 1] === LF ? 2 : Number(text[at] === CR || text[at] === LF));
}

/** `end` is where the row's line end starts. */
export function cellsOf(text: Buffer, start: number, end: number, { delimiter, trims }: Dialect): Cell[] {
  let texts: string[];
  try {
    [texts = ['']] = parse(text.subarray(start, end), { delimiter, trim: trims, record_delimiter: '\n' });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const isOpen = error.code === 'CSV_QUOTE_NOT_CLOSED';
    throw new StructdumpError(
      'syntax',
      `cell ${Number(error.index) + 1} has ${isOpen ? 'no closing quote' : 'a stray quote'}`,
      {
        help: 'put the whole cell in quotes, and write a quote inside it twice',
      },
    );
  }
  let next = start;
  return texts.map((content) => {
    let first = next;
    const last = unquotedEnd(text, first, end, delimiter.charCodeAt(0));
    while (trims && first < last && text[first] <= 0x20) first++;
    next = last + 1;
    return { kind: 'cell', text: content, isQuoted: first < last && text[first] === QUOTE, start: first, end: last };
  });
}

/** As a spreadsheet leaves between or after its rows. A record of empty strings has them in quotes. */
export function isBlank({ text, isQuoted }: Cell): boolean {
  return !isQuoted && text.trim() === '';
}
