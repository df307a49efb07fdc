/** `set --each`: one file for each row of a table. Every row is checked before any file is written. */
import { lstatSync, mkdirSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import type { BinaryRequest } from '../convert/read-binary.js';
import { warnOfWrongName } from '../convert/write-as.js';
import type { Change } from '../edit/change.js';
import { type ChangeRow, rowsOfTable } from '../edit/changes/table.js';
import { EditableFile } from '../edit/edit-file.js';
import { fileNames, labelsIn } from '../edit/file-names.js';
import { objectTypesOf } from '../schema/object-types.js';
import { bufferSource, type ByteSource } from '../support/byte-source.js';
import { attemptIo, StructdumpError, type Warning } from '../support/errors.js';
import { plural } from '../support/words.js';
import { withOutput } from './output.js';
import { warn } from './report.js';

export interface EachRequest {
  readonly file: ByteSource;
  readonly table: ByteSource;
  readonly pattern: string;
  readonly request: BinaryRequest;
  /** Those that come before each row's own, and after them. */
  readonly before: readonly Change[];
  readonly after: readonly Change[];
}

function identityOf(path: string): string | undefined {
  const status = attemptIo(`write ${path}`, () => statSync(path, { throwIfNoEntry: false, bigint: true }));
  return status && `${status.dev} ${status.ino}`;
}

/** A link that is already in the folder could lead a row's file outside it, or into that of another row. */
function checkPlaces(
  { file, table, pattern }: EachRequest,
  rows: readonly ChangeRow[],
  names: readonly string[],
): void {
  const folder = dirname(`${pattern.slice(0, pattern.indexOf('{'))}_`);
  const taken = new Map([file, table].map(({ name }) => [identityOf(name), name]));
  names.forEach((name, index) => {
    const refuse = (cause: string): never => {
      throw rows[index].blame(new StructdumpError('usage', `${name} ${cause}`, { help: 'write into an empty folder' }));
    };
    for (let path = name; path !== folder && path !== dirname(path); path = dirname(path)) {
      const status = attemptIo(`write ${name}`, () => lstatSync(path, { throwIfNoEntry: false }));
      if (status?.isSymbolicLink()) refuse('is, or lies behind, a link');
      if (path === name && status?.isFile() === false) refuse('is there already, and is not a file');
    }
    const identity = identityOf(name);
    if (identity !== undefined && taken.has(identity)) refuse(`is the same file as ${taken.get(identity)}`);
    taken.set(identity, name);
  });
}

/** Says each thing once, with the first row that it holds for. */
function checkRows(
  edit: (row: ChangeRow, warn: (warning: Warning) => void) => unknown,
  rows: readonly ChangeRow[],
): void {
  const warnings = new Map<string, { readonly warning: Warning; readonly rows: number[] }>();
  for (const row of rows) {
    try {
      edit(row, (warning) => {
        if (!warnings.has(warning.message)) warnings.set(warning.message, { warning, rows: [] });
        warnings.get(warning.message)?.rows.push(row.number);
      });
    } catch (error) {
      throw error instanceof StructdumpError && error.place?.excerpt === undefined ? row.blame(error) : error;
    }
  }
  for (const {
    warning,
    rows: [first, ...others],
  } of warnings.values()) {
    const where = others.length > 0 ? `row ${first} and ${plural(others.length, 'other')}` : `row ${first}`;
    warn(others.length + 1 === rows.length ? warning : { ...warning, message: `${warning.message} (${where})` });
  }
}

export async function setEach(each: EachRequest): Promise<void> {
  const { table, pattern, request, before, after } = each;
  const labels = labelsIn(pattern);
  const file = bufferSource(each.file.name, each.file.read(0, each.file.size));
  // The table cannot be read until the types are known, and only then is it known which records it names.
  const { schema, format } = new EditableFile(file, { ...request, warn: () => undefined }, []).contents;
  const rows = rowsOfTable(table, objectTypesOf(schema).all, labels);
  const changesOf = (row: ChangeRow): Change[] => [...before, ...row.changes, ...after];
  const selectors = [...before, ...after, ...rows.flatMap(({ changes }) => changes)].map(({ selector }) => selector);
  const editable = new EditableFile(file, request, selectors);
  const names = fileNames(pattern, rows);
  checkPlaces(each, rows, names);
  checkRows((row, tell) => editable.edit(changesOf(row), tell), rows);
  warnOfWrongName(names[0], format?.name, warn);
  for (const [index, name] of names.entries()) {
    attemptIo(`write ${name}`, () => mkdirSync(dirname(name), { recursive: true }));
    await withOutput(name, ({ write }) => editable.edit(changesOf(rows[index]), () => undefined).write(write));
  }
}
