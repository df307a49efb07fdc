/** What one type of the sequence says about its records: when it is chosen, and how many bytes it takes. */
import type { Expression, MemberOperand } from '../../schema/expression.js';
import type { Field, ObjectType, Plan } from '../../schema/fields.js';
import { usedLength } from '../../schema/fields.js';
import { storageOf } from '../../schema/integers.js';
import { namedMembers } from '../../schema/members.js';
import { objectTypesOf } from '../../schema/object-types.js';
import { isPortable, type Schema } from '../../schema/schema.js';
import type { Choice } from '../../schema/sequence.js';
import type { RecordType } from '../../schema/types.js';
import { type Bytes, shownArm, stringLength, stringsEnd } from '../walk.js';
import type { Formula, Formulas, Latest } from './formulas.js';

/** `member == value` for each `expect` hint in the struct, and in the structs that it holds. */
function expectations(record: RecordType, prefix: readonly string[]): Expression[] {
  return [...namedMembers(record)].flatMap(([name, { member }]): Expression[] => {
    const path = [...prefix, name] as unknown as MemberOperand['path'];
    if (member.type.kind === 'struct') return expectations(member.type, [...prefix, name]);
    const right = member.hints?.expect;
    return right === undefined ? [] : [{ kind: 'binary', operator: '==', left: { kind: 'member', path }, right }];
  });
}

export class Rule {
  readonly type: ObjectType;
  readonly plan: Plan;
  readonly record: RecordType;
  /** All must hold for a record to be of this type. */
  readonly conditions: readonly Formula[];
  /** The bytes that a record takes in the file. A pack has none: each of its objects says its own size. */
  readonly size: Formula | undefined;
  /** The length of the flexible array, where the record alone does not give it. */
  readonly length: Formula | 'all' | undefined;
  readonly align: number;
  readonly erased: number | undefined;
  /** The size of every record in the file, with its padding; undefined where it varies. */
  readonly slotSize: number | undefined;
  /** The part that every record has: where the size varies, all before a last array or union. */
  readonly fixedSize: number;
  /** Whether each record is just the bytes of its plan, so that many can be taken at once. */
  readonly isUniform: boolean;
  /** A record with a size of its own must reach this far. */
  readonly extent: Extent;
  /** Set where a formula reads the latest record of this type. */
  latest: Latest | undefined;

  /** Outside a choice, an `expect` hint that fails is only a warning. */
  constructor(schema: Schema, { type: record, length }: Choice, isInChoice: boolean, formulas: Formulas) {
    const { size, when, align = 1, erased } = record.hints ?? {};
    const compile = (expression: Expression): Formula => formulas.compile(expression, record);
    this.record = record;
    this.type = objectTypesOf(schema).root(record);
    this.plan = this.type.plan;
    this.conditions = [...(isInChoice ? expectations(record, []) : []), ...(when ? [when] : [])].map(compile);
    this.size = size && !isPortable(schema) ? compile(size) : undefined;
    const given = length ?? this.plan.flexible?.framedCount;
    this.length = typeof given === 'object' ? compile(given) : given;
    this.align = isPortable(schema) ? 1 : align;
    this.erased = erased;
    this.extent = extentOf(size ? this.plan.fields : []);
    const fixed = size
      ? size.kind === 'number'
        ? Number(size.value)
        : undefined
      : this.plan.flexible
        ? undefined
        : this.plan.size;
    this.slotSize = fixed ? Math.ceil(fixed / this.align) * this.align : undefined;
    const last = this.plan.fields.at(-1);
    const hasBody = size !== undefined && fixed === undefined && last?.kind !== 'scalar' && last?.kind !== 'pointer';
    this.fixedSize = Math.max(1, hasBody ? (last?.offset ?? 0) : this.plan.size);
    this.isUniform =
      !(size || erased !== undefined || this.plan.flexible) && this.conditions.length === 0 && this.align === 1;
  }
}

/** Where the last value of the record at `base` that is shown ends; `base` if it has none. */
export type Extent = (source: Bytes, base: number) => number;

function extentOfField(field: Field): Extent {
  if (field.kind === 'scalar' || field.kind === 'pointer') {
    const end = field.offset + storageOf(field).size;
    return (_, base) => base + end;
  }
  if (field.kind === 'union') {
    const arms = field.arms.map(extentOf);
    return (source, base) => arms[shownArm(field, source.view, base)](source, base);
  }
  const { offset, stride } = field;
  const [element, form] = field.kind === 'repeat' ? [extentOf(field.fields)] : [undefined, field.form];
  return (source, base) => {
    const at = base + offset;
    let length = usedLength(field, source.view, base, 0);
    // A string's NUL need not be there.
    if (form === 'string') length = stringLength(source, at, stride, length);
    if (form === 'strings') length = Math.max(0, stringsEnd(source, at, length) - 2);
    if (length === 0) return base;
    return element ? element(source, at + (length - 1) * stride) : at + length * stride;
  };
}

function extentOf(fields: readonly Field[]): Extent {
  const start = Math.max(
    0,
    fields.findLastIndex(({ kind }) => kind === 'scalar' || kind === 'pointer'),
  );
  const lastFirst = fields.slice(start).map(extentOfField).reverse();
  return (source, base) => {
    let end = base;
    for (let i = 0; end === base && i < lastFirst.length; i++) end = lastFirst[i](source, base);
    return end;
  };
}
