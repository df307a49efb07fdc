/**
 * Canonical numbers straight from text. Each function reads at `p` and returns the end, or -1 for anything it is not
 * sure of, which then goes to the grammar. The caller checks what follows the number.
 */
import { EXACT_POWERS, MOST_POWER, pairIndex, PAIRS, productError } from './powers-of-ten.js';

/** The number just read; for 64 bits, its low half and then its high half. */
export const taken = new Float64Array(2);

const TWO_32 = 0x100000000;

export const HEX_VALUES = Int8Array.from({ length: 256 }, (_, byte) =>
  '0123456789abcdef'.indexOf(String.fromCharCode(byte)),
);

function isDigit(byte: number): boolean {
  return (byte - 0x30) >>> 0 < 10;
}

/** An integer of up to 15 digits. */
export function takeInteger(text: Uint8Array, p: number): number {
  const minus = text[p] === 0x2d ? 1 : 0;
  const start = p + minus;
  let value = 0;
  let byte = text[(p = start)];
  for (; isDigit(byte); byte = text[++p]) value = value * 10 + (byte - 0x30);
  if (p === start || p - start > 15 || (text[start] === 0x30 && p - start > 1)) return -1;
  taken[0] = value * (1 - 2 * minus);
  return p;
}

export function takeInteger64(text: Uint8Array, p: number, signed: boolean): number {
  const minus = text[p] === 0x2d ? 1 : 0;
  const start = p + minus;
  let value = 0;
  let byte = text[(p = start)];
  for (; isDigit(byte) && p - start < 15; byte = text[++p]) value = value * 10 + (byte - 0x30);
  let high = Math.floor(value / TWO_32);
  let low = value - high * TWO_32;
  for (; isDigit(byte) && p - start < 20; byte = text[++p]) {
    high *= 10;
    low = low * 10 + (byte - 0x30);
  }
  const carry = Math.floor(low / TWO_32);
  high += carry;
  low -= carry * TWO_32;
  if (p === start || (text[start] === 0x30 && p - start > 1)) return -1;
  if (signed ? high >= TWO_32 / 2 : high >= TWO_32 || minus === 1) return -1;
  taken[0] = minus === 1 ? -low : low;
  taken[1] = minus === 1 ? -high - (low > 0 ? 1 : 0) : high;
  return p;
}

/** `0x` and up to 16 digits. */
export function takeHex(text: Uint8Array, p: number): number {
  if (text[p] !== 0x30 || text[p + 1] !== 0x78) return -1;
  const start = (p += 2);
  let high = 0;
  let low = 0;
  for (let digit = HEX_VALUES[text[p]]; digit >= 0; digit = HEX_VALUES[text[++p]]) {
    high = (high << 4) | (low >>> 28);
    low = (low << 4) | digit;
  }
  taken[0] = low >>> 0;
  taken[1] = high >>> 0;
  return p === start || p - start > 16 ? -1 : p;
}

/** The double nearest to `(head × 10^tailLength + tail) × 10^power`, or NaN where that is too close to call. */
function scaleCarefully(head: number, tail: number, tailLength: number, power: number): number {
  if (power > MOST_POWER - 20 || power < -MOST_POWER) return NaN;
  const index = pairIndex(power);
  const high = head * EXACT_POWERS[tailLength];
  const low = productError(head, EXACT_POWERS[tailLength], high) + tail;
  const product = high * PAIRS[index];
  const error = productError(high, PAIRS[index], product) + high * PAIRS[index + 1] + low * PAIRS[index];
  const doubt = product * 1e-26;
  const value = product + (error + doubt);
  return value === product + (error - doubt) ? value : NaN;
}

/**
 * The double nearest to a decimal. Digits that the member cannot keep earn a warning, so a number with more than
 * `mostDigits` is left to the grammar, as is an integer of `integerLimit` or more.
 */
function takeDecimal(text: Uint8Array, p: number, mostDigits: number, integerLimit: number): number {
  const minus = text[p] === 0x2d ? 1 : 0;
  const start = p + minus;
  let head = 0;
  let byte = text[(p = start)];
  for (; isDigit(byte); byte = text[++p]) head = head * 10 + (byte - 0x30);
  if (p === start || head >= 9e15 || (text[start] === 0x30 && p - start > 1)) return -1;
  let tail = 0;
  let tailLength = 0;
  let power = 0;
  if (byte === 0x2e) {
    const point = ++p;
    for (byte = text[p]; isDigit(byte) && head < 1e14; byte = text[++p]) head = head * 10 + (byte - 0x30);
    for (; isDigit(byte) && tailLength < 3; byte = text[++p], tailLength++) tail = tail * 10 + (byte - 0x30);
    power = point - p;
    if (power === 0) return -1;
  } else if (byte !== 0x65 && head >= integerLimit) return -1;
  if (head * EXACT_POWERS[tailLength] >= EXACT_POWERS[mostDigits]) {
    // The canonical form of a large float ends in zeros that are not significant.
    const excess = head >= 1e9 && mostDigits < 15 && tail === 0 ? EXACT_POWERS[`${head}`.length - mostDigits] : NaN;
    if (head % excess !== 0) return -1;
  }
  if (byte === 0x65) {
    p = takeInteger(text, p + 1);
    if (p < 0 || Math.abs(taken[0]) > 999) return -1;
    power += taken[0] | 0;
  }
  const isSimple = tailLength === 0 && power <= 0 && power >= -22;
  const value = isSimple ? head / EXACT_POWERS[-power] : scaleCarefully(head, tail, tailLength, power);
  taken[0] = minus === 1 ? -value : value;
  return Number.isNaN(value) ? -1 : p;
}

export function takeFloat64(text: Uint8Array, p: number): number {
  return takeDecimal(text, p, 17, 2 ** 53);
}

export function takeFloat32(text: Uint8Array, p: number): number {
  p = takeDecimal(text, p, 9, 2 ** 24);
  const value = taken[0];
  const nearest = Math.fround(value);
  if (nearest === value) return p;
  // Rounding twice is wrong only from a double that lies midway between two floats.
  const mirrored = 2 * value - nearest;
  const size = Math.abs(value);
  return size > 1.2e-38 && size < 3.4e38 && Math.fround(mirrored) !== mirrored ? p : -1;
}
