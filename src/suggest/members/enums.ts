/** Integers that hold the constants of an enum or of a family of macros. */
import { listSome } from '../../support/suggest.js';
import { plural } from '../../support/words.js';
import { type Instances, type NamedMember, valuesOf } from '../instances.js';
import { endsWithWords, wordsOf } from '../names.js';
import { hintProposal, type Proposal } from '../proposal.js';
import { familiesOf, type Family } from './families.js';

/** It takes this many different values, all with names, to prove anything. */
const TELLING_VALUES = 3;
/** `RATE_MIN` and `RATE_MAX` are about a rate, but are not its values. */
const LIMIT = /(?:^|_)(?:MIN|MAX|DEFAULT|SIZE|LEN|LENGTH|COUNT|NUM|MASK|MSK|SHIFT|POS|OFFSET|STEP)$/i;

function singular(words: readonly string[]): string[] {
  return words.map((word) => word.replace(/(?<=[a-z]{2}[^su])s$/, ''));
}

/** 3 where the comment or the whole name says so, 2 where the family's name ends with the member's, 1 for the reverse. */
function nameFit({ type }: Instances, { name, comment = '' }: NamedMember, family: Family): number {
  const [own, theirs] = [singular(wordsOf(name)), singular(family.words)];
  const isPrefix = family.written.endsWith('*');
  const mention = isPrefix
    ? `${family.written.slice(0, -1)}(?:\\*|x+\\b|X+\\b|\\.\\.\\.|(?!\\w))`
    : `enum ${family.written}\\b`;
  if (comment !== '' && new RegExp(`\\b${mention.replaceAll('$', '\\$')}`).test(comment)) return 3;
  const withStruct = [...wordsOf(type.name).filter((word) => word !== 't'), ...own];
  if (endsWithWords(withStruct, theirs) && theirs.length >= own.length) return 3;
  return endsWithWords(theirs, own) ? 2 : endsWithWords(own, theirs) ? 1 : 0;
}

function isOneBit(value: bigint): boolean {
  return value > 0n && (value & (value - 1n)) === 0n;
}

function wordFor({ values }: Family, seen: readonly bigint[]): 'enum' | 'flags' | undefined {
  const proper = values.filter(({ name }) => !LIMIT.test(name)).map(({ value }) => value);
  const bits = proper.filter(isOneBit);
  const mask = bits.reduce((all, bit) => all | bit, 0n);
  const mayBeFlags =
    bits.length > 1 && proper.filter((value) => value !== 0n && !isOneBit(value)).length <= bits.length / 4;
  const areAllNamed = proper.length > 1 && seen.every((value) => proper.includes(value));
  if (mayBeFlags && (bits.length > 2 || !areAllNamed))
    return seen.every((value) => (value & ~mask) === 0n) ? 'flags' : undefined;
  return areAllNamed ? 'enum' : undefined;
}

function ofMember(instances: Instances, member: NamedMember): Proposal[] {
  const named = familiesOf(instances.reading.loaded.types)
    .map((family) => ({ family, fit: nameFit(instances, member, family) }))
    .filter(({ fit }) => fit > 0);
  const seen = named.length > 0 ? [...new Set(valuesOf(instances, member))] : [];
  const [best, ...others] = named
    .map((each) => ({ ...each, word: wordFor(each.family, seen) }))
    .filter(({ word }) => word !== undefined)
    .sort((a, b) => b.fit - a.fit);
  if (best === undefined) return [];
  const { family, fit, word } = best;
  const rivals = others.filter((other) => other.fit === fit && other.family.values[0].name !== family.values[0].name);
  const isProven = fit >= 2 && seen.length >= TELLING_VALUES;
  const certainty =
    rivals.length > 0 ? 'possible' : isProven ? 'sure' : fit >= 2 || seen.length > 1 ? 'likely' : 'possible';
  const evidence = [
    `the names fit, and ${word === 'flags' ? 'every bit that is set has a name' : `each value has a name`} (${plural(seen.length, 'different value')})`,
    ...(rivals.length > 0
      ? [
          `so does ${listSome(
            rivals.map((rival) => rival.family.written),
            3,
          )}`,
        ]
      : []),
  ];
  return [
    hintProposal(`${instances.type.name}.${member.name} ${word}=${family.written}`, certainty, evidence.join('; ')),
  ];
}

export function proposeEnums(instances: Instances): Proposal[] {
  return instances.members
    .filter(
      ({ type, hints = {} }) =>
        type.kind === 'int' &&
        type.role === 'number' &&
        Object.keys(hints).every((word) => word === 'endian' || word === 'key'),
    )
    .flatMap((member) => ofMember(instances, member));
}
