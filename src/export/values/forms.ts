/** The JavaScript forms that decoding and encoding agree on; see docs/library.md. */
import type { ObjectType } from '../../schema/fields.js';
import type { Step } from '../../schema/syntax.js';
import { sectionShapeOf, type Shape, shapeOf } from '../shape.js';

export type Holder = Record<string | number, unknown>;

/** The keys of a pointer into an object. No C name has an `@`. */
export const [IN, PATH] = ['@in', '@path'];

/** The keys of a pointer that has bits outside its `mask`. */
export const [TO, TAG] = ['@to', '@tag'];

/** A lone scalar or pointer has no identity, so it is held in `{ value }` for pointers to share. */
export function objectShapeOf(type: ObjectType): Shape {
  const shape = shapeOf(type.plan);
  return shape.kind === 'scalar' || shape.kind === 'pointer' ? sectionShapeOf(type) : shape;
}

export function isObject(value: unknown): value is Holder {
  return typeof value === 'object' && value !== null;
}

/** What an object inherits, such as `constructor`, is no member of it. */
export function memberOf(holder: unknown, key: Step): unknown {
  return isObject(holder) && typeof key !== 'object' && Object.hasOwn(holder, key) ? holder[key] : undefined;
}

export function setMember(holder: Holder, key: string | number, value: unknown): void {
  if (key !== '__proto__') holder[key] = value;
  else Object.defineProperty(holder, key, { value, enumerable: true, writable: true, configurable: true });
}
