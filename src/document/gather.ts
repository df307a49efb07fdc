/** Collects what a reader passes on into a file that is held. */
import { type Graph, linkAt } from '../binary/graph.js';
import type { Contents, OpenSink, Placement, RecordSink } from '../binary/record-sink.js';
import { walkLeaves } from '../binary/walk.js';
import { noSchemaError } from '../convert/load-schema.js';
import { describeSchema } from '../schema/describe.js';
import type { ObjectType } from '../schema/fields.js';
import { objectTypesOf } from '../schema/object-types.js';
import type { Schema } from '../schema/schema.js';
import type { Outside } from '../schema/syntax.js';
import { ByteBuffer } from '../support/byte-buffer.js';
import { type GraphNames, graphNamer } from '../text/graph/graph-names.js';
import type { HeldFile, Part } from './document.js';
import { Spacing, mayHaveErased } from './spacing.js';
import { type Edge, Item } from './item.js';
import { RecordList } from './record-list.js';

const ignore = (): void => undefined;

export const IGNORING_SINK: RecordSink = {
  records: ignore,
  graph: ignore,
  outside: ignore,
  flush: ignore,
  end: ignore,
};

export function sameSchema(a: Schema, b: Schema): boolean {
  return a === b || describeSchema(a).join('\n') === describeSchema(b).join('\n');
}

export class Gatherer {
  private readonly list: RecordList;
  /** For the objects of graphs. */
  private readonly heap = new ByteBuffer();
  private readonly outside = { head: new ByteBuffer(), tail: new ByteBuffer() };
  private readonly spacing = new Spacing();
  private readonly parts: Part[] = [];
  private contents: Contents | undefined;
  private hidden: HeldFile['hidden'];
  private functionName: HeldFile['functionName'];

  /** `fileSize` is 0 unless it reads a binary. `others` are versions of the file that were read before. Equal schemas become one, so that they share their types. */
  constructor(
    private readonly fileSize: number,
    private readonly others: readonly HeldFile[] = [],
  ) {
    this.list = new RecordList(fileSize, others[0]?.list);
  }

  readonly open: OpenSink = (contents): RecordSink => {
    const known = [this.contents, ...this.others.map((other) => other.contents)];
    const { schema } = known.find((each) => each && sameSchema(each.schema, contents.schema)) ?? contents;
    const typeOf = (type: ObjectType): ObjectType =>
      schema === contents.schema ? type : (objectTypesOf(schema).labelled(type.label) ?? type);
    const keepsStarts = mayHaveErased(schema);
    let name: ((graph: Graph) => GraphNames) | undefined;
    this.contents ??= { ...contents, schema };
    this.parts.push({ schema, first: this.list.length });
    return {
      ...IGNORING_SINK,
      records: (type, source, at, size, count, offset, fileSize = size) => {
        this.list.add(typeOf(type), source, at, size, count);
        const first = offset === undefined || !keepsStarts ? undefined : offset - this.outside.head.length;
        for (let i = 0; first !== undefined && i < count; i++) this.spacing.starts.push(first + i * fileSize);
      },
      graph: (graph, placement) => this.addGraph((name ??= graphNamer(contents.schema))(graph), placement, typeOf),
      outside: (where, bytes) => this.addOutside(where, bytes),
    };
  };

  finish(): HeldFile {
    const { contents, parts, list, spacing, hidden, functionName, outside } = this;
    if (contents === undefined) throw noSchemaError('this file');
    const [head, tail] = [outside.head.contents(), outside.tail.contents()];
    if (this.fileSize > 0 && contents.kind === 'raw' && mayHaveErased(contents.schema))
      spacing.starts.push(this.fileSize - head.length - tail.length);
    return { contents, parts, list, head, tail, spacing, hidden, functionName };
  }

  private addOutside(where: Outside, bytes: Uint8Array): void {
    const { spacing, list } = this;
    switch (where) {
      case 'head':
      case 'tail':
        return void this.outside[where].append(bytes);
      case 'erased':
        return spacing.addErased(list.length, bytes);
      case 'pad':
      case 'unpadded':
        return spacing.addPadding(list.length - 1, { where, bytes });
    }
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
      walkLeaves(item.type.plan.pointers, this.heap.view, item.at, item.extraBytes, (field, base) => {
        const link = linkAt(object, base + field.offset - item.at);
        if (link === undefined || field.kind !== 'pointer' || field.follow === undefined) return;
        edges.push({ slot: link.slot, follow: field.follow, target: items[link.target.index], offset: link.offset });
      });
      item.links = edges.toSorted((a, b) => a.slot - b.slot);
    }
    for (const { index } of graph.roots) this.list.addRoot(items[index]);
    this.hidden = placement?.hidden;
    this.functionName = graph.functionName;
  }
}
