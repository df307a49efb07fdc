/** Powers of ten to 106 bits, as pairs of doubles, and the arithmetic to multiply by them. */

/** Within this power either way, no product below overflows or loses bits to underflow. */
export const MOST_POWER = 280;

/** The powers of ten that a double holds exactly. */
export const EXACT_POWERS = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** For each power, its nearest double and what is left. A pair is filled in when first asked for. */
export const PAIRS = new Float64Array(2 * (2 * MOST_POWER + 1));

function fill(index: number, power: number): void {
  const high = Number(`1e${power}`);
  // Scaled by this power of two, the high part is a whole number of about 160 bits.
  const shift = 160 - Math.round(power * Math.log2(10));
  const half = 2 ** (shift >> 1);
  const otherHalf = 2 ** (shift - (shift >> 1));
  const tens = 10n ** BigInt(Math.abs(power));
  const exact = power < 0 ? (1n << BigInt(shift)) / tens : tens << BigInt(shift);
  PAIRS[index] = high;
  PAIRS[index + 1] = Number(exact - BigInt(high * half * otherHalf)) / half / otherHalf;
}

/** Where the pair for a power is in `PAIRS`. */
export function pairIndex(power: number): number {
  const index = 2 * (power + MOST_POWER);
  if (PAIRS[index] === 0) fill(index, power);
  return index;
}

const SPLITTER = 2 ** 27 + 1;

/** What rounding took from `product`, which is `a * b`. This is Dekker's method, and it is exact. */
export function productError(a: number, b: number, product: number): number {
  const aHigh = a * SPLITTER - (a * SPLITTER - a);
  const bHigh = b * SPLITTER - (b * SPLITTER - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}
