/** Finds the member that gives the length of a record's flexible array, by following it from record to record. */
import type { Bytes } from '../../binary/walk.js';
import { likelyCount } from '../../schema/likely-count.js';
import type { RecordType } from '../../schema/types.js';
import { plural } from '../../support/words.js';
import {
  bitsOf,
  hasHint,
  isBlank,
  isFilledWith,
  isInteger,
  isLittle,
  membersOf,
  type NamedMember,
} from '../instances.js';
import { hasWord } from '../names.js';
import type { Option } from '../proposal.js';
import type { Reading } from '../reading.js';
import type { Framing } from './framings.js';

/** What the number in a member may mean. */
interface Meaning {
  readonly count: string;
  /** In bits, as in variants.ts. */
  readonly cost: number;
  /** The bytes of the array, from the member's value. */
  arraySize(value: number): number;
}

/** How the next record is found once the array has ended. */
interface Gap {
  readonly cost: number;
  readonly align: number;
  /** For a program that wrote sizeof bytes and then the array, where the struct has tail padding. */
  readonly extra: number;
}

function meaningsOf(name: string, start: number, stride: number): Meaning[] {
  const inElements = (bytes: string): string =>
    stride === 1 ? bytes : `${bytes.includes('-') ? `(${bytes})` : bytes}/${stride}`;
  return [
    { count: name, cost: 1, arraySize: (value) => value * stride },
    ...(stride > 1 ? [{ count: inElements(name), cost: 2, arraySize: (value: number) => value }] : []),
    { count: inElements(`${name}-${start}`), cost: 3, arraySize: (value) => value - start },
  ];
}

function gapsOf(type: RecordType, start: number): Gap[] {
  const aligned = [1, 4, 2, 8].map((align) => ({ cost: align === 1 ? 0 : 3, align, extra: 0 }));
  return type.size > start ? [...aligned, { cost: 1, align: 1, extra: type.size - start }] : aligned;
}

/** The last array of a struct, if it is flexible or written as in C89, and nothing says how long it is. */
export function uncountedArray(type: RecordType): NamedMember | undefined {
  const last = membersOf(type).at(-1);
  const isOpen = last?.type.kind === 'array' && (last.type.length ?? 0) <= 1 && last.type.element.size > 0;
  return isOpen && !hasHint(last, 'count', 'until') ? last : undefined;
}

interface Chain {
  readonly records: number;
  readonly isErasedInPart: boolean;
}

/** Undefined unless the last record ends with the file, or where only erased bytes follow. */
function follow({ bytes }: Bytes, fixedSize: number, align: number, sizeAt: (at: number) => number): Chain | undefined {
  let [at, records, isErasedInPart] = [0, 0, false];
  while (at < bytes.length) {
    if (isFilledWith(bytes, 0xff, at, Math.min(at + fixedSize, bytes.length))) {
      while (bytes[at] === 0xff) at++;
      at -= at < bytes.length ? at % align : 0;
      isErasedInPart = true;
      if (at === bytes.length) break;
    }
    if (at + fixedSize > bytes.length) return undefined;
    const size = sizeAt(at);
    if (!(at + size <= bytes.length)) return undefined;
    if (!isBlank(bytes, at, at + size)) records++;
    at = Math.ceil((at + size) / align) * align;
  }
  return records > 0 ? { records, isErasedInPart } : undefined;
}

/** `bytes` starts with the first record. */
export function chainsOf(bytes: Uint8Array, reading: Reading, type: RecordType, array: NamedMember): Framing[] {
  const file = { bytes, view: new DataView(bytes.buffer, bytes.byteOffset, bytes.length) };
  const start = array.offset;
  const stride = array.type.kind === 'array' ? array.type.element.size : 1;
  const likely = likelyCount(type, array.declared)?.name;
  const integers = membersOf(type).filter(isInteger);
  return integers.flatMap((member) => {
    const isNamed = hasWord(member.name, /^(?:len|length|size|count|cnt|num|n)$/);
    const nameCost = member.name === likely ? 0 : (isNamed ? 1 : 4) + Math.log2(integers.length);
    const little = isLittle(reading, member);
    return meaningsOf(member.name, start, stride).flatMap(({ count, cost, arraySize }) =>
      gapsOf(type, start).flatMap(({ cost: gapCost, align, extra }): Framing[] => {
        const chain = follow(file, start, align, (at) => {
          const size = arraySize(Number(bitsOf(file, at, member, little)));
          return size >= 0 && size % stride === 0 ? start + size + extra : NaN;
        });
        if (chain === undefined) return [];
        const hints = [
          `${type.name}.${array.name} count=${count}`,
          ...(align > 1 ? [`${type.name} align=${align}`] : []),
          ...(extra > 0 ? [`${type.name} size=${type.size}+${stride > 1 ? `(${count})*${stride}` : count}`] : []),
          ...(chain.isErasedInPart ? [`${type.name} erased=0xff`] : []),
        ];
        const end = chain.isErasedInPart ? 'and all else is erased' : 'exactly to the end of the file';
        return [
          {
            options: hints.map((hint): Option => ['hint', hint]),
            cost: nameCost + cost + gapCost,
            evidence: `${member.name} leads through ${plural(chain.records, 'record')}, ${end}`,
          },
        ];
      }),
    );
  });
}
