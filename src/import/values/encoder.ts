/** Turns JavaScript values into a raw file or a pack. */
import { RecordChecks } from '../../binary/record-checks.js';
import { PackWriter } from '../../binary/pack/writer.js';
import { rawWriter } from '../../binary/raw-writer.js';
import { portableSchema } from '../../schema/declarations.js';
import { checkPackable } from '../../schema/packable.js';
import type { Schema } from '../../schema/schema.js';
import { Framer } from '../../binary/framing/framer.js';
import { joinPath } from '../../schema/syntax.js';
import type { ByteSink } from '../../support/byte-buffer.js';
import { StructdumpError } from '../../support/errors.js';
import { type Binding, checkSequenceEnd } from '../../text/read/collector.js';
import { Leniency, type LeniencyOptions } from '../../text/read/leniency.js';
import { memberOf } from '../../export/values/forms.js';
import { JsonReader } from '../json/reader.js';
import { Drafter } from './drafter.js';
import { graphOf, placedAt } from './frame.js';

export interface EncodeRequest extends LeniencyOptions {
  readonly kind?: 'raw' | 'pack';
}

/** Our JSON of an image, or of a pack with pointers, has a row for each struct. Its own reader joins those. */
function encodeRows(
  rows: readonly unknown[],
  target: Pick<Binding, 'schema' | 'kind' | 'sink'>,
  request: EncodeRequest,
): void {
  const reader = new JsonReader({
    ...request,
    bind: () => ({ ...target, aliases: new Map(), isUnchanged: () => true }),
  });
  const spell = (_key: string, value: unknown): unknown =>
    typeof value === 'bigint' ? `${value}` : Object.is(value, -0) ? '-0' : value;
  for (const row of rows) reader.write(Buffer.from(`${JSON.stringify(row, spell)}\n`));
  reader.end();
}

export function encodeValues(
  records: readonly unknown[],
  native: Schema,
  request: EncodeRequest,
  output: ByteSink,
): void {
  const { kind, warn, fixChecksums = false } = request;
  if (kind === 'pack') checkPackable(native);
  // In the layout of a pack, a union keeps whichever member is given.
  const schema = kind === 'pack' ? portableSchema(native) : native;
  const sink = kind === 'pack' ? new PackWriter(schema, output, warn) : rawWriter(schema, output, request);
  if (memberOf(records[0], '@graph') !== undefined)
    return encodeRows(records, { schema, kind: kind ?? 'raw', sink }, request);
  const cursor = new Framer(schema);
  const leniency = new Leniency(request);
  const drafter = new Drafter(leniency);
  const checksums = new RecordChecks(fixChecksums);

  function add(record: unknown, path: string): void {
    const type = cursor.due.find(({ label }) => label === memberOf(record, '@type')) ?? cursor.due.at(0);
    if (type === undefined) {
      throw new StructdumpError('count-mismatch', 'the type sequence ends before this record', {
        help: 'change the count and the records together',
      });
    }
    const label = memberOf(record, '@type') ?? type.label;
    if (label !== type.label)
      throw new StructdumpError('wrong-section', `this record is a ${String(label)}, but a ${type.label} is due`);
    if (kind === 'pack' && type.plan.pointers.length > 0) {
      const graph = graphOf(record, type, leniency);
      sink.graph(graph);
      return void cursor.admit(type, graph.heap, graph.roots[0].at, graph.roots[0].size);
    }
    const { data } = drafter.draftOf(record, type, 0);
    if (checksums.isNeededFor(type.plan)) checksums.check(type.plan, data, 0, data.length, { path });
    cursor.admit(type, data, 0, data.length);
    sink.records(type, data, 0, data.length, 1);
  }

  for (let index = 0; index < records.length; index++) {
    try {
      add(records[index], `[${index}]`);
    } catch (error) {
      if (!(error instanceof StructdumpError)) throw error;
      throw placedAt(error, joinPath(`[${index}]`, error.place?.path ?? ''));
    }
  }
  checkSequenceEnd(cursor);
  checksums.report(warn, 'add fixChecksums: true to recompute it');
  sink.end();
}
