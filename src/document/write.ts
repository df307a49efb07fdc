/** Writes a document as a raw file or a pack. */
import { PackWriter } from '../binary/pack/writer.js';
import { isFramed, rawWriter } from '../binary/raw-writer.js';
import { comesAsGraphs } from '../binary/record-sink.js';
import type { Bytes } from '../binary/walk.js';
import { ByteBuffer } from '../support/byte-buffer.js';
import { type Document, graphOf, partsOf } from './document.js';
import type { Item } from './item.js';

function writeRaw({ head, tail }: Document, records: Iterable<Item>): Uint8Array[] {
  // Most records still lie side by side as they were read, and make one piece.
  const spans: { readonly source: Bytes; readonly start: number; end: number }[] = [];
  for (const { source, at, size } of records) {
    const last = spans.at(-1);
    if (last?.source === source && last.end === at) last.end += size;
    else spans.push({ source, start: at, end: at + size });
  }
  return [head, ...spans.map(({ source, start, end }) => source.bytes.subarray(start, end)), tail];
}

function writeFramed({ contents, head, tail, spacing }: Document, records: Iterable<Item>): Uint8Array {
  const output = new ByteBuffer();
  const writer = rawWriter(contents.schema, (bytes) => void output.append(bytes));
  const writeErased = (number: number): void => {
    const erased = spacing.erasedBefore.get(number);
    if (erased !== undefined) writer.outside('erased', new Uint8Array(erased.length).fill(erased.byte));
  };
  writer.outside('head', head);
  let number = 0;
  for (const { type, source, at, size } of records) {
    writeErased(number);
    writer.records(type, source, at, size, 1);
    const padding = spacing.paddingAfter.get(number++);
    if (padding !== undefined) writer.outside(padding.where, padding.bytes);
  }
  writeErased(number);
  if (tail.length > 0) writer.outside('tail', tail);
  writer.end();
  return output.contents();
}

function writePack(document: Document, all: Iterable<Item>): Uint8Array {
  const output = new ByteBuffer();
  for (const [schema, records] of partsOf(document, all)) {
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
  return output.contents();
}

/** `all` is every record, with those that the document leaves out since no edit has touched them. */
export function piecesOf(document: Document, all: Iterable<Item>): Uint8Array[] {
  const { kind, schema } = document.contents;
  if (kind !== 'raw') return [writePack(document, all)];
  return isFramed(schema) ? [writeFramed(document, all)] : writeRaw(document, all);
}

export function writeRecords(document: Document): Uint8Array {
  return Buffer.concat(piecesOf(document, document.records));
}
