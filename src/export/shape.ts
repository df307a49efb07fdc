/** A plan as a tree again, for the forms that nest: JSON and JavaScript values. It holds what the text shows. */
import type { Field, Plan, PointerField, RepeatField, RunField, ScalarField, UnionField } from '../schema/fields.js';

export interface RepeatShape extends Omit<RepeatField, 'fields'> {
  readonly element: Shape;
}

export interface ObjectShape {
  readonly kind: 'object';
  readonly entries: readonly Entry[];
  /** Every name that the entries give, those in each member of a union included. */
  readonly members: ReadonlyMap<string, Shape>;
}

export type Shape = ScalarField | PointerField | RunField | RepeatShape | ObjectShape;

export interface MemberEntry {
  readonly name: string;
  readonly shape: Shape;
}

/** The members of a union are named directly in the object that holds it, so an anonymous one adds no level. */
export interface UnionEntry {
  readonly union: UnionField;
  readonly arms: readonly (readonly Entry[])[];
}

export type Entry = MemberEntry | UnionEntry;

const shapes = new WeakMap<Plan, Shape>();

export function shapeOf(plan: Plan): Shape {
  const shape = shapes.get(plan) ?? nest(plan.fields, 0);
  shapes.set(plan, shape);
  return shape;
}

export function membersIn(entries: readonly Entry[]): MemberEntry[] {
  return entries.flatMap((entry) => ('union' in entry ? membersIn(entry.arms.flat()) : entry));
}

function stepOf({ path }: Field, depth: number): string | undefined {
  return path === '' ? undefined : path.split('.')[depth];
}

/** The paths of the fields agree in their first `depth` steps. */
function nest(fields: readonly Field[], depth: number): Shape {
  const [first] = fields;
  if (first !== undefined && first.kind !== 'union' && stepOf(first, depth) === undefined) {
    return first.kind === 'repeat' ? { ...first, element: nest(first.fields, 0) } : first;
  }
  const entries = entriesOf(fields, depth);
  return { kind: 'object', entries, members: new Map(membersIn(entries).map(({ name, shape }) => [name, shape])) };
}

function entriesOf(fields: readonly Field[], depth: number): Entry[] {
  const entries: Entry[] = [];
  for (let start = 0, end = 1; start < fields.length; start = end++) {
    const field = fields[start];
    const name = stepOf(field, depth);
    if (name !== undefined) {
      while (end < fields.length && stepOf(fields[end], depth) === name) end++;
      entries.push({ name, shape: nest(fields.slice(start, end), depth + 1) });
    } else if (field.kind === 'union') {
      entries.push({ union: field, arms: field.arms.map((arm) => entriesOf(arm, depth)) });
    }
  }
  return entries;
}

/** How many elements an array has, where the one whose length varies has `rest`. */
export function countOf({ length }: RunField | RepeatShape, rest: number): number {
  return length === 'flexible' ? rest : length;
}

/** How many elements the field of varying length has, in an object of this size. */
export function restOf({ flexible, size }: Plan, objectSize: number): number {
  return flexible === undefined ? 0 : (objectSize - size) / flexible.field.stride;
}
