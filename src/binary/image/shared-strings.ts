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

/** The text that runs up to an address with no NUL between. Code and noise can look like text, but seldom like words. */
function textBefore(hidden: readonly LoadedSegment[], address: bigint): string | undefined {
  const [index, at] = findLoaded(hidden, address, 0) ?? [0, 0];
  const { bytes } = hidden[index];
  if (!(bytes[at - 1] >= 0x20)) return undefined;
  const before = asBuffer(bytes).toString('latin1', Math.max(0, at - LONGEST_QUOTED), at);
  return /(?<=\0)[A-Za-z][a-z]{1,2}[ -~]?$|[ -~]*(?:[a-z ]{4}|[A-Z ]{5})[ -~]*$/.exec(before)?.[0];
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
 * Which of the strings at these addresses something else uses, going by `hidden`: the image less all that the graph
 * explains. Old pointers lie all over RAM, so only in firmware does another pointer count.
 */
export function sharedAmong(
  schema: Schema,
  hidden: readonly LoadedSegment[],
  addresses: readonly bigint[],
  isFirmware: boolean,
): Set<bigint> {
  if (addresses.length === 0 || !hasRealPointers(schema)) return new Set();
  const pointers = otherPointers(hidden, isFirmware ? addresses : [], schema.target);
  return new Set(addresses.filter((address) => pointers.has(address) || textBefore(hidden, address) !== undefined));
}

/** `changed` are the addresses of strings that an edit has changed. */
export function sharedStringWarning(
  schema: Schema,
  hidden: readonly LoadedSegment[],
  changed: readonly bigint[],
): Warning | undefined {
  if (changed.length === 0 || !hasRealPointers(schema)) return undefined;
  const pointers = otherPointers(hidden, changed, schema.target);
  const evidenceAt = (address: bigint): string | undefined => {
    const [text, pointer] = [textBefore(hidden, address), pointers.get(address)];
    if (text !== undefined) return `is also the end of the text ${JSON.stringify(`${text}…`)}, which changes too`;
    return pointer === undefined ? undefined : `is also pointed to from ${hex(pointer)}, which sees the change too`;
  };
  const address = changed.find((each) => evidenceAt(each) !== undefined) ?? changed[0];
  const sharing = evidenceAt(address) ?? 'was changed, and something else may use it too';
  const others = changed.length > 1 ? ` (${changed.length} such places were changed)` : '';
  return {
    message: `the data at ${hex(address)} ${sharing}${others}`,
    help: 'linkers share string literals; for a string of its own, make the member a char array',
  };
}
