/** The arithmetic types of a target. */
import { floatType, type IntegerRank, integerType } from '../schema/c-scalars.js';
import type { FloatFormat } from '../schema/types.js';
import type { Abi } from './abi.js';
import type { FloatCType, IntCType } from './types.js';

const FIXED_SIZES = { bool: 1, char: 1, 'signed char': 1, short: 2, 'long long': 8, int128: 16 };
const BY_PREFERENCE: readonly IntegerRank[] = ['int', 'signed char', 'short', 'long', 'long long'];

function sizeOfRank(abi: Abi, rank: IntegerRank): number {
  return rank === 'int' ? abi.intSize : rank === 'long' ? abi.longSize : FIXED_SIZES[rank];
}

export function intOf(abi: Abi, rank: IntegerRank, signed = true): IntCType {
  return { kind: 'int', rank, model: integerType(rank, sizeOfRank(abi, rank), signed) };
}

export function intOfSize(abi: Abi, size: number, signed: boolean): IntCType {
  return intOf(abi, BY_PREFERENCE.find((rank) => sizeOfRank(abi, rank) === size) ?? 'int128', signed);
}

export function floatOf(abi: Abi, rank: 'float' | 'double' | 'long double'): FloatCType {
  const size = rank === 'float' ? 4 : rank === 'double' ? abi.doubleSize : abi.longDouble[1];
  const format = rank === 'long double' ? abi.longDouble[0] : size === 4 ? 'binary32' : 'binary64';
  return { kind: 'float', model: floatType(rank, format, size) };
}

export function exactFloat(format: FloatFormat, size: number): FloatCType {
  return { kind: 'float', model: floatType('exact', format, size) };
}

export function spellingOf({ rank, model }: IntCType): string {
  return model.signed ? rank : `unsigned ${rank.replace('signed ', '')}`;
}

export function fits(value: bigint, { model }: IntCType): boolean {
  return value === (model.signed ? BigInt.asIntN : BigInt.asUintN)(model.size * 8, value);
}

const standardIntegersByAbi = new WeakMap<Abi, Map<string, IntCType>>();

/** The typedefs of stdint.h, stddef.h and uchar.h. */
export function standardIntegers(abi: Abi): ReadonlyMap<string, IntCType> {
  const cached = standardIntegersByAbi.get(abi);
  if (cached) return cached;
  const types = new Map<string, IntCType>();
  const addPair = (name: string, size: number): void => {
    types.set(`${name}_t`, intOfSize(abi, size, true)).set(`u${name}_t`, intOfSize(abi, size, false));
  };
  [1, 2, 4, 8].forEach((size, index) => {
    addPair(`int${size * 8}`, size);
    addPair(`int_least${size * 8}`, size);
    const fast = size === 8 ? 8 : abi.fastSizes?.[index];
    if (fast) addPair(`int_fast${size * 8}`, fast);
  });
  addPair('intmax', 8);
  addPair('intptr', abi.pointerSize);
  types
    .set('size_t', intOfSize(abi, abi.pointerSize, false))
    .set('ptrdiff_t', intOfSize(abi, abi.pointerSize, true))
    .set('wchar_t', intOfSize(abi, ...abi.wchar))
    .set(
      'wint_t',
      intOfSize(abi, abi.system === 'windows' ? 2 : abi.intSize, abi.compiler === 'clang' || abi.intSize === 2),
    )
    .set('char16_t', intOfSize(abi, 2, false))
    .set('char32_t', intOfSize(abi, 4, false));
  standardIntegersByAbi.set(abi, types);
  return types;
}
