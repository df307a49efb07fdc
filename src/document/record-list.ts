/** The records of a file, held so that a million take little more room than their bytes. */
import type { Bytes } from '../binary/walk.js';
import type { ObjectType } from '../schema/fields.js';
import { ByteBuffer, copyBytes } from '../support/byte-buffer.js';
import { checkLimit, LIMITS } from '../support/limits.js';
import { Item, sameRange } from './item.js';

/** How many records are compared with the model's at once. */
const BLOCK = 256;

/** The type number of the root of a graph. */
const ROOT = -1;

export class RecordList {
  length = 0;
  /** For each record, where its bytes are in the heap; or `~number` of its twin in the model, and then the next two are unset. */
  private places = new Int32Array(0);
  private sizes = new Int32Array(0);
  private typeNumbers = new Int16Array(0);
  private readonly types: ObjectType[] = [];
  /** The roots of graphs, by record number. They are items from the start, since others link to them. */
  private readonly roots: Item[] = [];
  private readonly heap: ByteBuffer;
  /** The record of the model that the next one is likely to equal, and how many in a row have not. */
  private expected = 0;
  private misses = 0;

  /** A record that is also in `model`, another version of the file, is not stored again. */
  constructor(
    private readonly fileSize: number,
    private readonly model?: RecordList,
  ) {
    this.heap = new ByteBuffer(model === undefined ? fileSize : undefined);
  }

  /** A record outside a graph is a new item each time. */
  at(number: number): Item {
    const place = this.places[number];
    if (place >= 0 && this.typeNumbers[number] === ROOT) return this.roots[number];
    const item =
      place < 0
        ? (this.model as RecordList).at(~place)
        : new Item(this.types[this.typeNumbers[number]], this.heap, place, this.sizes[number]);
    item.number = number;
    return item;
  }

  /** The number of a record of `other` that this one is known to equal; else negative. */
  twinIn(other: unknown, number: number): number {
    return other === this.model ? ~this.places[number] : -1;
  }

  addRoot(root: Item): void {
    this.reserve(1, 0);
    this.typeNumbers[this.length] = ROOT;
    this.roots[(root.number = this.length++)] = root;
  }

  /** Copies `count` records that lie back to back. */
  add(type: ObjectType, source: Bytes, start: number, size: number, count: number): void {
    this.reserve(count, this.fileSize / (size || 1));
    for (let done = 0; done < count;) {
      const at = start + done * size;
      const shared = this.countShared(type, source, at, size, Math.min(BLOCK, count - done));
      for (let i = 0; i < shared; i++) this.places[this.length++] = ~this.expected++;
      done += shared > 0 ? shared : this.store(type, source, at, size, this.model === undefined ? count : 1);
    }
  }

  private store(type: ObjectType, source: Bytes, at: number, size: number, count: number): number {
    if (!this.types.includes(type)) this.types.push(type);
    const [typeNumber, place] = [this.types.indexOf(type), this.heap.extend(count * size)];
    copyBytes(source.bytes, at, this.heap.bytes, place, count * size);
    for (let i = 0; i < count; i++, this.length++) {
      this.places[this.length] = place + i * size;
      this.sizes[this.length] = size;
      this.typeNumbers[this.length] = typeNumber;
    }
    return count;
  }

  /** Room that is never written costs nothing, where copying would, so it makes enough for all that are `likely` to come. */
  private reserve(count: number, likely: number): void {
    const needed = this.length + count;
    if (needed <= this.places.length) return;
    checkLimit('objects', needed);
    const room = Math.min(Math.max(2 * needed, Math.ceil(likely)), LIMITS.objects.most);
    const grown = <T extends Int32Array | Int16Array>(old: T, fresh: T): T => (fresh.set(old), fresh);
    this.places = grown(this.places, new Int32Array(room));
    this.sizes = grown(this.sizes, new Int32Array(room));
    this.typeNumbers = grown(this.typeNumbers, new Int16Array(room));
  }

  /** Whether this list has stored these `count` records, from the one numbered `first`. */
  private holds(first: number, type: ObjectType, source: Bytes, at: number, size: number, count: number): boolean {
    const { places, sizes, typeNumbers, types } = this;
    if (first < 0 || first + count > this.length) return false;
    for (let i = first; i < first + count; i++)
      if (places[i] < 0 || sizes[i] !== size || types[typeNumbers[i]] !== type) return false;
    return sameRange(this.heap, places[first], source, at, size * count);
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
