/** Members that say which member of a union is live. */
import { firstName } from '../../schema/members.js';
import type { EnumValue, Member, RecordType } from '../../schema/types.js';
import { hasHint, type Instances, isInteger, type NamedMember, valuesOf } from '../instances.js';
import { endsWithWords, hasWord, wordsOf } from '../names.js';
import { Judge } from '../plausibility.js';
import { hintProposal, LIKELY_BITS, type Proposal, SURE_BITS } from '../proposal.js';
import { familiesOf } from './families.js';

const SELECTOR_WORD = /^(?:kind|type|tag|which|id|cmd|command|op|opcode|event|mode|variant|code)$/;
const MOST_JUDGED = 64;

interface Case {
  readonly label: string;
  readonly value: bigint;
  readonly arm: Member;
}

/** 2 where `KIND_TEMP` meets `temp`, 1 where one shortens the other, as `t` or `temperature` would. */
function nameFit(constant: string, arm: Member): number {
  const words = wordsOf(constant);
  const own = wordsOf(firstName(arm) ?? '').filter((word) => !['as', 'u', 'val', 'value', 'data'].includes(word));
  if (endsWithWords(words, own)) return 2;
  const last = words.at(-1) ?? '';
  return own.length === 1 && (last.startsWith(own[0]) || (last.length > 2 && own[0].startsWith(last))) ? 1 : 0;
}

function casesByName(constants: readonly EnumValue[], union: RecordType): Case[] {
  const cases = constants.flatMap(({ name, value }) => {
    const [best, next] = union.members.map((arm) => ({ arm, fit: nameFit(name, arm) })).sort((a, b) => b.fit - a.fit);
    return best.fit > next.fit ? { label: name, value, arm: best.arm } : [];
  });
  const isExact = ({ label, arm }: Case): boolean => nameFit(label, arm) === 2;
  return cases
    .filter((each) => isExact(each) || !cases.some((other) => other !== each && other.arm === each.arm))
    .filter((each, index, all) => all.findIndex(({ value }) => value === each.value) === index);
}

/** How plausible each member of the union is, in bits, in the records where the selector has each value. */
function judgeArms({ reading, spans }: Instances, holder: Member, values: readonly bigint[]): Map<bigint, number[]> {
  const union = holder.type as RecordType;
  const judged = new Map<bigint, number[]>();
  for (const value of new Set(values)) {
    const places = spans
      .filter((_, i) => values[i] === value)
      .slice(0, MOST_JUDGED)
      .map(({ at, end }) => ({ at: at + holder.offset, end: Math.min(end, at + holder.offset + union.size) }));
    // Bytes that repeat do so under any type.
    const distinct = [
      ...new Map(places.map((place) => [`${reading.heap.bytes.subarray(place.at, place.end)}`, place])).values(),
    ];
    const bitsAs = (arm: Member): number => {
      const [judge, type] = [new Judge(reading), { ...union, members: [arm] }];
      return distinct.reduce((bits, place) => bits + judge.object({ ...place, type, isArray: false }), 0);
    };
    judged.set(value, union.members.map(bitsAs));
  }
  return judged;
}

function casesByData(judged: Map<bigint, number[]>, union: RecordType, constants: readonly EnumValue[]): Case[] {
  return [...judged].flatMap(([value, bits]) => {
    const [most, next] = bits.toSorted((a, b) => b - a);
    const label = constants.find((each) => each.value === value)?.name ?? `${value}`;
    return most - next >= LIKELY_BITS ? { label, value, arm: union.members[bits.indexOf(most)] } : [];
  });
}

interface Selection {
  readonly selector: NamedMember;
  readonly cases: readonly Case[];
  readonly rank: number;
  readonly certainty: Proposal['certainty'];
  readonly evidence: string;
}

function selectionsBy(instances: Instances, holder: Member, selector: NamedMember): Selection[] {
  const union = holder.type as RecordType;
  const values = valuesOf(instances, selector);
  const seen = [...new Set(values)];
  const isNamed = hasWord(selector.name, SELECTOR_WORD);
  const own = selector.type.kind === 'enum' ? selector.type.values : undefined;
  if ((!isNamed && own === undefined) || seen.length > MOST_JUDGED) return [];
  const judged = judgeArms(instances, holder, values);
  const arms = (cases: readonly Case[]): number => new Set(cases.map(({ arm }) => arm)).size;
  const lists = own ? [own] : familiesOf(instances.reading.loaded.types).map((family) => family.values);
  const byName = lists.flatMap((constants): Selection[] => {
    const cases = casesByName(constants, union);
    const areAllListed = seen.every((value) => constants.some((each) => each.value === value));
    if (arms(cases) < 2 || !areAllListed) return [];
    const areExact = cases.every(({ label, arm }) => nameFit(label, arm) === 2);
    const met = cases.filter(({ value }) => judged.has(value));
    const lead = (arm: (each: Case) => number): number =>
      met.reduce((bits, each) => bits + (judged.get(each.value)?.[arm(each)] ?? 0), 0);
    const chosen = lead(({ arm }) => union.members.indexOf(arm));
    const bestFixed = Math.max(...union.members.map((_, index) => lead(() => index)));
    const isProven = areExact && (own !== undefined || chosen - bestFixed >= SURE_BITS);
    const evidence = `the constants are named after the members, and ${selector.name} holds only those constants`;
    return [
      {
        selector,
        cases,
        rank: arms(cases) * 1e6 + (own ? 1e5 : 0) + chosen - bestFixed,
        certainty: isProven ? 'sure' : 'likely',
        evidence,
      },
    ];
  });
  const cases = casesByData(judged, union, own ?? []);
  const evidence = `with each value of ${selector.name}, that member has the most plausible values`;
  return arms(cases) < 2
    ? byName
    : [...byName, { selector, cases, rank: cases.length, certainty: 'possible', evidence }];
}

export function proposeSelectors(instances: Instances): Proposal[] {
  const { type, members } = instances;
  const anonymous = type.members.filter(({ name }) => name === undefined);
  return [...members, ...anonymous].flatMap((holder) => {
    if (holder.type.kind !== 'union' || holder.type.members.length < 2 || hasHint(holder, 'select', 'show')) return [];
    const [best, ...others] = members
      .filter(isInteger)
      .flatMap((selector) => selectionsBy(instances, holder, selector))
      .sort((a, b) => b.rank - a.rank);
    if (best === undefined) return [];
    const isContested = others.some((other) => other.selector !== best.selector && other.certainty === 'sure');
    const cases = best.cases
      .toSorted((a, b) => Number(a.value - b.value))
      .map(({ label, arm }) => `${label}=${firstName(arm)}`);
    const hint = `${type.name}.${firstName(holder)} select=${best.selector.name}:${cases.join(',')}`;
    return hintProposal(hint, isContested ? 'possible' : best.certainty, best.evidence);
  });
}
