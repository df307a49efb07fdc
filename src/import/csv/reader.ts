/** Reads CSV as it arrives, with a record for each row. */
import { SIGIL } from '../../export/rows/csv-columns.js';
import type { ObjectType } from '../../schema/fields.js';
import { objectTypesOf } from '../../schema/object-types.js';
import { spellSteps, type Step } from '../../schema/syntax.js';
import type { ByteConsumer } from '../../support/byte-buffer.js';
import { StructdumpError } from '../../support/errors.js';
import type { Binding } from '../../text/read/collector.js';
import { mayBeEmpty } from '../../text/read/member-forms.js';
import type { Cell } from '../datum.js';
import { NumberSpelling } from '../numbers.js';
import { type Row, type RowOptions, Rows } from '../rows.js';
import type { RowSyntax } from '../tuned/pattern.js';
import { cellsOf, type Dialect, isBlank, unquotedEnd } from './cells.js';
import { ID_COLUMN, isOwnColumn, memberNamed, ownerOfColumn, stepsOfColumn, TYPE_COLUMN } from './columns.js';
import { CsvTable, type TableRow } from './table.js';

/** The columns of a table, as one type sees them. */
interface Columns {
  /** Undefined for a column that is not the type's own. */
  readonly steps: readonly (readonly Step[] | undefined)[];
  readonly byPath: ReadonlyMap<string, number>;
}

function csvSyntax(dialect: Dialect): RowSyntax {
  const delimiter = dialect.delimiter.charCodeAt(0);
  return {
    numbers: new NumberSpelling(dialect.delimiter),
    sigil: SIGIL,
    delimiter: dialect.trims ? -1 : delimiter,
    valueEnd: (text, start, limit) => unquotedEnd(text, start, limit, delimiter),
    parse: (text, start, end) => cellsOf(text, start, end, dialect)[0],
  };
}

export class CsvReader implements ByteConsumer {
  private readonly table: CsvTable;
  private readonly binding: Binding;
  private readonly types: readonly ObjectType[];
  private readonly columns = new Map<ObjectType, Columns>();
  private rows: Rows;
  private names: readonly string[] = [];

  constructor(options: RowOptions) {
    this.binding = options.bind(undefined);
    this.types = objectTypesOf(this.binding.schema).all;
    this.rows = new Rows(this.binding, csvSyntax({ delimiter: ',', trims: false }), options);
    this.table = new CsvTable({
      isColumn: (name) =>
        isOwnColumn(name) ||
        this.types.some((type) => memberNamed(type, name) !== undefined) ||
        ownerOfColumn(this.types, name) !== undefined,
      header: (names, dialect) => {
        this.names = names;
        this.rows = new Rows(this.binding, csvSyntax(dialect), options);
      },
      readQuickly: () => {
        let count = 0;
        while (this.rows.readQuickly(this.table.text)) count++;
        return count;
      },
      row: (row) => this.rows.read(this.rowOf(row), this.table.text),
    });
  }

  write(bytes: Uint8Array): void {
    this.table.write(bytes);
    this.rows.flush();
  }

  end(): void {
    this.table.end();
    this.rows.end();
  }

  private columnsOf(type: ObjectType): Columns {
    const known = this.columns.get(type);
    if (known !== undefined) return known;
    const steps = this.names.map((name) => {
      if (isOwnColumn(name)) return undefined;
      const owner = memberNamed(type, name) === undefined ? ownerOfColumn(this.types, name) : undefined;
      if (owner === undefined) return stepsOfColumn(type, name);
      return owner === type ? stepsOfColumn(type, name.slice(type.label.length + 1)) : undefined;
    });
    const byPath = new Map(steps.flatMap((each, index) => (each === undefined ? [] : [[spellSteps(each), index]])));
    this.columns.set(type, { steps, byPath });
    return { steps, byPath };
  }

  private typeOf(row: TableRow): ObjectType {
    const column = this.names.indexOf(TYPE_COLUMN);
    try {
      return this.rows.typeOf(row.cells[column]?.text.trim(), `${TYPE_COLUMN} cell`);
    } catch (error) {
      throw this.table.blame(error, row, column);
    }
  }

  private rowOf(row: TableRow): Row {
    const { names, table } = this;
    const { cells, start, end } = row;
    const type = this.typeOf(row);
    const { steps, byPath } = this.columnsOf(type);
    const id = cells[names.indexOf(ID_COLUMN)]?.text.trim().replace(SIGIL, '') || undefined;
    return {
      header: { type, id, line: table.text.line },
      start,
      end,
      feed(values, assign) {
        cells.forEach((cell, index) => {
          const path = steps[index];
          if (names[index] === TYPE_COLUMN) return;
          if (isOwnColumn(names[index])) return values.ignore(cell);
          if (cell.text === '') return;
          values.current = cell;
          if (path !== undefined) values.feed(cell, path, assign);
          else if (!isBlank(cell)) throw new StructdumpError('unknown-member', `a ${type.label} has no such column`);
        });
        values.current = undefined;
      },
      // An empty cell is an empty string or a null pointer where one is needed, and elsewhere a member that is not in use.
      supply(path, field, values, assign) {
        const index = byPath.get(path) ?? -1;
        if (cells[index]?.text !== '' || !mayBeEmpty(field)) return false;
        values.feed(cells[index], steps[index] ?? [], assign);
        values.current = undefined;
        return true;
      },
      blame(error, { current }) {
        const path = error instanceof StructdumpError ? error.place?.path : undefined;
        return table.blame(error, row, current === undefined ? byPath.get(path ?? '') : cells.indexOf(current as Cell));
      },
    };
  }
}
