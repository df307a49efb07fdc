/** What a followed pointer leads to, seen through the pointer's own type. */
import type { Link } from '../binary/graph.js';
import { type Bytes, stringLength } from '../binary/walk.js';
import type { ObjectType } from '../schema/fields.js';
import { innermost, isRecord } from '../schema/types.js';

/** Whether the object is made of numbers or characters alone: a scalar, a string, or an array of them. */
export function isPlainValue({ element }: ObjectType): boolean {
  const leaf = innermost(element);
  return leaf.kind !== 'pointer' && !isRecord(leaf);
}

/** Where the pointee is in the heap, and its length if that varies. `base` is what the pointer's offset counts from. */
export function pointeeOf({ follow, target, offset }: Link, heap: Bytes, base: number): { at: number; rest: number } {
  const { object, pointee, count } = follow;
  const at = target.at + offset;
  const room = Math.floor((target.size - offset) / pointee.size);
  if (object.shape === 'string') return { at, rest: stringLength(heap, at, pointee.size, room) };
  return { at, rest: Math.min(room, Number(count?.evaluate(heap.view, base) ?? 0)) };
}
