/** Reads a CSV file as it arrives: finds its delimiter and its header, and then gives its rows. */
import type { Span } from '../../schema/syntax.js';
import type { ByteConsumer } from '../../support/byte-buffer.js';
import { type Place, StructdumpError } from '../../support/errors.js';
import { plural } from '../../support/words.js';
import { placedInFile } from '../blame.js';
import type { Cell } from '../datum.js';
import { PendingText } from '../pending-text.js';
import { cellsOf, type Dialect, isBlank, pastLineEnd, unquotedEnd } from './cells.js';

const DELIMITERS = [',', ';', '\t', '|'];

/** How far down the header may be, under a title. */
const MOST_ROWS_ABOVE = 20;

export interface TableRow extends Span {
  /** One for each column. */
  readonly cells: readonly Cell[];
}

export interface TableListener {
  /** Whether a header could have this name. */
  isColumn(name: string): boolean;
  header(names: readonly string[], dialect: Dialect): void;
  /** May read rows by itself, and returns how many. */
  readQuickly?(): number;
  row(row: TableRow): void;
}

interface Heading {
  readonly index: number;
  readonly names: readonly string[];
  readonly dialect: Dialect;
  /** How many of the names are known. */
  readonly score: number;
}

/** As a spreadsheet calls it: A, B, … Z, AA. */
function columnLetters(index: number): string {
  return (index < 26 ? '' : columnLetters(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26));
}

export class CsvTable implements ByteConsumer {
  readonly text = new PendingText(() => this.read());
  /** That of the row being read, as a spreadsheet counts. */
  rowNumber = 1;
  private heading: Heading | undefined;

  constructor(private readonly listener: TableListener) {}

  write(bytes: Uint8Array): void {
    this.text.write(bytes);
  }

  end(): void {
    this.text.end();
  }

  /** Says in which row an error is, and in which column if that is known. */
  blame(error: unknown, row: TableRow, column = -1): unknown {
    return placedInFile(error, this.placeOf(row, column), this.whereIs(this.rowNumber, column));
  }

  /** The same, for errors that come after the row has been let go. */
  placer(row: TableRow): (error: unknown, column: number) => unknown {
    const { rowNumber } = this;
    const places = [-1, ...row.cells.keys()].map((column) => this.placeOf(row, column));
    return (error, column) => placedInFile(error, places[column + 1], this.whereIs(rowNumber, column));
  }

  private placeOf({ start, cells }: TableRow, column: number): Place {
    return this.text.placeOf(cells[column] ?? { start, end: start });
  }

  private whereIs(rowNumber: number, column: number): string {
    const name = this.heading?.names[column];
    return ` (row ${rowNumber}${column < 0 ? '' : `, column ${columnLetters(column)}${name ? `: ${name}` : ''}`})`;
  }

  /** Where the line end of the row at `start` is, or -1 if the row has not all arrived. */
  private rowEnd(start: number): number {
    const { bytes, limit, hasEnded } = this.text;
    const end = unquotedEnd(bytes, start, limit);
    return end < limit || (hasEnded && start < limit) ? end : -1;
  }

  private read(): void {
    const { text, listener } = this;
    const heading = this.heading ?? this.readHeading();
    if (heading === undefined) return;
    for (;;) {
      this.rowNumber += listener.readQuickly?.() ?? 0;
      const end = this.rowEnd(text.position);
      if (end < 0) return;
      text.checkEncoding(end);
      const row = this.rowAt(end, heading);
      if (row !== undefined) listener.row(row);
      this.skipRow(end);
    }
  }

  private skipRow(end: number): void {
    this.text.advanceTo(pastLineEnd(this.text.bytes, end));
    this.rowNumber++;
  }

  private rowAt(lineEnd: number, { names, dialect }: Heading): TableRow | undefined {
    const { bytes, position: start } = this.text;
    const row = { start, end: pastLineEnd(bytes, lineEnd), cells: [] };
    try {
      const cells = cellsOf(bytes, start, lineEnd, dialect);
      if (cells.every(isBlank)) return undefined;
      // Cells past the last name are what a delimiter at the end of a line makes.
      const count = Math.max(cells.findLastIndex((cell) => !isBlank(cell)) + 1, Math.min(cells.length, names.length));
      if (count === names.length) return { ...row, cells: cells.slice(0, count) };
      throw new StructdumpError('syntax', `this row has ${plural(count, 'cell')}, but the header has ${names.length}`, {
        help:
          count > names.length
            ? `put a cell that holds a ${dialect.delimiter} in quotes`
            : 'check that the file is whole',
      });
    } catch (error) {
      throw this.blame(error, row);
    }
  }

  /** The header is the row near the top with the most known names, under whichever delimiter gives the most. */
  private readHeading(): Heading | undefined {
    const { text } = this;
    const ends: number[] = [];
    let best: Heading | undefined;
    let delimiters = DELIMITERS;
    for (
      let start = text.position;
      ends.length <= MOST_ROWS_ABOVE;
      start = pastLineEnd(text.bytes, ends[ends.length - 1])
    ) {
      const end = this.rowEnd(start);
      if (end < 0 && !text.hasEnded) return undefined;
      if (end < 0) break;
      const stated = ends.push(end) === 1 ? /^"?sep=([\t -~])/i.exec(text.bytes.toString('latin1', start, end)) : null;
      if (stated !== null) delimiters = [stated[1]];
      else for (const delimiter of delimiters) best = this.better(best, ends.length - 1, start, end, delimiter);
      if (best !== undefined && best.score > 1 && best.score === best.names.length) break;
    }
    if (best === undefined) return this.refuseHeadless();
    text.checkEncoding(ends[best.index]);
    for (const end of ends.slice(0, best.index + 1)) this.skipRow(end);
    this.heading = best;
    this.listener.header(best.names, best.dialect);
    return best;
  }

  private better(
    best: Heading | undefined,
    index: number,
    start: number,
    end: number,
    delimiter: string,
  ): Heading | undefined {
    const { bytes } = this.text;
    const pieces = bytes.toString('utf8', start, end).split(delimiter);
    const dialect = { delimiter, trims: pieces.length > 1 && pieces.slice(1).every((piece) => piece.startsWith(' ')) };
    let names: string[];
    try {
      names = cellsOf(bytes, start, end, dialect).map((cell) => cell.text.trim());
    } catch (error) {
      if (error instanceof StructdumpError) return best;
      throw error;
    }
    while (names.at(-1) === '') names.pop();
    const score = names.filter((name) => this.listener.isColumn(name)).length;
    return score > (best?.score ?? 0) ? { index, names, dialect, score } : best;
  }

  private refuseHeadless(): undefined {
    const { text } = this;
    text.checkEncoding(Math.min(text.limit, unquotedEnd(text.bytes, 0, text.limit)));
    if (/^[\s,;]*$/.test(text.bytes.toString('latin1', 0, text.limit))) return undefined;
    throw new StructdumpError('unknown-member', 'no row near the top of this table names a member', {
      place: text.placeOf({ start: 0, end: 0 }),
      help: 'start it with a header of paths, as to-text --format csv does, and check --type',
    });
  }
}
