/** Debug information shows the member that a `std::array` wraps. Our reader of headers shows a plain array; so does this. */
import type { Mutable } from '../../schema/type-copier.js';
import { arrayOf, innermost, isRecord, type Member, type Type } from '../../schema/types.js';

/** What libstdc++ and libc++ call that member. */
const ELEMENTS = ['_M_elems', '__elems_'];

function unwrapped(type: Type): Type {
  if (type.kind === 'array') return arrayOf(unwrapped(type.element), type.length);
  if (!isRecord(type) || !type.name.startsWith('array_') || type.members.length !== 1) return type;
  const [{ name = '', type: inner }] = type.members;
  return ELEMENTS.includes(name) && inner.kind === 'array' && inner.size === type.size ? unwrapped(inner) : type;
}

/** Changes the members of all the structs that `root` reaches. */
export function withPlainArrays(root: Type): Type {
  const reached = new Set([unwrapped(root)]);
  for (const type of reached) {
    const leaf = innermost(type);
    if (leaf.kind === 'pointer' && typeof leaf.target !== 'string') reached.add(leaf.target);
    if (!isRecord(leaf)) continue;
    for (const member of leaf.members as Mutable<Member>[]) {
      member.type = unwrapped(member.type);
      reached.add(innermost(member.type));
    }
  }
  return unwrapped(root);
}
