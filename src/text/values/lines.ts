/** An object as the paths and values of its lines. This is the plain route: the compiled writer must agree with it. */
import { type Bytes, shownArm } from '../../binary/walk.js';
import { type Field, lengthOf, type PointerField, type RunField } from '../../schema/fields.js';
import { joinPath } from '../../schema/syntax.js';
import { formatRemark, formatRow, formatScalar, ROW_LENGTHS } from './format.js';

export interface LineVisitor {
  /** `remark` is a comment for the end of the line, or empty. */
  line(path: string, value: string, remark: string): void;
  pointer(path: string, field: PointerField, base: number): void;
}

function visitRun(run: RunField, source: Bytes, at: number, length: number, path: string, visitor: LineVisitor): void {
  const row = ROW_LENGTHS[run.form];
  if (length <= row) return visitor.line(path, formatRow(run, source, at, length), '');
  for (let first = 0; first < length; first += row) {
    const count = Math.min(row, length - first);
    visitor.line(`${path}[${first}..${first + count - 1}]`, formatRow(run, source, at + first * run.stride, count), '');
  }
}

/** `rest` is the object's size beyond that of its plan. */
export function visitLines(
  fields: readonly Field[],
  source: Bytes,
  base: number,
  rest: number,
  prefix: string,
  visitor: LineVisitor,
): void {
  const { view } = source;
  for (const field of fields) {
    const path = joinPath(prefix, field.path);
    const at = base + field.offset;
    if (field.kind === 'scalar') visitor.line(path, formatScalar(field, view, base), formatRemark(field, view, base));
    else if (field.kind === 'pointer') visitor.pointer(path, field, base);
    else if (field.kind === 'run') visitRun(field, source, at, lengthOf(field, rest), path, visitor);
    else if (field.kind === 'union')
      visitLines(field.arms[shownArm(field, view, base)], source, base, 0, prefix, visitor);
    else {
      const length = lengthOf(field, rest);
      if (length === 0) visitor.line(path, '[]', '');
      for (let i = 0; i < length; i++)
        visitLines(field.fields, source, at + i * field.stride, 0, `${path}[${i}]`, visitor);
    }
  }
}
