/** Tells the bits that values explain from the hidden ones: padding, and what follows a NUL or a union's shown member. */
import { type Field, lengthOf, type Plan, usedLength } from '../schema/fields.js';
import { storageOf, writeField } from '../schema/integers.js';
import { copyBytes, viewOf } from '../support/byte-buffer.js';
import { type Bytes, type Leaf, stringLength, stringsEnd, walkLeaves } from './walk.js';

/** Sets, in `mask`, the bits of a scalar or pointer whose offset counts from `base`. */
function markScalar(field: Exclude<Leaf, { kind: 'run' }>, mask: Uint8Array, base: number): void {
  if (field.kind === 'scalar' && field.bits !== undefined) return writeField(field, viewOf(mask), base, -1n);
  for (let at = base + field.offset, end = at + storageOf(field).size; at < end; at++) mask[at] = 0xff;
}

/** Sets the explained bits of the fields at `base`. The mask's byte 0 stands for the byte at `origin`. */
export function markFields(
  fields: readonly Field[],
  source: Bytes,
  base: number,
  extraBytes: number,
  mask: Uint8Array,
  origin: number,
): void {
  walkLeaves(fields, source.view, base, extraBytes, (leaf, leafBase) => {
    if (leaf.kind !== 'run') return markScalar(leaf, mask, leafBase - origin);
    const at = leafBase + leaf.offset;
    let shown = usedLength(leaf, source.view, leafBase, extraBytes);
    if (leaf.form === 'string') shown = Math.min(shown, stringLength(source, at, leaf.stride, shown) + 1);
    if (leaf.form === 'strings') shown = stringsEnd(source, at, shown);
    if (storageOf(leaf.element).size === leaf.stride) mask.fill(0xff, at - origin, at - origin + shown * leaf.stride);
    else for (let i = 0; i < shown; i++) markScalar(leaf.element, mask, at - origin + i * leaf.stride);
  });
}

/** Whether the bits that a field explains depend on the values. */
function varies(field: Field): boolean {
  if (field.kind === 'union')
    return field.tagged || field.select !== undefined || field.arms[field.widest].some(varies);
  if (field.kind !== 'run' && field.kind !== 'repeat') return false;
  if (field.length === 'flexible' || field.count !== undefined) return true;
  return field.kind === 'run' ? field.form === 'string' || field.form === 'strings' : field.fields.some(varies);
}

const masks = new WeakMap<Plan, { readonly fixed: Uint8Array; readonly varying: readonly Field[] }>();

/** One mask byte for each byte of the object. */
export function explainedBits(plan: Plan, source: Bytes, at: number, size: number): Uint8Array {
  let known = masks.get(plan);
  if (known === undefined) {
    masks.set(plan, (known = { fixed: new Uint8Array(plan.size), varying: plan.fields.filter(varies) }));
    markFields(
      plan.fields.filter((field) => !varies(field)),
      source,
      at,
      0,
      known.fixed,
      at,
    );
  }
  const mask = new Uint8Array(size);
  copyBytes(known.fixed, 0, mask, 0, plan.size);
  if (known.varying.length > 0) markFields(known.varying, source, at, size - plan.size, mask, at);
  // A string's terminator is the one part of an object that comes after its last field.
  if (plan.flexible !== undefined && plan.size > plan.flexible.field.offset) mask.fill(0xff, size - plan.size);
  return mask;
}

/** The object with every explained bit cleared. */
export function hiddenBits(plan: Plan, source: Bytes, at: number, size: number): Uint8Array {
  const bits = explainedBits(plan, source, at, size);
  for (let i = 0; i < size; i++) bits[i] = source.bytes[at + i] & ~bits[i];
  return bits;
}

/** Bytes of which the bits in `mask` belong to no field. */
export interface Gap {
  readonly offset: number;
  readonly size: number;
  readonly mask: number;
}

/** The gaps that fields leave from `start` up to `end`, apart from those inside a field. */
export function gapsAround(fields: readonly Field[], start: number, end: number): Gap[] {
  const gaps: Gap[] = [];
  const shared = new Map<number, number>();
  for (const field of fields) {
    if (field.offset > start) gaps.push({ offset: start, size: field.offset - start, mask: 0xff });
    let size =
      field.kind === 'union' ? field.size : 'stride' in field ? lengthOf(field, 0) * field.stride : field.type.size;
    if (field.kind === 'scalar' && field.bits !== undefined) {
      const own = new Uint8Array((size = storageOf(field).size));
      markScalar(field, own, -field.offset);
      own.forEach((bits, i) => shared.set(field.offset + i, (shared.get(field.offset + i) ?? 0xff) & ~bits));
    }
    start = Math.max(start, field.offset + size);
  }
  if (end > start) gaps.push({ offset: start, size: end - start, mask: 0xff });
  return [...gaps, ...[...shared].flatMap(([offset, mask]) => (mask === 0 ? [] : [{ offset, size: 1, mask }]))];
}
