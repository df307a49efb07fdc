/** Builds the plan of one object type. */
import { checkLimit } from '../support/limits.js';
import { checksumOf, checksumsNeedFramer, expectationOf } from './field-checks.js';
import { integerOperand } from './evaluate.js';
import { type Expression, readsEarlierRecords } from './expression.js';
import {
  type ArrayField,
  type Field,
  type Flexible,
  type Follow,
  type Length,
  type ObjectType,
  type Plan,
  type PointerField,
  pruneFields,
  type RunField,
  type ScalarField,
  type UnionField,
} from './fields.js';
import { type MemberHints, type Style, styleOf } from './hints.js';
import { badHint } from './hints/hint.js';
import type { Select } from './hints/unions.js';
import { countOf, type Holder, integerField, sentinelOf, storedReader } from './operands.js';
import { isFiller } from './sequence.js';
import { joinPath } from './syntax.js';
import { type ArrayType, type BitRange, endOf, isRecord, type Member, type PointerType } from './types.js';
import type { RecordType, ScalarType, Type } from './types.js';
import { keptArm, widestArm } from './union-choice.js';
import { PLAIN, storedAsNumber } from './value-style.js';

/** A longer `char` array is shown whole and in rows, so that no line outgrows the limit on lines. */
export const LONGEST_STRING = 1 << 20;

export interface FlattenContext {
  readonly little: boolean;
  readonly isPortable: boolean;
  follow(
    type: PointerType,
    hints: MemberHints,
    style: Style,
    length: Pick<Follow, 'count' | 'until'>,
  ): Follow | undefined;
}

/** The struct whose members a hint may name. */
export interface Parent extends Holder {
  readonly type: RecordType;
  readonly path: string;
}

/** Where in the object a type stands, and what the member that has it says. */
export interface Use {
  readonly path: string;
  readonly offset: number;
  readonly little: boolean;
  readonly style: Style;
  readonly depth: number;
  readonly hints: MemberHints;
  readonly member?: Member;
  readonly bits?: BitRange;
  /** Undefined for the object itself, and for an element. */
  readonly parent?: Parent;
  /** Whether nothing of the object comes after it, so that its length may vary. */
  readonly isLast: boolean;
  /** Whether a `key` hint here names the object. */
  readonly isOwn: boolean;
}

export function flatten(shape: ObjectType['shape'], element: Type, style: Style, context: FlattenContext): Plan {
  checkLimit('recordSize', element.size);
  return new Flattener(context, shape === 'single' && isRecord(element) ? element : undefined).plan(
    shape,
    element,
    style,
  );
}

function isScalar(type: Type): type is ScalarType {
  return type.kind === 'int' || type.kind === 'enum' || type.kind === 'float';
}

class Flattener {
  private flexible: Flexible | undefined;
  private key: Field | undefined;
  private visited = 0;
  private readonly isRootFramed: boolean;

  /** `root` is the object's own struct, if it is one. */
  constructor(
    private readonly context: FlattenContext,
    private readonly root: RecordType | undefined,
  ) {
    this.isRootFramed = root !== undefined && checksumsNeedFramer(root);
  }

  plan(shape: ObjectType['shape'], element: Type, style: Style): Plan {
    const use = {
      path: '',
      offset: 0,
      little: this.context.little,
      style,
      depth: 0,
      hints: {},
      isLast: true,
      isOwn: true,
    };
    const fields = shape === 'single' ? this.fieldsOf(element, use) : this.flexibleArray(element, use, {});
    const size = shape === 'string' ? element.size : (this.flexible?.field.offset ?? element.size);
    const hasChecksum = (field: Field): boolean => field.kind === 'scalar' && field.checksum !== undefined;
    const isChecked = (field: Field): boolean =>
      ('expect' in field && !!field.expect) || ('count' in field && !!field.count);
    return {
      fields,
      size,
      flexible: this.flexible,
      key: this.key,
      pointers: pruneFields(fields, ({ kind }) => kind === 'pointer'),
      checksums: pruneFields(fields, hasChecksum),
      checked: pruneFields(fields, isChecked),
    };
  }

  private fieldsOf(type: Type, use: Use): Field[] {
    checkLimit('nesting', use.depth);
    checkLimit('members', this.visited++);
    if (isRecord(type)) return this.record(type, use);
    const fields =
      type.kind === 'array'
        ? this.array(type, use)
        : [type.kind === 'pointer' ? this.pointer(type, use) : this.scalar(type, use)];
    if (use.hints.key && use.isOwn) this.key ??= fields[0];
    return fields;
  }

  private scalar(type: ScalarType, use: Use): ScalarField {
    const { path, offset, little, style, bits, parent } = use;
    if (bits !== undefined && little !== this.context.little) {
      throw badHint(
        `the endian hint cannot apply to the bit-field ${path}`,
        'hint the other members one by one, or use --endian for the whole file',
      );
    }
    const isFramed = this.isRootFramed && parent?.type === this.root && parent?.path === '';
    return {
      kind: 'scalar',
      path,
      offset,
      type,
      little,
      bits,
      style,
      ...checksumOf(use, isFramed),
      ...expectationOf(use),
    };
  }

  private pointer(type: PointerType, { path, offset, little, style, hints, parent }: Use): PointerField {
    const { count, until } = hints;
    const follow = this.context.follow(type, hints, style, {
      count: count && parent && countOf(count, parent),
      until: until && sentinelOf(until, type.target as Type, this.context.little),
    });
    // A pack has the other bits after the reference, in bytes of their own.
    const mask = hints.mask && (this.context.isPortable ? BigInt.asUintN(64, -1n) : hints.mask);
    return { kind: 'pointer', path, offset, type, little, follow, parent: parent?.offset, mask };
  }

  private array(type: ArrayType, use: Use): Field[] {
    const { hints, parent, path, style } = use;
    if (style.isInArray) {
      const stored = storedAsNumber(type);
      return [this.scalar(stored.type, { ...use, little: stored.little })];
    }
    const count = parent && hints.count;
    if (type.length !== undefined) {
      if (type.length === 0) return [];
      const field = this.elements(type.element, type.length, use);
      if (field.kind === 'repeat' && field.fields.length === 0) return [];
      return [count && parent ? { ...field, count: countOf(count, parent, use.offset) } : field];
    }
    const { root } = this;
    const fills = use.isLast && root !== undefined && (root.hints?.size !== undefined || isFiller(root));
    if (count === undefined && hints.until === undefined && !(fills && type.element.size > 0)) return [];
    if (!use.isLast || type.element.size === 0)
      throw badHint(`${path} has a count, but it is not the last thing in its record, so its length cannot vary`);
    return this.flexibleArray(type.element, use, this.lengthRule(type, use, count));
  }

  private lengthRule(
    type: ArrayType,
    { hints, parent, little }: Use,
    count: Expression | undefined,
  ): Omit<Flexible, 'field'> {
    if (hints.until !== undefined) return { until: sentinelOf(hints.until, type.element, little) };
    if (count === undefined || parent === undefined) return {};
    if (!readsEarlierRecords(count)) return { count: countOf(count, parent) };
    if (parent.path === '') return { framedCount: count };
    throw badHint(`${parent.type.name} takes its length from an earlier record, so it cannot lie inside another type`);
  }

  private flexibleArray(element: Type, use: Use, rule: Omit<Flexible, 'field'>): Field[] {
    const field = this.elements(element, 'flexible', use);
    this.flexible = { field, ...rule };
    return [field];
  }

  private elements(element: Type, length: Length, use: Use): ArrayField {
    const { path, offset, parent } = use;
    const hints = elementHints(use.hints);
    const inner = {
      ...use,
      path: '',
      offset: 0,
      depth: use.depth + 1,
      hints,
      parent: undefined,
      isLast: false,
      isOwn: false,
    };
    const common = { path, offset, stride: element.size, length };
    if (!isScalar(element))
      return { kind: 'repeat', ...common, fields: this.fieldsOf(element, inner), parent: parent?.offset };
    return {
      kind: 'run',
      ...common,
      form: formOf(element, length, use),
      pad: hints.pad,
      element: this.scalar(element, inner),
      ...expectationOf(use),
    };
  }

  private record(record: RecordType, use: Use): Field[] {
    const { path, offset, little } = use;
    const isAnonymous = use.parent !== undefined && use.parent.path === path;
    const parent = isAnonymous ? use.parent : { type: record, path, offset, little };
    const isOwn = use.isOwn && record.kind === 'struct' && (use.depth === 0 || record.name.includes('.'));
    const parts = record.members.map((member, index) => {
      const hints = member.hints ?? {};
      return this.fieldsOf(member.type, {
        path: joinPath(path, member.name ?? ''),
        offset: offset + member.offset,
        little: hints.endian === undefined ? little : hints.endian === 'little',
        style: member.hints === undefined ? PLAIN : styleOf(hints),
        depth: use.depth + 1,
        hints,
        member,
        bits: member.bits,
        parent,
        isLast: use.isLast && index === record.members.length - 1 && endsStruct(member, record),
        isOwn,
      });
    });
    return record.kind === 'struct' || parts.every((arm) => arm.length === 0)
      ? parts.flat()
      : [this.union(record, use, parts)];
  }

  private union(record: RecordType, { path, offset, hints, parent, isLast }: Use, arms: Field[][]): UnionField {
    const select = hints.select && parent && selectOf(hints.select, parent);
    const show = hints.show ?? record.hints?.show;
    const common = { kind: 'union', path, offset, size: record.size, tagged: record.tagged === true, select } as const;
    const size = this.root?.hints?.size;
    // A record that is as long as its live member may have room for none that we know. It then shows none.
    if (select !== undefined && show === undefined && isLast && size !== undefined && size.kind !== 'number')
      return { ...common, arms: [...arms, []], widest: arms.length, fullest: arms.length, isPartial: true };
    return {
      ...common,
      arms,
      widest: show ?? widestArm(record),
      fullest: keptArm(record, hints),
      isPartial: show !== undefined,
    };
  }
}

function selectOf({ selector: path, cases }: Select, parent: Parent): UnionField['select'] {
  const selector = integerField(parent, path as [string]);
  const [read, byNumber] = [
    storedReader(selector),
    new Map(cases.map(({ value, arm }) => [integerOperand(value), arm])),
  ];
  return {
    selector,
    arms: new Map(cases.map(({ value, arm }) => [value, arm])),
    armAt: (view, base) => byNumber.get(read(view, base)),
  };
}

/** A preamble may put a member of no size anywhere, so being declared last is not enough. */
function endsStruct(last: Member, record: RecordType): boolean {
  return record.kind === 'struct' && record.members.every((member) => member === last || endOf(member) <= last.offset);
}

/** The hints on an array that hold for each of its elements. */
export function elementHints({ container, mask, show, pad, strings }: MemberHints): MemberHints {
  return { container, mask, show, pad, strings };
}

export function formOf(
  element: ScalarType,
  length: Length,
  { style, hints }: Pick<Use, 'style' | 'hints'>,
): RunField['form'] {
  if (hints.strings) return 'strings';
  if (hints.pad !== undefined) return 'chars';
  if (element.kind !== 'int' || element.role === 'bool' || style.kind !== 'plain' || style.unit) return 'list';
  const isWhole = length !== 'flexible' && length <= LONGEST_STRING && hints.count === undefined;
  if (element.role === 'char') return isWhole ? 'string' : 'chars';
  return element.size === 1 && !element.signed ? 'bytes' : 'list';
}
