/** One line of a hex dump: an address, numbers, and perhaps the same bytes again as characters. */

/**
 * Which tool's habits a line follows.
 * - `debugger`: `0x20000000 <cfg>: …` from gdb or OpenOCD, or `20000000 = …` from J-Link. Words are the target's.
 * - `colon`: `00000010: …` from xxd, where groups are in file order, or from U-Boot, where they are words.
 * - `bare`: `0000010 …` from hexdump, od, objdump or Wireshark.
 */
export type Dialect = 'debugger' | 'colon' | 'bare';

export type ByteOrder = 'little' | 'big';

export interface Row {
  readonly dialect: Dialect;
  /** Its digits, whose base only the other rows can tell. */
  readonly address: string;
  /** Each number's bytes, high byte first. Undefined if the line has an address, but no numbers that we can read. */
  readonly cells: readonly Uint8Array[] | undefined;
  /** The orders of bytes in a cell under which the characters match; undefined if there are no characters. */
  readonly orders: readonly ByteOrder[] | undefined;
}

const HEADS: readonly (readonly [Dialect, RegExp])[] = [
  ['debugger', /^\s*(?:=>\s*)?0x([0-9a-f]{1,16})(?: <.*?>)?:\s/i],
  ['debugger', /^\s*([0-9a-f]{8,16}) = /i],
  ['colon', /^\s*([0-9a-f]{4,16}):\s/i],
  ['bare', /^\s*([0-9a-f]{4,16})(?=\s|$)/i],
];

/** By the number of digits: the size of the octal numbers that od prints. */
const OCTAL_SIZES: Readonly<Record<number, number>> = { 3: 1, 6: 2, 11: 4 };

export function bytesOfCells(cells: readonly Uint8Array[], order: ByteOrder): Uint8Array {
  return Buffer.concat(order === 'big' ? cells : cells.map((cell) => cell.toReversed()));
}

function octalCells(words: readonly string[]): Uint8Array[] | undefined {
  const size = OCTAL_SIZES[words[0].length];
  const values = words.map((word) =>
    word.length === words[0].length && /^[0-7]+$/.test(word) ? parseInt(word, 8) : NaN,
  );
  if (!values.every((value) => value < 256 ** size)) return undefined;
  return values.map((value) => Buffer.from(value.toString(16).padStart(2 * size, '0'), 'hex'));
}

/** All have one width, but the last may be short. */
export function hexCells(words: readonly string[]): Uint8Array[] | undefined {
  const digits = words.map((word) => word.replace(/^0x/i, ''));
  const fits = ({ length }: string, i: number): boolean =>
    length === digits[0].length || (i === digits.length - 1 && length < digits[0].length);
  if (!digits.every((each, i) => /^[0-9a-f]+$/i.test(each) && each.length % 2 === 0 && fits(each, i))) return undefined;
  return digits.map((each) => Buffer.from(each, 'hex'));
}

function cellsOf(text: string, address: string): Uint8Array[] | undefined {
  // Some tools put a dash between the halves of a row.
  const words = text.trim().split(/[\s-]+/);
  if (words[0] === '') return [];
  // gdb starts with a tab, and leaves 0x off decimal numbers.
  if (text.startsWith('\t') && !words.every((word) => word.startsWith('0x'))) return undefined;
  const isFromOd = address.length === 7 || address.length === 6;
  // od lines decimal numbers up with spaces, where it puts just one before a number in hex.
  if (address.length === 7 && /^ {2}\d{2,4}\b/.test(text)) return undefined;
  return (isFromOd && words[0].length in OCTAL_SIZES ? octalCells(words) : undefined) ?? hexCells(words);
}

function matchingOrders(cells: readonly Uint8Array[], characters: string): ByteOrder[] {
  const spell = (byte: number): string => (byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : '.');
  // Pasting loses spaces, and some tools show bytes over 127 as letters.
  const squeezed = (text: string): string => text.replace(/\s/g, '').replace(/[^!-~]/g, '.');
  const shown = squeezed(characters);
  return (['big', 'little'] as const).filter((order) => {
    const expected = squeezed(Array.from(bytesOfCells(cells, order), spell).join(''));
    // od fills its last word with zeros, for which it shows no characters.
    const filler = expected.slice(shown.length);
    return expected.startsWith(shown) && /^\.*$/.test(filler) && filler.length < (cells.at(-1)?.length ?? 1);
  });
}

function splitRow(body: string, address: string): Pick<Row, 'cells' | 'orders'> {
  const framed = /^([^|>#]*?)\s+(?:\|(.*)\||>(.*)<|#(.*))\s*$/.exec(body);
  const framedCells = framed === null ? undefined : cellsOf(framed[1], address);
  const framedOrders = framedCells && matchingOrders(framedCells, framed?.[2] ?? framed?.[3] ?? framed?.[4] ?? '');
  if (framedOrders?.length) return { cells: framedCells, orders: framedOrders };
  // Characters can look like numbers, so each gap is tried as their start.
  let longest: Uint8Array[] | undefined;
  for (const { index } of body.matchAll(/(?<=\S)\s{2,}(?=\S)/g)) {
    const cells = cellsOf(body.slice(0, index), address);
    if (cells === undefined) break;
    const orders = matchingOrders(cells, body.slice(index));
    if (orders.length > 0) return { cells, orders };
    longest = cells;
  }
  const whole = cellsOf(body, address);
  if (whole !== undefined) return { cells: whole, orders: undefined };
  // Someone may have edited the numbers and not the characters. But more characters than bytes are broken numbers.
  const cells = framedCells ?? longest;
  const characters =
    body
      .trim()
      .split(/\s{2,}/)
      .at(-1) ?? '';
  const size = cells === undefined ? 0 : bytesOfCells(cells, 'big').length;
  return { cells: framedCells ?? (characters.length <= size ? cells : undefined), orders: [] };
}

/** No tool prints a longer line, and trying each gap of one would be slow. */
const LONGEST_ROW = 2000;

/** Undefined for a line that does not start with an address, such as a prompt. */
export function parseRow(line: string): Row | undefined {
  const short = line.slice(0, LONGEST_ROW);
  for (const [dialect, pattern] of HEADS) {
    const [head, address] = pattern.exec(short) ?? [];
    if (head === undefined) continue;
    if (line.length > LONGEST_ROW) return { dialect, address, cells: undefined, orders: undefined };
    return { dialect, address, ...splitRow(line.slice(head.trimEnd().length), address) };
  }
  return undefined;
}
