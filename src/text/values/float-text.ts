/** Floats of every format as text, by exact arithmetic. fast/ has quicker routes for the common cases. */
import { decodeFloat, encodeFloat, type ExactFloat, type Finite, QUIET_NAN, unitsOf } from '../../binary/floats.js';
import type { NumberNode, ValueNode } from '../../schema/syntax.js';
import type { FloatFormat } from '../../schema/types.js';
import { StructdumpError } from '../../support/errors.js';
import { hex } from '../../support/words.js';

/** A number is written without an exponent if its first digit is worth between these powers of ten. */
export const LEAST_PLAIN_POWER = -5;
export const MOST_PLAIN_POWER = 15;

const FORMATS: Readonly<Record<FloatFormat, { readonly bits: number; readonly digits: number }>> = {
  binary16: { bits: 16, digits: 5 },
  bfloat16: { bits: 16, digits: 4 },
  binary32: { bits: 32, digits: 9 },
  binary64: { bits: 64, digits: 17 },
  x87: { bits: 80, digits: 21 },
  binary128: { bits: 128, digits: 36 },
  ibm128: { bits: 128, digits: 33 },
};

/** Past these, a number is too long to be meant, or out of range for every format. */
const MOST_DIGITS = 20_000;
const MOST_POWER = 5000;

/** The fewest digits that lie closer to this float than to any other, and the power of ten of the last one. */
function shortest(format: FloatFormat, value: Finite): [digits: bigint, power: number] {
  const { significand, exponent, isLowerGapHalved } = unitsOf(format, value);
  let power = Math.floor(exponent * Math.log10(2)) - 1;
  const scale = (twos: number, tens: number): bigint => (10n ** BigInt(Math.max(tens, 0))) << BigInt(Math.max(twos, 0));
  const quarter = scale(exponent - 2, -power);
  let unit = scale(2 - exponent, power);
  const middle = significand * 4n * quarter;
  // A tie is read as the even significand, so only that one owns the ends of its interval.
  const open = significand & 1n;
  let least = (middle - (isLowerGapHalved ? quarter : 2n * quarter) + open + unit - 1n) / unit;
  let most = (middle + 2n * quarter - open) / unit;
  for (; (least + 9n) / 10n <= most / 10n; power++) [least, most, unit] = [(least + 9n) / 10n, most / 10n, unit * 10n];
  const below = middle / unit;
  const nearest = 2n * (middle - below * unit) + (below & 1n) > unit ? below + 1n : below;
  return [nearest < least ? least : nearest > most ? most : nearest, power];
}

function placePoint(digits: string, lastPower: number): string {
  const power = lastPower + digits.length - 1;
  if (power < LEAST_PLAIN_POWER || power > MOST_PLAIN_POWER) {
    return `${digits[0]}${digits.length > 1 ? '.' : ''}${digits.slice(1)}e${power}`;
  }
  if (power < 0) return `0.${'0'.repeat(-power - 1)}${digits}`;
  return `${digits.slice(0, power + 1).padEnd(power + 1, '0')}.${digits.slice(power + 1) || '0'}`;
}

export function formatFloat(format: FloatFormat, bits: bigint): string {
  const value = decodeFloat(format, bits);
  const allBits = (): string => hex(bits, FORMATS[format].bits / 4);
  if (value === undefined || (format === 'ibm128' && encodeFloat(format, value) !== bits)) return `bits(${allBits()})`;
  if (value.kind === 'nan') return bits === encodeFloat(format, QUIET_NAN) ? 'nan' : `nan(${allBits()})`;
  const sign = value.negative ? '-' : '';
  if (value.kind === 'infinite') return `${sign}inf`;
  if (value.significand === 0n) return `${sign}0.0`;
  const [digits, power] = shortest(format, value);
  return sign + placePoint(`${digits}`, power);
}

/** A number as `significand × 2^exponent / denominator`. */
interface Fraction extends Finite {
  readonly denominator: bigint;
  /** Set where the digits may stand for a nearby float rather than for themselves: how many are significant. */
  readonly digitCount?: number;
}

function fractionOf(node: NumberNode): Fraction {
  const { negative } = node;
  if (node.kind === 'integer')
    return { kind: 'finite', negative, significand: node.magnitude, exponent: 0, denominator: 1n };
  if (node.digits.length > MOST_DIGITS) throw new StructdumpError('limit', 'this number has too many digits');
  const clamp = (power: number, most: number): number => Math.max(-most, Math.min(most, power));
  if (node.kind === 'hex-float') {
    const exponent = clamp(node.exponent, 4 * (MOST_POWER + node.digits.length));
    return { kind: 'finite', negative, significand: BigInt(`0x${node.digits}`), exponent, denominator: 1n };
  }
  const [mantissa, exponent = '0'] = node.digits.split(/e/i);
  const [before, after = ''] = mantissa.split('.');
  const digits = BigInt(before + after);
  const power = clamp(Number(exponent) - after.length, MOST_POWER + mantissa.length);
  const tens = 10n ** BigInt(Math.abs(power));
  let digitCount = `${digits}`.length;
  for (const text = `${digits}`; text[digitCount - 1] === '0';) digitCount--;
  const [significand, denominator] = power < 0 ? [digits, tens] : [digits * tens, 1n];
  return { kind: 'finite', negative, significand, exponent: 0, denominator, digitCount };
}

function equals(float: Finite, { significand, exponent, denominator }: Fraction): boolean {
  const least = Math.min(float.exponent, exponent);
  const scaled = (float.significand * denominator) << BigInt(float.exponent - least);
  return scaled === significand << BigInt(exponent - least);
}

/** `rounded` means that the text says more than the float can keep. */
export type FloatReading =
  { readonly bits: bigint; readonly rounded?: boolean } | 'too-large' | 'too-small' | 'wrong-bits' | 'not-a-float';

function readNumber(format: FloatFormat, node: NumberNode): FloatReading {
  const fraction = fractionOf(node);
  const bits = encodeFloat(format, fraction, fraction.denominator);
  const value = decodeFloat(format, bits);
  if (value?.kind !== 'finite') return 'too-large';
  if (value.significand === 0n && fraction.significand !== 0n) return 'too-small';
  return { bits, rounded: (fraction.digitCount ?? Infinity) > FORMATS[format].digits && !equals(value, fraction) };
}

export function readFloat(format: FloatFormat, node: ValueNode): FloatReading {
  if (node.kind === 'integer' || node.kind === 'decimal' || node.kind === 'hex-float') return readNumber(format, node);
  if (node.kind === 'bits') {
    const fits = node.bits >> BigInt(FORMATS[format].bits) === 0n;
    return fits && (!node.mustBeNan || decodeFloat(format, node.bits)?.kind === 'nan') ? node : 'wrong-bits';
  }
  const word = node.kind === 'word' ? /^([+-]?)(?:(nan)|inf|infinity)$/i.exec(node.text) : null;
  if (word === null) return 'not-a-float';
  const negative = word[1] === '-';
  const value: ExactFloat = word[2] === undefined ? { kind: 'infinite', negative } : { ...QUIET_NAN, negative };
  return { bits: encodeFloat(format, value) };
}
