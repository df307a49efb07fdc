/** Finds the member that says how long a record is, by following it from record to record. */
import { likelyCount } from '../../schema/likely-count.js';
import type { RecordType } from '../../schema/types.js';
import { plural } from '../../support/words.js';
import { bitsOf, hasHint, isFilledWith, isInteger, isLittle, membersOf, type NamedMember } from '../instances.js';
import { hasWord } from '../names.js';
import type { Option } from '../proposal.js';
import type { Reading } from '../reading.js';
import type { Framing } from './framings.js';

const LENGTH_WORD = /^(?:len|length|size|count|cnt|num|n)$/;
const ALIGNMENTS = [1, 4, 2, 8];
/** In bits, as in variants.ts. */
const COSTS = { align: 3, unnamed: 4 };

/** What the number in a member may mean. */
interface Meaning {
  readonly hints: readonly string[];
  readonly cost: number;
  /** The size of a record in which the member has this value; NaN if it cannot have it. */
  sizeFor(value: number): number;
}

/** An array of length 0 or 1 is a flexible one as C89 wrote it. */
function isOpen({ type }: NamedMember): boolean {
  return type.kind === 'array' && (type.length ?? 0) <= 1;
}

/** The last member, if the record may end anywhere in it and no hint says where. */
function bodyOf(type: RecordType): NamedMember | undefined {
  const last = membersOf(type).at(-1);
  const mayVary = last?.type.kind === 'union' || (last?.type.kind === 'array' && last.type.element.size > 0);
  return mayVary && !hasHint(last, 'count', 'until') && type.hints?.size === undefined ? last : undefined;
}

/** Whether the type cannot be read at all until its length is known. */
export function needsLength(type: RecordType): boolean {
  const body = bodyOf(type);
  return body !== undefined && isOpen(body) && body.type.size === 0;
}

/** The value counts the array's elements, its bytes, or the bytes of the whole record. */
function asCount(type: RecordType, array: NamedMember, name: string): Meaning[] {
  const start = array.offset;
  const stride = array.type.kind === 'array' ? array.type.element.size : 1;
  const meaning = (count: string, cost: number, bytesFor: (value: number) => number): Meaning => ({
    hints: [`${type.name}.${array.name} count=${count}`],
    cost,
    sizeFor: (value) => (bytesFor(value) % stride === 0 ? start + bytesFor(value) : NaN),
  });
  const elements = meaning(name, 1, (value) => value * stride);
  // A program may write sizeof bytes and then the array, though the array starts before that.
  const afterSizeof = {
    hints: [...elements.hints, `${type.name} size=${type.size}+${name}${stride > 1 ? `*${stride}` : ''}`],
    cost: 2,
    sizeFor: (value: number) => type.size + value * stride,
  };
  return [
    elements,
    ...(type.size > start ? [afterSizeof] : []),
    ...(stride > 1 ? [meaning(`${name}/${stride}`, 2, (value) => value)] : []),
    meaning(stride > 1 ? `(${name}-${start})/${stride}` : `${name}-${start}`, 3, (value) => value - start),
  ];
}

/** Only so much of a last union or buffer is stored as is in use. */
function asSize(type: RecordType, body: NamedMember, name: string): Meaning[] {
  const within = (size: number): number => (size <= type.size ? size : NaN);
  return [
    { hints: [`${type.name} size=${body.offset}+${name}`], cost: 4, sizeFor: (value) => within(body.offset + value) },
    { hints: [`${type.name} size=${name}`], cost: 4, sizeFor: within },
  ];
}

interface Chain {
  readonly records: number;
  readonly isErasedInPart: boolean;
}

/** Undefined unless the last record ends with the file, or where only erased bytes follow. */
function follow(
  bytes: Uint8Array,
  first: number,
  least: number,
  align: number,
  sizeAt: (at: number) => number,
): Chain | undefined {
  let [at, records, isErasedInPart] = [first, 0, false];
  while (at < bytes.length) {
    if (isFilledWith(bytes, 0xff, at, Math.min(at + least, bytes.length))) {
      while (bytes[at] === 0xff) at++;
      isErasedInPart = true;
      if (at === bytes.length) break;
      at -= (at - first) % align;
    }
    const size = at + least <= bytes.length ? sizeAt(at) : NaN;
    if (!(size >= least && at + size <= bytes.length)) return undefined;
    records++;
    at = first + Math.ceil((at - first + size) / align) * align;
  }
  return records > 0 ? { records, isErasedInPart } : undefined;
}

export function chainsOf(reading: Reading, type: RecordType): Framing[] {
  const { heap, settings } = reading;
  const body = bodyOf(type);
  if (body === undefined) return [];
  const likely = likelyCount(type, body.declared)?.name;
  const isNamed = ({ name }: NamedMember): boolean => name === likely || hasWord(name, LENGTH_WORD);
  const suspects = membersOf(type).filter((member) => isInteger(member) && (isOpen(body) || isNamed(member)));
  const given = type.hints?.align;
  return suspects.flatMap((member) => {
    const nameCost = member.name === likely ? 0 : (isNamed(member) ? 0 : COSTS.unnamed) + Math.log2(suspects.length);
    const valueAt = (at: number): number => Number(bitsOf(heap, at, member, isLittle(reading, member)));
    return (isOpen(body) ? asCount : asSize)(type, body, member.name).flatMap(({ hints, cost, sizeFor }) =>
      (given === undefined ? ALIGNMENTS : [given]).flatMap((align): Framing[] => {
        const chain = follow(heap.bytes, settings.offset ?? 0, body.offset, align, (at) => sizeFor(valueAt(at)));
        if (chain === undefined) return [];
        const aligns = align > 1 && given === undefined ? [`${type.name} align=${align}`] : [];
        const erased = chain.isErasedInPart && type.hints?.erased === undefined ? [`${type.name} erased=0xff`] : [];
        const end = chain.isErasedInPart ? 'and all else is erased' : 'exactly to the end of the file';
        return [
          {
            options: [...hints, ...aligns, ...erased].map((hint): Option => ['hint', hint]),
            cost: nameCost + cost + aligns.length * COSTS.align,
            evidence: `${member.name} leads through ${plural(chain.records, 'record')}, ${end}`,
          },
        ];
      }),
    );
  });
}
