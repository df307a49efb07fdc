/** Floats of every format, as exact numbers. This is the plain route, which faster ones are tested against. */
import type { FloatFormat } from '../schema/types.js';

/** The value `significand × 2^exponent`. */
export interface Finite {
  readonly kind: 'finite';
  readonly negative: boolean;
  readonly significand: bigint;
  readonly exponent: number;
}

export type ExactFloat =
  | Finite
  | { readonly kind: 'infinite'; readonly negative: boolean }
  /** `payload` is the fraction, moved up so that its first bit is bit 111. */
  | { readonly kind: 'nan'; readonly negative: boolean; readonly payload: bigint };

interface Layout {
  readonly exponentBits: number;
  /** With the leading bit. */
  readonly precision: number;
  /** The bits below the exponent. x87 alone stores the leading bit. */
  readonly storedBits: number;
}

const LAYOUTS: Readonly<Record<Exclude<FloatFormat, 'ibm128'>, Layout>> = {
  binary16: { exponentBits: 5, precision: 11, storedBits: 10 },
  bfloat16: { exponentBits: 8, precision: 8, storedBits: 7 },
  binary32: { exponentBits: 8, precision: 24, storedBits: 23 },
  binary64: { exponentBits: 11, precision: 53, storedBits: 52 },
  x87: { exponentBits: 15, precision: 64, storedBits: 64 },
  binary128: { exponentBits: 15, precision: 113, storedBits: 112 },
};

/** GCC treats a pair of doubles as one float of this precision, whose last bit is no smaller than a double's. */
const PAIR_PRECISION = 106;
const DOUBLE_LEAST_EXPONENT = -1074;

export const QUIET_NAN: ExactFloat = { kind: 'nan', negative: false, payload: 1n << 111n };

function bitLength(value: bigint): number {
  const digits = value.toString(16);
  return value === 0n ? 0 : digits.length * 4 - Math.clz32(parseInt(digits[0], 16)) + 28;
}

function leastExponent({ exponentBits, precision }: Layout): number {
  return 3 - 2 ** (exponentBits - 1) - precision;
}

/** Undefined for bits that are no value of the format, such as an x87 unnormal. */
export function decodeFloat(format: FloatFormat, bits: bigint): ExactFloat | undefined {
  if (format === 'ibm128') return decodePair(bits);
  const layout = LAYOUTS[format];
  const { exponentBits, precision, storedBits } = layout;
  const negative = bits >> BigInt(exponentBits + storedBits) !== 0n;
  const biased = Number(BigInt.asUintN(exponentBits, bits >> BigInt(storedBits)));
  const fraction = BigInt.asUintN(precision - 1, bits);
  const leading = biased === 0 ? 0n : 1n << BigInt(precision - 1);
  if (storedBits === precision && BigInt.asUintN(precision, bits) !== (leading | fraction)) return undefined;
  if (biased < 2 ** exponentBits - 1) {
    return {
      kind: 'finite',
      negative,
      significand: leading | fraction,
      exponent: leastExponent(layout) + Math.max(biased - 1, 0),
    };
  }
  return fraction === 0n
    ? { kind: 'infinite', negative }
    : { kind: 'nan', negative, payload: fraction << BigInt(113 - precision) };
}

function decodePair(bits: bigint): ExactFloat | undefined {
  const [high, low] = [bits >> 64n, BigInt.asUintN(64, bits)].map(
    (half) => decodeFloat('binary64', half) as ExactFloat,
  );
  if (low.kind !== 'finite') return undefined;
  if (low.significand === 0n) return high;
  if (high.kind !== 'finite' || high.exponent < low.exponent) return undefined;
  const sum =
    (high.significand << BigInt(high.exponent - low.exponent)) +
    (high.negative === low.negative ? 1n : -1n) * low.significand;
  return sum > 0n ? { kind: 'finite', negative: high.negative, significand: sum, exponent: low.exponent } : undefined;
}

/** Rounds `numerator / denominator × 2^scale` to nearest, ties to even. */
function round(
  numerator: bigint,
  denominator: bigint,
  scale: number,
  precision: number,
  least: number,
): [bigint, number] {
  if (numerator === 0n) return [0n, least];
  let exponent = Math.max(least, bitLength(numerator) - bitLength(denominator) + scale - precision);
  for (; ; exponent++) {
    const shift = BigInt(scale - exponent);
    const [top, bottom] = shift >= 0n ? [numerator << shift, denominator] : [numerator, denominator << -shift];
    let quotient = top / bottom;
    if (quotient >> BigInt(precision) !== 0n) continue;
    const twiceRemainder = (top % bottom) * 2n;
    if (twiceRemainder > bottom || (twiceRemainder === bottom && (quotient & 1n) === 1n)) quotient++;
    return quotient >> BigInt(precision) === 0n ? [quotient, exponent] : [quotient >> 1n, exponent + 1];
  }
}

/** A float as a count of its last place. Below a power of two, floats lie twice as close. */
export function unitsOf(
  format: FloatFormat,
  value: Finite,
): { significand: bigint; exponent: number; isLowerGapHalved: boolean } {
  const [precision, least] =
    format === 'ibm128'
      ? [PAIR_PRECISION, DOUBLE_LEAST_EXPONENT]
      : [LAYOUTS[format].precision, leastExponent(LAYOUTS[format])];
  const [significand, exponent] = round(value.significand, 1n, value.exponent, precision, least);
  return { significand, exponent, isLowerGapHalved: exponent > least && significand === 1n << BigInt(precision - 1) };
}

/** The bits of the float nearest to a finite value divided by `denominator`; infinity if it is too large. */
export function encodeFloat(format: FloatFormat, value: ExactFloat, denominator = 1n): bigint {
  if (format === 'ibm128') return encodePair(value, denominator);
  const layout = LAYOUTS[format];
  const { exponentBits, precision, storedBits } = layout;
  const leading = 1n << BigInt(precision - 1);
  const assemble = (biased: number, significand: bigint): bigint =>
    (BigInt((value.negative ? 2 ** exponentBits : 0) + biased) << BigInt(storedBits)) |
    BigInt.asUintN(storedBits, significand);
  const special = 2 ** exponentBits - 1;
  if (value.kind === 'infinite') return assemble(special, leading);
  if (value.kind === 'nan')
    return assemble(special, leading | (value.payload >> BigInt(113 - precision) || leading >> 1n));
  const [significand, exponent] = round(
    value.significand,
    denominator,
    value.exponent,
    precision,
    leastExponent(layout),
  );
  const biased = significand < leading ? 0 : exponent - leastExponent(layout) + 1;
  return biased < special ? assemble(biased, significand) : assemble(special, leading);
}

function encodePair(value: ExactFloat, denominator: bigint): bigint {
  if (value.kind !== 'finite') return encodeFloat('binary64', value) << 64n;
  const [significand, exponent] = round(
    value.significand,
    denominator,
    value.exponent,
    PAIR_PRECISION,
    DOUBLE_LEAST_EXPONENT,
  );
  const highBits = encodeFloat('binary64', { ...value, significand, exponent });
  const high = decodeFloat('binary64', highBits) as ExactFloat;
  const left = high.kind === 'finite' ? significand - (high.significand << BigInt(high.exponent - exponent)) : 0n;
  if (left === 0n) return highBits << 64n;
  const low: ExactFloat = {
    kind: 'finite',
    negative: value.negative !== left < 0n,
    significand: left < 0n ? -left : left,
    exponent,
  };
  return (highBits << 64n) | encodeFloat('binary64', low);
}

/** The same value in another format; undefined if that format cannot hold it exactly. */
export function convertFloat(from: FloatFormat, bits: bigint, to: FloatFormat): bigint | undefined {
  const value = decodeFloat(from, bits);
  if (value === undefined) return undefined;
  const converted = encodeFloat(to, value);
  const back = decodeFloat(to, converted);
  if (back === undefined || back.kind !== value.kind) return undefined;
  if (back.kind === 'nan' && value.kind === 'nan') return back.payload === value.payload ? converted : undefined;
  if (back.kind !== 'finite' || value.kind !== 'finite') return converted;
  const least = Math.min(back.exponent, value.exponent);
  return back.significand << BigInt(back.exponent - least) === value.significand << BigInt(value.exponent - least)
    ? converted
    : undefined;
}
