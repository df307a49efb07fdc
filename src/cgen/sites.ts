/** How C code speaks of a part of a type, so that its compiler can give the size and the offset. */
import type { ArrayType, Member, PointerType, Type } from '../schema/types.js';
import { identifier, typeName } from './c-text.js';

export interface Site {
  /** An lvalue of the type, for `sizeof`. It is never evaluated. */
  readonly value: string;
  /** A type that C can name and that holds the site, and the designator that leads from there. */
  readonly within?: { readonly type: string; readonly path: string };
  /** The member that the site is, or is reached through. */
  readonly member?: Member;
}

export function siteOfType(name: string, member?: Member): Site {
  return { value: `(*(${name} *)0)`, within: { type: name, path: '' }, member };
}

/** Only a struct with no name that lies behind a pointer needs `__typeof__`. */
export function holderOf(site: Site): NonNullable<Site['within']> {
  return site.within ?? { type: `__typeof__(${site.value})`, path: '' };
}

export function designator(record: Site, name: string): string {
  const { path } = holderOf(record);
  return path === '' ? identifier(name) : `${path}.${identifier(name)}`;
}

/** An anonymous member has the site of the record that it is in. */
export function memberSite(record: Site, member: Member): Site {
  if (member.name === undefined) return { ...record, member };
  const [{ type }, path] = [holderOf(record), designator(record, member.name)];
  return { value: `((${type} *)0)->${path}`, within: { type, path }, member };
}

export function offsetInHolder(site: Site): string {
  const { type, path } = holderOf(site);
  return path === '' ? '0' : `offsetof(${type}, ${path})`;
}

export function offsetIn(record: Site, member: Member): string {
  if (member.name === undefined || member.bits !== undefined) return '0';
  const [inner, outer] = [memberSite(record, member), record].map(offsetInHolder);
  return outer === '0' ? inner : `${inner} - ${outer}`;
}

/** The model has `_Complex` as two floats, which C cannot index. Behind a typedef, a real array looks the same. */
export function mayBeComplex({ element, length }: ArrayType, member: Member | undefined): boolean {
  const declared = member?.declaredType ?? '';
  return element.kind === 'float' && length === 2 && (declared.includes('_Complex') || !declared.endsWith('[2]'));
}

export function elementSite({ value, within, member }: Site): Site {
  return { value: `${value}[0]`, within: within?.path ? { ...within, path: `${within.path}[0]` } : undefined, member };
}

/** `as=node*` names a type by its tag or its typedef, and C needs to know which. */
function hintedType(spelled: string, type: Type): string {
  if (spelled.endsWith('*') && type.kind === 'pointer')
    return `${hintedType(spelled.slice(0, -1), type.target as Type)} *`;
  return typeName(('cName' in type && type.cName) || spelled);
}

/** `isHinted` says that this is the pointer which the hints of the site's member are about. */
export function targetSite({ value, member }: Site, pointer: PointerType, isHinted: boolean): Site {
  const hints = (isHinted && member?.hints) || {};
  const target = pointer.target as Type;
  if (hints.as !== undefined) return siteOfType(hintedType(hints.as, target), member);
  // These hints also give a `void *` something to point to.
  if ((hints.string || hints.bytes) && target.kind === 'int' && target.size === 1)
    return siteOfType('unsigned char', member);
  return { value: `(*${value})`, member };
}
