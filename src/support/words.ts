export function hex(value: bigint | number, digits = 1): string {
  return value < 0 ? `-${hex(-value, digits)}` : `0x${value.toString(16).padStart(digits, '0')}`;
}

export function plural(count: number | bigint, noun: string): string {
  return `${count} ${noun}${Number(count) === 1 ? '' : 's'}`;
}

/** Control, direction, private and space-like characters: all that could hide or disguise text. */
export const UNPRINTABLE = /[\p{Cc}\p{Cf}\p{Cs}\p{Co}\p{Zl}\p{Zp}\p{Noncharacter_Code_Point}]|(?! )\p{Zs}/u;

export function escapeCodePoint(point: number): string {
  const named = { 9: '\\t', 10: '\\n', 13: '\\r' }[point];
  if (named !== undefined) return named;
  const digits = point.toString(16);
  return point < 0x80
    ? `\\x${digits.padStart(2, '0')}`
    : point <= 0xffff
      ? `\\u${digits.padStart(4, '0')}`
      : `\\u{${digits}}`;
}

/** Makes any text safe to show on a terminal. */
export function printable(text: string): string {
  return text.replace(new RegExp(UNPRINTABLE, 'gu'), (character) => escapeCodePoint(character.codePointAt(0) ?? 0));
}
