/** What the children of a struct, union or enum entry say, before the types they refer to are resolved. */
import type { EnumType } from '../../schema/types.js';
import { isIdentifier } from '../names.js';
import { AT, ATE, OP, TAG } from './constants.js';
import type { Declarator, Declarators } from './declarators.js';
import type { Entry } from './entry.js';

export interface MemberEntry {
  readonly entry: Entry;
  /** Undefined for an anonymous member or a base class. */
  readonly name: string | undefined;
  readonly isBase: boolean;
  readonly declarator: Declarator;
  /** From the start of the record, in the order in which the target fills bits. */
  readonly bitOffset: number;
  /** Set for a bit-field. */
  readonly width: number | undefined;
}

/** Why a record cannot be shown: it completes "… has". */
export interface Refusal {
  readonly has: string;
}

function byteOffset(member: Entry): number | undefined {
  const expression = member.block(AT.data_member_location);
  if (expression === undefined) {
    // gcc may start the storage unit of a bit-field before its struct, if a typedef has lowered its alignment.
    const stated = member.has(AT.bit_offset) ? member.constant(AT.data_member_location) : undefined;
    return stated === undefined ? (member.number(AT.data_member_location) ?? 0) : Number(BigInt.asIntN(32, stated));
  }
  // DWARF 2 has no constant offsets, only this expression.
  if (expression.u8() !== OP.plus_uconst) return undefined;
  const offset = expression.uleb();
  return expression.remaining === 0 ? offset : undefined;
}

function sizeOf(declarator: Declarator): number | undefined {
  if (declarator.kind === 'built-in') return declarator.type.size;
  return declarator.kind === 'tagged' ? declarator.entry.number(AT.byte_size) : undefined;
}

function bitOffsetOf(member: Entry, declarator: Declarator, width: number | undefined): number | undefined {
  if (member.has(AT.data_bit_offset)) return member.number(AT.data_bit_offset);
  const bytes = byteOffset(member);
  if (bytes === undefined || !member.has(AT.bit_offset)) return bytes === undefined ? undefined : 8 * bytes;
  // The older encoding counts from the high bit of a storage unit, and is negative if a packed field overruns that.
  const stated = member.constant(AT.bit_offset);
  const unitSize = member.number(AT.byte_size) ?? sizeOf(declarator);
  if (stated === undefined || unitSize === undefined || width === undefined) return undefined;
  const fromHighBit = Number(BigInt.asIntN(32, stated));
  return 8 * bytes + (member.unit.info.little ? 8 * unitSize - fromHighBit - width : fromHighBit);
}

export function readFields(record: Entry, declarators: Declarators): MemberEntry[] | Refusal {
  const fields: MemberEntry[] = [];
  for (const entry of record.children()) {
    const isBase = entry.tag === TAG.inheritance;
    if (entry.tag === TAG.variant_part) return { has: 'a variant part' };
    const isStatic = entry.flag(AT.declaration) || entry.flag(AT.external);
    if ((entry.tag !== TAG.member && !isBase) || isStatic) continue;
    if (isBase && entry.number(AT.virtuality)) return { has: 'a virtual base class' };
    const name = isBase ? undefined : entry.name || undefined;
    if (name?.startsWith('_vptr') && entry.flag(AT.artificial)) return { has: 'virtual functions' };
    if (name !== undefined && !isIdentifier(name)) return { has: `a member named ${JSON.stringify(name)}` };
    const width = entry.number(AT.bit_size);
    const declarator = declarators.typeOf(entry);
    // An unnamed bit-field is padding.
    if (name === undefined && !isBase && (width !== undefined || declarator.kind === 'built-in')) continue;
    // In a union gcc leaves out where the storage unit starts, even if that is before the union.
    const startsUnion = record.tag === TAG.union_type && width !== undefined;
    const bitOffset = startsUnion ? 0 : bitOffsetOf(entry, declarator, width);
    if (bitOffset === undefined) return { has: 'a member whose place is computed at run time' };
    fields.push({ entry, name, isBase, declarator, bitOffset, width });
  }
  return fields;
}

export function readEnum(entry: Entry, name: string, declarators: Declarators): EnumType {
  const underlying = declarators.typeOf(entry);
  const integer = underlying.kind === 'built-in' && underlying.type.kind === 'int' ? underlying.type : undefined;
  const size = entry.number(AT.byte_size) ?? integer?.size ?? 0;
  if (![1, 2, 4, 8, 16].includes(size)) throw entry.damaged(`is an enum of ${size} bytes`);
  const enumerators = entry.children().filter((child) => child.tag === TAG.enumerator);
  const stated = enumerators.map((child) => {
    const value = child.constant(AT.const_value) ?? child.block(AT.const_value)?.bigint(size);
    const name = child.name ?? '';
    if (value === undefined || !isIdentifier(name)) throw child.damaged('is an enumerator without a name and a value');
    return { name, value };
  });
  const encoding = entry.number(AT.encoding);
  const saysSigned = encoding === undefined ? integer?.signed : encoding === ATE.signed || encoding === ATE.signed_char;
  const signed = saysSigned ?? stated.some(({ value }) => value < 0n);
  const wrap = signed ? BigInt.asIntN : BigInt.asUintN;
  const values = stated.map(({ name, value }) => ({ name, value: wrap(8 * size, value) }));
  return { kind: 'enum', name, size, signed, values };
}
