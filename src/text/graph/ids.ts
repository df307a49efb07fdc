/** Names the sections of a graph, in a way that depends on neither address nor position. */
import type { Graph } from '../../binary/graph.js';
import type { ObjectType } from '../../schema/fields.js';
import { countEach } from '../../support/counts.js';
import { where } from '../../support/int-rows.js';
import { isRootId, rootId } from '../format.js';
import { findShared, HashSet } from './hash-set.js';
import { HASH_BITS, mix } from './hashes.js';
import { keyOf } from './keys.js';
import type { Sectioning } from './outline.js';
import { breakTies } from './ties.js';
import { FIRST_SPAN, widen } from './wider-context.js';

const LETTERS = 'bcdfghjkmnpqrstw';
const SYMBOLS = '0123456789abcdefghjkmnpqrstvwxyz';

function spellHash(hash: number): string {
  const symbol = (shift: number): number => SYMBOLS.charCodeAt((hash >> shift) & 31);
  const first = LETTERS.charCodeAt(hash >> (HASH_BITS - 4));
  return String.fromCharCode(first, symbol(20), symbol(15), symbol(10), symbol(5), symbol(0));
}

function spellId(stem: string | undefined, hash: number): string {
  return stem === undefined ? spellHash(hash) : `${stem}-${spellHash(hash)}`;
}

export interface IdSources {
  readonly graph: Graph;
  readonly outline: Sectioning;
  contentHash(index: number): number;
  /** Whether a root of this type may go by its key, which a reader must not take for an object inside a record. */
  rootMayUseKey(type: ObjectType, index: number): boolean;
}

export class Ids {
  /** By index: IDs that are not a bare hash. */
  private readonly named = new Map<number, string | undefined>();
  private readonly hashes: Int32Array;

  constructor(private readonly sources: IdSources) {
    const { graph, outline } = sources;
    this.hashes = new Int32Array(graph.objectCount);
    const stems = this.useKeys();
    graph.roots.forEach(({ index }, position) => {
      if (!this.named.has(index)) this.named.set(index, outline.referrers[index] > 0 ? rootId(position) : undefined);
    });
    const unnamed = where(outline.sections, (index) => !this.named.has(index));
    if (unnamed.length > 0) this.useHashes(unnamed, stems);
  }

  /** Undefined for a root that needs none. */
  of(index: number): string | undefined {
    return this.named.has(index) ? this.named.get(index) : spellHash(this.hashes[index]);
  }

  /** A key that types share takes the type's name too. Returns, by index, the keys that are still not unique. */
  private useKeys(): Map<number, string> {
    const { graph, outline, rootMayUseKey } = this.sources;
    const barred = new Set(
      graph.roots.filter(({ type }, index) => !rootMayUseKey(type, index)).map(({ index }) => index),
    );
    const keys = new Map<number, string>();
    const typesByKey = new Map<string, ObjectType | 'several'>();
    for (const index of where(
      outline.sections,
      (each) => graph.typeOf(each).plan.key !== undefined && !barred.has(each),
    )) {
      const type = graph.typeOf(index);
      const owner = type.plan.key?.kind === 'pointer' ? graph.object(index) : undefined;
      const key = keyOf(type.plan, graph.heap, graph.atOf(index), owner);
      if (key === undefined) continue;
      keys.set(index, key);
      typesByKey.set(key, (typesByKey.get(key) ?? type) === type ? type : 'several');
    }
    for (const [index, key] of keys) {
      if (typesByKey.get(key) === 'several')
        keys.set(index, `${graph.typeOf(index).label.replaceAll('.', '_')}-${key}`);
    }
    const counts = countEach(keys.values());
    for (const [index, key] of keys) {
      if (counts.get(key) !== 1 || isRootId(key)) continue;
      this.named.set(index, key);
      keys.delete(index);
    }
    return keys;
  }

  private useHashes(objects: Int32Array, stems: ReadonlyMap<number, string>): void {
    const hashes = this.inContext(objects);
    const tied = findShared(hashes);
    if (tied !== undefined) breakTies(hashes, tied);
    const keys = new Set([...this.named.values()].filter((id) => id !== undefined && !isRootId(id)));
    const taken = new HashSet(objects.length);
    for (let position = 0; position < objects.length; position++) {
      const index = objects[position];
      const stem = stems.size === 0 ? undefined : stems.get(index);
      let hash = hashes[position];
      for (let attempt = 1; (keys.size > 0 && keys.has(spellId(stem, hash))) || !taken.add(hash); attempt++)
        hash = mix(hash, attempt);
      this.hashes[index] = hash;
      if (stem !== undefined) this.named.set(index, spellId(stem, hash));
    }
  }

  /** Each object's own hash; where another has the same, mixed with those before it, up to a unique one. */
  private inContext(objects: Int32Array): Int32Array {
    const { graph, outline, contentHash } = this.sources;
    const own = new Int32Array(graph.objectCount);
    const hashes = new Int32Array(objects.length);
    for (let i = 0; i < objects.length; i++) hashes[i] = own[objects[i]] = contentHash(objects[i]);
    const shared = findShared(hashes);
    if (shared === undefined) return hashes;
    const isShared = new Uint8Array(graph.objectCount);
    for (let i = 0; i < objects.length; i++) isShared[objects[i]] = shared[i];
    for (const [index, id] of this.named) own[index] = Buffer.from(id ?? '').reduce(mix, 0);
    const indexes = where(objects, (index) => isShared[index] === 1);
    const near = own.slice();
    for (let i = 0; i < indexes.length; i++) {
      const start = indexes[i];
      for (let steps = 0, index = start; steps < FIRST_SPAN && isShared[index] === 1; steps++) {
        index = outline.parents[index];
        near[start] = mix(near[start], own[index]);
      }
    }
    const wide = widen({ indexes, hashes: near, parents: outline.parents });
    for (let i = 0; i < objects.length; i++) hashes[i] = wide[objects[i]];
    return hashes;
  }
}
