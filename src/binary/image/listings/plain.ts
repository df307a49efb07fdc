/** Hex with no addresses: `34 12`, `3412`, `34:12`, `\x34\x12`, or `0x34, 0x12` as in a C array. */
import { BLANK, type TextLine } from '../containers/text-file.js';
import { type Listing, type ListingContext, unreadable, warnOfOrder } from './listing.js';
import { bytesOfCells, hexCells } from './rows.js';

const ARRAY_START = /^[\w\s]*\b(?:char|u?int8_t|u8|byte)\s[\w\s]*\[\w*\][\w\s]*=\s*\{?/;
/** What `xxd -i` puts after the array, too. */
const ARRAY_END = /\}\s*;?\s*$|^(?:unsigned int|size_t) \w+ = \d+;/;
const COMMENT = /\/\*.*?\*\/|(?:\/\/|#).*/g;
const SEPARATORS = new RegExp(`${BLANK}|[,:{"-]`);

function wordsOf(line: string): string[] {
  const numbers = line.replace(COMMENT, '').replace(ARRAY_START, '').replace(ARRAY_END, '');
  const words = numbers.replaceAll('\\x', ' 0x').split(SEPARATORS);
  return words.filter((word) => word !== '').map((word) => word.replace(/^0x(?=.$)/i, '0x0'));
}

/** `isWhole` is false if the last line may be cut off. */
export function isPlainHex(lines: readonly string[], isWhole: boolean): boolean {
  const sample = isWhole
    ? lines
    : lines.length > 1
      ? lines.slice(0, -1)
      : [lines[0].slice(0, 1200).replace(/[\s,]\S*$/, '')];
  let digits = 0;
  for (const line of sample) {
    if (line.trim() === '*' && digits > 0) continue;
    const cells = hexCells(wordsOf(line));
    if (cells === undefined) return false;
    digits += cells.reduce((sum, { length }) => sum + 2 * length, 0);
  }
  return digits >= 4;
}

export function readPlainHex(lines: Iterable<TextLine>, context: ListingContext): Listing {
  const parts: Uint8Array[] = [];
  let isInDoubt = false;
  for (const place of lines) {
    if (place.excerpt.trim() === '*')
      throw unreadable('with no offsets, nothing says how many lines * stands for', place);
    const words = wordsOf(place.excerpt);
    const cells = hexCells(words);
    if (cells === undefined) throw unreadable('this line of the hex dump is not pairs of hex digits', place);
    // A number written with 0x is a value, and so lies in memory in the target's order.
    const isWide = cells.length > 0 && cells[0].length > 1;
    const areWords = isWide && /^0x/i.test(words[0]) && cells[0].length <= 8;
    isInDoubt ||= isWide && !areWords && cells.length > 1;
    parts.push(bytesOfCells(cells, areWords ? context.targetOrder() : 'big'));
  }
  if (isInDoubt) warnOfOrder('big', context);
  return { kind: 'file', bytes: Buffer.concat(parts) };
}
