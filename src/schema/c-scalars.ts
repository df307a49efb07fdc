/** What the C name of a scalar says beyond its size. Headers and debug information share it, so that they agree. */
import type { FloatFormat, FloatType, IntType } from './types.js';

export type IntegerRank = 'bool' | 'char' | 'signed char' | 'short' | 'int' | 'long' | 'long long' | 'int128';

const PORTABLE_SIZES: Readonly<Record<IntegerRank, number>> = {
  bool: 1,
  char: 1,
  'signed char': 1,
  short: 2,
  int: 4,
  long: 8,
  'long long': 8,
  int128: 16,
};

/** `rank` is `char` for plain `char` only; `unsigned char` has the rank `signed char`. */
export function integerType(rank: IntegerRank, size: number, signed: boolean): IntType {
  const role = rank === 'bool' || rank === 'char' ? rank : 'number';
  return { kind: 'int', size, signed, role, portableSize: Math.max(size, PORTABLE_SIZES[rank]) };
}

const EXACT_WIDTH = /^(?:_*u?_?int(?:_least)?(8|16|32|64)_t|(?:__)?[us](8|16|32|64))$/;
const ABI_WIDTH = /^_*(?:s?size|ptrdiff|u?intptr|u?intmax|u?int_fast(?:16|32|64)|time|off)_t$/;
const WIDE_CHARACTERS = new Map([
  ['wchar_t', 4],
  ['char16_t', 2],
  ['char32_t', 4],
]);

/** The type that a typedef of this name gives an integer. Apply it for each typedef, innermost first. */
export function throughTypedef(name: string, type: IntType): IntType {
  const wide = WIDE_CHARACTERS.get(name);
  if (wide !== undefined) return { ...type, signed: false, role: 'char', portableSize: Math.max(wide, type.size) };
  if (ABI_WIDTH.test(name)) return { ...type, portableSize: Math.max(8, type.size) };
  // `int8_t` is a number even where a library defines it as plain `char`.
  if (EXACT_WIDTH.test(name)) return { ...type, role: 'number', portableSize: type.size };
  return type;
}

/** `rank` is the C type; `exact` is for those whose format no ABI changes, such as `_Float16`. */
export function floatType(
  rank: 'float' | 'double' | 'long double' | 'exact',
  format: FloatFormat,
  size: number,
): FloatType {
  const isWide = rank === 'long double' || format === 'x87' || format === 'ibm128';
  const portableFormat = isWide ? 'binary128' : rank === 'double' ? 'binary64' : format;
  return { kind: 'float', size, format, portableFormat };
}
