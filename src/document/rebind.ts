/** Migrates records to another schema by way of their text, so that it means here what it means in `from-text`. */
import type { Contents, OpenSink } from '../binary/record-sink.js';
import { succession } from '../convert/succession.js';
import { dumpSink } from '../convert/text.js';
import { DumpReader } from '../text/read/dump-reader.js';

/** New members are zero, and those that are gone are dropped. The records of an image come out as those of a raw file. */
export function rebinding(target: Contents, open: OpenSink): OpenSink {
  const { schema } = target;
  const kind = target.kind === 'pack' ? 'pack' : 'raw';
  return (contents) => {
    const reader = new DumpReader({
      missing: 'zero',
      unknown: 'drop',
      fixChecksums: true,
      warn: () => undefined,
      bind: () => ({ schema, kind, sink: open({ kind, schema }), ...succession(contents.schema, schema) }),
    });
    const writer = dumpSink({}, (text) => reader.write(text))(contents);
    return {
      records: (...batch) => writer.records(...batch),
      graph: (...graph) => writer.graph(...graph),
      outside: () => undefined,
      flush: () => undefined,
      end() {
        writer.end();
        reader.end();
      },
    };
  };
}
