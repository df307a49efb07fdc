/**
 * Canonical numbers straight from text. Each function reads at `p` and returns the end, or -1 for anything it is not
 * sure of, which then goes to the grammar. The caller checks what follows the number.
 */
import { EXACT_POWERS, MOST_POWER, pairIndex, PAIRS, productError } from './powers-of-ten.js';

/** The number just read; for 64 bits, its low half and then its high half. */
export const taken = new Float64Array(2);

const TWO_32 = 0x100000000;

/** `.` and `e`, after the XOR that turns a digit into its value. */
const POINT = 0x1e;
const EXPONENT = 0x55;

export const HEX_VALUES = Int8Array.from({ length: 256 }, (_, byte) =>
  '0123456789abcdef'.indexOf(String.fromCharCode(byte)),
);

/** The value of the four digits at `p`, or -1 unless all four are digits. */
function fourDigits(text: DataView, p: number): number {
  const digits = text.getInt32(p, true) ^ 0x30303030;
  if ((((digits + 0x76767676) | digits) & 0x80808080) !== 0) return -1;
  return Math.imul((Math.imul(digits, 0xa01) >> 8) & 0xff00ff, 0x640001) >> 16;
}

/** 1 or 0, with no branch: the sign is as good as random in real data. */
function minusAt(text: DataView, p: number): number {
  return ((text.getUint8(p) ^ 0x2d) - 1) >>> 31;
}

/** Whether there are digits from `start` up to `end`, with no needless zero in front. */
function isCanonical(text: DataView, start: number, end: number): boolean {
  return end > start && (text.getUint8(start) !== 0x30 || end === start + 1);
}

/** An integer of up to 15 digits. */
export function takeInteger(text: DataView, p: number): number {
  const minus = minusAt(text, p);
  const start = p + minus;
  let value = 0;
  let digit = text.getUint8((p = start)) ^ 0x30;
  for (; digit < 10; digit = text.getUint8(++p) ^ 0x30) value = value * 10 + digit;
  taken[0] = value * (1 - 2 * minus);
  return p - start <= 15 && isCanonical(text, start, p) ? p : -1;
}

export function takeInteger64(text: DataView, p: number, signed: boolean): number {
  const minus = minusAt(text, p);
  const start = p + minus;
  // The low half is exact, and the rounded whole is near enough to tell the high one.
  let rounded = 0;
  let low = 0;
  let digits = fourDigits(text, (p = start));
  for (; digits >= 0; digits = fourDigits(text, (p += 4))) {
    rounded = rounded * 10_000 + digits;
    low = (Math.imul(low, 10_000) + digits) | 0;
  }
  for (; (digits = text.getUint8(p) ^ 0x30) < 10; p++) {
    rounded = rounded * 10 + digits;
    low = (Math.imul(low, 10) + digits) | 0;
  }
  const high = Math.floor((rounded - (low >>> 0)) / TWO_32 + 0.5);
  if (signed ? high >= TWO_32 / 2 : high >= TWO_32 || minus === 1) return -1;
  taken[0] = minus === 1 ? -low : low;
  taken[1] = minus === 1 ? -high - (low === 0 ? 0 : 1) : high;
  return isCanonical(text, start, p) ? p : -1;
}

/** A number with a point and up to `places` digits after it, times `10^places`. */
export function takeFixed(text: DataView, p: number, places: number): number {
  const minus = minusAt(text, p);
  const start = p + minus;
  let value = 0;
  let digit = text.getUint8((p = start)) ^ 0x30;
  for (; digit < 10; digit = text.getUint8(++p) ^ 0x30) value = value * 10 + digit;
  if (digit !== POINT || !isCanonical(text, start, p)) return -1;
  const point = ++p;
  for (; (digit = text.getUint8(p) ^ 0x30) < 10; p++) value = value * 10 + digit;
  if (p === point || p - point > places) return -1;
  value *= EXACT_POWERS[places - (p - point)];
  taken[0] = value * (1 - 2 * minus);
  return value < 1e15 ? p : -1;
}

/** `0x` and up to 16 digits. */
export function takeHex(text: DataView, p: number): number {
  if (text.getUint16(p, true) !== 0x7830) return -1;
  const start = (p += 2);
  let high = 0;
  let low = 0;
  for (let digit = HEX_VALUES[text.getUint8(p)]; digit >= 0; digit = HEX_VALUES[text.getUint8(++p)]) {
    high = (high << 4) | (low >>> 28);
    low = (low << 4) | digit;
  }
  taken[0] = low >>> 0;
  taken[1] = high >>> 0;
  return p === start || p - start > 16 ? -1 : p;
}

/** Replaces the head in `taken` with the double nearest to `(head × 10^tailLength + tail) × 10^power`, if that is clear. */
function scaleCarefully(tail: number, tailLength: number, power: number): boolean {
  if (power > MOST_POWER - 20 || power < -MOST_POWER) return false;
  const index = pairIndex(power);
  const head = taken[0];
  const high = head * EXACT_POWERS[tailLength];
  const low = productError(head, EXACT_POWERS[tailLength], high) + tail;
  const product = high * PAIRS[index];
  const error = productError(high, PAIRS[index], product) + high * PAIRS[index + 1] + low * PAIRS[index];
  const doubt = product * 1e-26;
  taken[0] = product + (error + doubt);
  return taken[0] === product + (error - doubt);
}

/**
 * The double nearest to a decimal. Digits that the member cannot keep earn a warning, so a number with more than
 * `mostDigits` is left to the grammar, as is an integer of `2 ** exactBits` or more.
 */
function takeDecimal(text: DataView, p: number, mostDigits: number, exactBits: number): number {
  const minus = minusAt(text, p);
  const start = p + minus;
  let head = 0;
  let digit = text.getUint8((p = start)) ^ 0x30;
  for (; digit < 10; digit = text.getUint8(++p) ^ 0x30) head = head * 10 + digit;
  if (head >= 9e15 || !isCanonical(text, start, p)) return -1;
  let tail = 0;
  let tailLength = 0;
  let power = 0;
  if (digit === POINT) {
    const point = ++p;
    for (; head < 1e11 && (digit = fourDigits(text, p)) >= 0; p += 4) head = head * 10_000 + digit;
    for (; (digit = text.getUint8(p) ^ 0x30) < 10 && head < 9e14; p++) head = head * 10 + digit;
    for (; digit < 10 && tailLength < 3; digit = text.getUint8(++p) ^ 0x30, tailLength++) tail = tail * 10 + digit;
    power = point - p;
    if (power === 0) return -1;
  } else if (digit !== EXPONENT && head >= 2 ** exactBits) return -1;
  if (head * EXACT_POWERS[tailLength] >= EXACT_POWERS[mostDigits]) {
    // The canonical form of a large float ends in zeros that are not significant.
    const excess = head >= 1e9 && mostDigits < 15 && tail === 0 ? EXACT_POWERS[`${head}`.length - mostDigits] : NaN;
    if (head % excess !== 0) return -1;
  }
  if (digit === EXPONENT) {
    const sign = text.getUint8(++p);
    const first = sign === 0x2d || sign === 0x2b ? ++p : p;
    let exponent = 0;
    for (; (digit = text.getUint8(p) ^ 0x30) < 10 && p - first < 3; p++) exponent = exponent * 10 + digit;
    if (p === first || digit < 10) return -1;
    power += sign === 0x2d ? -exponent : exponent;
  }
  const isSimple = tailLength === 0 && power <= 0 && power >= -22;
  taken[0] = isSimple ? head / EXACT_POWERS[-power | 0] : head;
  if (!isSimple && !scaleCarefully(tail, tailLength, power)) return -1;
  taken[0] *= 1 - 2 * minus;
  return p;
}

export function takeFloat64(text: DataView, p: number): number {
  return takeDecimal(text, p, 17, 53);
}

/** Most floats are a point among up to nine digits, which one 32-bit integer holds. */
function takeShortDecimal(text: DataView, from: number): number {
  const minus = minusAt(text, from);
  const start = from + minus;
  let p = start;
  let digits = 0;
  let digit = 0;
  for (; (digit = text.getUint8(p) ^ 0x30) < 10; p++) digits = (Math.imul(digits, 10) + digit) | 0;
  if (digit !== POINT || !isCanonical(text, start, p)) return -1;
  const point = ++p;
  for (; (digit = text.getUint8(p) ^ 0x30) < 10; p++) digits = (Math.imul(digits, 10) + digit) | 0;
  if (p === point || p - start > 10 || digit === EXPONENT) return -1;
  taken[0] = (digits / EXACT_POWERS[p - point]) * (1 - 2 * minus);
  return p;
}

export function takeFloat32(text: DataView, from: number): number {
  const p = takeShortDecimal(text, from);
  return asFloat32(p < 0 ? takeDecimal(text, from, 9, 24) : p);
}

/** Also one with more digits than a float keeps. */
export function takeRoundedFloat32(text: DataView, from: number): number {
  return asFloat32(takeFloat64(text, from));
}

/** Returns `p` if the double just taken rounds to the float that its digits do. */
function asFloat32(p: number): number {
  const value = taken[0];
  const nearest = Math.fround(value);
  if (nearest === value) return p;
  // Rounding twice is wrong only from a double that lies midway between two floats.
  const mirrored = 2 * value - nearest;
  const size = Math.abs(value);
  return size > 1.2e-38 && size < 3.4e38 && Math.fround(mirrored) !== mirrored ? p : -1;
}
