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
import type { ObjectType } from '../../schema/fields.js';
import { objectTypesOf } from '../../schema/object-types.js';
import { describeValue } from './literals.js';
import { isObject, memberOf, objectShapeOf } from '../../export/values/forms.js';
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

/** Where the sequence has a choice, a record with no `@type` is of the one type that has all of its members. */
function typeOf(record: unknown, framer: Framer, schema: Schema): ObjectType {
  const { due } = framer;
  if (due.length === 0) {
    throw new StructdumpError('count-mismatch', 'the type sequence ends before this record', {
      help: 'change the count and the records together',
    });
  }
  const label = memberOf(record, '@type');
  if (label === undefined && due.length === 1) return due[0];
  if (label !== undefined) {
    const named = typeof label === 'string' ? objectTypesOf(schema).labelled(label) : undefined;
    if (named !== undefined && framer.allows(named)) return named;
    throw new StructdumpError('wrong-section', `${describeValue(label)} is not a type that is due here`, {
      help: `give @type as ${due.map((type) => type.label).join(' or ')}`,
    });
  }
  const names = isObject(record) ? Object.keys(record) : [];
  const fitting = due.filter((type) => {
    const shape = objectShapeOf(type);
    return shape.kind === 'object' && names.every((name) => shape.members.has(name));
  });
  if (fitting.length === 1) return fitting[0];
  throw new StructdumpError('wrong-section', 'this record could be of several types, or of none', {
    help: `give it an @type: ${due.map((type) => type.label).join(' or ')}`,
  });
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
    const type = typeOf(record, cursor, schema);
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
