/** What the names in a header say. */
import type { EnumValue, TypeSource } from '../schema/types.js';

/** `fanMode`, `fan_mode` and `FAN_MODE_` all give `fan` and `mode`. */
export function wordsOf(name: string): string[] {
  return name
    .replace(/(?<=[a-z\d])(?=[A-Z])/g, '_')
    .toLowerCase()
    .split(/[_.]+/)
    .filter((word) => word !== '');
}

export function hasWord(name: string, pattern: RegExp): boolean {
  return wordsOf(name).some((word) => pattern.test(word));
}

export function endsWithWords(words: readonly string[], ending: readonly string[]): boolean {
  return ending.length > 0 && `_${words.join('_')}`.endsWith(`_${ending.join('_')}`);
}

export function isReserved(name: string): boolean {
  return hasWord(name, /^(?:reserved|rsvd?|resv?|pad|padding|unused|spare|filler|dummy)\d*$/);
}

/** Those of the compiler and the C library, which say nothing about the user's data. */
const STANDARD = /^_|^(?:U?INT|U?L?LONG|U?SHRT|[SUW]?CHAR|S?SIZE|PTRDIFF|WINT|SIG_ATOMIC)\w*_(?:MAX|MIN|WIDTH)$/;

const known = new WeakMap<TypeSource, readonly EnumValue[]>();

/** The integer macros and enumerators of a header, in the order declared. */
export function constantsOf(types: TypeSource): readonly EnumValue[] {
  const constants = known.get(types) ?? (types.constants?.('') ?? []).filter(({ name }) => !STANDARD.test(name));
  known.set(types, constants);
  return constants;
}

/** Whether a number is odd enough that finding it in a file means something: not small, round or a mask. */
export function isDistinctive(value: bigint): boolean {
  return value > 0xffn && (value.toString(2).match(/10/g) ?? []).length >= 3 && value % 100n !== 0n;
}
