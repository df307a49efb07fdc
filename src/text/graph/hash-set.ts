import { where } from '../../support/int-rows.js';

/** A set of hashes that takes a few bytes for each, where a `Set` of millions would strain the heap. */
export class HashSet {
  private readonly slots: Int32Array;

  constructor(capacity: number) {
    this.slots = new Int32Array(2 ** Math.ceil(Math.log2(2 * capacity + 2))).fill(-1);
  }

  /** Returns false if it was there already. */
  add(hash: number): boolean {
    const slot = this.slotOf(hash);
    const isNew = this.slots[slot] < 0;
    this.slots[slot] = hash;
    return isNew;
  }

  has(hash: number): boolean {
    return this.slots[this.slotOf(hash)] >= 0;
  }

  private slotOf(hash: number): number {
    const { slots } = this;
    let slot = hash & (slots.length - 1);
    while (slots[slot] >= 0 && slots[slot] !== hash) slot = (slot + 1) & (slots.length - 1);
    return slot;
  }
}

/** A 1 for each hash that occurs more than once; undefined if none does. */
export function findShared(hashes: Int32Array): Uint8Array | undefined {
  const seen = new HashSet(hashes.length);
  const repeats = where(hashes, (hash) => !seen.add(hash));
  if (repeats.length === 0) return undefined;
  const repeated = new HashSet(repeats.length);
  for (let i = 0; i < repeats.length; i++) repeated.add(repeats[i]);
  const shared = new Uint8Array(hashes.length);
  for (let i = 0; i < hashes.length; i++) shared[i] = Number(repeated.has(hashes[i]));
  return shared;
}
