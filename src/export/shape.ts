/** A plan as a tree again, for the forms that nest: JSON and JavaScript values. It holds what the text shows. */
import type { Field, ObjectType, Plan, PointerField, RepeatField } from '../schema/fields.js';
import type { RunField, ScalarField, UnionField } from '../schema/fields.js';
import { isStruct, sectionPrefix } from '../text/format.js';

export interface RepeatShape extends RepeatField {
  readonly element: Shape;
}

export interface ObjectShape {
  readonly kind: 'object';
  readonly entries: readonly Entry[];
  /** Every name that the entries give, those in each member of a union included. */
  readonly members: ReadonlyMap<string, Shape>;
}

export interface PointerShape extends PointerField {
  /** Set where `--only` wants part of what it leads to. */
  readonly pointee?: Shape;
}

export type ArrayShape = RunField | RepeatShape;

export type Shape = ScalarField | PointerShape | ArrayShape | ObjectShape;

export interface MemberEntry {
  readonly kind: 'member';
  readonly name: string;
  readonly shape: Shape;
}

/** Where `--only` picks elements by index, their array becomes an object with the indexes as its names. */
export interface ElementEntry extends Omit<MemberEntry, 'kind'> {
  readonly kind: 'element';
  readonly array: ArrayShape;
  readonly index: number;
}

/** The members of a union are named directly in the object that holds it, so an anonymous one adds no level. */
export interface UnionEntry {
  readonly kind: 'union';
  readonly union: UnionField;
  readonly arms: readonly (readonly Entry[])[];
}

export type Entry = MemberEntry | ElementEntry | UnionEntry;

const shapes = new WeakMap<Plan, Shape>();

export function shapeOf(plan: Plan): Shape {
  const shape = shapes.get(plan) ?? nest(plan.fields, 0);
  shapes.set(plan, shape);
  return shape;
}

/** As the text has it: what is not a struct is held by one member. */
export function sectionShapeOf(type: ObjectType): ObjectShape {
  const shape = shapeOf(type.plan);
  if (isStruct(type) && shape.kind === 'object') return shape;
  return objectOf([{ kind: 'member', name: sectionPrefix(type), shape }]);
}

export function objectOf(entries: readonly Entry[]): ObjectShape {
  return { kind: 'object', entries, members: new Map(membersIn(entries).map(({ name, shape }) => [name, shape])) };
}

export function membersIn(entries: readonly Entry[]): (MemberEntry | ElementEntry)[] {
  return entries.flatMap((entry) => (entry.kind === 'union' ? membersIn(entry.arms.flat()) : entry));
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
  return objectOf(entriesOf(fields, depth));
}

function entriesOf(fields: readonly Field[], depth: number): Entry[] {
  const entries: Entry[] = [];
  for (let start = 0, end = 1; start < fields.length; start = end++) {
    const field = fields[start];
    const name = stepOf(field, depth);
    if (name !== undefined) {
      while (end < fields.length && stepOf(fields[end], depth) === name) end++;
      entries.push({ kind: 'member', name, shape: nest(fields.slice(start, end), depth + 1) });
    } else if (field.kind === 'union') {
      entries.push({ kind: 'union', union: field, arms: field.arms.map((arm) => entriesOf(arm, depth)) });
    }
  }
  return entries;
}

/** Whether it is written as one value: a scalar, a string or bytes. */
export function isOneValue(shape: Shape): shape is ScalarField | (RunField & { form: 'string' | 'chars' | 'bytes' }) {
  return shape.kind === 'scalar' || (shape.kind === 'run' && shape.form !== 'list' && shape.form !== 'strings');
}
