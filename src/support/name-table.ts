/** Numbers names from 0, in a fraction of the memory that a `Map` of millions of strings takes. */
import { IntRows } from './int-rows.js';

const [END, HASH, WIDTH] = [0, 1, 2];
/** A graph has fewer objects, pointers and places together. */
const NUMBER_BITS = 2 ** 25 - 1;

function hashOf(name: string): number {
  let hash = 0x811c9dc5 | 0;
  for (let i = 0; i < name.length; i++) hash = Math.imul(hash ^ name.charCodeAt(i), 0x01000193);
  return hash ^ (hash >>> 15);
}

export class NameTable {
  /** The characters of all names, one after another. */
  private units = new Uint16Array(32);
  private readonly rows = new IntRows(WIDTH);
  /** A hash table of each name's number plus one, under the top bits of its hash, which spare a look at most other rows. */
  private slots = new Int32Array(16);

  get size(): number {
    return this.rows.length;
  }

  /** -1 if it has none. */
  find(name: string): number {
    return (this.slots[this.slotOf(name, hashOf(name))] & NUMBER_BITS) - 1;
  }

  /** A new name gets the next number. */
  numberOf(name: string): number {
    const hash = hashOf(name);
    const slot = this.slotOf(name, hash);
    if (this.slots[slot] !== 0) return (this.slots[slot] & NUMBER_BITS) - 1;
    const { rows } = this;
    const start = this.startOf(rows.length);
    if (start + name.length > this.units.length) {
      const units = new Uint16Array((start < 1 << 22 ? 8 : 2) * (start + name.length));
      units.set(this.units);
      this.units = units;
    }
    for (let i = 0; i < name.length; i++) this.units[start + i] = name.charCodeAt(i);
    const at = rows.add();
    rows.cells[at + END] = start + name.length;
    rows.cells[at + HASH] = hash;
    this.slots[slot] = (hash & ~NUMBER_BITS) | rows.length;
    if (2 * rows.length > this.slots.length) this.spread();
    return rows.length - 1;
  }

  nameOf(number: number): string {
    let name = '';
    for (let at = this.startOf(number); at < this.startOf(number + 1); at++)
      name += String.fromCharCode(this.units[at]);
    return name;
  }

  private startOf(number: number): number {
    return number === 0 ? 0 : this.rows.cells[(number - 1) * WIDTH + END];
  }

  /** The slot that has the name, or the free one where it belongs. */
  private slotOf(name: string, hash: number): number {
    const { slots, units } = this;
    for (let slot = hash & (slots.length - 1); ; slot = (slot + 1) & (slots.length - 1)) {
      const number = (slots[slot] & NUMBER_BITS) - 1;
      if (number < 0) return slot;
      if (((slots[slot] ^ hash) & ~NUMBER_BITS) !== 0) continue;
      const start = this.startOf(number);
      let same = 0;
      while (same < name.length && units[start + same] === name.charCodeAt(same)) same++;
      if (same === name.length && start + same === this.startOf(number + 1)) return slot;
    }
  }

  private spread(): void {
    const slots = (this.slots = new Int32Array(4 * this.slots.length));
    for (let number = 0; number < this.rows.length; number++) {
      const hash = this.rows.cells[number * WIDTH + HASH];
      let slot = hash & (slots.length - 1);
      while (slots[slot] !== 0) slot = (slot + 1) & (slots.length - 1);
      slots[slot] = (hash & ~NUMBER_BITS) | (number + 1);
    }
  }
}
