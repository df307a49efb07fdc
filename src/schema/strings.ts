/** Code units as quoted text, and back. Units of 1, 2 and 4 bytes hold UTF-8, UTF-16 and UTF-32. */
import { readUnit } from './integers.js';
import type { TextParts } from './syntax.js';
import { StructdumpError } from '../support/errors.js';
import { escapeCodePoint, hex, UNPRINTABLE } from '../support/words.js';

const LEAST_OF_LENGTH = [0, 0, 0x80, 0x800, 0x10000];

function isCharacter(point: number): boolean {
  return point <= 0x10ffff && (point < 0xd800 || point > 0xdfff);
}

/** The character at `index` and how many units it takes; undefined where the units there are not one. */
function characterAt(units: ArrayLike<number>, index: number, size: number): [number, number] | undefined {
  const first = units[index];
  if (size === 2 && first >> 10 === 0x36 && units[index + 1] >> 10 === 0x37) {
    return [0x10000 + ((first & 0x3ff) << 10) + (units[index + 1] & 0x3ff), 2];
  }
  if (size > 1 || first < 0x80) return isCharacter(first) ? [first, 1] : undefined;
  const length = Math.clz32(~(first << 24));
  if (length < 2 || length > 4) return undefined;
  let point = first & (0x7f >> length);
  for (let i = 1; i < length; i++) {
    if (units[index + i] >> 6 !== 2) return undefined;
    point = (point << 6) | (units[index + i] & 0x3f);
  }
  return point >= LEAST_OF_LENGTH[length] && isCharacter(point) ? [point, length] : undefined;
}

export function unitsAt(view: DataView, at: number, length: number, size: number, little: boolean): Uint32Array {
  const units = new Uint32Array(length);
  for (let i = 0; i < length; i++) units[i] = readUnit(view, at + i * size, size, little);
  return units;
}

/** The text that the units spell, with a number for each unit that is part of no character. */
export function decodeUnits(units: ArrayLike<number>, size: number): TextParts {
  const parts: (string | number)[] = [];
  let text = '';
  for (let index = 0; index < units.length;) {
    const character = characterAt(units, index, size);
    if (character !== undefined) text += String.fromCodePoint(character[0]);
    else {
      parts.push(text, units[index]);
      text = '';
    }
    index += character?.[1] ?? 1;
  }
  return [...parts, text].filter((part) => part !== '');
}

const NEEDS_ESCAPE = {
  '"': new RegExp(`["\\\\]|${UNPRINTABLE.source}`, 'gu'),
  "'": new RegExp(`['\\\\]|${UNPRINTABLE.source}`, 'gu'),
};

function escapePart(part: string | number, quote: '"' | "'"): string {
  if (typeof part === 'number') return part <= 0xff ? `\\x${part.toString(16)}` : `\\x{${part.toString(16)}}`;
  if (/^[ !#-&(-[\]-~]*$/.test(part)) return part;
  return part.replace(NEEDS_ESCAPE[quote], (character) =>
    character === quote || character === '\\' ? `\\${character}` : escapeCodePoint(character.codePointAt(0) ?? 0),
  );
}

export function quoteUnits(units: ArrayLike<number>, size: number, quote: '"' | "'" = '"'): string {
  const parts = decodeUnits(units, size).map((part) => escapePart(part, quote));
  return quote + parts.join('') + quote;
}

function unitsOfPart(part: string | number, size: number): ArrayLike<number> {
  if (typeof part === 'number') {
    if (part < 256 ** size) return [part];
    throw new StructdumpError('value-range', `${hex(part)} does not fit a character of ${size * 8} bits`, {
      help: 'write a Unicode character as itself, or as in \\u00e9',
    });
  }
  if (size === 1) return Buffer.from(part);
  if (size === 2) return Uint16Array.from({ length: part.length }, (_, index) => part.charCodeAt(index));
  return Uint32Array.from(part, (character) => character.codePointAt(0) ?? 0);
}

export function encodeUnits(parts: TextParts, size: number): Uint32Array {
  const pieces = parts.map((part) => unitsOfPart(part, size));
  const units = new Uint32Array(pieces.reduce((sum, piece) => sum + piece.length, 0));
  let at = 0;
  for (const piece of pieces) {
    units.set(piece, at);
    at += piece.length;
  }
  return units;
}
