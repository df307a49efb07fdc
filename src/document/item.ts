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
  get rest(): number {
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

/** Byte for byte. Files can have millions of small records, so this makes no view of them. */
export function sameContents(a: Item, b: Item): boolean {
  if (a.size !== b.size) return false;
  const [x, y] = [a.source.bytes, b.source.bytes];
  for (let i = 0; i < a.size; i++) if (x[a.at + i] !== y[b.at + i]) return false;
  return true;
}

/** Of one type and the same bytes, with no pointer behind which they could differ. */
export function isUntouched(a: Item, b: Item): boolean {
  return a.type === b.type && a.links.length + b.links.length === 0 && sameContents(a, b);
}
