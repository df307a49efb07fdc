/**
 * The shortest digits of a float, without strings or BigInt.
 *
 * The float is scaled by a power of ten until the gap to its neighbours is from 1 up to 10. Then at most one multiple
 * of ten reads back to it, and that is the shortest; failing one, the nearest whole number is. Scaling may round, so
 * where a choice is too close to call these functions return -1, and the caller takes the exact route.
 */
import { LEAST_PLAIN_POWER, MOST_PLAIN_POWER } from '../values/float-text.js';
import { MOST_POWER, pairIndex, PAIRS, productError } from './powers-of-ten.js';
import { putEight, putInt32, putNatural } from './put-integers.js';

/** Well above the error of a scaled value, which is under 10^-7. */
const DOUBT = 1e-6;
const UNDECIDED = -1_000_000;

/** Up to this power of ten, a scaled `float` is exact. */
const MOST_EXACT_POWER = 12;

const bits = new DataView(new ArrayBuffer(8));

function powerOfTwo(exponent: number): number {
  bits.setInt32(0, (exponent + 1023) << 20);
  return bits.getFloat64(0);
}

/** The floor of `exponent × log10(2)`, right for every exponent of a double. */
function decimalExponent(exponent: number): number {
  return (exponent * 315_653) >> 20;
}

/** Picks the digits for `value`, to which all from `value - below` to `value + above` reads back. */
function choose(value: number, below: number, above: number, doubt: number): number {
  const whole = value | 0;
  const tens = ((whole / 10) | 0) * 10;
  const spareBelow = below - (value - tens);
  const spareAbove = above - (tens + 10 - value);
  if (spareBelow > doubt) return tens;
  if (spareAbove > doubt) return tens + 10;
  const fraction = value - whole;
  if (spareBelow >= -doubt || spareAbove >= -doubt || below <= 0.5) return UNDECIDED;
  if (Math.abs(fraction - 0.5) > doubt) return (value + 0.5) | 0;
  return doubt === 0 ? whole + (whole & 1) : UNDECIDED;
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
  const power = -decimalExponent(biased - 150);
  const gap = powerOfTwo(biased - 150) * PAIRS[pairIndex(power)];
  const doubt = power >= 0 && power <= MOST_EXACT_POWER ? 0 : DOUBT;
  const digits = choose((fraction | 0x800000) * gap, fraction === 0 ? gap / 4 : gap / 2, gap / 2, doubt);
  return digits === UNDECIDED ? -1 : placePoint(text, o, putNatural(text, o + 1, digits), -power);
}

export function putFloat64(text: DataView, o: number, source: DataView, at: number, little: boolean): number {
  const top = source.getInt32(little ? at + 4 : at, little);
  const value = Math.abs(source.getFloat64(at, little));
  const exponent = ((top >>> 20) & 0x7ff) - 1075;
  const power = -decimalExponent(exponent);
  text.setUint8(o, 0x2d);
  o += top >>> 31;
  if (power > MOST_POWER || power < -MOST_POWER) return value === 0 ? putZero(text, o) : -1;
  const index = pairIndex(power);
  const scale = PAIRS[index];
  const product = value * scale;
  // The scaled value has up to 17 digits, so all but the last eight are set aside. Borrowing 1000 keeps these positive.
  let upper = Math.floor(product * 1e-8) | 0;
  const lower = product - upper * 1e8 + 1000 + (productError(value, scale, product) + value * PAIRS[index + 1]);
  const unit = powerOfTwo(exponent);
  const gap = unit * scale;
  const chosen = choose(lower, value === unit * 2 ** 52 ? gap / 4 : gap / 2, gap / 2, DOUBT);
  if (chosen === UNDECIDED) return -1;
  let digits = chosen - 1000;
  if (digits < 0 || digits >= 100_000_000) {
    upper += digits < 0 ? -1 : 1;
    digits += digits < 0 ? 100_000_000 : -100_000_000;
  }
  return placePoint(text, o, putEight(text, putNatural(text, o + 1, upper), digits), -power);
}
