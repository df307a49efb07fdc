/** Pointers into the middle of an object: from a byte offset to a path, and back. */
import type { ObjectType } from './fields.js';
import { namedMembers } from './members.js';
import type { Step } from './syntax.js';
import { arrayOf, isRecord, type Type } from './types.js';

export interface Subobject {
  readonly steps: readonly Step[];
  readonly type: Type;
  readonly offset: number;
  /** How many elements its array has from here on; 1 if it is in no array. */
  readonly room: number;
}

/** Whether a pointer to `b` may point at an `a`. Integers of one size are alike, as `char` and `uint8_t` are in C. */
export function sameType(a: Type | string, b: Type | string): boolean {
  if (typeof a === 'string' || typeof b === 'string') return a === b;
  if (a.kind === 'int' && b.kind === 'int') return a.size === b.size && a.portableSize === b.portableSize;
  if (a.kind === 'float' && b.kind === 'float') return a.format === b.format && a.portableFormat === b.portableFormat;
  if (a.kind === 'pointer' && b.kind === 'pointer') return a.size === b.size && sameType(a.target, b.target);
  if (a.kind === 'array' && b.kind === 'array') return a.length === b.length && sameType(a.element, b.element);
  return isRecord(a) && isRecord(b) ? (a.like ?? a) === (b.like ?? b) : a === b;
}

function wholeOf({ shape, element }: ObjectType, size: number): Subobject {
  return { steps: [], type: shape === 'single' ? element : arrayOf(element, size / element.size), offset: 0, room: 1 };
}

function stepInto(outer: Subobject, step: Step, size: number): Subobject | undefined {
  const { type } = outer;
  const steps = [...outer.steps, step];
  if (typeof step === 'string') {
    const found = isRecord(type) ? namedMembers(type).get(step) : undefined;
    if (found === undefined || found.member.bits !== undefined) return undefined;
    return { steps, type: found.member.type, offset: outer.offset + found.offset, room: 1 };
  }
  if (typeof step !== 'number' || type.kind !== 'array' || type.element.size === 0) return undefined;
  const length = type.length ?? Math.floor((size - outer.offset) / type.element.size);
  return step < length
    ? { steps, type: type.element, offset: outer.offset + step * type.element.size, room: length - step }
    : undefined;
}

/** Follows a path in an object of `size` bytes. */
export function subobjectAt(object: ObjectType, size: number, steps: readonly Step[]): Subobject | undefined {
  return steps.reduce<Subobject | undefined>(
    (outer, step) => outer && stepInto(outer, step, size),
    wholeOf(object, size),
  );
}

/** The outermost `wanted` that starts at `offset`. Where members of a union overlap, the one with the most room. */
export function findSubobject(object: ObjectType, size: number, offset: number, wanted: Type): Subobject | undefined {
  const search = (outer: Subobject | undefined): Subobject | undefined => {
    if (outer === undefined || outer.offset > offset) return undefined;
    const { type } = outer;
    if (outer.offset === offset && sameType(type, wanted)) return outer;
    if (type.kind === 'array')
      return search(stepInto(outer, Math.floor((offset - outer.offset) / type.element.size), size));
    if (!isRecord(type)) return undefined;
    let best: Subobject | undefined;
    for (const [name, { member, offset: start }] of namedMembers(type)) {
      const isFlexible = member.type.size === 0 || (isRecord(member.type) && object.plan.flexible !== undefined);
      if (outer.offset + start > offset || (!isFlexible && outer.offset + start + member.type.size <= offset)) continue;
      const found = search(stepInto(outer, name, size));
      if (found !== undefined && found.room > (best?.room ?? 0)) best = found;
    }
    return best;
  };
  return search(wholeOf(object, size));
}
