/** The rows of a CSV table as changes, for `set --each`. */
import { blameInput, blaming } from '../../convert/blame.js';
import { SIGIL } from '../../export/rows/csv-columns.js';
import { isOwnColumn, memberNamed, ownerOfColumn, stepsOfColumn } from '../../import/csv/columns.js';
import { CsvTable, type TableRow } from '../../import/csv/table.js';
import { DatumReader } from '../../import/datum-reader.js';
import { NumberSpelling } from '../../import/numbers.js';
import type { ObjectType } from '../../schema/fields.js';
import type { Step } from '../../schema/syntax.js';
import { feed } from '../../support/byte-buffer.js';
import type { ByteSource } from '../../support/byte-source.js';
import { StructdumpError } from '../../support/errors.js';
import { nearest, suggest } from '../../support/suggest.js';
import { fieldIndex, stepInto } from '../../text/read/field-index.js';
import type { Change, Selector } from '../change.js';

export interface ChangeRow {
  /** As a spreadsheet counts. */
  readonly number: number;
  readonly changes: readonly Change[];
  /** The text in the column of this name. */
  cell(name: string): string;
  /** Gives an error the place of the row, or of its cell in the named column. */
  blame(error: unknown, name?: string): unknown;
}

interface Column {
  readonly selector: Selector;
  readonly steps: readonly Step[];
  /** In a union or an array with a count, an empty cell is a member that is not in use. */
  readonly isOptional: boolean;
}

const SELECTOR = /^(?:\[(\d+)\]\.?)?(?:@([^\s.[]+)\.)?/;

/** Undefined for a name that is no member's. */
function columnOf(name: string, types: readonly ObjectType[]): Column | undefined {
  const [prefix, record, id] = SELECTOR.exec(name) as RegExpExecArray;
  const path = name.slice(prefix.length);
  const selector = { record: record === undefined ? undefined : Number(record), id };
  const leadsOn = (type: ObjectType): boolean =>
    stepInto(type.plan.fields, stepsOfColumn(type, path), true).entry !== undefined;
  const direct = types.find((type) => memberNamed(type, path) !== undefined || leadsOn(type));
  const type = direct ?? ownerOfColumn(types, path);
  if (type === undefined) return undefined;
  const steps = stepsOfColumn(type, direct === undefined ? path.slice(type.label.length + 1) : path);
  const { arms = [], field } = stepInto(type.plan.fields, steps, true).entry ?? {};
  const isCounted =
    field !== undefined && 'count' in field && field.count !== undefined && typeof steps.at(-1) === 'number';
  return { selector, steps, isOptional: arms.length > 0 || isCounted };
}

/** `labels` are the columns that name the files, which need not be members. */
export function rowsOfTable(file: ByteSource, types: readonly ObjectType[], labels: readonly string[]): ChangeRow[] {
  const rows: ChangeRow[] = [];
  let names: readonly string[] = [];
  let columns: readonly (Column | undefined)[] = [];
  let numbers = new NumberSpelling();

  function changesOf({ cells }: TableRow, blame: (error: unknown, index: number) => unknown): Change[] {
    return cells.flatMap((cell, index): Change | [] => {
      const column = columns[index];
      if (column === undefined || (column.isOptional && cell.text === '' && !cell.isQuoted)) return [];
      const { selector, steps } = column;
      return {
        selector,
        steps,
        source: 'table',
        feed: (assign, context) => new DatumReader({ ...context, numbers, sigil: SIGIL }).feed(cell, steps, assign),
        blame(action) {
          try {
            return action();
          } catch (error) {
            throw blame(error, index);
          }
        },
      };
    });
  }

  const table = new CsvTable({
    isColumn: (name) => labels.includes(name) || columnOf(name, types) !== undefined,
    header(given, { delimiter }) {
      [names, numbers] = [given, new NumberSpelling(delimiter)];
      columns = names.map((name) => columnOf(name, types));
      checkNames(names, columns, labels, types);
    },
    row(row) {
      const place = table.placer(row);
      const blame = (error: unknown, index: number): unknown => blameInput(place(error, index), file.name);
      rows.push({
        number: table.rowNumber,
        changes: changesOf(row, blame),
        cell: (name) => row.cells[names.indexOf(name)].text.trim(),
        blame: (error, name) => blame(error, names.indexOf(name ?? '\0')),
      });
    },
  });
  blaming(file.name, () => feed(table, file.read(0, file.size)));
  if (rows.length === 0)
    throw new StructdumpError('cut-short', `${file.name} has no rows, so there is nothing to write`);
  return rows;
}

function checkNames(
  names: readonly string[],
  columns: readonly (Column | undefined)[],
  labels: readonly string[],
  types: readonly ObjectType[],
): void {
  const absent = labels.find((label) => !names.includes(label));
  if (absent !== undefined)
    throw new StructdumpError('usage', `-o has {${absent}}, but the table has no such column`, {
      help: suggest(absent, names),
    });
  const unknown = names.find((name, i) => columns[i] === undefined && !labels.includes(name) && !isOwnColumn(name));
  if (unknown === undefined) return;
  const near = nearest(
    unknown,
    types.flatMap(({ plan }) => [...fieldIndex(plan.fields).keys()]),
  );
  throw new StructdumpError(
    'unknown-member',
    `the column ${unknown || 'with no name'} is no member of ${types[0].label}`,
    {
      help: near === undefined ? 'delete the column, or use it in the name that -o gives' : `did you mean ${near}?`,
    },
  );
}
