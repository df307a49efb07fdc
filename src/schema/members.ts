/** Finding members by name, through anonymous structs and unions. */
import { isRecord, type Member, type RecordType } from './types.js';

export interface FoundMember {
  readonly member: Member;
  /** From the start of the record searched. */
  readonly offset: number;
  /** The members passed on the way, anonymous ones too, ending with `member`. */
  readonly chain: readonly Member[];
}

const indexes = new WeakMap<RecordType, ReadonlyMap<string, FoundMember>>();

/** The members that C lets you name directly on the record, in declaration order. */
export function namedMembers(record: RecordType): ReadonlyMap<string, FoundMember> {
  const known = indexes.get(record);
  if (known !== undefined) return known;
  const index = new Map<string, FoundMember>();
  for (const member of record.members) {
    if (member.name !== undefined) index.set(member.name, { member, offset: member.offset, chain: [member] });
    else if (isRecord(member.type)) {
      for (const [name, inner] of namedMembers(member.type)) {
        index.set(name, {
          member: inner.member,
          offset: member.offset + inner.offset,
          chain: [member, ...inner.chain],
        });
      }
    }
  }
  indexes.set(record, index);
  return index;
}

export function findMember(record: RecordType, path: readonly string[]): FoundMember | undefined {
  const found = namedMembers(record).get(path[0]);
  if (found === undefined || path.length === 1) return found;
  const inner = isRecord(found.member.type) ? findMember(found.member.type, path.slice(1)) : undefined;
  return (
    inner && { member: inner.member, offset: found.offset + inner.offset, chain: [...found.chain, ...inner.chain] }
  );
}

/** A name for a member of a union: its own, or the first inside an anonymous one. */
export function firstName(member: Member): string | undefined {
  return member.name ?? (isRecord(member.type) ? [...namedMembers(member.type).keys()][0] : undefined);
}
