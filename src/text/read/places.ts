/** The `%place` lines of a dump: an address and a size for each name. */
import { checkGraphSize } from '../../support/graph-size.js';
import { IntRows } from '../../support/int-rows.js';
import { NameTable } from '../../support/name-table.js';
import type { ReaderRuntime } from '../fast/reader-runtime.js';

const [HIGH, LOW, SIZE_PLUS_ONE, WIDTH] = [0, 1, 2, 3];
/** More than any object takes. */
const LARGEST_SIZE = 2 ** 31 - 2;
const INLINE_NAME = /^[\w-]+(?:\.[a-z_]\w*|\[(?:0|[1-9]\d{0,9})\])*$/i;

/** -1 for a byte that the writer does not use as a hex digit. */
function digitOf(byte: number): number {
  return byte >= 0x30 && byte <= 0x39 ? byte - 0x30 : byte >= 0x61 && byte <= 0x66 ? byte - 0x57 : -1;
}

export class Places {
  /** Without their `@`. The IDs of the sections are in the same table, so that one number leads to both. */
  readonly names = new NameTable();
  count = 0;
  /** By the number of the name. */
  private readonly rows = new IntRows(WIDTH);

  /** Returns false if the name has a place already. `high` and `low` are the halves of the address. */
  add(name: string, high: number, low: number, size: number): boolean {
    const number = this.names.numberOf(name);
    if (this.sizeOf(number) >= 0) return false;
    checkGraphSize(++this.count, 0);
    const row = this.rows.reach(number);
    const { cells } = this.rows;
    cells[row + HIGH] = high;
    cells[row + LOW] = low;
    cells[row + SIZE_PLUS_ONE] = Math.min(size, LARGEST_SIZE) + 1;
    return true;
  }

  /** -1 for a name with no place. */
  sizeOf(number: number): number {
    return number >= 0 && number < this.rows.length ? this.rows.cells[number * WIDTH + SIZE_PLUS_ONE] - 1 : -1;
  }

  addressOf(number: number): bigint {
    const { cells } = this.rows;
    const [high, low] = [cells[number * WIDTH + HIGH] >>> 0, BigInt(cells[number * WIDTH + LOW] >>> 0)];
    return high === 0 ? low : (BigInt(high) << 32n) | low;
  }

  /**
   * An image has a line for each object, which is too many for the grammar. This reads those that are just as the
   * writer gives them, and returns where it stopped.
   */
  readLines(runtime: ReaderRuntime, p: number, limit: number, isKept: boolean): number {
    for (let next; p < limit && (next = this.readLine(runtime, p, isKept)) >= 0; p = next) runtime.line++;
    return p;
  }

  private readLine(runtime: ReaderRuntime, p: number, isKept: boolean): number {
    const { text } = runtime;
    const start = runtime.matches(p, '%place @');
    if (start < 0) return -1;
    const idEnd = (p = runtime.idEnd(start));
    while (text[p] > 0x20 && text[p] < 0x7f) p++;
    const name = text.toString('latin1', start, p);
    if (idEnd === start || (p > idEnd && !INLINE_NAME.test(name)) || (p = runtime.matches(p, ' 0x')) < 0) return -1;
    const first = p;
    let [high, low, size] = [0, 0, 0];
    for (let digit; (digit = digitOf(text[p])) >= 0; p++) {
      high = (high << 4) | (low >>> 28);
      low = (low << 4) | digit;
    }
    if (p === first || p - first > 16 || (p = runtime.matches(p, ' size=')) < 0) return -1;
    const sizeStart = p;
    for (; text[p] >= 0x30 && text[p] <= 0x39; p++) size = 10 * size + text[p] - 0x30;
    if (p === sizeStart || size > LARGEST_SIZE || (text[sizeStart] === 0x30 && p > sizeStart + 1)) return -1;
    p = runtime.pastLineEnd(p);
    return p >= 0 && (!isKept || this.add(name, high, low, size)) ? p : -1;
  }
}
