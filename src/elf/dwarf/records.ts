/** Makes the members of a struct or union, and checks that they can be what the compiler laid out. */
import { type Endian, innermost, isRecord, type Member, type RecordType, type Type } from '../../schema/types.js';
import { StructdumpError } from '../../support/errors.js';
import { checkLimit } from '../../support/limits.js';
import { type Declarator, endianOf } from './declarators.js';
import type { Entry } from './entry.js';
import type { MemberEntry } from './fields.js';
import { spellTypeOf } from './spelling.js';

/** `has` completes "struct x has". */
export function refusal(entry: Entry, subject: string, has: string, help?: string): StructdumpError {
  return new StructdumpError('unsupported', `${subject} has ${has}, which is not supported`, {
    place: { file: entry.unit.info.file },
    help: help ?? 'choose a part of it that is a plain struct',
  });
}

function elementOf({ declarator }: MemberEntry): Declarator {
  let inner = declarator;
  while (inner.kind === 'array') inner = inner.inner;
  return inner;
}

/** The byte order that `scalar_storage_order` gave a record, if it is not the target's. */
export function reversedOrder(fields: readonly MemberEntry[]): Endian | undefined {
  for (const field of fields) {
    const inner = elementOf(field);
    const ofType =
      inner.kind === 'built-in' ? inner.endian : inner.kind === 'tagged' ? endianOf(inner.entry) : undefined;
    const endian = endianOf(field.entry) ?? ofType;
    if (endian === (field.entry.unit.info.little ? 'big' : 'little')) return endian;
  }
  return undefined;
}

/** A base class gives its members to the derived one, which may put its own in the base's padding. */
export function membersOf(field: MemberEntry, type: Type, reversed: Endian | undefined, subject: string): Member[] {
  const { entry, name, bitOffset, width } = field;
  const offset = Math.floor(bitOffset / 8);
  if (width === undefined && bitOffset % 8 !== 0) throw entry.damaged('is a member that starts inside a byte');
  if (name === undefined && !isRecord(type)) throw entry.damaged('is a member with no name');
  if (field.isBase && isRecord(type))
    return type.members.map((member) => ({ ...member, offset: offset + member.offset }));

  // The order covers all numbers of the record itself, although older versions of gcc do not mark its enums.
  const endian = ['int', 'enum', 'float'].includes(innermost(type).kind) ? reversed : undefined;
  const member = { name, type, offset, declaredType: spellTypeOf(entry) };
  if (width === undefined)
    return [endian === undefined ? member : { ...member, impliedHints: [{ words: `endian=${endian}` }] }];
  if ((type.kind !== 'int' && type.kind !== 'enum') || width === 0) throw entry.damaged('is an impossible bit-field');
  if (width > 8 * type.size) throw refusal(entry, subject, `the bit-field ${name} wider than its type`);
  if (endian !== undefined) throw refusal(entry, subject, `the bit-field ${name} in reversed byte order`);
  return [{ ...member, bits: { start: bitOffset % 8, width } }];
}

function checkNames(record: RecordType, entry: Entry, subject: string): void {
  const names = new Set<string>();
  const members = [...record.members];
  for (const { name, type } of members) {
    if (name === undefined && isRecord(type)) for (const inner of type.members) members.push(inner);
    else if (name !== undefined && names.has(name)) throw refusal(entry, subject, `two members named ${name}`);
    else if (name !== undefined) names.add(name);
    checkLimit('members', members.length, { file: entry.unit.info.file });
  }
}

export function checkRecord(record: RecordType, entry: Entry, subject: string): void {
  checkNames(record, entry, subject);
  const spans = record.members.map(({ name, type, offset, bits }) => {
    const start = 8 * offset + (bits?.start ?? 0);
    return { name: name ?? 'an anonymous member', start, end: start + (bits?.width ?? 8 * type.size) };
  });
  const outside = spans.find(({ start, end }) => start < 0 || end > 8 * record.size);
  if (outside !== undefined) throw entry.damaged(`puts ${outside.name} outside ${subject}`);
  if (record.kind === 'union') return;
  const inOrder = spans.filter(({ start, end }) => end > start).sort((a, b) => a.start - b.start);
  const index = inOrder.findIndex(({ start }, i) => i > 0 && start < inOrder[i - 1].end);
  if (index < 0) return;
  // clang 14 drops the bit position of a packed bit-field that is as wide as its type.
  const help = 'if they are packed bit-fields, the compiler described them wrongly: give the header as --schema';
  throw refusal(entry, subject, `the members ${inOrder[index - 1].name} and ${inOrder[index].name} overlapping`, help);
}
