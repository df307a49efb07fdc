/** The lines of the text, for the views that go line by line: each with its place in the bytes, and as `--only` picks. */
import { type Link, linkAt } from '../binary/graph.js';
import { type Leaf, shownArm } from '../binary/walk.js';
import { type Field, lengthOf, type PointerField, type RepeatField, type RunField } from '../schema/fields.js';
import { storageOf } from '../schema/integers.js';
import { joinPath } from '../schema/syntax.js';
import { formatAddress, formatRemark, formatRow, formatScalar, ROW_LENGTHS } from '../text/values/format.js';
import { behind } from './pointees.js';
import { type Wanted, wantedAt, wantedSlices, wantsAll } from './select/only.js';
import type { Instance } from './view.js';

export interface Line {
  readonly path: string;
  readonly value: string;
  /** A comment for the end of the line, or empty. */
  readonly remark: string;
  readonly field: Leaf | RepeatField;
  readonly at: number;
  readonly size: number;
  /** Set for a pointer that is followed. */
  readonly link?: Link;
}

export interface LineOptions {
  /** What each path starts with. */
  readonly prefix: string;
  readonly wanted: Wanted;
  /** By default, as in the text: arrays that pointers lead to are written in their place, and rows have their usual length. */
  readonly bytesInRow?: number;
  /** Leaves out the lines, and the elements of a list, that do not hold the byte at this place in the source. */
  readonly holding?: number;
}

function walk(
  fields: readonly Field[],
  view: DataView,
  base: number,
  extraBytes: number,
  prefix: string,
  visit: (leaf: Leaf | RepeatField, base: number, path: string, length: number) => void,
): void {
  for (const field of fields) {
    const path = joinPath(prefix, field.path);
    if (field.kind === 'union') walk(field.arms[shownArm(field, view, base)], view, base, 0, prefix, visit);
    else if (field.kind !== 'repeat') visit(field, base, path, field.kind === 'run' ? lengthOf(field, extraBytes) : 1);
    else {
      const length = lengthOf(field, extraBytes);
      if (length === 0) visit(field, base, path, 0);
      for (let i = 0; i < length; i++)
        walk(field.fields, view, base + field.offset + i * field.stride, 0, `${path}[${i}]`, visit);
    }
  }
}

export function visitLines(instance: Instance, options: LineOptions, visit: (line: Line) => void): void {
  const { plan, source, size } = instance;
  const { view } = source;
  walk(plan.fields, view, instance.at, size - plan.size, options.prefix, (field, base, path, length) => {
    const wanted = wantedAt(options.wanted, path);
    const at = base + field.offset;
    const { holding = at } = options;
    const extent = 'stride' in field ? length * field.stride : field.type.size;
    if (wanted.length === 0 || holding < at || holding >= at + Math.max(1, extent)) return;
    if (field.kind === 'run') visitRows(instance, field, at, length, { ...options, prefix: path, wanted }, visit);
    else if (field.kind === 'pointer') visitPointer(instance, field, base, path, options, visit);
    else if (field.kind === 'repeat') visit({ path, value: '[]', remark: '', field, at, size: 0 });
    else {
      const [value, remark] = [formatScalar(field, view, base), formatRemark(field, view, base)];
      visit({ path, value, remark, field, at, size: storageOf(field).size });
    }
  });
}

function visitRows(
  { source }: Instance,
  run: RunField,
  start: number,
  length: number,
  { prefix, wanted, bytesInRow, holding }: LineOptions,
  visit: (line: Line) => void,
): void {
  const { form, stride, element } = run;
  const isText = form === 'string' || form === 'chars';
  const perRow = isText || bytesInRow === undefined ? ROW_LENGTHS[form] : Math.ceil(bytesInRow / stride);
  const row = (path: string, first: number, count: number, isElement = false): void => {
    const at = start + first * stride;
    const value = isElement ? formatScalar(element, source.view, at) : formatRow(run, source, at, count);
    visit({ path, value, remark: '', field: run, at, size: count * stride });
  };
  if (holding !== undefined && !isText && length > 0) {
    const index = Math.floor((holding - start) / stride);
    return row(`${prefix}[${index}]`, index, 1, true);
  }
  if (wantsAll(wanted) && length <= perRow) return row(prefix, 0, length);
  // The text ends a long array with `a[8..8] = [1]`; elsewhere a lone element is plainer as `a[8] = 1`.
  const isAsText = wantsAll(wanted) && bytesInRow === undefined;
  for (const slice of wantedSlices(wanted, length)) {
    for (let first = slice.first; first <= slice.last; first += perRow) {
      const last = Math.min(first + perRow - 1, slice.last);
      if (first === last && !isAsText) row(`${prefix}[${first}]`, first, 1, true);
      else row(`${prefix}[${first}..${last}]`, first, last - first + 1);
    }
  }
}

function visitPointer(
  instance: Instance,
  field: PointerField,
  base: number,
  path: string,
  options: LineOptions,
  visit: (line: Line) => void,
): void {
  const { source, linked } = instance;
  const at = base + field.offset;
  const isBlock = linked?.names.blockAt(linked.owner, field, base) !== undefined;
  const block = isBlock && options.bytesInRow === undefined ? behind(instance, field, base) : undefined;
  if (block !== undefined) return visitLines(block, { ...options, prefix: path }, visit);
  const value =
    linked && !isBlock ? linked.names.pointerValue(linked.owner, field, base) : formatAddress(field, source.view, base);
  const link = linked && linkAt(linked.owner, at - linked.owner.at);
  visit({ path, value, remark: '', field, at, size: field.type.size, link });
}
