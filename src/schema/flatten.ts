/** Builds the plan of one object type. */
import { StructdumpError } from '../support/errors.js';
import { checkLimit } from '../support/limits.js';
import { checksumAlgorithm } from './checksum-algorithms.js';
import { compileExpression, type Expression, spellExpression } from './expression.js';
import {
  type Count,
  type Field,
  type Follow,
  type Length,
  type ObjectType,
  type Plan,
  pruneFields,
  type ScalarField,
  type Style,
} from './fields.js';
import type { MemberHints } from './hints.js';
import { readField } from './integers.js';
import { findMember, type FoundMember } from './members.js';
import { joinPath } from './syntax.js';
import {
  type ArrayType,
  type BitRange,
  isRecord,
  type Member,
  type PointerType,
  type RecordType,
  type ScalarType,
  type Type,
} from './types.js';
import { fullestArm, widestArm } from './union-choice.js';

/** A longer `char` array is shown whole and in rows, so that no line outgrows the limit on lines. */
export const LONGEST_STRING = 1 << 20;

export interface FlattenContext {
  readonly little: boolean;
  follow(type: PointerType, hints: MemberHints, style: Style, count: Count | undefined): Follow | undefined;
}

/** The struct whose members a hint may name. */
interface Scope {
  readonly record: RecordType;
  readonly path: string;
  readonly offset: number;
  readonly little: boolean;
}

interface Site {
  readonly path: string;
  readonly offset: number;
  readonly little: boolean;
  readonly style: Style;
  readonly depth: number;
  readonly hints: MemberHints;
  readonly bits?: BitRange;
  readonly scope?: Scope;
  /** Whether nothing of the object comes after it, so that its length may vary. */
  readonly isLast: boolean;
  /** Whether a `key` hint here names the object. */
  readonly isOwn: boolean;
}

export function flatten(shape: ObjectType['shape'], element: Type, style: Style, context: FlattenContext): Plan {
  checkLimit('recordSize', element.size);
  return new Flattener(context).plan(shape, element, style);
}

/** The field for an integer member that an expression names. */
export function integerField({ member, offset, chain }: FoundMember, base: number, little: boolean): ScalarField {
  const endian = chain.findLast(({ hints }) => hints?.endian !== undefined)?.hints?.endian;
  const path = chain.flatMap(({ name }) => name ?? []).join('.');
  const type = member.type;
  if (type.kind !== 'int' && type.kind !== 'enum')
    throw new StructdumpError('bad-hint', `${path} is not a plain integer, so no hint can read it`);
  return {
    kind: 'scalar',
    path,
    offset: base + offset,
    type,
    bits: member.bits,
    little: endian ? endian === 'little' : little,
    style: 'plain',
  };
}

function isScalar(type: Type): type is ScalarType {
  return type.kind === 'int' || type.kind === 'enum' || type.kind === 'float';
}

class Flattener {
  private flexible: Plan['flexible'];
  private key: Field | undefined;
  private visited = 0;

  constructor(private readonly context: FlattenContext) {}

  plan(shape: ObjectType['shape'], element: Type, style: Style): Plan {
    const site = {
      path: '',
      offset: 0,
      little: this.context.little,
      style,
      depth: 0,
      hints: {},
      isLast: true,
      isOwn: true,
    };
    const fields = shape === 'single' ? this.fieldsOf(element, site) : this.elements(element, 'flexible', site);
    const size = shape === 'string' ? element.size : (this.flexible?.field.offset ?? element.size);
    const pointers = pruneFields(fields, (leaf) => leaf.kind === 'pointer');
    const checksums = pruneFields(fields, (leaf) => leaf.kind === 'scalar' && leaf.checksum !== undefined);
    return { fields, size, flexible: this.flexible, key: this.key, pointers, checksums };
  }

  private fieldsOf(type: Type, site: Site): Field[] {
    checkLimit('nesting', site.depth);
    checkLimit('members', this.visited++);
    if (isRecord(type)) return this.record(type, site);
    const fields =
      type.kind === 'array'
        ? this.array(type, site)
        : [type.kind === 'pointer' ? this.pointer(type, site) : this.scalar(type, site)];
    if (site.hints.key && site.isOwn) this.key ??= fields[0];
    return fields;
  }

  private scalar(type: ScalarType, { path, offset, little, style, bits, hints, scope }: Site): ScalarField {
    if (bits !== undefined && little !== this.context.little) {
      throw new StructdumpError('bad-hint', `the endian hint cannot apply to the bit-field ${path}`, {
        help: 'hint the other members one by one, or use --endian for the whole file',
      });
    }
    const field: ScalarField = { kind: 'scalar', path, offset, type, little, bits, style };
    if (hints.checksum === undefined || scope === undefined) return field;
    const [from, to] = [hints.checksum.from, hints.checksum.to].map((steps) => sibling(scope, steps));
    const last = to.member;
    const lastSize = endOf(last) - last.offset;
    const end =
      last.type.kind === 'array' && last.hints?.count !== undefined ? 'flexible' : scope.offset + to.offset + lastSize;
    return {
      ...field,
      checksum: { algorithm: checksumAlgorithm(hints.checksum.algorithm), start: scope.offset + from.offset, end },
    };
  }

  private pointer(type: PointerType, { path, offset, little, style, hints, scope }: Site): Field {
    const follow = this.context.follow(type, hints, style, hints.count && scope && countOf(hints.count, scope));
    return { kind: 'pointer', path, offset, type, little, follow, parent: scope?.offset };
  }

  private array(type: ArrayType, site: Site): Field[] {
    const { hints, scope, path } = site;
    if (hints.count === undefined || scope === undefined)
      return type.length ? this.elements(type.element, type.length, site) : [];
    if (!site.isLast || type.element.size === 0) {
      throw new StructdumpError(
        'bad-hint',
        `${path} has a count, but it is not the last thing in its record, so its length cannot vary`,
      );
    }
    return this.elements(type.element, 'flexible', site, countOf(hints.count, scope));
  }

  private elements(element: Type, length: Length, site: Site, count?: Count): Field[] {
    const { path, offset, scope } = site;
    const hints = { container: site.hints.container };
    const inner = {
      ...site,
      path: '',
      offset: 0,
      depth: site.depth + 1,
      hints,
      scope: undefined,
      isLast: false,
      isOwn: false,
    };
    const common = { path, offset, stride: element.size, length };
    const field: Field = isScalar(element)
      ? { kind: 'run', ...common, form: formOf(element, length, site.style), element: this.scalar(element, inner) }
      : { kind: 'repeat', ...common, fields: this.fieldsOf(element, inner), parent: scope?.offset };
    if (length === 'flexible') this.flexible = { field, count };
    else if (field.kind === 'repeat' && field.fields.length === 0) return [];
    return [field];
  }

  private record(record: RecordType, site: Site): Field[] {
    const { path, offset, little } = site;
    const isAnonymous = site.scope !== undefined && site.scope.path === path;
    const scope = isAnonymous ? site.scope : { record, path, offset, little };
    const isOwn = site.isOwn && record.kind === 'struct' && (site.depth === 0 || record.name.includes('.'));
    const parts = record.members.map((member, index) => {
      const hints = member.hints ?? {};
      return this.fieldsOf(member.type, {
        path: joinPath(path, member.name ?? ''),
        offset: offset + member.offset,
        little: hints.endian === undefined ? little : hints.endian === 'little',
        style: hints.flags ?? (hints.hex ? 'hex' : hints.time ? 'time' : 'plain'),
        depth: site.depth + 1,
        hints,
        bits: member.bits,
        scope,
        isLast: site.isLast && index === record.members.length - 1 && endsStruct(member, record),
        isOwn,
      });
    });
    if (record.kind === 'struct' || parts.every((arm) => arm.length === 0)) return parts.flat();
    const hint = site.hints.select;
    const select = hint &&
      site.scope && {
        selector: siblingField(site.scope, hint.selector),
        arms: new Map(hint.cases.map(({ value, arm }) => [value, arm])),
      };
    const [widest, fullest] = [widestArm(record), fullestArm(record)];
    return [
      {
        kind: 'union',
        path,
        offset,
        size: record.size,
        arms: parts,
        widest,
        fullest,
        tagged: record.tagged === true,
        select,
      },
    ];
  }
}

function endOf({ offset, type, bits }: Member): number {
  return offset + (bits === undefined ? type.size : Math.ceil((bits.start + bits.width) / 8));
}

/** A preamble may put a member of no size anywhere, so being declared last is not enough. */
function endsStruct(last: Member, record: RecordType): boolean {
  return record.kind === 'struct' && record.members.every((member) => member === last || endOf(member) <= last.offset);
}

function formOf(element: ScalarType, length: Length, style: Style): 'string' | 'chars' | 'bytes' | 'list' {
  if (element.kind !== 'int' || element.role === 'bool' || style !== 'plain') return 'list';
  if (element.role === 'char') return length !== 'flexible' && length <= LONGEST_STRING ? 'string' : 'chars';
  return element.size === 1 && !element.signed ? 'bytes' : 'list';
}

/** Hints were checked when they were applied, so the member is there. */
function sibling(scope: Scope, path: readonly string[]): FoundMember {
  return findMember(scope.record, path) as FoundMember;
}

function siblingField(scope: Scope, path: readonly string[]): ScalarField {
  return integerField(sibling(scope, path), scope.offset, scope.little);
}

function countOf(expression: Expression, scope: Scope): Count {
  const evaluate = compileExpression<DataView>(expression, (path) => {
    const field = siblingField(scope, path);
    return (view, base) => readField(field, view, base);
  });
  return { text: spellExpression(expression), evaluate };
}
