/** The runs of members that a checksum may cover. */
import type { Instances, NamedMember, Span } from '../instances.js';
import { isReserved } from '../names.js';

/** One end of a range: an offset into the struct, and how a hint writes it. */
export interface Bound {
  /** Infinity is the end of the record, whatever its size. */
  readonly offset: number;
  readonly written: string;
  /** In bits, as in methods.ts. */
  readonly cost: number;
}

export function offsetIn({ at, end }: Span, bound: Bound): number {
  return Math.min(at + bound.offset, end);
}

function endOf({ offset, type }: NamedMember): number {
  return type.kind === 'array' && type.size === 0 ? Infinity : offset + type.size;
}

/** Of bounds at one offset, keeps the cheapest. */
function distinct(bounds: readonly Bound[]): Bound[] {
  const cheapestLast = bounds.toSorted((a, b) => b.cost - a.cost);
  return [...new Map(cheapestLast.map((bound) => [bound.offset, bound])).values()];
}

/** The likeliest first: the start of the struct, just after the checksum, and then after a magic number or so. */
export function startsFor({ members }: Instances, checksum: NamedMember): Bound[] {
  const index = members.indexOf(checksum);
  const starts = members.flatMap((member, i) => {
    const isUsual = i === 0 || i === index + 1;
    const cost = isUsual ? (index === 0 && i === 0 ? 3 : 1) : 2 + 2 * Math.log2(1 + i);
    return member.bits?.start ? [] : { offset: member.offset, written: member.name, cost };
  });
  return distinct(starts).sort((a, b) => a.cost - b.cost);
}

/** In the order of their offsets. */
export function endsFor({ members, type, spans, isWholeFile }: Instances, checksum: NamedMember): Bound[] {
  const index = members.indexOf(checksum);
  const last = members.length - 1;
  const ends = members.flatMap((member, i) => {
    const isUsual = i === index - 1 || i === last;
    const cost = isUsual ? (i === index ? 3 : 1) : 2 + Math.log2(members.length);

    return member.bits === undefined ? { offset: endOf(member), written: member.name, cost } : [];
  });
  // An open end takes in the padding, as offsetof(T, crc) or sizeof(T) does.
  const mayBeLonger = endOf(members[last]) === Infinity || spans.some(({ at, end }) => end - at > type.size);
  const open = {
    offset: index === last ? checksum.offset : mayBeLonger ? Infinity : type.size,
    written: '',
    cost: 1.25,
  };
  return distinct(isWholeFile ? ends : [...ends, open]).sort((a, b) => a.offset - b.offset);
}

/** The members in a range that hold something. */
export function membersBetween({ members }: Instances, checksum: NamedMember, from: Bound, to: Bound): NamedMember[] {
  const isInside = ({ offset }: NamedMember): boolean => offset >= from.offset && offset < to.offset;
  return members.filter((member) => isInside(member) && member !== checksum && !isReserved(member.name));
}
