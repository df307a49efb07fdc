/** The lines of the text, for the views that go line by line: each with its place in the bytes, and as `--only` picks. */
import { type Link, linkAt } from '../binary/graph.js';
import { type Leaf, splitStrings, walkPaths } from '../binary/walk.js';
import type { PointerField, RepeatField, RunField } from '../schema/fields.js';
import { storageOf } from '../schema/integers.js';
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
  /** What the field's offset counts from. */
  readonly base: number;
  /** Where the line's own bytes are. */
  readonly at: number;
  readonly size: number;
  /** Set for a pointer that is followed. */
  readonly link?: Link;
}

export interface LineOptions {
  /** What each path starts with. */
  readonly prefix: string;
  readonly wanted: Wanted;
  /** For the views of bytes: how many of an array go on a line. An array behind a pointer is then not written in its place. */
  readonly bytesInRow?: number;
  /** Leaves out the lines, and the elements of a list, that do not hold the byte at this place in the source. */
  readonly holding?: number;
}

export function visitShownLines(instance: Instance, options: LineOptions, visit: (line: Line) => void): void {
  const { plan, source, size } = instance;
  const { view } = source;
  walkPaths(plan.fields, view, instance.at, size - plan.size, options.prefix, (field, base, path, length) => {
    if (field.kind === 'repeat' && length > 0) return;
    const wanted = wantedAt(options.wanted, path);
    const at = base + field.offset;
    const { holding = at } = options;
    const extent = 'stride' in field ? length * field.stride : field.type.size;
    if (wanted.length === 0 || holding < at || holding >= at + Math.max(1, extent)) return;
    if (field.kind === 'run') {
      const visitRun = field.form === 'strings' ? visitStrings : visitRows;
      visitRun(instance, field, base, length, { ...options, prefix: path, wanted }, visit);
    } else if (field.kind === 'pointer') visitPointer(instance, field, base, path, options, visit);
    else if (field.kind === 'repeat') visit({ path, value: '[]', remark: '', field, base, at, size: 0 });
    else {
      const [value, remark] = [formatScalar(field, view, base), formatRemark(field, view, base)];
      visit({ path, value, remark, field, base, at, size: storageOf(field).size });
    }
  });
}

function visitRows(
  { source }: Instance,
  run: RunField,
  base: number,
  length: number,
  { prefix, wanted, bytesInRow, holding }: LineOptions,
  visit: (line: Line) => void,
): void {
  const { form, stride, element } = run;
  const start = base + run.offset;
  const isText = form === 'string' || form === 'chars';
  const perRow = isText || bytesInRow === undefined ? ROW_LENGTHS[form] : Math.ceil(bytesInRow / stride);
  const row = (path: string, first: number, count: number, isElement = false): void => {
    const at = start + first * stride;
    const value = isElement ? formatScalar(element, source.view, at) : formatRow(run, source, at, count);
    const remark = formatRemark(element, source.view, at, count, stride);
    visit({ path, value, remark, field: run, base, at, size: count * stride });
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

/** The last string has the rest of the array with it, as any string has. */
function visitStrings(
  { source }: Instance,
  run: RunField,
  base: number,
  size: number,
  { prefix, wanted }: LineOptions,
  visit: (line: Line) => void,
): void {
  const start = base + run.offset;
  const strings = splitStrings(source, start, size);
  if (strings.length === 0) visit({ path: prefix, value: '[]', remark: '', field: run, base, at: start, size });
  strings.forEach(({ at, length }, index) => {
    if (wantedAt(wanted, `[${index}]`).length === 0) return;
    const [value, end] = [formatRow(run, source, at, length), strings[index + 1]?.at ?? start + size];
    visit({ path: `${prefix}[${index}]`, value, remark: '', field: run, base, at, size: end - at });
  });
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
  if (block !== undefined) return visitShownLines(block, { ...options, prefix: path }, visit);
  const value =
    linked && !isBlock ? linked.names.pointerValue(linked.owner, field, base) : formatAddress(field, source.view, base);
  const link = linked && linkAt(linked.owner, at - linked.owner.at);
  visit({ path, value, remark: '', field, base, at, size: field.type.size, link });
}
