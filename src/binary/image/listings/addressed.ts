/** Hex dumps whose lines start with an address or an offset. */
import { checkLimit } from '../../../support/limits.js';
import { hex } from '../../../support/words.js';
import { type Piece, Pieces } from '../containers/pieces.js';
import type { TextLine } from '../containers/text-file.js';
import { type Listing, type ListingContext, unreadable, warnOfOrder } from './listing.js';
import { type ByteOrder, bytesOfCells, parseRow, type Row } from './rows.js';

interface PlacedRow extends Row {
  readonly cells: readonly Uint8Array[];
  readonly size: number;
  readonly place: TextLine;
  /** Whether a `*` follows, which stands for copies of it up to the next row. */
  isRepeated: boolean;
}

// eslint-disable-next-line no-control-regex
const PADDING = /[\0\x1a]/g;

const BASES = { 8: /^[0-7]+$/, 10: /^\d+$/, 16: /./ };
type Base = keyof typeof BASES;

function addressIn({ address }: Row, base: Base): bigint | undefined {
  return BASES[base].test(address) ? BigInt({ 8: '0o', 10: '', 16: '0x' }[base] + address) : undefined;
}

function sizeOf({ cells = [] }: Row): number {
  return cells.reduce((sum, { length }) => sum + length, 0);
}

/** The last line of hexdump and od is an offset alone, and may cut off the zeros that filled the last word. */
function follows(row: Row, isRepeated: boolean, next: Row, base: Base): boolean {
  const [from, to] = [addressIn(row, base), addressIn(next, base)];
  if (from === undefined || to === undefined || row.dialect !== next.dialect) return false;
  const [step, size] = [Number(to - from), sizeOf(row)];
  if (isRepeated) return step > size && step % size === 0;
  return step === size || (sizeOf(next) === 0 && step < size && size - step < (row.cells?.at(-1)?.length ?? 0));
}

/** Lines of numbers are common in records of ASCII too, so it takes more than one address to tell. */
export function hasAddressedRows(lines: readonly string[]): boolean {
  const first = lines.slice(0, 60);
  const rows = first.map(parseRow);
  return rows.some((row, i) => {
    if (row === undefined) return false;
    const isRepeated = first[i + 1]?.trim() === '*';
    const next = rows[i + (isRepeated ? 2 : 1)];
    // What gdb and od print in decimal or as characters is recognised, to be refused.
    if (row.cells === undefined)
      return /^0x.*:\t/.test(first[i]) || (row.address === '0000000' && (isRepeated || next?.address.length === 7));
    if (row.cells.length === 0) return false;
    if (row.dialect === 'debugger' || (row.orders?.length && row.address.length > 5)) return true;
    if (row.dialect === 'colon' && row.address.length >= 7 && row.cells.length > 1) return true;
    if (row.dialect === 'colon' && /^0{7,}$/.test(row.address)) return true;
    if (row.dialect === 'bare' && row.cells.length === 1 && !/^0{6,}$/.test(row.address)) return false;
    return next?.cells !== undefined && ([16, 8, 10] as const).some((base) => follows(row, isRepeated, next, base));
  });
}

function rowsOf(lines: Iterable<TextLine>): PlacedRow[] {
  const rows: PlacedRow[] = [];
  for (const place of lines) {
    const [row, last] = [parseRow(place.excerpt.replace(PADDING, '')), rows.at(-1)];
    if (last !== undefined && place.excerpt.trim() === '*') last.isRepeated = true;
    else if (row?.cells !== undefined)
      rows.push({ ...row, cells: row.cells, size: sizeOf(row), place, isRepeated: false });
    else if (row !== undefined || /^\s*([0-9a-f]{2}\s+){3}/i.test(place.excerpt))
      throw unreadable('this line of the hex dump is not an address and numbers in hex', place);
  }
  if (rows.length === 0) throw unreadable('no line of this hex dump is an address and numbers in hex', {});
  return rows;
}

/** od counts in octal unless told otherwise, and hexdump in hex, with the same seven digits. */
function baseOf(rows: readonly PlacedRow[], { warn }: ListingContext): Base {
  const [{ dialect, address, cells }] = rows;
  if (dialect === 'debugger') return 16;
  const mayBeOd = dialect === 'bare' && address.length === 7;
  const likely: Base[] = !mayBeOd
    ? [16, 10]
    : cells[0]?.length === 2 && !/ [0-7]{6}\b/.test(rows[0].place.excerpt)
      ? [16, 8, 10]
      : [8, 16, 10];
  const breakIn = (base: Base): number =>
    rows.findIndex((row, i) => i > 0 && !follows(rows[i - 1], rows[i - 1].isRepeated, row, base));
  const fitting = likely.filter((base) => breakIn(base) < 0 && addressIn(rows[0], base) !== undefined);
  if (fitting[0] === 16 && fitting[1] === 8 && rows.some((row) => addressIn(row, 16) !== addressIn(row, 8))) {
    const help = 'if it is from od, make it again with od -A x';
    warn({ message: 'the offsets of this hex dump are read as hex, but they could be octal', help });
  }
  // Memory may be dumped a part here and a part there, but a file has no gaps.
  if (fitting.length > 0 || (!mayBeOd && !startsAtZero(rows))) return fitting[0] ?? 16;
  const { place } = rows[Math.max(0, ...likely.map(breakIn))];
  throw unreadable('this offset does not follow from the line before, so a line is missing or was changed', place);
}

function startsAtZero([{ dialect, address }]: readonly Row[]): boolean {
  return dialect !== 'debugger' && /^0+$/.test(address);
}

/** The characters tell where they can. Otherwise it goes by the habits of the tools. */
function orderOf(rows: readonly PlacedRow[], context: ListingContext): ByteOrder {
  const isSymmetric = (cell: Uint8Array): boolean => cell.every((byte, i) => byte === cell[cell.length - 1 - i]);
  if (rows.every(({ cells }) => cells.every(isSymmetric))) return 'big';
  const telling = rows.find(({ orders }) => orders?.length === 1)?.orders?.[0];
  if (telling !== undefined) return telling;
  const [{ dialect, address, cells, orders }] = rows;
  if (dialect === 'debugger') return context.targetOrder();
  // hexdump and od show words as the computer that they run on has them; objdump shows bytes in order.
  if (dialect === 'bare' && (orders === undefined || address.length === 7)) return 'little';
  if (dialect === 'bare' || cells[0].length === 2) return 'big';
  const order = context.targetOrder();
  warnOfOrder(order, context);
  return order;
}

export function readAddressedRows(lines: Iterable<TextLine>, context: ListingContext): Listing {
  const rows = rowsOf(lines);
  const [base, order] = [baseOf(rows, context), orderOf(rows, context)];
  const addresses = rows.map((row) => addressIn(row, base) ?? 0n);
  const origin = addresses.reduce((a, b) => (a < b ? a : b));
  let total = 0;
  const pieces = rows.map((row, i): Piece & { place: TextLine } => {
    const { cells, size, isRepeated, place } = row;
    const next = rows.at(i + 1);
    const runsToNext = next !== undefined && follows(row, isRepeated, next, base);
    if (isRepeated && !runsToNext) throw unreadable('no offset after this line says how often its * repeats it', place);
    if (addresses[i] - origin > 2 ** 52) throw unreadable('this address lies too far from the others', place);
    const length = runsToNext && size > 0 ? Number(addresses[i + 1] - addresses[i]) : size;
    checkLimit('frameSize', (total += length), place);
    const data = length === 0 ? new Uint8Array() : Buffer.alloc(length, bytesOfCells(cells, order));
    return { address: Number(addresses[i] - origin), data, place };
  });
  const segments = new Pieces(pieces)
    .segments(({ place }, at) => unreadable(`two lines give different bytes for ${hex(origin + BigInt(at))}`, place))
    .map(({ address, bytes }) => ({ address: origin + address, bytes }));
  return startsAtZero(rows)
    ? { kind: 'file', bytes: segments[0]?.bytes ?? new Uint8Array() }
    : { kind: 'memory', segments };
}
