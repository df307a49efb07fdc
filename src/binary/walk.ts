/** Walking the fields of an object that lies in memory. */
import {
  type Field,
  lengthOf,
  type Plan,
  type PointerField,
  type RunField,
  type ScalarField,
  type UnionField,
} from '../schema/fields.js';
import { readField, readUnit } from '../schema/integers.js';
import { joinPath } from '../schema/syntax.js';
import { StructdumpError } from '../support/errors.js';
import { LIMITS } from '../support/limits.js';

export interface Bytes {
  readonly bytes: Uint8Array;
  readonly view: DataView;
}

export type Leaf = ScalarField | PointerField | RunField;

/** The member that the `select` hint calls live, if any. */
export function selectedArm({ select }: UnionField, view: DataView, base: number): number | undefined {
  return select?.arms.get(readField(select.selector, view, base));
}

/** The member that the text shows. */
export function shownArm(union: UnionField, view: DataView, base: number): number {
  if (union.tagged) return view.getUint16(base + union.offset, true);
  return selectedArm(union, view, base) ?? union.widest;
}

/**
 * `base` is what the leaf's offset counts from, and `parent` where its struct starts.
 * `live` is false inside a union member that is shown but not known to be the one in use.
 */
export type Visit = (leaf: Leaf, base: number, live: boolean, parent: number) => void;

/** Visits the leaves that the text shows. `rest` is the object's size beyond that of its plan. */
export function walkLeaves(
  fields: readonly Field[],
  view: DataView,
  base: number,
  rest: number,
  visit: Visit,
  live = true,
  parent = base,
): void {
  for (const field of fields) {
    const owner =
      (field.kind === 'pointer' || field.kind === 'repeat') && field.parent !== undefined
        ? base + field.parent
        : parent;
    if (field.kind === 'repeat') {
      const length = lengthOf(field, rest);
      for (let i = 0; i < length; i++)
        walkLeaves(field.fields, view, base + field.offset + i * field.stride, 0, visit, live, owner);
    } else if (field.kind === 'union') {
      const arm = shownArm(field, view, base);
      walkLeaves(field.arms[arm], view, base, 0, visit, live && arm === selectedArm(field, view, base), parent);
    } else visit(field, base, live, owner);
  }
}

/** The path of the shown leaf that holds the byte at `at`. */
export function pathAt(
  fields: readonly Field[],
  view: DataView,
  base: number,
  at: number,
  prefix = '',
): string | undefined {
  for (const field of fields) {
    const into = at - base - field.offset;
    if (into < 0) continue;
    let path: string | undefined;
    if (field.kind === 'union') path = pathAt(field.arms[shownArm(field, view, base)] ?? [], view, base, at, prefix);
    else if (field.kind === 'scalar' || field.kind === 'pointer')
      path = into < field.type.size ? joinPath(prefix, field.path) : undefined;
    else if (into < lengthOf(field, Infinity) * field.stride) {
      const index = Math.floor(into / field.stride);
      path = joinPath(prefix, field.path);
      if (field.kind === 'repeat')
        path = pathAt(field.fields, view, at - (into % field.stride), at, `${path}[${index}]`);
    }
    if (path !== undefined) return path;
  }
  return undefined;
}

/** How many units come before the first NUL, or `length` if there is none. */
export function stringLength({ bytes, view }: Bytes, at: number, stride: number, length: number): number {
  let count = 0;
  if (stride === 1) while (count < length && bytes[at + count] !== 0) count++;
  else while (count < length && readUnit(view, at + count * stride, stride, true) !== 0) count++;
  return count;
}

/** The size of the object at `base`, whose first `plan.size` bytes must be there to read. */
export function measure({ size, flexible }: Plan, view: DataView, base: number): number {
  if (flexible?.count === undefined) return size;
  const count = flexible.count.evaluate(view, base);
  const total = count === undefined || count < 0n ? Infinity : size + Number(count) * flexible.field.stride;
  if (total <= LIMITS.recordSize.most) return total;
  const { path } = flexible.field;
  throw new StructdumpError(
    'count-mismatch',
    `${flexible.count.text} is ${count ?? 'undefined'}, which cannot be the length of ${path}`,
    {
      place: { path },
      help: `a record holds at most ${LIMITS.recordSize.most} bytes; check the count hint, --target and --endian`,
    },
  );
}
