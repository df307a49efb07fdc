/** Integers straight into text. Each function writes at `o`, may scribble a few bytes past its end, and returns the end. */
import { IS_BIG_ENDIAN_HOST } from '../../support/typed-arrays.js';
import { EXACT_POWERS } from './powers-of-ten.js';

const TWO_DIGITS = Array.from({ length: 100 }, (_, value) => `${value}`.padStart(2, '0'));

/** The four ASCII digits of 0 to 9999, first digit in the low byte. Joining strings starts faster than a loop. */
const QUADS = new Int32Array(10_000);
Buffer.from(QUADS.buffer).write(TWO_DIGITS.map((first) => first + TWO_DIGITS.join(first)).join(''), 'latin1');
if (IS_BIG_ENDIAN_HOST) Buffer.from(QUADS.buffer).swap32();

function pair(value: number): number {
  return QUADS[value] >> 16;
}

const HEX_DIGITS = Buffer.from('0123456789abcdef');

/** For 0 to 9999. */
export function putSmall(text: DataView, o: number, value: number): number {
  const zeros = ((value - 10) >>> 31) + ((value - 100) >>> 31) + ((value - 1000) >>> 31);
  text.setInt32(o, QUADS[value] >> (zeros << 3), true);
  return (o + 4 - zeros) | 0;
}

/** Exactly eight digits. */
export function putEight(text: DataView, o: number, value: number): number {
  const high = (value / 10_000) | 0;
  text.setInt32(o, QUADS[high], true);
  text.setInt32(o + 4, QUADS[(value - Math.imul(high, 10_000)) | 0], true);
  return o + 8;
}

/** Eight digits, less the zeros that they end in; one digit at least. */
export function putTrimmed(text: DataView, o: number, value: number): number {
  const high = (value / 10_000) | 0;
  const first = QUADS[high];
  const second = QUADS[(value - Math.imul(high, 10_000)) | 0];
  text.setInt32(o, first, true);
  text.setInt32(o + 4, second, true);
  const zeros = Math.clz32(second ^ 0x30303030) >> 3;
  return (o + 8 - zeros - ((Math.clz32((first ^ 0x30303030) | 1) >> 3) & -(zeros >> 2))) | 0;
}

/** For 0 to 2^31 - 1. */
export function putNatural(text: DataView, o: number, value: number): number {
  if (value < 10_000) return putSmall(text, o, value);
  if (value >= 100_000_000) {
    const top = (value / 100_000_000) | 0;
    return putEight(text, putSmall(text, o, top), value - top * 100_000_000);
  }
  const high = (value / 10_000) | 0;
  o = putSmall(text, o, high);
  text.setInt32(o, QUADS[value - high * 10_000], true);
  return o + 4;
}

/** For -99,999 to 99,999, with no branch: the sign and the length are as good as random in real data. */
export function putShort(text: DataView, o: number, value: number): number {
  const sign = value >> 31;
  const magnitude = ((value ^ sign) - sign) | 0;
  const first = (magnitude / 10_000) | 0;
  const zeros = ((magnitude - 10) >>> 31) + ((magnitude - 100) >>> 31) + ((magnitude - 1000) >>> 31);
  text.setInt32(o, (0x302d + (first << 8)) >> (~sign & 8), true);
  o = (o - sign + (-first >>> 31)) | 0;
  text.setInt32(o, QUADS[(magnitude - Math.imul(first, 10_000)) | 0] >> (zeros << 3), true);
  return (o + 4 - zeros) | 0;
}

/** Takes the two halves as 32-bit patterns. */
export function putUint64(text: DataView, o: number, high: number, low: number): number {
  if (high === 0 && low >= 0) return putNatural(text, o, low);
  if (high >>> 0 < 0x200000) {
    const value = high * 0x100000000 + (low >>> 0);
    const first = (value / 1e8) | 0;
    return putEight(text, putNatural(text, o, first), (low - Math.imul(first, 1e8)) | 0);
  }
  return putHuge(text, o, high, low);
}

function putHuge(text: DataView, o: number, high: number, low: number): number {
  // Long division by 10^8, in steps that stay under 2^53.
  const upper = Math.floor((high >>> 0) / 1e8);
  const carried = (high >>> 0) - upper * 1e8;
  const scaled = carried * 0x10000 + (low >>> 16);
  const middle = Math.floor(scaled / 1e8);
  const last = (scaled - middle * 1e8) * 0x10000 + (low & 0xffff);
  const lower = Math.floor(last / 1e8);
  const quotient = upper * 0x100000000 + middle * 0x10000 + lower;
  const top = Math.floor(quotient / 1e8);
  if (top === 0) o = putNatural(text, o, quotient | 0);
  else o = putEight(text, putSmall(text, o, top | 0), (quotient - top * 1e8) | 0);
  return putEight(text, o, (last - lower * 1e8) | 0);
}

export function putInt64(text: DataView, o: number, high: number, low: number): number {
  if (high >= 0) return putUint64(text, o, high, low);
  text.setUint8(o, 0x2d);
  return putUint64(text, o + 1, (~high + (low === 0 ? 1 : 0)) | 0, -low | 0);
}

export function putInt32(text: DataView, o: number, value: number): number {
  // The sign is as good as random in real data, so it is handled without a branch.
  const sign = value >> 31;
  const magnitude = ((value ^ sign) - sign) | 0;
  text.setUint8(o, 0x2d);
  return magnitude < 0 ? putUint64(text, o + 1, 0, magnitude) : putNatural(text, o - sign, magnitude);
}

/** `scaled / 10^places`, with a point and no needless zeros. `scaled` is under 10^15. */
export function putFixed(text: DataView, o: number, scaled: number, places: number): number {
  if (scaled < 0) text.setUint8(o++, 0x2d);
  const unit = EXACT_POWERS[places];
  const whole = Math.floor(Math.abs(scaled) / unit);
  const fraction = Math.abs(scaled) - whole * unit;
  o = putUint64(text, o, Math.floor(whole / 0x100000000), whole | 0);
  text.setUint8(o++, 0x2e);
  if (places <= 8) return putTrimmed(text, o, (fraction * EXACT_POWERS[8 - places]) | 0);
  const first = Math.floor(fraction / EXACT_POWERS[places - 8]);
  const second = (fraction - first * EXACT_POWERS[places - 8]) * EXACT_POWERS[16 - places];
  return second === 0 ? putTrimmed(text, o, first | 0) : putTrimmed(text, putEight(text, o, first | 0), second | 0);
}

/** The low `digits` hex digits of a 32-bit pattern. */
export function putHex(text: DataView, o: number, value: number, digits: number): number {
  for (let shift = 4 * digits - 4; shift >= 0; shift -= 4) text.setUint8(o++, HEX_DIGITS[(value >>> shift) & 15]);
  return o;
}

/** Bytes in hex, with spaces between them. */
export function putBytes(text: DataView, o: number, bytes: Uint8Array, at: number, count: number): number {
  for (let i = 0; i < count; i++, o += 3) {
    const byte = bytes[at + i];
    text.setInt32(o, 0x200000 | HEX_DIGITS[byte >> 4] | (HEX_DIGITS[byte & 15] << 8), true);
  }
  return count > 0 ? o - 1 : o;
}

/** As in `2024-02-29T13:05:09Z`, for the years 1 to 9999. */
export function putTime(text: DataView, o: number, seconds: number): number {
  const days = Math.floor(seconds / 86_400);
  const clock = (seconds - days * 86_400) | 0;
  // Counted from 1 March of year 0, leap days fall at the end of a year, of a century and of four.
  const quarterDays = 4 * (days + 719_468) + 3;
  const century = (quarterDays / 146_097) | 0;
  const inCentury = (quarterDays - century * 146_097) | 3;
  const dayOfYear = (inCentury % 1461) >> 2;
  const month = ((5 * dayOfYear + 2) / 153) | 0;
  const day = dayOfYear - (((153 * month + 2) / 5) | 0) + 1;
  text.setInt32(o, QUADS[century * 100 + ((inCentury / 1461) | 0) + (month >= 10 ? 1 : 0)], true);
  text.setInt32(o + 4, 0x2d00002d | (pair(((month + 2) % 12) + 1) << 8), true);
  text.setInt32(o + 8, 0x540000 | pair(day), true);
  text.setInt32(o + 11, 0x3a0000 | pair((clock / 3600) | 0), true);
  text.setInt32(o + 14, 0x3a0000 | pair(((clock / 60) | 0) % 60), true);
  text.setInt32(o + 17, 0x5a0000 | pair(clock % 60), true);
  return o + 20;
}
