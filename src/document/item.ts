/** An object of a file that is held whole in memory, where it can be edited. */
import { type GraphObject, type Link, linkAt } from '../binary/graph.js';
import type { Bytes } from '../binary/walk.js';
import type { ObjectType } from '../schema/fields.js';
import { viewOf } from '../support/byte-buffer.js';

export interface Edge extends Link {
  readonly target: Item;
}

const NO_EDGES: readonly Edge[] = [];

export class Item implements GraphObject {
  /** Items belong to no one graph. */
  readonly index = 0;
  links = NO_EDGES;
  /** What the text calls it, in a file whose pointers are followed. */
  id: string | undefined;
  /** Whether the text shows it in the place of the one pointer to it. */
  isInline = false;
  /** Its place among the records of its file, if it is one. */
  number = -1;
  /** Set in an image. */
  address: bigint | undefined;

  constructor(
    readonly type: ObjectType,
    public source: Bytes,
    public at: number,
    public size: number,
  ) {}

  static blank(type: ObjectType, size: number): Item {
    const bytes = new Uint8Array(size);
    return new Item(type, { bytes, view: viewOf(bytes) }, 0, size);
  }

  get bytes(): Uint8Array {
    return this.source.bytes.subarray(this.at, this.at + this.size);
  }

  /** Its size beyond that of its plan. */
  get extraBytes(): number {
    return this.size - this.type.plan.size;
  }

  edgeAt(slot: number): Edge | undefined {
    return linkAt(this, slot) as Edge | undefined;
  }

  /** Gives it bytes of its own, which start at 0, so that an edit leaves the file as it was read. */
  detach(size = this.size): void {
    const { source } = Item.blank(this.type, size);
    source.bytes.set(this.bytes.subarray(0, size));
    [this.source, this.at, this.size] = [source, 0, size];
  }
}

/** Breadth first, each once, and not through those in `known`. */
export function reachedFrom(roots: readonly Item[], known?: ReadonlySet<Item>): readonly Item[] {
  if (roots.every(({ links }) => links.length === 0)) return roots;
  const reached = new Set(roots);
  for (const item of reached) for (const { target } of item.links) if (!known?.has(target)) reached.add(target);
  return [...reached];
}

export function sameBytes(a: Uint8Array, b: Uint8Array): boolean {
  return Buffer.compare(a, b) === 0;
}

/** Files can have millions of small records, so this makes no view of a short range. */
export function sameRange(a: Bytes, aAt: number, b: Bytes, bAt: number, size: number): boolean {
  if (a === b && aAt === bAt) return true;
  if (size > 256) return sameBytes(a.bytes.subarray(aAt, aAt + size), b.bytes.subarray(bAt, bAt + size));
  let i = 0;
  while (i + 4 <= size && a.view.getInt32(aAt + i, true) === b.view.getInt32(bAt + i, true)) i += 4;
  while (i < size && a.bytes[aAt + i] === b.bytes[bAt + i]) i++;
  return i === size;
}

export function sameContents(a: Item, b: Item): boolean {
  return a.size === b.size && sameRange(a.source, a.at, b.source, b.at, a.size);
}

/** Of one type and the same bytes, with no pointer behind which they could differ. */
export function isUntouched(a: Item, b: Item): boolean {
  return a.type === b.type && a.links.length + b.links.length === 0 && sameContents(a, b);
}
