/** Reads a binary, or a dump, into a document. */
import { type Graph, linkAt } from '../binary/graph.js';
import { type Contents, defaultKind, type OpenSink, type Placement, type RecordSink } from '../binary/record-sink.js';
import { walkLeaves } from '../binary/walk.js';
import { noSchemaError } from '../convert/load-schema.js';
import { type BinaryRequest, openBinaryFile } from '../convert/read-binary.js';
import { describeSchema } from '../schema/describe.js';
import type { ObjectType } from '../schema/fields.js';
import { objectTypesOf } from '../schema/object-types.js';
import type { Schema } from '../schema/schema.js';
import { ByteBuffer, feed } from '../support/byte-buffer.js';
import type { ByteSource } from '../support/byte-source.js';
import type { Warn } from '../support/errors.js';
import { checkLimit } from '../support/limits.js';
import { type GraphNames, graphNamer } from '../text/graph/graph-names.js';
import { DumpReader } from '../text/read/dump-reader.js';
import type { Document, Part } from './document.js';
import { type Edge, Item } from './item.js';

function sameSchema(a: Schema, b: Schema): boolean {
  return a === b || describeSchema(a).join('\n') === describeSchema(b).join('\n');
}

class Gatherer {
  private readonly heap = new ByteBuffer();
  private readonly outside = { head: new ByteBuffer(), tail: new ByteBuffer() };
  /** Records become items only at the end, so that too many are refused before they fill the memory. */
  private readonly batches: (() => Item[])[] = [];
  private count = 0;
  private readonly parts: Part[] = [];
  private contents: Contents | undefined;
  private hidden: Document['hidden'];
  private functionName: Document['functionName'];

  constructor(private readonly like: Schema | undefined) {}

  readonly open: OpenSink = (contents): RecordSink => {
    const known = this.contents?.schema ?? this.like;
    const schema = known !== undefined && sameSchema(known, contents.schema) ? known : contents.schema;
    const typeOf = (type: ObjectType): ObjectType => objectTypesOf(schema).labelled(type.label) ?? type;
    let name: ((graph: Graph) => GraphNames) | undefined;
    this.contents ??= { ...contents, schema };
    this.parts.push({ schema, first: this.count });
    return {
      records: (given, { bytes }, at, size, count) => {
        checkLimit('objects', (this.count += count));
        const [type, start] = [typeOf(given), this.heap.append(bytes.subarray(at, at + size * count))];
        this.batches.push(() =>
          Array.from({ length: count }, (_, i) => new Item(type, this.heap, start + i * size, size)),
        );
      },
      graph: (graph, placement) => this.addGraph((name ??= graphNamer(contents.schema))(graph), placement, typeOf),
      outside: (where, bytes) => void this.outside[where].append(bytes),
      flush: () => undefined,
      end: () => undefined,
    };
  };

  finish(): Document {
    const { contents, parts, hidden, functionName, outside } = this;
    if (contents === undefined) throw noSchemaError('this file');
    const [head, tail] = [outside.head.contents(), outside.tail.contents()];
    const records = this.batches.flatMap((batch) => batch());
    return { contents, parts, records, head, tail, hidden, functionName };
  }

  private addGraph(
    names: GraphNames,
    placement: Placement | undefined,
    typeOf: (type: ObjectType) => ObjectType,
  ): void {
    const { graph } = names;
    const items = graph.objects.map((object) => {
      const { type, at, size } = object;
      const item = new Item(typeOf(type), this.heap, this.heap.append(graph.heap.bytes.subarray(at, at + size)), size);
      item.isInline = names.isInline(object);
      item.address = placement?.addressOf(object);
      return item;
    });
    for (const section of names.sections) items[section.index].id = names.idOf(section);
    for (const object of graph.objects) {
      if (object.links.length === 0) continue;
      const item = items[object.index];
      const edges: Edge[] = [];
      // Each edge takes its `follow` from the item's own type, which may be that of another file.
      walkLeaves(item.type.plan.pointers, this.heap.view, item.at, item.rest, (field, base) => {
        const link = linkAt(object, base + field.offset - item.at);
        if (link === undefined || field.kind !== 'pointer' || field.follow === undefined) return;
        edges.push({ slot: link.slot, follow: field.follow, target: items[link.target.index], offset: link.offset });
      });
      item.links = edges.toSorted((a, b) => a.slot - b.slot);
    }
    const roots = graph.roots.map(({ index }) => items[index]);
    this.batches.push(() => roots);
    checkLimit('objects', (this.count += roots.length));
    this.hidden = placement?.hidden;
    this.functionName = graph.functionName;
  }
}

function contentsOf(file: ByteSource): Uint8Array {
  checkLimit('frameSize', file.size);
  return file.read(0, file.size);
}

/** Where the file's schema says the same as `like`, the document uses that one, so that the two share their types. */
export function readDocument(file: ByteSource, request: BinaryRequest, like?: Schema): Document {
  const gatherer = new Gatherer(like);
  const consumer = openBinaryFile(file, request, gatherer.open);
  if (consumer !== undefined) feed(consumer, contentsOf(file));
  return gatherer.finish();
}

export function readDumpAsDocument(file: ByteSource, warn: Warn, like?: Schema): Document {
  const gatherer = new Gatherer(like);
  const reader = new DumpReader({
    warn,
    bind(dump) {
      if (dump === undefined) throw noSchemaError('this text, which has no preamble');
      const kind = defaultKind(dump);
      return { schema: dump.schema, kind, sink: gatherer.open(dump), aliases: new Map(), isUnchanged: () => true };
    },
  });
  feed(reader, contentsOf(file));
  return gatherer.finish();
}
