/** CSV as RFC 4180 has it: one table, with a row for each record and for each struct that a pointer leads to. */
import { comesAsGraphs, type Contents } from '../../binary/record-sink.js';
import type { ObjectType } from '../../schema/fields.js';
import type { ByteSink } from '../../support/byte-buffer.js';
import { StructdumpError } from '../../support/errors.js';
import { TextOutput } from '../../text/write/text-output.js';
import { type Only, pick } from '../select/only.js';
import { sectionShapeOf } from '../shape.js';
import { rowTypesOf, type View } from '../view.js';
import { type Columns, CsvColumns, joinColumns, oneColumn, SIGIL, under } from './csv-columns.js';
import { valuePiece } from './pieces.js';
import { type Put, RowSource } from './row-source.js';
import { csvCell } from './strings.js';

function heading(name: string): string {
  return /^[\w(][\w$.()[\]]*$/.test(name) ? name : csvCell(name);
}

export function csvView(output: ByteSink): View {
  let passed = 0;
  const out = new TextOutput((bytes) => {
    passed += bytes.length;
    output(bytes);
  });
  const row = new RowSource();
  const columns = new CsvColumns(out, row);
  let header: string | undefined;
  let putCells: Put;
  let rowType: ObjectType;

  function tableOf(contents: Contents, only: Only): Columns {
    const types = rowTypesOf(contents).filter((type) => only(type).length > 0);
    const indexes = new Map(types.map((type, index) => [type, index]));
    const extra = (name: string, text: () => string): Columns =>
      under(name, oneColumn(valuePiece(() => columns.leaves.write(text()))));
    const [isGraph, isMixed] = [comesAsGraphs(contents), types.length > 1];
    const members = types.map((type) =>
      under(isMixed ? type.label : '', columns.of(pick(sectionShapeOf(type), only(type)))),
    );
    const all = joinColumns([
      ...(isGraph || isMixed ? [extra('(type)', () => rowType.label)] : []),
      ...(isGraph ? [extra('(graph)', () => `${row.graphNumber}`)] : []),
      ...(isGraph ? [extra('(id)', () => (row.id === undefined ? '' : SIGIL + row.id))] : []),
      isMixed ? columns.choice(members, () => indexes.get(rowType) ?? 0) : members[0],
    ]);
    if (all.names.length === 0)
      throw new StructdumpError('usage', `${types[0].label} has no members to make columns of`);
    return all;
  }

  const putRow: Put = (at, extraBytes) => {
    const start = passed + out.length;
    putCells(at, extraBytes);
    // Readers skip a blank line, so a lone empty cell is put in quotes.
    out.line(passed + out.length === start ? '""\r' : '\r');
  };

  return {
    ...row.view(out, (type) => ((rowType = type), putRow)),
    begin(contents, only) {
      const table = tableOf(contents, only);
      putCells = columns.writer(table.pieces);
      const names = table.names.map(heading).join(',');
      if (header === undefined) out.line(`${(header = names)}\r`);
      if (header === names) return;
      const message = 'this pack has other columns than the one before it, and CSV holds one table';
      throw new StructdumpError('usage', message, { help: 'use --format json' });
    },
  };
}
