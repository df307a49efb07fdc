/** The records of a file, held so that a million take little more room than their bytes. */
import type { Bytes } from '../binary/walk.js';
import type { ObjectType } from '../schema/fields.js';
import { ByteBuffer, copyBytes } from '../support/byte-buffer.js';
import { checkLimit } from '../support/limits.js';
import { Item, sameRange } from './item.js';

/** Each record has a row of three numbers. `AT` is where its bytes are in the heap, or `~number` of its twin in the model. */
const [TYPE, AT, SIZE, ROW_LENGTH] = [0, 1, 2, 3];

/** How many records are compared with the model's at once. */
const BLOCK = 256;

export class RecordList {
  length = 0;
  private rows = new Int32Array(16 * ROW_LENGTH);
  private readonly types: ObjectType[] = [];
  /** The roots of graphs, by record number. They are items from the start, since others link to them. */
  private readonly roots: Item[] = [];
  private readonly heap: ByteBuffer;
  /** The record of the model that the next one is likely to equal, and how many in a row have not. */
  private expected = 0;
  private misses = 0;

  /** A record that is also in `model`, another version of the file, is not stored again. */
  constructor(
    fileSize: number,
    private readonly model?: RecordList,
  ) {
    this.heap = new ByteBuffer(model === undefined ? fileSize : undefined);
  }

  /** A record outside a graph is a new item each time. */
  at(number: number): Item {
    const row = number * ROW_LENGTH;
    const at = this.rows[row + AT];
    if (this.rows[row + TYPE] < 0) return this.roots[number];
    const item =
      at < 0
        ? (this.model as RecordList).at(~at)
        : new Item(this.types[this.rows[row + TYPE]], this.heap, at, this.rows[row + SIZE]);
    item.number = number;
    return item;
  }

  addRoot(root: Item): void {
    this.reserve(1);
    this.roots[(root.number = this.length)] = root;
    this.addRow(-1, 0, 0);
  }

  /** Copies `count` records that lie back to back. */
  add(type: ObjectType, source: Bytes, start: number, size: number, count: number): void {
    this.reserve(count);
    if (!this.types.includes(type)) this.types.push(type);
    const typeNumber = this.types.indexOf(type);
    for (let done = 0; done < count;) {
      const at = start + done * size;
      const shared = this.countShared(type, source, at, size, Math.min(BLOCK, count - done));
      for (let i = 0; i < shared; i++) this.addRow(typeNumber, ~this.expected++, size);
      const own = shared > 0 ? 0 : this.model === undefined ? count : 1;
      const place = this.heap.extend(own * size);
      copyBytes(source.bytes, at, this.heap.bytes, place, own * size);
      for (let i = 0; i < own; i++) this.addRow(typeNumber, place + i * size, size);
      done += shared + own;
    }
  }

  private reserve(count: number): void {
    checkLimit('objects', this.length + count);
    const needed = (this.length + count) * ROW_LENGTH;
    if (needed <= this.rows.length) return;
    const rows = new Int32Array(Math.max(needed, 4 * this.rows.length));
    rows.set(this.rows.subarray(0, this.length * ROW_LENGTH));
    this.rows = rows;
  }

  private addRow(type: number, at: number, size: number): void {
    const row = this.length++ * ROW_LENGTH;
    this.rows[row + TYPE] = type;
    this.rows[row + AT] = at;
    this.rows[row + SIZE] = size;
  }

  /** Whether this list has stored these `count` records, from the one numbered `first`. */
  private holds(first: number, type: ObjectType, source: Bytes, at: number, size: number, count: number): boolean {
    const { rows } = this;
    if (first < 0 || first + count > this.length) return false;
    for (let row = first * ROW_LENGTH; row < (first + count) * ROW_LENGTH; row += ROW_LENGTH)
      if (this.types[rows[row + TYPE]] !== type || rows[row + AT] < 0 || rows[row + SIZE] !== size) return false;
    return sameRange(this.heap, rows[first * ROW_LENGTH + AT], source, at, size * count);
  }

  /** How many of the next records are those of the model from `expected` on. It only saves room, so it may miss some. */
  private countShared(type: ObjectType, source: Bytes, at: number, size: number, most: number): number {
    const { model, expected } = this;
    if (model === undefined) return 0;
    const isInStep = this.misses === 0;
    let count = isInStep && model.holds(expected, type, source, at, size, most) ? most : 0;
    while (count < most && model.holds(expected + count, type, source, at + count * size, size, 1)) count++;
    this.misses = count > 0 ? 0 : this.misses + 1;
    if (count > 0) return count;
    // Records were inserted or removed, if this goes on. Looking further only as the misses double keeps it cheap.
    const reach = this.misses > 1 && (this.misses & (this.misses - 1)) === 0 ? 16 * this.misses : 0;
    for (let number = expected - reach; number < expected + reach; number++) {
      if (!model.holds(number, type, source, at, size, 1)) continue;
      [this.expected, this.misses] = [number, 0];
      return 1;
    }
    this.expected++;
    return 0;
  }
}
