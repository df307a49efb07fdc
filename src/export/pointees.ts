/** What a followed pointer leads to, seen through the pointer's own type. */
import { type GraphObject, type Link, linkAt } from '../binary/graph.js';
import { type Bytes, lengthUntil, pathAt, stringLength } from '../binary/walk.js';
import type { ObjectType, PointerField } from '../schema/fields.js';
import { innermost, isRecord } from '../schema/types.js';
import type { GraphNames } from '../text/graph/graph-names.js';
import type { Instance } from './view.js';

/** Whether the object is made of numbers or characters alone: a scalar, a string, or an array of them. */
export function isPlainValue({ element }: ObjectType): boolean {
  const leaf = innermost(element);
  return leaf.kind !== 'pointer' && !isRecord(leaf);
}

/** Where the pointee is in the heap. `base` is what the pointer's offset counts from. */
export function pointeeOf({ follow, target, offset }: Link, heap: Bytes, base: number): { at: number; size: number } {
  const { object, pointee, count, until, plan, inset } = follow;
  const at = target.at + offset - inset;
  if (target.type === object && at === target.at && object.shape === 'single') return { at, size: target.size };
  const room = Math.floor((target.size - offset) / pointee.size);
  let length = Number(count?.evaluate(heap.view, base) ?? 0);
  if (object.shape === 'string') length = stringLength(heap, at, pointee.size, room);
  else if (until !== undefined) length = lengthUntil(until, heap.view, at, pointee.size, target.at + target.size);
  return { at, size: plan.size + Math.min(length, room) * pointee.size };
}

/** Undefined where the pointer is not followed. */
export function behind(
  from: Pick<Instance, 'source' | 'linked'>,
  field: PointerField,
  base: number,
): Instance | undefined {
  const { source, linked } = from;
  const link = linked && linkAt(linked.owner, base + field.offset - linked.owner.at);
  if (linked === undefined || link === undefined) return undefined;
  const { plan } = link.follow;
  return { plan, source, ...pointeeOf(link, source, base), linked: { names: linked.names, owner: link.target } };
}

/** Visits the followed pointers of an object, and of all that the text writes in their place, with their paths. */
export function visitLinks(
  names: GraphNames,
  owner: GraphObject,
  prefix: string,
  visit: (link: Link, path: string) => void,
): void {
  const { type, at, links } = owner;
  for (const link of links) {
    const path = pathAt(type.plan.pointers, names.graph.heap.view, at, at + link.slot, prefix) ?? prefix;
    visit(link, path);
    if (names.isInline(link.target)) visitLinks(names, link.target, path, visit);
  }
}
