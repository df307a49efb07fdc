/** Strings and decimal commas, straight from JSON or CSV. Each function returns the end, or -1 for what it is not sure of. */
import type { NumberSpelling } from '../numbers.js';

export type Take = (text: DataView, p: number, places: number) => number;

const [SPACE, QUOTE, COMMA, POINT] = [0x20, 0x22, 0x2c, 0x2e];

/** Longer numbers are not worth a quick way. */
const LONGEST_NUMBER = 40;

/** The bytes that mean themselves in any string. `'` may be a guard, and `+` may be part of 1.23E+15. */
const IS_PLAIN = new Uint8Array(256).fill(1, SPACE, 0x7f);
for (const character of `"\\'+`) IS_PLAIN[character.charCodeAt(0)] = 0;

/** `delimiter` is 0 for JSON, where a string needs its quotes. */
export function takeString(
  text: Uint8Array,
  p: number,
  delimiter: number,
  record: Uint8Array,
  at: number,
  room: number,
): number {
  const isQuoted = text[p] === QUOTE;
  if (isQuoted) p++;
  else if (delimiter === 0 || text[p] === SPACE) return -1;
  const stop = isQuoted ? QUOTE : delimiter;
  let length = 0;
  for (let byte; length < room && IS_PLAIN[(byte = text[p + length])] === 1 && byte !== stop; length++)
    record[at + length] = byte;
  if (!isQuoted) return p + length;
  return text[p + length] === QUOTE ? p + length + 1 : -1;
}

/** Makes a reader of decimals follow the mark of a file that may have commas. */
export function withDecimalMark(take: Take, numbers: NumberSpelling, delimiter: number): Take {
  const copy = new DataView(new ArrayBuffer(LONGEST_NUMBER + 8));
  return (text, p, places) => {
    const { decimalMark } = numbers;
    if (decimalMark === '.') return take(text, p, places);
    let length = 0;
    for (
      let byte;
      length < LONGEST_NUMBER && (byte = text.getUint8(p + length)) > QUOTE && byte !== delimiter;
      length++
    ) {
      if (byte === POINT || (byte === COMMA && decimalMark === undefined)) return -1;
      copy.setUint8(length, byte === COMMA ? POINT : byte);
    }
    copy.setUint32(length, 0);
    return take(copy, 0, places) === length ? p + length : -1;
  };
}
