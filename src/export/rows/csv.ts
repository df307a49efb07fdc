/** CSV as RFC 4180 has it: one table, with a row for each record and for each struct that a pointer leads to. */
import { comesAsGraphs, type OpenSink } from '../../binary/record-sink.js';
import type { ByteSink } from '../../support/byte-buffer.js';
import { StructdumpError } from '../../support/errors.js';
import { sectionPrefix } from '../../text/format.js';
import { TextOutput } from '../../text/write/text-output.js';
import { shapeOf } from '../shape.js';
import { type Columns, CsvColumns, joinColumns, SIGIL, under } from './csv-columns.js';
import { RowSource, rowTypesOf } from './row-source.js';
import { csvCell } from './strings.js';

function heading(name: string): string {
  return /^[\w(][\w$.()[\]]*$/.test(name) ? name : csvCell(name);
}

export function csvSink(output: ByteSink): OpenSink {
  let passed = 0;
  const out = new TextOutput((bytes) => {
    passed += bytes.length;
    output(bytes);
  });
  const row = new RowSource();
  let written: string | undefined;
  return (contents) => {
    const columns = new CsvColumns(out, row);
    const types = rowTypesOf(contents);
    const indexes = new Map(types.map((type, index) => [type, index]));
    let current = 0;
    const extra = (name: string, text: () => string): Columns =>
      under(
        name,
        columns.single(() => columns.leaves.write(text())),
      );
    const isGraph = comesAsGraphs(contents);
    const members = types.map((type) => {
      const own = under(sectionPrefix(type), columns.of(shapeOf(type.plan)));
      return types.length > 1 ? under(type.label, own) : own;
    });
    const table = joinColumns([
      ...(isGraph || types.length > 1 ? [extra('(type)', () => types[current].label)] : []),
      ...(isGraph ? [extra('(graph)', () => `${row.graphNumber}`)] : []),
      ...(isGraph ? [extra('(id)', () => (row.id === undefined ? '' : SIGIL + row.id))] : []),
      types.length > 1 ? columns.choice(members, () => current) : members[0],
    ]);
    if (table.count === 0) throw new StructdumpError('usage', `${types[0].label} has no members to make columns of`);

    const header = table.names('').map(heading).join(',');
    if (written === undefined) out.line(`${(written = header)}\r`);
    if (written !== header) {
      throw new StructdumpError(
        'usage',
        'this pack has other columns than the one before it, and CSV holds one table',
        {
          help: 'use --format json',
        },
      );
    }
    return row.sink(contents, out, (type, at, rest) => {
      current = indexes.get(type) ?? 0;
      const start = passed + out.length;
      columns.beginRow();
      table.put(at, rest);
      // Readers skip a blank line, so a lone empty cell is put in quotes.
      out.line(passed + out.length === start ? '""\r' : '\r');
    });
  };
}
