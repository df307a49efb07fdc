/** How C code speaks of a part of a type, so that its compiler can give the size and the offset. */
import type { ArrayType, Member, PointerType, Type } from '../schema/types.js';
import { identifier, typeName } from './c-text.js';

export interface Lvalue {
  /** An lvalue of the type, for `sizeof`. It is never evaluated. */
  readonly value: string;
  /** A type that C can name and that holds it, and the designator that leads from there. */
  readonly within?: { readonly type: string; readonly path: string };
  /** The member that it is, or is reached through. */
  readonly member?: Member;
}

export function lvalueOfType(name: string, member?: Member): Lvalue {
  return { value: `(*(${name} *)0)`, within: { type: name, path: '' }, member };
}

/** Only a struct with no name that lies behind a pointer needs `__typeof__`. */
export function holderOf(lvalue: Lvalue): NonNullable<Lvalue['within']> {
  return lvalue.within ?? { type: `__typeof__(${lvalue.value})`, path: '' };
}

export function designator(record: Lvalue, name: string): string {
  const { path } = holderOf(record);
  return path === '' ? identifier(name) : `${path}.${identifier(name)}`;
}

/** An anonymous member has the lvalue of the record that it is in. */
export function memberLvalue(record: Lvalue, member: Member): Lvalue {
  if (member.name === undefined) return { ...record, member };
  const [{ type }, path] = [holderOf(record), designator(record, member.name)];
  return { value: `((${type} *)0)->${path}`, within: { type, path }, member };
}

export function offsetInHolder(lvalue: Lvalue): string {
  const { type, path } = holderOf(lvalue);
  return path === '' ? '0' : `offsetof(${type}, ${path})`;
}

export function offsetIn(record: Lvalue, member: Member): string {
  if (member.name === undefined || member.bits !== undefined) return '0';
  const [inner, outer] = [memberLvalue(record, member), record].map(offsetInHolder);
  return outer === '0' ? inner : `${inner} - ${outer}`;
}

/** The model has `_Complex` as two floats, which C cannot index. Behind a typedef, a real array looks the same. */
export function mayBeComplex({ element, length }: ArrayType, member: Member | undefined): boolean {
  const declared = member?.declaredType ?? '';
  return element.kind === 'float' && length === 2 && (declared.includes('_Complex') || !declared.endsWith('[2]'));
}

export function elementLvalue({ value, within, member }: Lvalue): Lvalue {
  return { value: `${value}[0]`, within: within?.path ? { ...within, path: `${within.path}[0]` } : undefined, member };
}

/** `as=node*` names a type by its tag or its typedef, and C needs to know which. */
function hintedType(spelled: string, type: Type): string {
  if (spelled.endsWith('*') && type.kind === 'pointer')
    return `${hintedType(spelled.slice(0, -1), type.target as Type)} *`;
  return typeName(('cName' in type && type.cName) || spelled);
}

/** `isHinted` says that this is the pointer which the hints of the member are about. */
export function targetLvalue({ value, member }: Lvalue, pointer: PointerType, isHinted: boolean): Lvalue {
  const hints = (isHinted && member?.hints) || {};
  const target = pointer.target as Type;
  if (hints.as !== undefined) return lvalueOfType(hintedType(hints.as, target), member);
  // These hints also give a `void *` something to point to.
  if ((hints.string || hints.bytes) && target.kind === 'int' && target.size === 1)
    return lvalueOfType('unsigned char', member);
  return { value: `(*${value})`, member };
}
