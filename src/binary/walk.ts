/** Walking the fields of an object that lies in memory. */
import {
  type Field,
  type Plan,
  type PointerField,
  type RunField,
  type ScalarField,
  type UnionField,
  type RepeatField,
  type Sentinel,
  usedLength,
} from '../schema/fields.js';
import { readUnit } from '../schema/integers.js';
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
  return select?.armAt(view, base);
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

/** Gets each leaf, and each repeat before its elements. `length` is how many elements of an array are in use. */
export type VisitPath = (field: Leaf | RepeatField, base: number, path: string, length: number) => void;

/** The one walk over the values of an object. It spells paths only for a visitor that takes them. */
class Walk {
  constructor(
    private readonly view: DataView,
    private readonly visit: Visit | undefined,
    private readonly visitPath?: VisitPath,
  ) {}

  fields(
    fields: readonly Field[],
    base: number,
    extraBytes: number,
    live: boolean,
    parent: number,
    prefix: string,
  ): void {
    const { view, visitPath } = this;
    for (const field of fields) {
      if (field.kind === 'union') {
        const arm = shownArm(field, view, base);
        this.fields(field.arms[arm], base, 0, live && arm === selectedArm(field, view, base), parent, prefix);
        continue;
      }
      const owner =
        (field.kind === 'pointer' || field.kind === 'repeat') && field.parent !== undefined
          ? base + field.parent
          : parent;
      const length =
        field.kind === 'repeat' || (field.kind === 'run' && visitPath) ? usedLength(field, view, base, extraBytes) : 0;
      const path = visitPath ? joinPath(prefix, field.path) : '';
      visitPath?.(field, base, path, length);
      if (field.kind !== 'repeat') this.visit?.(field, base, live, owner);
      else
        for (let i = 0; i < length && field.fields.length > 0; i++)
          this.fields(
            field.fields,
            base + field.offset + i * field.stride,
            0,
            live,
            owner,
            visitPath ? `${path}[${i}]` : '',
          );
    }
  }
}

/** Visits the leaves that the text shows. `extraBytes` is the object's size beyond that of its plan. */
export function walkLeaves(
  fields: readonly Field[],
  view: DataView,
  base: number,
  extraBytes: number,
  visit: Visit,
): void {
  new Walk(view, visit).fields(fields, base, extraBytes, true, base, '');
}

/** The same walk, with the path of each field after `prefix`. */
export function walkPaths(
  fields: readonly Field[],
  view: DataView,
  base: number,
  extraBytes: number,
  prefix: string,
  visit: VisitPath,
): void {
  new Walk(view, undefined, visit).fields(fields, base, extraBytes, true, base, prefix);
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
    else if (into < usedLength(field, view, base, Infinity) * field.stride) {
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

/** How many of the `length` elements of a run at `at` are its value: not a string's NUL, and not its padding. */
export function shownLength({ form, stride, pad }: RunField, source: Bytes, at: number, length: number): number {
  if (form === 'string') return stringLength(source, at, stride, length);
  if (pad !== undefined) while (length > 0 && source.bytes[at + length - 1] === pad) length--;
  return length;
}

/** The strings of a run of `length` bytes that holds one after another, up to an empty one. */
export function splitStrings(source: Bytes, at: number, length: number): { at: number; length: number }[] {
  const strings = [];
  for (const end = at + length; at < end && source.bytes[at] !== 0; at += strings[strings.length - 1].length + 1)
    strings.push({ at, length: stringLength(source, at, 1, end - at) });
  return strings;
}

/** How many bytes those strings take, with their NULs and the empty one that ends them. */
export function stringsEnd(source: Bytes, at: number, length: number): number {
  return Math.min(
    length,
    splitStrings(source, at, length).reduce((sum, each) => sum + each.length + 1, 1),
  );
}

/** How many elements there are from `at` up to and with the one that ends them; Infinity if none before `end` does. */
export function lengthUntil(until: Sentinel, view: DataView, at: number, stride: number, end: number): number {
  for (let length = 1; at + stride <= end; at += stride, length++) if (until.holds(view, at)) return length;
  return Infinity;
}

/**
 * The size of the object at `base`, whose first `plan.size` bytes must be there to read. It is Infinity if an array
 * that has a sentinel does not end before `end`. Only the framer knows a size that takes more than the object's bytes.
 */
export function measure({ size, flexible }: Plan, view: DataView, base: number, end = view.byteLength): number {
  if (flexible?.until !== undefined)
    return size + flexible.field.stride * lengthUntil(flexible.until, view, base + size, flexible.field.stride, end);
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
