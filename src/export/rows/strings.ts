/** Text as JSON strings and CSV cells. Both are always valid Unicode, lose nothing, and are safe on a terminal. */
import type { TextParts } from '../../schema/syntax.js';
import { UNPRINTABLE } from '../../support/words.js';
import { encodeUnits } from '../../schema/strings.js';

/** Comes before the hex digits of a unit that cannot be shown. Doubled, it stands for itself. */
const MARK = '\ufffd';

function markUnit(unit: number, size: number): string {
  return MARK + unit.toString(16).padStart(2 * size, '0');
}

/** `size` is the bytes in one code unit. */
export function markedText(parts: TextParts, size: number): string {
  return parts
    .map((part) => (typeof part === 'number' ? markUnit(part, size) : part.replaceAll(MARK, '$&$&')))
    .join('');
}

const JSON_HIDDEN = new RegExp(UNPRINTABLE, 'gu');

export function toJson(value: unknown): string {
  const escape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(value).replace(JSON_HIDDEN, (character) => character.split('').map(escape).join(''));
}

/** CSV has no escapes, so control and direction characters are marked. Tabs and line breaks stay. */
const CSV_HIDDEN = /(?![\t\n]|\r\n)[\p{Cc}\p{Bidi_Control}]/gu;

/** What starts a formula, in its full-width form too, and the apostrophe that guards against one. */
const NEEDS_GUARD = /^(\s*[=+\-@\uff1d\uff0b\uff0d\uff20]|['\t\r\n])/;

export function csvCell(text: string, size = 1): string {
  const shown = text.replace(CSV_HIDDEN, (character) =>
    Array.from(encodeUnits([character], size), (unit) => markUnit(unit, size)).join(''),
  );
  return `"${NEEDS_GUARD.test(shown) ? "'" : ''}${shown.replaceAll('"', '""')}"`;
}
