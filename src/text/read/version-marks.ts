/**
 * A record that is migrated to a new version of its type must say so. This gives it the magic and version numbers that
 * the type's `expect` hints ask for, and those that its `when` hint compares its members with.
 */
import type { Bytes } from '../../binary/walk.js';
import { walkPaths } from '../../binary/walk.js';
import { stringOperand } from '../../schema/evaluate.js';
import type { Expression } from '../../schema/expression.js';
import type { ObjectType, ScalarField } from '../../schema/fields.js';
import { readField, writeField } from '../../schema/integers.js';
import { integerField } from '../../schema/operands.js';
import type { Schema } from '../../schema/schema.js';
import { isRecord, type RecordType } from '../../schema/types.js';
import type { Warn } from '../../support/errors.js';
import { scalarValue } from '../values/interpret.js';

/** The `member == number` terms that must all hold for the expression to. */
function equalities(expression: Expression | undefined, type: RecordType, little: boolean): [ScalarField, bigint][] {
  if (expression?.kind !== 'binary') return [];
  const { operator, left, right } = expression;
  if (operator === '&&') return [left, right].flatMap((side) => equalities(side, type, little));
  if (operator !== '==' || left.kind !== 'member' || right.kind !== 'number' || left.latest !== undefined) return [];
  return left.path.every((step) => typeof step === 'string')
    ? [[integerField({ type, offset: 0, little }, left.path), right.value]]
    : [];
}

/** The bits that an expression reads as this number. */
function storedFor(field: ScalarField, magnitude: bigint): bigint {
  if (field.style.decode === undefined) return magnitude;
  const node = { kind: 'integer', magnitude, negative: false, start: 0, end: 0 } as const;
  return scalarValue(field, node, { path: field.path, line: '', rounded: () => undefined });
}

export class VersionMarks {
  private readonly told = new Set<string>();

  constructor(
    private readonly schema: Schema,
    private readonly warn: Warn,
  ) {}

  stamp({ plan, element, label }: ObjectType, { bytes, view }: Bytes, at: number, size: number): void {
    walkPaths(plan.checked, view, at, size - plan.size, '', (field, base, path) => {
      if (!('expect' in field) || field.expect?.holds(view, base) !== false) return;
      const { value } = field.expect;
      const start = base + field.offset;
      if (field.kind === 'scalar' && value.kind === 'number')
        writeField(field, view, base, storedFor(field, value.value));
      else if (field.kind === 'run' && value.kind === 'string') {
        bytes.fill(field.pad ?? 0, start, start + Number(field.length));
        bytes.set(Buffer.from(stringOperand(value.parts), 'latin1'), start);
      }
      this.tell(`${label}.${path}`, 'expect');
    });
    if (!isRecord(element)) return;
    for (const [field, value] of equalities(element.hints?.when, element, this.schema.target.endian === 'little')) {
      if (readField(field, view, at) === storedFor(field, value)) continue;
      writeField(field, view, at, storedFor(field, value));
      this.tell(`${label}.${field.path}`, 'when');
    }
  }

  private tell(name: string, hint: string): void {
    if (!this.told.has(name)) this.warn({ message: `${name} was given the value that its ${hint}= hint asks for` });
    this.told.add(name);
  }
}
