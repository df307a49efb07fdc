/** Members, elements and addresses in constant expressions, as `sizeof` and `offsetof` use them. */
import type { Abi } from '../abi.js';
import { measureOf } from '../measure.js';
import { errorAt, type Token } from '../tokens.js';
import type { CType, PlacedMember } from '../types.js';
import { decay, type Value } from './values.js';

export function dereference(value: Value, at: Token): Value {
  const { type, known } = decay(value);
  if (type.kind === 'broken') throw type.error;
  if (type.kind !== 'pointer')
    throw errorAt(at, 'header-syntax', `${at.text} needs a pointer`, 'correct the expression');
  return { type: type.target, known: undefined, address: typeof known === 'bigint' ? known : undefined };
}

function findMember(type: CType, name: string): PlacedMember | undefined {
  if (type.kind !== 'tagged' || type.tag.body?.kind !== 'record') return undefined;
  for (const member of type.tag.body.members) {
    if (member.name === name) return member;
    const inner = member.name === undefined ? findMember(member.type, name) : undefined;
    if (inner) return { ...inner, offset: member.offset + inner.offset };
  }
  return undefined;
}

export function memberOf({ type, address }: Value, name: Token, abi: Abi): Value {
  measureOf(type, abi, name);
  const member = findMember(type, name.text);
  if (!member) throw errorAt(name, 'header-syntax', `there is no member ${name.text} here`, 'correct the name');
  if (member.bits)
    throw errorAt(name, 'unsupported', `the bit-field ${name.text} has no size or offset in bytes`, 'use its type');
  const at = address === undefined ? undefined : address + BigInt(member.offset);
  return { type: member.type, known: undefined, address: at, align: member.align };
}
