/** Hashes of what objects hold. They are taken in the layout of a pack, so they are the same on every target. */
import type { Graph, GraphObject } from '../../binary/graph.js';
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
  private readonly seeds = new Map<ObjectType, number>();

  constructor(schema: Schema) {
    this.copyOf = portableCopies(schema);
  }

  /** For the objects of one graph. A hash takes in the strings, numbers and arrays that the object points to. */
  forGraph(graph: Graph): (object: GraphObject) => number {
    const known = new Int32Array(graph.objects.length).fill(-1);
    const own = (object: GraphObject): number =>
      known[object.index] >= 0 ? known[object.index] : (known[object.index] = this.ownHash(graph, object));
    return (object) => {
      let hash = own(object);
      for (const { target } of object.links) if (!isStruct(target.type)) hash = mix(hash, own(target));
      return hash;
    };
  }

  private ownHash({ heap }: Graph, { type, at, size }: GraphObject): number {
    const { scratch } = this;
    let state = this.seeds.get(type);
    if (state === undefined) this.seeds.set(type, (state = Buffer.from(type.portableLabel).reduce(stir, 1)));
    this.copyOf(type).append(heap, at, size, scratch, IGNORED);
    const { view, length } = scratch;
    for (let i = 0; i < length; i += 4) state = stir(state, view.getInt32(i, true));
    scratch.truncate(0);
    return mix(state, length);
  }
}
