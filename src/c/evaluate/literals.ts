/** The types and values of numbers, characters and strings. */
import type { Abi } from '../abi.js';
import { arrayType } from '../measure.js';
import { fits, floatOf, intOf, intOfSize } from '../scalars.js';
import { RAW_BYTE } from '../source.js';
import { errorAt, type Token } from '../tokens.js';
import type { ArrayCType, IntCType } from '../types.js';
import { convert, type Value } from './values.js';

const INTEGER = /^(0x[\da-f]{1,200}|0b[01]{1,200}|0[0-7]{0,200}|[1-9]\d{0,200})(u?(?:ll?|i64|i32)?|ll?u)$/;
const FLOAT = /^((?:\d+\.\d*|\.\d+|\d+(?=e))(?:e[+-]?\d+)?)([fl]?)$/;
const HEX_FLOAT = /^0x([\da-f]*)(?:\.([\da-f]*))?p([+-]?\d+)([fl]?)$/;
const CHARACTER = /\\(?:x([\da-fA-F]+)|([0-7]{1,3})|u([\da-fA-F]{4})|U(000[\da-fA-F]{5}|0010[\da-fA-F]{4})|(.))|[^]/gu;
const ESCAPES: Readonly<Record<string, number>> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, e: 27 };
const RANKS = ['int', 'long', 'long long'] as const;

export function numberValue(token: Token, abi: Abi): Value {
  const text = token.text.replaceAll("'", '').toLowerCase();
  const [, digits, suffix] = INTEGER.exec(text) ?? [];
  if (digits === undefined) return floatValue(text, token, abi);
  const known = BigInt(/^0\d/.test(digits) ? `0o${digits}` : digits);
  const signs = suffix.includes('u') ? [false] : digits[0] === '0' ? [true, false] : [true];
  for (const rank of RANKS.slice(/ll|i64/.test(suffix) ? 2 : suffix.includes('l') ? 1 : 0)) {
    const type = signs.map((signed) => intOf(abi, rank, signed)).find((candidate) => fits(known, candidate));
    if (type) return { type, known };
  }
  const widest = intOf(abi, 'long long', false);
  if (fits(known, widest)) return { type: widest, known };
  throw errorAt(token, 'header-syntax', 'this number does not fit in 64 bits', 'correct it');
}

function floatValue(text: string, token: Token, abi: Abi): Value {
  const decimal = FLOAT.exec(text);
  const hex = HEX_FLOAT.exec(text);
  if (!decimal && !hex)
    throw errorAt(token, 'header-syntax', `${token.text} is not a number we can read`, 'correct it');
  const [, whole, fraction = '', exponent] = hex ?? [];
  const known = decimal
    ? Number(decimal[1])
    : parseInt(whole + fraction, 16) * 2 ** (Number(exponent) - 4 * fraction.length);
  const suffix = decimal?.[2] ?? hex?.[4];
  const type = floatOf(abi, suffix === 'f' ? 'float' : suffix === 'l' ? 'long double' : 'double');
  return convert({ type, known }, type, abi);
}

function prefixOf({ text }: Token): string {
  return text.slice(0, text.search(/["']/));
}

function unitType(prefix: string, abi: Abi): IntCType {
  if (prefix === 'L') return intOfSize(abi, ...abi.wchar);
  if (prefix === '') return intOf(abi, 'char', abi.charSigned);
  return intOfSize(abi, prefix === 'u8' ? 1 : prefix === 'u' ? 2 : 4, false);
}

/** The code units of a quoted token, in UTF-8, UTF-16 or UTF-32. A plain literal keeps the bytes of its file. */
function unitsOf(token: Token, prefix: string, abi: Abi): number[] {
  const unitSize = unitType(prefix, abi).model.size;
  const units: number[] = [];
  for (const [all, hex, octal, short, long, escape] of token.text
    .slice(prefixOf(token).length + 1, -1)
    .matchAll(CHARACTER)) {
    if (hex ?? octal) units.push(hex ? parseInt(hex.slice(-8), 16) : parseInt(octal, 8));
    else {
      const point = (short ?? long) ? parseInt(short ?? long, 16) : (ESCAPES[escape] ?? (escape ?? all).codePointAt(0));
      const character = String.fromCodePoint(point);
      const isRawByte = point >> 8 === RAW_BYTE >> 8;
      if (isRawByte ? prefix !== '' : point >= 0x80 && prefix === '' && abi.compiler === 'msvc') {
        const message = "the bytes of this literal depend on the compiler's code page";
        throw errorAt(token, 'unsupported', message, 'write its non-ASCII characters as \\x escapes');
      }
      if (isRawByte) units.push(point - RAW_BYTE);
      else if (unitSize === 4 || point < 0x80) units.push(point);
      else if (unitSize === 1) units.push(...Buffer.from(character));
      else units.push(...character.split('').map((half) => half.charCodeAt(0)));
    }
  }
  return units;
}

export function characterValue(token: Token, abi: Abi): Value {
  const prefix = prefixOf(token);
  const unit = unitType(prefix, abi);
  const units = unitsOf(token, prefix, abi);
  const type = prefix === '' && !(abi.isCxx && units.length === 1) ? intOf(abi, 'int') : unit;
  if (units.length === 1) return convert(convert({ type, known: BigInt(units[0]) }, unit, abi), type, abi);
  if (units.length === 0 || prefix !== '') return { type, known: undefined };
  const known = units.slice(-4).reduce((value, byte) => (value << 8n) | BigInt(byte & 0xff), 0n);
  return convert({ type, known }, type, abi);
}

function prefixOfAll(tokens: readonly Token[]): string {
  return tokens.map(prefixOf).find((each) => each !== '') ?? '';
}

/** The code units of strings that stand side by side, without the final NUL. */
export function stringUnits(tokens: readonly Token[], abi: Abi): number[] {
  const prefix = prefixOfAll(tokens);
  return tokens.flatMap((token) => unitsOf(token, prefix, abi));
}

export function stringValue(tokens: readonly Token[], abi: Abi): Value & { readonly type: ArrayCType } {
  const length = stringUnits(tokens, abi).length + 1;
  return { type: arrayType(unitType(prefixOfAll(tokens), abi), length, abi, tokens[0]), known: undefined };
}
