/**
 * A linker stores equal string literals once, and a short one as the end of a longer one. So the bytes of a string
 * that a pointer leads to may also belong to code that the graph knows nothing of.
 */
import type { Schema } from '../../schema/schema.js';
import type { Target } from '../../schema/types.js';
import { viewOf } from '../../support/byte-buffer.js';
import { asBuffer } from '../../support/encoding.js';
import type { Warning } from '../../support/errors.js';
import { hex } from '../../support/words.js';
import type { LoadedSegment } from '../record-sink.js';
import { findLoaded } from './segments.js';

const LONGEST_QUOTED = 40;
/** Any code is full of smaller numbers, so finding one of those says nothing. */
const LEAST_TELLING_ADDRESS = 0x10000;

const HELP = 'linkers share string literals; for a string of its own, make the member a char array';

/** The text that runs up to an address with no NUL between. Code can look like a letter or two, so it needs more. */
function textBefore(hidden: readonly LoadedSegment[], address: bigint): string | undefined {
  const [index, at] = findLoaded(hidden, address, 0) ?? [0, 0];
  const before = asBuffer(hidden[index].bytes).toString('latin1', Math.max(0, at - LONGEST_QUOTED), at);
  return /(?<=\0)[ -~]{2,}$|[ -~]{4,}$/.exec(before)?.[0];
}

/** For each of these addresses that the hidden bytes hold as a pointer would, where they do. */
function otherPointers(
  hidden: readonly LoadedSegment[],
  addresses: readonly bigint[],
  target: Target,
): Map<bigint, bigint> {
  const { pointerSize: size, endian } = target;
  const found = new Map<bigint, bigint>();
  const wanted = new Set(addresses.filter((address) => address >= LEAST_TELLING_ADDRESS).map(Number));
  if (wanted.size === 0 || size < 4) return found;
  for (const { address, bytes } of hidden) {
    const [view, little] = [viewOf(bytes), endian === 'little'];
    for (let at = (size - Number(address % BigInt(size))) % size; at + size <= bytes.length; at += size) {
      const [first, second] = [view.getUint32(at, little), size === 8 ? view.getUint32(at + 4, little) : 0];
      const value = size === 4 || little ? first + second * 2 ** 32 : first * 2 ** 32 + second;
      if (value !== 0 && wanted.has(value)) found.set(BigInt(value), address + BigInt(at));
    }
  }
  return found;
}

/** Offsets lead into a file that a program wrote, which has no literals. */
function hasRealPointers({ records }: Schema): boolean {
  return !records.some(({ members }) => members.some(({ hints }) => hints?.offset !== undefined));
}

/**
 * `hidden` is the image less all that the graph explains. `changed` and `maybeChanged` are addresses of strings: text
 * does not say what a string was before, so one of the same length may have been edited or not.
 */
export function sharedStringWarning(
  schema: Schema,
  hidden: readonly LoadedSegment[],
  changed: readonly bigint[],
  maybeChanged: readonly bigint[] = [],
): Warning | undefined {
  if (changed.length + maybeChanged.length === 0 || !hasRealPointers(schema)) return undefined;
  const pointers = otherPointers(hidden, [...changed, ...maybeChanged], schema.target);
  const evidenceAt = (address: bigint): string | undefined => {
    const [text, pointer] = [textBefore(hidden, address), pointers.get(address)];
    if (text !== undefined) return `is also the end of the text ${JSON.stringify(`${text}…`)}`;
    return pointer === undefined ? undefined : `is also pointed to from ${hex(pointer)}`;
  };
  const isShared = (address: bigint): boolean => evidenceAt(address) !== undefined;
  const address = changed.find(isShared) ?? changed.at(0) ?? maybeChanged.find(isShared);
  if (address === undefined) return undefined;
  const effect = changed.length === 0 ? 'any edit of it changes that too' : 'that changes too';
  const others = changed.length > 1 ? ` (${changed.length} such places were changed)` : '';
  const sharing = evidenceAt(address) ?? 'may also be used by something else';
  return { message: `the data at ${hex(address)} ${sharing}, and ${effect}${others}`, help: HELP };
}
