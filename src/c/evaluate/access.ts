/** Members, elements and addresses in constant expressions, as `sizeof` and `offsetof` use them. */
import type { Abi } from '../abi.js';
import { measureOf } from '../measure.js';
import { errorAt, type Token } from '../tokens.js';
import { decay, type Value } from './values.js';

export function dereference(value: Value, at: Token): Value {
  const { type, known } = decay(value);
  if (type.kind === 'broken') throw type.error;
  if (type.kind !== 'pointer')
    throw errorAt(at, 'header-syntax', `${at.text} needs a pointer`, 'correct the expression');
  return { type: type.target, known: undefined, address: typeof known === 'bigint' ? known : undefined };
}

export function memberOf({ type, address }: Value, name: Token, abi: Abi): Value {
  measureOf(type, abi, name);
  const body = type.kind === 'tagged' ? type.tag.body : undefined;
  const member = body?.kind === 'record' ? body.named.get(name.text) : undefined;
  if (!member) throw errorAt(name, 'header-syntax', `there is no member ${name.text} here`, 'correct the name');
  if (member.bits)
    throw errorAt(name, 'unsupported', `the bit-field ${name.text} has no size or offset in bytes`, 'use its type');
  const at = address === undefined ? undefined : address + BigInt(member.offset);
  return { type: member.type, known: undefined, address: at, align: member.align };
}
