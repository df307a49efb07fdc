/** Gives a schema its own copy of a source's types, so that hints and names can change them. */
import { StructdumpError } from '../support/errors.js';
import { checkLimit, LIMITS, limitError } from '../support/limits.js';
import { scalarName } from './spelling.js';
import { type EnumType, isRecord, type Member, type PointerType, type RecordType, type Type } from './types.js';

export type Mutable<T> = { -readonly [key in keyof T]: T[key] };

/** Debug information can hold names that C cannot, such as `ns::List<int>`. */
export function asIdentifier(name: string): string {
  return name.replace(/[^\p{L}\p{N}\p{M}_$]/gu, '_').replace(/^(?=[\p{N}\p{M}])/u, '_');
}

export class TypeCopier {
  private readonly copies = new Map<Type, RecordType | EnumType>();
  private membersCopied = 0;

  copy(type: Type, depth = 0): Type {
    checkLimit('nesting', depth);
    switch (type.kind) {
      case 'int':
      case 'float':
        if (scalarName(type) !== undefined) return type;
        throw new StructdumpError('unsupported', `a ${type.size}-byte ${type.kind} is not a type structdump knows`);
      case 'array':
        return { ...type, element: this.copy(type.element, depth + 1) };
      case 'pointer':
        return this.copyPointer(type, depth);
      default: {
        const copy = this.copies.get(type) ?? (isRecord(type) ? this.copyRecord(type, depth) : copyEnum(type));
        this.copies.set(type, copy);
        return copy;
      }
    }
  }

  /** A record is copied only when asked for, so that a long chain of types does not recurse. */
  private copyPointer(type: PointerType, depth: number): PointerType {
    let target: PointerType['target'] | undefined;
    const resolve = (): PointerType['target'] => {
      const original = type.target;
      return typeof original === 'string' ? original : this.copy(original, isRecord(original) ? 0 : depth + 1);
    };
    return {
      kind: 'pointer',
      size: type.size,
      get target() {
        return (target ??= resolve());
      },
    };
  }

  private copyRecord(record: RecordType, depth: number): RecordType {
    checkLimit('nesting', depth);
    this.membersCopied += record.members.length;
    if (this.membersCopied > 10 * LIMITS.members.most) throw limitError('members');
    const members = record.members.map((member) => this.copyMember(member, depth + 1));
    const like = record.like && (this.copy(record.like, depth + 1) as RecordType);
    return { ...record, name: record.name && record.name.split('.').map(nameStep).join('.'), members, like };
  }

  private copyMember(member: Member, depth: number): Member {
    const { name, type, bits } = member;
    // An anonymous member belongs to its one parent, whose members its hints may name.
    if (name === undefined && isRecord(type)) return { ...member, type: { ...this.copyRecord(type, depth), name: '' } };
    const isCharBitField = bits !== undefined && type.kind === 'int' && type.role === 'char';
    return {
      ...member,
      name: name && asIdentifier(name),
      type: isCharBitField ? { ...type, role: 'number' } : this.copy(type, depth),
    };
  }
}

function nameStep(step: string, index: number): string {
  return index > 0 && /^\d+$/.test(step) ? step : asIdentifier(step) || '_';
}

function copyEnum(type: EnumType): EnumType {
  const values = type.values.map(({ name, value }) => ({ name: asIdentifier(name) || '_', value }));
  return { ...type, name: type.name && type.name.split('.').map(nameStep).join('.'), values };
}
