/** The filters, parsed. */
import type { Slice } from '../../schema/syntax.js';
import { StructdumpError } from '../../support/errors.js';
import type { FilterOptions } from '../options.js';
import { type MemberPath, parseMemberPath } from './member-path.js';

export interface Selection {
  /** In order of their first records. */
  readonly ranges?: readonly Slice[];
  readonly last?: number;
  readonly where?: string;
  readonly only?: readonly MemberPath[];
  /** Keeps only the types that have one of these members. */
  readonly having?: readonly MemberPath[];
  /** Keeps only what holds the byte at this offset or address. */
  readonly byte?: bigint;
}

function parseRange(text: string): Slice {
  const [, from, dots, to] = /^\s*(\d*)\s*(\.\.)?\s*(\d*)\s*$/.exec(text) ?? [];
  if (dots ? !from && !to : !from || to) {
    throw new StructdumpError('usage', `--records takes numbers and ranges, not ${JSON.stringify(text)}`, {
      help: 'write 5, 1000..1010, 7.. or 0,10..12; records count from 0, and --last counts from the end',
    });
  }
  const [first, last] = [Number(from), dots ? Number(to || Infinity) : Number(from)];
  if (first <= last) return { first, last };
  throw new StructdumpError('usage', `--records ${text} ends before it starts`, { help: `write ${to}..${from}` });
}

function parseOnly(text: string): MemberPath {
  const path = parseMemberPath(text);
  if (path.record === undefined && path.id === undefined) return path;
  throw new StructdumpError('usage', `--only takes members, but ${text} names a record`, {
    help: 'pick records with --records or --where',
  });
}

function sortRanges(ranges: readonly Slice[]): Slice[] {
  return ranges.toSorted((a, b) => a.first - b.first);
}

export function parseFilters({ records, last, where, only }: FilterOptions): Selection {
  const ranges = records === undefined ? undefined : sortRanges(records.split(',').map(parseRange));
  return { ranges, last, where, only: only?.split(',').map(parseOnly) };
}

/** An offset or an address, or else a path. */
export function parsePlace(text: string): bigint | MemberPath {
  if (!/^\s*\d/.test(text)) return parseMemberPath(text);
  if (/^\s*(0x[0-9a-f]+|0|[1-9]\d*)\s*$/i.test(text)) return BigInt(text);
  throw new StructdumpError('usage', `--at takes an offset, an address or a path, not ${JSON.stringify(text)}`, {
    help: 'write a number in decimal with no leading zero, or in hex as in 0x1a4',
  });
}

/** For looking up paths: `--last` counts the records that have them, and no record is read that no path could name. */
export function narrowedTo(selection: Selection, paths: readonly MemberPath[]): Selection {
  if (selection.last !== undefined) return { ...selection, having: paths };
  const ranges = paths.flatMap(({ record }) => (record === undefined ? [] : { first: record, last: record }));
  const isFree = ranges.length < paths.length || selection.ranges !== undefined;
  return isFree ? selection : { ...selection, ranges: sortRanges(ranges) };
}
