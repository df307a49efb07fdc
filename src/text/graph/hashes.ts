/** Hashes of what objects hold. They are taken in the layout of a pack, so they are the same on every target. */
import type { Graph } from '../../binary/graph.js';
import { type CopyEvents, type PortableCopy, portableCopies } from '../../binary/pack/portable-copy.js';
import type { ObjectType } from '../../schema/fields.js';
import type { Schema } from '../../schema/schema.js';
import { ByteBuffer } from '../../support/byte-buffer.js';
import { isStruct } from '../format.js';

export const HASH_BITS = 29;

function stir(state: number, word: number): number {
  state = Math.imul(state ^ word, 0x9e3779b1);
  state = Math.imul(state ^ (state >>> 15), 0x85ebca6b);
  return state ^ (state >>> 13);
}

export function mix(a: number, b: number): number {
  return stir(stir(0x5d1ec7, a), b) >>> (32 - HASH_BITS);
}

const IGNORED: CopyEvents = { pointer: () => undefined, droppedBytes: () => undefined, unfit: () => undefined };

export class ContentHasher {
  private readonly copyOf: (type: ObjectType) => PortableCopy;
  private readonly scratch = new ByteBuffer();
  private readonly starts = new Map<ObjectType, { readonly seed: number; readonly copy: PortableCopy }>();

  constructor(schema: Schema) {
    this.copyOf = portableCopies(schema);
  }

  /** For the objects of one graph. A hash takes in the strings, numbers and arrays that the object points to. */
  forGraph(graph: Graph): (index: number) => number {
    const known = new Int32Array(graph.objectCount).fill(-1);
    const own = (index: number): number =>
      known[index] >= 0 ? known[index] : (known[index] = this.ownHash(graph, index));
    return (index) => {
      let hash = own(index);
      for (let link = graph.firstLinkOf(index); link < graph.endLinkOf(index); link++) {
        const target = graph.targetOf(link);
        if (!isStruct(graph.typeOf(target))) hash = mix(hash, own(target));
      }
      return hash;
    };
  }

  private ownHash(graph: Graph, index: number): number {
    const { scratch } = this;
    const type = graph.typeOf(index);
    let start = this.starts.get(type);
    if (start === undefined)
      this.starts.set(
        type,
        (start = { seed: Buffer.from(type.portableLabel).reduce(stir, 1), copy: this.copyOf(type) }),
      );
    start.copy.append(graph.heap, graph.atOf(index), graph.sizeOf(index), scratch, IGNORED);
    const { view, length } = scratch;
    let state = start.seed;
    for (let i = 0; i < length; i += 4) {
      state = stir(state, view.getInt32(i, true));
      view.setInt32(i, 0);
    }
    scratch.length = 0;
    return mix(state, length);
  }
}
