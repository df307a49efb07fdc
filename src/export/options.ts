/** What to write of a binary, and how. This file is small, as every `to-text` loads it. */

export const FORMATS = ['text', 'json', 'csv', 'dot', 'hex', 'html'] as const;

/** Each of these implies `values`. */
export interface FilterOptions {
  /** Numbers and ranges of records, counted from 0, as in `'5'`, `'1000..1010'`, `'7..'` or `'0,10..12'`. */
  readonly records?: string;
  /** How many records to keep at the end, of those that the other filters leave. */
  readonly last?: number;
  /** A condition on the members, as in `'temp > 21.5 && mode == MODE_COOL'`. */
  readonly where?: string;
  /** The members to show, as in `'id,pos.x'`. */
  readonly only?: string;
}

export interface FormatOptions extends FilterOptions {
  /** By default `text`, or `hex` where `at` is given. */
  readonly format?: (typeof FORMATS)[number];
  /** For `hex`: the one place to show, as in `'0x1a4'` or `'[2].pos'`. */
  readonly at?: string;
}

/** Whether the output is the text of the whole binary, which `dumpSink` writes. `openExport` writes all else. */
export function isDump({ format = 'text', at, records, last, where, only }: FormatOptions): boolean {
  return format === 'text' && (at ?? records ?? last ?? where ?? only) === undefined;
}

/** Whether the output shows bytes, and so is wanted even of a file that does not fit its schema. */
export function showsBytes({ format, at }: FormatOptions): boolean {
  return format === 'hex' || format === 'html' || at !== undefined;
}
