/**
 * The shortest digits of a float, without strings or BigInt.
 *
 * The float is scaled by a power of ten until the gap to its neighbours is from 1 up to 10. Then at most one multiple
 * of ten reads back to it, and that is the shortest; failing one, the nearest whole number is. Scaling may round, so
 * where a choice is too close to call these functions return -1, and the caller takes the exact route.
 *
 * In a float of everyday size only the fraction is scaled. The whole part cannot change: the next whole number is
 * itself a float, and so does not read back to this one.
 */
import { LEAST_PLAIN_POWER, MOST_PLAIN_POWER } from '../values/float-text.js';
import { EXACT_POWERS, MOST_POWER, pairIndex, PAIRS, productError } from './powers-of-ten.js';
import { putEight, putInt32, putNatural, putTrimmed } from './put-integers.js';

/** Well above the error of a scaled value, which is under 10^-7. */
const DOUBT = 1e-6;
const UNDECIDED = -1_000_000;

/** Up to this power of ten, a scaled `float` is exact. */
const MOST_EXACT_POWER = 12;

/** By biased exponent, the gap between floats once they are scaled. Each is filled in when first asked for. */
const GAPS_32 = new Float64Array(0x100);
const GAPS_64 = new Float64Array(0x800);

const bits = new DataView(new ArrayBuffer(8));

function fillGap(gaps: Float64Array, biased: number, exponent: number): void {
  bits.setInt32(0, (exponent + 1023) << 20);
  gaps[biased] = bits.getFloat64(0) * PAIRS[pairIndex(-decimalExponent(exponent))];
}

/** The floor of `exponent × log10(2)`, right for every exponent of a double. */
function decimalExponent(exponent: number): number {
  return Math.imul(exponent, 315_653) >> 20;
}

/** Picks the digits for `value`, to which all from `value - below` to `value + above` reads back. */
function choose(value: number, below: number, above: number, doubt: number): number {
  const whole = value | 0;
  const tens = ((whole / 10) | 0) * 10;
  const spareBelow = below - (value - tens);
  const spareAbove = above - (tens + 10 - value);
  const isClear = Math.abs(spareBelow) > doubt && Math.abs(spareAbove) > doubt && below >= 0.5;
  const pastHalf = value - whole - 0.5;
  if (isClear && Math.abs(pastHalf) > doubt) {
    // Which way it goes is as good as random, so there is no branch.
    const nearest = whole + +(pastHalf > 0);
    return nearest + Math.imul(tens - nearest, +(spareBelow > 0)) + Math.imul(tens + 10 - nearest, +(spareAbove > 0));
  }
  if (spareBelow > doubt) return tens;
  if (spareAbove > doubt) return tens + 10;
  return isClear && doubt === 0 ? whole + (whole & 1) : UNDECIDED;
}

/** Writes the whole part of a number, and the point. */
function putWhole(text: DataView, o: number, whole: number): number {
  o = putNatural(text, o, whole);
  text.setUint8(o, 0x2e);
  return o + 1;
}

/** Makes a number of the digits from `o + 1` up to `end`, the last of which is worth `10^lastPower`. */
function placePoint(text: DataView, o: number, end: number, lastPower: number): number {
  const power = lastPower + end - o - 2;
  while (text.getUint8(end - 1) === 0x30) end--;
  if (power < 0 || power > MOST_PLAIN_POWER) return placeRarePoint(text, o, end, power);
  const point = o + power + 1;
  while (end < point + 2) text.setUint8(end++, 0x30);
  for (; o < point; o++) text.setUint8(o, text.getUint8(o + 1));
  text.setUint8(point, 0x2e);
  return end;
}

function placeRarePoint(text: DataView, o: number, end: number, power: number): number {
  if (power < 0 && power >= LEAST_PLAIN_POWER) {
    for (let at = end - 1; at > o; at--) text.setUint8(at - power, text.getUint8(at));
    text.setUint16(o, 0x2e30, true);
    for (let at = o + 2; at <= o - power; at++) text.setUint8(at, 0x30);
    return end - power;
  }
  text.setUint16(o, 0x2e00 | text.getUint8(o + 1), true);
  if (end === o + 2) end--;
  text.setUint8(end, 0x65);
  return putInt32(text, end + 1, power);
}

function putZero(text: DataView, o: number): number {
  text.setInt32(o, 0x302e30, true);
  return o + 3;
}

export function putFloat32(text: DataView, o: number, source: DataView, at: number, little: boolean): number {
  const pattern = source.getInt32(at, little);
  const biased = (pattern >>> 23) & 0xff;
  const fraction = pattern & 0x7fffff;
  text.setUint8(o, 0x2d);
  o += pattern >>> 31;
  if (biased === 0 || biased === 0xff) return biased === 0 && fraction === 0 ? putZero(text, o) : -1;
  const power = -decimalExponent(biased - 150) | 0;
  if (GAPS_32[biased] === 0) fillGap(GAPS_32, biased, biased - 150);
  const gap = GAPS_32[biased];
  const below = fraction === 0 ? gap / 4 : gap / 2;
  if (power >= 1 && power <= 8) {
    const value = Math.abs(source.getFloat32(at, little));
    const places = choose((value - (value | 0)) * EXACT_POWERS[power], below, gap / 2, 0);
    if (places === UNDECIDED) return -1;
    return putTrimmed(text, putWhole(text, o, value | 0), (places * EXACT_POWERS[8 - power]) | 0);
  }
  const digits = choose(
    (fraction | 0x800000) * gap,
    below,
    gap / 2,
    power >= 0 && power <= MOST_EXACT_POWER ? 0 : DOUBT,
  );
  return digits === UNDECIDED ? -1 : placePoint(text, o, putNatural(text, o + 1, digits), -power);
}

export function putFloat64(text: DataView, o: number, source: DataView, at: number, little: boolean): number {
  const top = source.getInt32(little ? at + 4 : at, little);
  const magnitude = Math.abs(source.getFloat64(at, little));
  const biased = (top >>> 20) & 0x7ff;
  const power = -decimalExponent(biased - 1075) | 0;
  text.setUint8(o, 0x2d);
  o += top >>> 31;
  if (power > MOST_POWER || power < -MOST_POWER) return magnitude === 0 ? putZero(text, o) : -1;
  const isEveryday = power >= 9 && power <= 16;
  const value = isEveryday ? magnitude - (magnitude | 0) : magnitude;
  const index = pairIndex(power);
  const scale = PAIRS[index];
  const product = value * scale;
  // The scaled value has up to 17 digits, so all but the last eight are set aside. Borrowing 1000 keeps these positive.
  let upper = (product * 1e-8) | 0;
  const lower = product - upper * 1e8 + 1000 + (productError(value, scale, product) + value * PAIRS[index + 1]);
  if (GAPS_64[biased] === 0) fillGap(GAPS_64, biased, biased - 1075);
  const gap = GAPS_64[biased];
  const isPowerOfTwo = top << 12 === 0 && source.getInt32(little ? at : at + 4) === 0;
  const chosen = choose(lower, isPowerOfTwo ? gap / 4 : gap / 2, gap / 2, DOUBT);
  if (chosen === UNDECIDED) return -1;
  let digits = chosen - 1000;
  if (digits < 0 || digits >= 100_000_000) {
    upper += digits < 0 ? -1 : 1;
    digits += digits < 0 ? 100_000_000 : -100_000_000;
  }
  if (!isEveryday) return placePoint(text, o, putEight(text, putNatural(text, o + 1, upper), digits), -power);
  const first = (upper * EXACT_POWERS[16 - power]) | 0;
  o = putWhole(text, o, magnitude | 0);
  return putTrimmed(text, digits === 0 ? o : putEight(text, o, first) + power - 16, digits || first);
}
