/** Objects and the pointers between them, with no addresses: what images, packs and text all turn into. */
import type { Follow, ObjectType } from '../schema/fields.js';
import { findSubobject } from '../schema/subobjects.js';
import type { Step } from '../schema/syntax.js';
import { ByteBuffer } from '../support/byte-buffer.js';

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
  /** Where its bytes are in the heap. A followed pointer's own bytes mean nothing. */
  readonly at: number;
  readonly size: number;
  /** Its followed pointers, by slot. */
  links: readonly Link[];
}

const NO_LINKS: readonly Link[] = [];

export class Graph {
  readonly objects: GraphObject[] = [];
  /** One, except in an image read with a type sequence. */
  readonly roots: GraphObject[] = [];
  /** Names a function pointer, where the graph came with symbols. */
  functionName: ((address: bigint) => string | undefined) | undefined;
  /** Where an object lies: its address in an image, or its offset in a pack. */
  addressOf: ((object: GraphObject) => bigint) | undefined;

  constructor(readonly heap = new ByteBuffer()) {}

  /** Makes an object of bytes that are already in the heap. The caller checks the size of the graph. */
  adopt(type: ObjectType, at: number, size: number): GraphObject {
    const object = { index: this.objects.length, type, at, size, links: NO_LINKS };
    this.objects.push(object);
    return object;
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
export function roomInWhole({ type, size }: GraphObject, { pointee }: Follow): number {
  return type.shape === 'single' ? 1 : size / pointee.size;
}

/** How many elements a counted array or a string has; a string's terminator is not one. */
export function elementCount({ type, size }: GraphObject): number {
  return (size - type.plan.size) / type.element.size;
}

/** Breadth first, taking each object's pointers in order: the order of objects in a pack. */
export function reachableFrom(roots: readonly GraphObject[], seen: Uint8Array): GraphObject[] {
  const order = [...roots];
  for (const root of roots) seen[root.index] = 1;
  for (let next = 0; next < order.length; next++) {
    for (const { target } of order[next].links) {
      if (seen[target.index] === 0) order.push(target);
      seen[target.index] = 1;
    }
  }
  return order;
}
