/** Writes records and graphs as a pack. */
import { describePortable, formatVersion } from '../../schema/describe.js';
import type { ObjectType, PointerField } from '../../schema/fields.js';
import { pointerAddress } from '../../schema/integers.js';
import { checkPackable } from '../../schema/packable.js';
import type { Schema } from '../../schema/schema.js';
import { findSubobject, type Subobject, subobjectAt } from '../../schema/subobjects.js';
import type { Outside } from '../../schema/syntax.js';
import { ByteBuffer, type ByteSink } from '../../support/byte-buffer.js';
import type { StructdumpError, Warn } from '../../support/errors.js';
import { checkLimit } from '../../support/limits.js';
import { listSome } from '../../support/suggest.js';
import { plural } from '../../support/words.js';
import type { Graph } from '../graph.js';
import type { RecordSink } from '../record-sink.js';
import type { Bytes } from '../walk.js';
import { crc32 } from './crc32.js';
import { CRC_SIZE, FRAME_HEADER_SIZE, OBJECT_HEADER_SIZE, PACK_MAGIC } from './format.js';
import { type CopyEvents, type PortableCopy, portableCopies } from './portable-copy.js';

const FLUSH_SIZE = 1 << 18;

export class PackWriter implements RecordSink, CopyEvents {
  private readonly buffer = new ByteBuffer(1 << 12);
  private readonly copyOf: (type: ObjectType) => PortableCopy;
  /** The graph being written and the index of its current object, with the number of each object of the frame. */
  private current: Graph | undefined;
  private index = 0;
  private numbers = new Uint32Array(0);
  private source: Bytes = this.buffer;
  private label = '';
  private readonly nulled = new Map<string, number>();
  private hasDropped = false;

  constructor(
    schema: Schema,
    private readonly output: ByteSink,
    private readonly warn: Warn,
    /** The same types, with the hints that the pack is to carry. */
    shown = schema,
  ) {
    const { buffer } = this;
    checkPackable(schema);
    this.copyOf = portableCopies(schema);
    buffer.append(PACK_MAGIC);
    this.appendWord(formatVersion(shown, 'pack'));
    this.appendWord(crc32(buffer.view, 0, buffer.length));
    const text = Buffer.from(describePortable(shown).join('\n') + '\n');
    checkLimit('schemaSize', text.length);
    const start = buffer.extend(FRAME_HEADER_SIZE);
    buffer.append(text);
    this.endFrame(start);
  }

  records(type: ObjectType, source: Bytes, at: number, size: number, count: number): void {
    this.current = undefined;
    for (let i = 0; i < count; i++) {
      const start = this.buffer.extend(FRAME_HEADER_SIZE);
      this.appendObject(type, source, at + i * size, size);
      this.endFrame(start);
    }
  }

  graph(graph: Graph): void {
    const seen = new Uint8Array(graph.objectCount);
    this.numbers = new Uint32Array(graph.objectCount);
    this.current = graph;
    let written = 0;
    for (const root of graph.roots) {
      const order = graph.reachableFrom([root], seen);
      for (let i = 0; i < order.length; i++) this.numbers[order[i]] = i + 1;
      const start = this.buffer.extend(FRAME_HEADER_SIZE);
      for (let i = 0; i < order.length; i++) {
        const index = (this.index = order[i]);
        this.appendObject(graph.typeOf(index), graph.heap, graph.atOf(index), graph.sizeOf(index));
        seen[index] = 0;
      }
      this.endFrame(start);
      written += order.length;
    }
    if (written > graph.objectCount)
      this.warn({ message: 'objects that several records share were copied into the frame of each' });
  }

  outside(where: Outside): void {
    if (where !== 'erased') this.droppedBytes();
  }

  pointer(field: PointerField, base: number, portableSlot: number): void {
    const { current: graph, index } = this;
    const link = graph?.findLink(index, base + field.offset - graph.atOf(index)) ?? -1;
    if (graph !== undefined && link >= 0) {
      this.buffer.view.setUint32(portableSlot, this.numbers[graph.targetOf(link)], true);
      this.buffer.view.setUint32(portableSlot + 4, this.portableOffset(graph, link), true);
    } else if (pointerAddress(field, this.source.view, base) !== 0n) {
      const name = `${this.label}.${field.path || '[]'}`;
      this.nulled.set(name, (this.nulled.get(name) ?? 0) + 1);
    }
  }

  droppedBytes(): void {
    this.hasDropped = true;
  }

  unfit(error: StructdumpError): void {
    throw error;
  }

  flush(): void {
    if (this.buffer.length > 0) this.output(this.buffer.contents());
    this.buffer.truncate(0);
  }

  end(): void {
    this.endFrame(this.buffer.extend(FRAME_HEADER_SIZE));
    this.flush();
    const total = [...this.nulled.values()].reduce((sum, count) => sum + count, 0);
    if (total > 0) {
      this.warn({
        message: `a pack holds no addresses, so ${plural(total, 'unfollowed pointer')} became null: ${listSome([...this.nulled.keys()])}`,
        help: 'to keep what a pointer leads to, dump it from an image, with an as=, count= or select= hint where needed',
      });
    }
    if (this.hasDropped)
      this.warn({ message: 'a pack holds values alone, so bytes that no value explains were left out' });
  }

  private portableOffset(graph: Graph, link: number): number {
    const [target, offset, { pointee }] = [graph.targetOf(link), graph.offsetOf(link), graph.followOf(link)];
    const type = graph.typeOf(target);
    if (offset === 0 && pointee === type.element) return 0;
    const [copy, size] = [this.copyOf(type), graph.sizeOf(target)];
    const { steps } = findSubobject(type, size, offset, pointee) ?? { steps: [] };
    return (subobjectAt(copy.type, copy.sizeFor(size), steps) as Subobject).offset;
  }

  private appendWord(value: number): void {
    const at = this.buffer.extend(4);
    this.buffer.view.setUint32(at, value, true);
  }

  private appendObject(type: ObjectType, source: Bytes, at: number, size: number): void {
    const { buffer } = this;
    const copy = this.copyOf(type);
    const portableSize = copy.sizeFor(size);
    checkLimit('recordSize', portableSize);
    const header = buffer.extend(OBJECT_HEADER_SIZE);
    buffer.view.setUint32(header, copy.number, true);
    buffer.view.setUint32(header + 4, portableSize, true);
    this.source = source;
    this.label = type.label;
    copy.append(source, at, size, buffer, this);
  }

  private endFrame(start: number): void {
    const { buffer } = this;
    const end = buffer.extend(CRC_SIZE);
    const { view } = buffer;
    view.setUint32(start, end - start - FRAME_HEADER_SIZE, true);
    view.setUint32(start + 4, crc32(view, start, start + 4), true);
    view.setUint32(end, crc32(view, start + FRAME_HEADER_SIZE, end), true);
    if (buffer.length >= FLUSH_SIZE) this.flush();
  }
}
