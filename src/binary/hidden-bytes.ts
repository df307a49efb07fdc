/** Tells the bits that values explain from the hidden ones: padding, and what follows a NUL or a union's shown member. */
import { type Field, lengthOf, type Plan } from '../schema/fields.js';
import { storageOf, writeField } from '../schema/integers.js';
import { viewOf } from '../support/byte-buffer.js';
import { type Bytes, type Leaf, stringLength, walkLeaves } from './walk.js';

/** Sets, in `mask`, the bits of a scalar or pointer whose offset counts from `base`. */
export function markScalar(field: Exclude<Leaf, { kind: 'run' }>, mask: Uint8Array, base: number): void {
  if (field.kind === 'scalar' && field.bits !== undefined) return writeField(field, viewOf(mask), base, -1n);
  for (let at = base + field.offset, end = at + storageOf(field).size; at < end; at++) mask[at] = 0xff;
}

/** Sets the explained bits of the fields at `base`. The mask's byte 0 stands for the byte at `origin`. */
export function markFields(
  fields: readonly Field[],
  source: Bytes,
  base: number,
  rest: number,
  mask: Uint8Array,
  origin: number,
): void {
  walkLeaves(fields, source.view, base, rest, (leaf, leafBase) => {
    if (leaf.kind !== 'run') return markScalar(leaf, mask, leafBase - origin);
    const at = leafBase + leaf.offset;
    const length = lengthOf(leaf, rest);
    const shown = leaf.form === 'string' ? Math.min(length, stringLength(source, at, leaf.stride, length) + 1) : length;
    if (storageOf(leaf.element).size === leaf.stride) mask.fill(0xff, at - origin, at - origin + shown * leaf.stride);
    else for (let i = 0; i < shown; i++) markScalar(leaf.element, mask, at - origin + i * leaf.stride);
  });
}

/** One mask byte for each byte of the object. */
export function explainedBits(plan: Plan, source: Bytes, at: number, size: number): Uint8Array {
  const mask = new Uint8Array(size);
  markFields(plan.fields, source, at, size - plan.size, mask, at);
  // A string's terminator is the one part of an object that comes after its last field.
  if (plan.rest !== undefined && plan.size > plan.rest.field.offset) mask.fill(0xff, size - plan.size);
  return mask;
}

/** The object with every explained bit cleared. */
export function hiddenBits(plan: Plan, source: Bytes, at: number, size: number): Uint8Array {
  const bits = explainedBits(plan, source, at, size);
  for (let i = 0; i < size; i++) bits[i] = source.bytes[at + i] & ~bits[i];
  return bits;
}
