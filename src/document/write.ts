/** Writes a document as a raw file or a pack. */
import { PackWriter } from '../binary/pack/writer.js';
import { comesAsGraphs } from '../binary/record-sink.js';
import { ByteBuffer, copyBytes } from '../support/byte-buffer.js';
import { type Document, graphOf, partsOf } from './document.js';

function writeRaw({ head, records, tail }: Document, output: ByteBuffer): void {
  output.append(head);
  for (const { source, at, size } of records) {
    const start = output.extend(size);
    copyBytes(source.bytes, at, output.bytes, start, size);
  }
  output.append(tail);
}

function writePack(document: Document, output: ByteBuffer): void {
  for (const [schema, records] of partsOf(document)) {
    // The values came from a pack, so there is nothing that one cannot hold, and nothing to warn of.
    const writer = new PackWriter(
      schema,
      (bytes) => void output.append(bytes),
      () => undefined,
    );
    const isLinked = comesAsGraphs({ kind: 'pack', schema });
    for (const record of records) {
      if (isLinked) writer.graph(graphOf([record]));
      else writer.records(record.type, record.source, record.at, record.size, 1);
    }
    writer.end();
  }
}

export function writeRecords(document: Document): Uint8Array {
  const output = new ByteBuffer();
  (document.contents.kind === 'raw' ? writeRaw : writePack)(document, output);
  return output.contents();
}
