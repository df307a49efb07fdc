/** The stretches of a memory that pointers lead to, as the objects of a graph that also knows where each lies. */
import type { ObjectType } from '../../schema/fields.js';
import { ByteBuffer } from '../../support/byte-buffer.js';
import { IntRows } from '../../support/int-rows.js';
import { Graph } from '../graph.js';

const [POSITION_HIGH, POSITION_LOW, TWIN, WIDTH] = [0, 1, 2, 3];

/** Regions may overlap, until those inside others are merged into them. */
export class Regions extends Graph {
  private readonly places = new IntRows(WIDTH);
  /** A hash table by position, of the latest region that starts there, plus one. */
  private slots = new Int32Array(64);

  constructor() {
    super(new ByteBuffer(1 << 12));
  }

  /** As the address space counts. */
  positionOf(region: number): number {
    const { cells } = this.places;
    return cells[region * WIDTH + POSITION_HIGH] * 2 ** 30 + cells[region * WIDTH + POSITION_LOW];
  }

  /** The latest region that starts at a position, or -1. */
  startingAt(position: number): number {
    return this.slots[this.slotFor(position)] - 1;
  }

  /** An earlier region that starts at the same position, or -1. */
  twinOf(region: number): number {
    return this.places.cells[region * WIDTH + TWIN];
  }

  /** For the bytes that have just been put in the heap, from `at` on. */
  addAt(position: number, type: ObjectType, at: number): number {
    const region = this.add(type, at, this.heap.length - at);
    const slot = this.slotFor(position);
    const row = this.places.add();
    const { cells } = this.places;
    cells[row + POSITION_HIGH] = position / 2 ** 30;
    cells[row + POSITION_LOW] = position & (2 ** 30 - 1);
    cells[row + TWIN] = this.slots[slot] - 1;
    this.slots[slot] = region + 1;
    if (2 * region > this.slots.length) {
      this.slots = new Int32Array(4 * this.slots.length);
      for (let each = 0; each <= region; each++) this.slots[this.slotFor(this.positionOf(each))] = each + 1;
    }
    return region;
  }

  private slotFor(position: number): number {
    const { slots } = this;
    // Neighbours in memory stay near each other in the table, which spares the cache.
    const page = Math.imul((position / 256) | 0, 0x9e3779b1);
    let slot = ((page ^ (page >>> 15)) + ((position & 255) >> 1)) & (slots.length - 1);
    while (slots[slot] !== 0 && this.positionOf(slots[slot] - 1) !== position) slot = (slot + 1) & (slots.length - 1);
    return slot;
  }
}
