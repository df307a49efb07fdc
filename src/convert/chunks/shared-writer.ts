/** Writes a dump, taking the text of each chunk that a helper has converted. */
import { isFramed } from '../../binary/raw-writer.js';
import type { Contents, OpenSink, RecordSink } from '../../binary/record-sink.js';
import { describeSchema } from '../../schema/describe.js';
import type { ObjectType } from '../../schema/fields.js';
import { objectTypesOf } from '../../schema/object-types.js';
import { allChoices, loneType } from '../../schema/sequence.js';
import type { ByteSink } from '../../support/byte-buffer.js';
import { type DumpOptions, DumpWriter } from '../../text/write/dump-writer.js';
import type { Helpers } from './helpers.js';

/** The type whose records, all of one size, are sure to fill the file from the first of them on. */
function fillingType({ kind, schema }: Contents): ObjectType | undefined {
  const [last] = schema.sequence.slice(-1);
  const record = last.repetition.kind === 'all' || last.repetition.kind === 'bare' ? loneType([last]) : undefined;
  if (record === undefined || kind !== 'raw' || isFramed(schema) || record.hints?.when !== undefined) return undefined;
  const type = objectTypesOf(schema).root(record);
  return type.plan.flexible || allChoices(schema.sequence).filter((each) => each.type === record).length > 1
    ? undefined
    : type;
}

export function sharedDumpSink(options: DumpOptions, output: ByteSink, helpers: Helpers): OpenSink {
  return (contents): RecordSink => {
    const writer = new DumpWriter(contents, options, output);
    const filling = fillingType(contents);
    if (filling === undefined || filling.plan.size > helpers.chunkSize) return writer;
    const { size } = filling.plan;
    const perChunk = Math.floor(helpers.chunkSize / size);
    let passed = 0;
    let isWritten = false;
    return {
      records(type, source, at, recordSize, count, offset) {
        if (type !== filling || offset === undefined) return writer.records(type, source, at, recordSize, count);
        if (passed === 0 && helpers.holds(offset, source.bytes.subarray(at, at + count * size))) {
          const [schema, values] = [describeSchema(contents.schema), options.values === true];
          helpers.start({
            kind: 'to-text',
            schema,
            label: type.label,
            values,
            origin: offset,
            chunkSize: perChunk * size,
          });
        }
        for (let part; count > 0; count -= part, at += part * size, passed += part) {
          if (passed % perChunk === 0) {
            const converted = passed === 0 ? undefined : helpers.take(passed / perChunk);
            isWritten = converted !== undefined;
            if (converted !== undefined) writer.passText(converted.bytes);
          }
          part = Math.min(count, perChunk - (passed % perChunk));
          if (!isWritten) writer.records(type, source, at, size, part);
        }
      },
      graph: (graph, placement) => writer.graph(graph, placement),
      outside: (where, bytes) => writer.outside(where, bytes),
      flush: () => writer.flush(),
      end: () => writer.end(),
    };
  };
}
