/** Gathers sections into graphs: one for each record, or one for the whole of an image. */
import type { Contents } from '../../binary/record-sink.js';
import { objectTypesOf } from '../../schema/object-types.js';
import { Framer } from '../../binary/framing/framer.js';
import { ByteBuffer } from '../../support/byte-buffer.js';
import { type Warn, withPlace } from '../../support/errors.js';
import { isRootId } from '../format.js';
import { type Binding, checkRecordType, checkSequenceEnd, type Collector, type Header, placeOf } from './collector.js';
import type { PendingPointer } from './draft.js';
import { GraphBuilder } from './graph-builder.js';
import type { Leniency } from './leniency.js';
import type { Trailer } from './trailer.js';

/** Stands for a function whose address is not given. A pack makes it null, and says so. */
const SOME_ADDRESS = 1n;

export class GraphCollector implements Collector {
  readonly isLinked = true;
  readonly buffer = new ByteBuffer();
  private readonly framer: Framer;
  private builder: GraphBuilder;

  /** `source` is the kind of file that the text was made from. */
  constructor(
    private readonly binding: Binding,
    private readonly source: Contents['kind'] | undefined,
    private readonly trailer: Trailer,
    private readonly leniency: Leniency,
  ) {
    this.framer = new Framer(binding.schema, binding.kind === 'image' ? 1 : Infinity);
    this.builder = new GraphBuilder(leniency, binding.kind === 'image' ? trailer.places.names : undefined);
  }

  begin(header: Header): void {
    if (!this.isRoot(header)) return;
    if (this.source !== 'image' && this.builder.graph.roots.length > 0) this.endGraph();
    checkRecordType(this.framer, header);
  }

  add(header: Header, _at: number, pointers: readonly PendingPointer[]): void {
    const { buffer, builder } = this;
    const isRoot = this.isRoot(header);
    try {
      const index = builder.addSection(header, buffer.bytes, pointers, buffer.length);
      if (isRoot) {
        builder.graph.roots.push(builder.graph.object(index));
        const { rule, fileSize } = this.framer.admit(header.type, buffer, 0, buffer.length);
        if (rule.size !== undefined) (builder.graph.fileSizes ??= new Map()).set(index, fileSize);
      }
    } catch (error) {
      throw withPlace(error, placeOf(header));
    }
    buffer.truncate(0);
  }

  flush(): void {}

  end(): void {
    checkSequenceEnd(this.framer);
    if (this.builder.graph.objectCount > 0 || this.binding.kind === 'image') this.endGraph();
  }

  private isRoot({ type, id }: Header): boolean {
    if (id === undefined) return true;
    if (!this.framer.allows(type)) return false;
    if (isRootId(id) || this.builder.graph.roots.length === 0) return true;
    // In the dump of a raw file, IDs are only keys.
    if (this.source === 'raw') return !this.builder.knows(id);
    return !objectTypesOf(this.binding.schema).pointedTo.has(type);
  }

  private endGraph(): void {
    const { builder, binding, trailer } = this;
    const isImage = binding.kind === 'image';
    const graph = builder.link((symbol) => (isImage ? trailer.symbols.get(symbol) : SOME_ADDRESS));
    const warn: Warn = ({ message, help }) => this.leniency.tell(`${message}; ${help}`);
    const placement = isImage ? trailer.placementOf(builder, binding.schema, warn) : undefined;
    this.builder = new GraphBuilder(this.leniency);
    binding.sink.graph(graph, placement);
  }
}
