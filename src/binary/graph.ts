/** Objects and the pointers between them, with no addresses: what images, packs and text all turn into. */
import type { Follow, ObjectType } from '../schema/fields.js';
import { findSubobject } from '../schema/subobjects.js';
import type { Step } from '../schema/syntax.js';
import { ByteBuffer } from '../support/byte-buffer.js';
import { IntRows, Numbering } from '../support/int-rows.js';
import { ObjectView } from './object-view.js';

export interface Link {
  /** Where the pointer is in its object. */
  readonly slot: number;
  readonly follow: Follow;
  readonly target: GraphObject;
  /** Where it points in the target. */
  readonly offset: number;
}

export interface GraphObject {
  /** Its place in `Graph.objects`. */
  readonly index: number;
  readonly type: ObjectType;
  /** Where its bytes are in the heap. Of a followed pointer's own, only the bits outside a `mask` mean anything. */
  readonly at: number;
  readonly size: number;
  /** Its followed pointers, by slot. */
  links: readonly Link[];
}

/** Enough to say which object of a graph is meant. */
export type Indexed = Pick<GraphObject, 'index'>;

const [TYPE, AT, SIZE, FIRST_LINK, END_LINK, OBJECT_WIDTH] = [0, 1, 2, 3, 4, 5];
const [SLOT, FOLLOW, TARGET, OFFSET, LINK_WIDTH] = [0, 1, 2, 3, 4];

/**
 * Objects and links are numbered from 0 and kept in rows of integers, so that millions of them stay small. What must
 * be quick on such graphs works with the numbers. All else uses `objects`, which are made on first use.
 */
export class Graph {
  /** One, except in an image read with a type sequence. */
  readonly roots: GraphObject[] = [];
  /** Names a function pointer, where the graph came with symbols. */
  functionName: ((address: bigint) => string | undefined) | undefined;
  /** Where an object lies: its address in an image, or its offset in a pack. */
  addressOf: ((object: GraphObject) => bigint) | undefined;
  /** By index, for the records of an image that have a `size` hint: the bytes that each takes there. */
  fileSizes: Map<number, number> | undefined;
  private readonly objectRows = new IntRows(OBJECT_WIDTH);
  private readonly linkRows = new IntRows(LINK_WIDTH);
  private readonly types = new Numbering<ObjectType>();
  private readonly follows = new Numbering<Follow>();
  /** The objects that have been asked for: all up to some index, and single ones after it. */
  private readonly views: GraphObject[] = [];
  private laterViews: Map<number, GraphObject> | undefined;

  constructor(readonly heap = new ByteBuffer()) {}

  get objectCount(): number {
    return this.objectRows.length;
  }

  get linkCount(): number {
    return this.linkRows.length;
  }

  get objects(): readonly GraphObject[] {
    const { views } = this;
    while (views.length < this.objectCount) this.object(views.length);
    return views;
  }

  /** Always the same one for an index. */
  object(index: number): GraphObject {
    const { views } = this;
    if (index < views.length) return views[index];
    const view = this.laterViews?.get(index) ?? new ObjectView(this, index);
    if (index === views.length) views.push(view);
    else (this.laterViews ??= new Map()).set(index, view);
    return view;
  }

  link(link: number): Link {
    const target = this.object(this.targetOf(link));
    return { slot: this.slotOf(link), follow: this.followOf(link), target, offset: this.offsetOf(link) };
  }

  /** Makes an object of bytes that are already in the heap, and returns its index. The caller checks the graph's size. */
  add(type: ObjectType, at: number, size: number): number {
    const row = this.objectRows.add();
    const { cells, length } = this.objectRows;
    cells[row + TYPE] = this.types.numberOf(type);
    cells[row + AT] = at;
    cells[row + SIZE] = size;
    return length - 1;
  }

  adopt(type: ObjectType, at: number, size: number): GraphObject {
    return this.object(this.add(type, at, size));
  }

  /** The links of an object are added together, by slot, after this. */
  beginLinks(owner: number): void {
    const { cells } = this.objectRows;
    cells[owner * OBJECT_WIDTH + FIRST_LINK] = cells[owner * OBJECT_WIDTH + END_LINK] = this.linkCount;
  }

  addLink(owner: number, slot: number, follow: Follow, target: number, offset: number): number {
    const row = this.linkRows.add();
    const { cells, length } = this.linkRows;
    cells[row + SLOT] = slot;
    cells[row + FOLLOW] = this.follows.numberOf(follow);
    cells[row + TARGET] = target;
    cells[row + OFFSET] = offset;
    this.objectRows.cells[owner * OBJECT_WIDTH + END_LINK] = length;
    return length - 1;
  }

  typeOf(index: number): ObjectType {
    return this.types.items[this.objectRows.cells[index * OBJECT_WIDTH + TYPE]];
  }

  atOf(index: number): number {
    return this.objectRows.cells[index * OBJECT_WIDTH + AT];
  }

  sizeOf(index: number): number {
    return this.objectRows.cells[index * OBJECT_WIDTH + SIZE];
  }

  /** How many of its bytes are in its image: a `size` hint may cut the last ones off. */
  storedSizeOf(index: number): number {
    return Math.min(this.sizeOf(index), this.fileSizes?.get(index) ?? Infinity);
  }

  /** The room that it takes in its image. */
  fileSizeOf(index: number): number {
    return this.fileSizes?.get(index) ?? this.sizeOf(index);
  }

  firstLinkOf(index: number): number {
    return this.objectRows.cells[index * OBJECT_WIDTH + FIRST_LINK];
  }

  /** The number after that of its last link. */
  endLinkOf(index: number): number {
    return this.objectRows.cells[index * OBJECT_WIDTH + END_LINK];
  }

  /** -1 if no followed pointer is at that slot. */
  findLink(index: number, slot: number): number {
    for (let low = this.firstLinkOf(index), high = this.endLinkOf(index); low < high;) {
      const middle = (low + high) >> 1;
      const found = this.slotOf(middle);
      if (found === slot) return middle;
      if (found < slot) low = middle + 1;
      else high = middle;
    }
    return -1;
  }

  slotOf(link: number): number {
    return this.linkRows.cells[link * LINK_WIDTH + SLOT];
  }

  followOf(link: number): Follow {
    return this.follows.items[this.linkRows.cells[link * LINK_WIDTH + FOLLOW]];
  }

  targetOf(link: number): number {
    return this.linkRows.cells[link * LINK_WIDTH + TARGET];
  }

  offsetOf(link: number): number {
    return this.linkRows.cells[link * LINK_WIDTH + OFFSET];
  }

  /** Breadth first, taking each object's pointers in order: the order of objects in a pack. Marks them in `seen`. */
  reachableFrom(roots: readonly GraphObject[], seen: Uint8Array): Int32Array {
    const order = new IntRows(1);
    const visit = (index: number): void => {
      if (seen[index] === 1) return;
      seen[index] = 1;
      const row = order.add();
      order.cells[row] = index;
    };
    for (const { index } of roots) visit(index);
    for (let next = 0; next < order.length; next++) {
      const index = order.cells[next];
      for (let link = this.firstLinkOf(index); link < this.endLinkOf(index); link++) visit(this.targetOf(link));
    }
    return order.cells.subarray(0, order.length);
  }
}

export function linkAt({ links }: GraphObject, slot: number): Link | undefined {
  let [low, high] = [0, links.length - 1];
  while (low <= high) {
    const middle = (low + high) >> 1;
    const link = links[middle];
    if (link.slot === slot) return link;
    if (link.slot < slot) low = middle + 1;
    else high = middle - 1;
  }
  return undefined;
}

/** Whether it leads to its target as a whole, rather than into the middle of it. */
export function leadsToWhole({ target, follow, offset }: Link): boolean {
  return target.type === follow.object && offset === follow.inset;
}

/** The way from the target to what the pointer is at; none for the whole of it. */
export function stepsInto(link: Link): readonly Step[] {
  const { target, follow, offset } = link;
  return leadsToWhole(link) ? [] : (findSubobject(target.type, target.size, offset, follow.pointee)?.steps ?? []);
}

/** How many elements lie behind a pointer to the whole of an object. */
export function roomInWhole({ type, size }: Pick<GraphObject, 'type' | 'size'>, { pointee }: Follow): number {
  return type.shape === 'single' ? 1 : size / pointee.size;
}

/** How many elements a counted array or a string has; a string's terminator is not one. */
export function elementCount({ type, size }: GraphObject): number {
  return (size - type.plan.size) / type.element.size;
}
