/** An object as the paths and values of its lines. This is the plain route: the compiled writer must agree with it. */
import { type Bytes, splitStrings, walkPaths } from '../../binary/walk.js';
import type { Field, PointerField, RunField } from '../../schema/fields.js';
import { formatRemark, formatRow, formatScalar, ROW_LENGTHS } from './format.js';

export interface LineVisitor {
  /** `remark` is a comment for the end of the line, or empty. */
  line(path: string, value: string, remark: string): void;
  pointer(path: string, field: PointerField, base: number): void;
}

function visitRun(run: RunField, source: Bytes, at: number, length: number, path: string, visitor: LineVisitor): void {
  const visitRow = (name: string, start: number, count: number): void =>
    visitor.line(
      name,
      formatRow(run, source, start, count),
      formatRemark(run.element, source.view, start, count, run.stride),
    );
  if (run.form === 'strings') {
    const strings = splitStrings(source, at, length);
    if (strings.length === 0) visitor.line(path, '[]', '');
    return strings.forEach((each, index) => visitRow(`${path}[${index}]`, each.at, each.length));
  }
  const row = ROW_LENGTHS[run.form];
  if (length <= row) return visitRow(path, at, length);
  for (let first = 0; first < length; first += row) {
    const count = Math.min(row, length - first);
    visitRow(`${path}[${first}..${first + count - 1}]`, at + first * run.stride, count);
  }
}

/** `extraBytes` is the object's size beyond that of its plan. */
export function visitLines(
  fields: readonly Field[],
  source: Bytes,
  start: number,
  extraBytes: number,
  prefix: string,
  visitor: LineVisitor,
): void {
  const { view } = source;
  walkPaths(fields, view, start, extraBytes, prefix, (field, base, path, length) => {
    if (field.kind === 'scalar') visitor.line(path, formatScalar(field, view, base), formatRemark(field, view, base));
    else if (field.kind === 'pointer') visitor.pointer(path, field, base);
    else if (field.kind === 'run') visitRun(field, source, base + field.offset, length, path, visitor);
    else if (length === 0) visitor.line(path, '[]', '');
  });
}
