/** Code units as JavaScript strings, and back, with nothing lost. */
import type { TextParts } from '../../schema/syntax.js';
import { decodeUnits } from '../../schema/strings.js';

/** A byte that is part of no UTF-8 character becomes a lone surrogate this much higher, as in Python. */
const BYTE_SURROGATES = 0xdc00;

/** UTF-32 that is not Unicode has no string, so it stays numbers. */
export function stringOf(units: ArrayLike<number>, size: number): string | number[] {
  const parts = decodeUnits(units, size);
  if (size > 2 && parts.some((part) => typeof part === 'number')) return Array.from(units);
  const raise = size === 1 ? BYTE_SURROGATES : 0;
  return parts.map((part) => (typeof part === 'string' ? part : String.fromCharCode(raise + part))).join('');
}

/** A lone surrogate that stands for no byte is left as a unit that is too large for one. */
export function partsOf(text: string, size: number): TextParts {
  return text.split(/(\p{Cs})/u).map((part, index) => {
    if (index % 2 === 0) return part;
    const unit = part.charCodeAt(0);
    return size === 1 && unit >> 7 === (BYTE_SURROGATES + 0x80) >> 7 ? unit - BYTE_SURROGATES : unit;
  });
}
