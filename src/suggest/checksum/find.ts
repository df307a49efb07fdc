/** Finds the members that are checksums, and says how good the evidence is. */
import { faultOf } from '../../binary/record-checks.js';
import { hasHint, type Instances, instancesIn, isLittle, type NamedMember, valuesOf } from '../instances.js';
import { hasWord, isReserved } from '../names.js';
import { allOf, certaintyOf, hintProposal, type Proposal } from '../proposal.js';
import type { Reading } from '../reading.js';
import { membersBetween } from './ranges.js';
import { ChecksumSearch, type TestedGuess } from './search.js';
import { amongOtherRecords } from './whole-file.js';

const CHECKSUM_WORD = /crc|sum\d*$|^check|^chk|^cks?$|^(?:cs|fcs|lrc|bcc|xor|parity|hash|adler|fletcher)\d*$/;
/** What it costs, in bits, to suspect a member for its place alone. */
const UNNAMED_COST = 6;
/** With less evidence than this, a match is not worth a mention. */
const LEAST_BITS = 1;

export interface FoundChecksum extends TestedGuess {
  readonly instances: Instances;
  readonly member: NamedMember;
  readonly search: ChecksumSearch;
  /** A guess that fits as well, but would give another result after some edit. */
  readonly rival?: TestedGuess;
}

function isNamed({ name }: NamedMember): boolean {
  return hasWord(name, CHECKSUM_WORD);
}

/** Those named like one, and the first and the last. One that has the hint is suspected only if a checksum is wrong. */
function suspectsIn(instances: Instances): NamedMember[] {
  const used = instances.members.filter(({ name }) => !isReserved(name));
  const isAnyWrong = instances.reading.warnings.some((warning) => faultOf(warning) === 'checksum');
  return used
    .filter(
      (member, index) => isNamed(member) || hasHint(member, 'checksum') || index === 0 || index === used.length - 1,
    )
    .filter(({ type, bits }) => type.kind === 'int' && type.role !== 'bool' && type.size <= 8 && bits === undefined)
    .filter((member) => isAnyWrong || !hasHint(member, 'checksum'))
    .filter((member) =>
      valuesOf({ ...instances, spans: instances.spans.slice(0, 64) }, member).some((value) => value !== 0n),
    );
}

function findOne(instances: Instances, member: NamedMember, suspects: number): FoundChecksum[] {
  const search = new ChecksumSearch(instances, member);
  const covered = (guess: TestedGuess): NamedMember[] => membersBetween(instances, member, guess.from, guess.to);
  // Without a name, a "sum" of one small member is only a copy of it.
  const isCopy = (guess: TestedGuess): boolean =>
    !isNamed(member) &&
    covered(guess).reduce((size, { type }) => size + (type.size || Infinity), 0) <= member.type.size;
  const [best, ...others] = search.run(suspects).filter((guess) => covered(guess).length > 0 && !isCopy(guess));
  if (best === undefined) return [];
  const bits = best.bits - (isNamed(member) || hasHint(member, 'checksum') ? 0 : UNNAMED_COST);
  const names = (guess: TestedGuess): string =>
    covered(guess)
      .map(({ name }) => name)
      .join();
  const rival = others.find((guess) => guess.matches >= best.matches && names(guess) !== names(best));
  return bits < LEAST_BITS ? [] : [{ ...best, bits, instances, member, search, rival }];
}

/** Where a block adds up to zero, each of its members is the checksum of the others. Only the likeliest is kept. */
function withoutMirrors(found: readonly FoundChecksum[]): FoundChecksum[] {
  const covers = (a: FoundChecksum, b: FoundChecksum): boolean =>
    membersBetween(a.instances, a.member, a.from, a.to).includes(b.member);
  const isLikelier = ({ member: a }: FoundChecksum, { member: b }: FoundChecksum): boolean =>
    isNamed(a) === isNamed(b) ? a.offset > b.offset : isNamed(a);
  return found.filter(
    (each) => !found.some((other) => isLikelier(other, each) && covers(other, each) && covers(each, other)),
  );
}

const known = new WeakMap<Reading, FoundChecksum[]>();

export function findChecksums(reading: Reading): FoundChecksum[] {
  const inStruct = (instances: Instances): FoundChecksum[] =>
    withoutMirrors(suspectsIn(instances).flatMap((member, _, all) => findOne(instances, member, all.length)));
  const found = known.get(reading) ?? instancesIn(reading).map(amongOtherRecords).flatMap(inStruct);
  known.set(reading, found);
  return found;
}

/** The members that are named like a checksum, but have no hint for it. */
export function unexplainedChecksums(reading: Reading): string[] {
  return instancesIn(reading).flatMap((instances) =>
    suspectsIn(instances)
      .filter((member) => isNamed(member) && !hasHint(member, 'checksum'))
      .map(({ name }) => `${instances.type.name}.${name}`),
  );
}

function spell({ algorithm, from, to }: TestedGuess): string {
  return `${algorithm.name}(${from.written}..${to.written})`;
}

export function proposeChecksum(found: FoundChecksum): Proposal {
  const { instances, member, search, rival, bits, isSwapped } = found;
  const { type, spans, blanks, reading } = instances;
  const endian = isSwapped ? `endian=${isLittle(reading, member) ? 'big' : 'little'} ` : '';
  const matches = spans.filter((span) => search.holds(found, span)).length;
  const odds =
    bits >= 40
      ? 'less than once in a trillion tries'
      : `about once in ${Number((2 ** bits).toPrecision(1)).toLocaleString('en')} tries`;
  const evidence = [
    `it holds in ${matches === spans.length ? allOf(matches) : `${matches} of ${spans.length} records`}${blanks > 0 ? `, leaving out ${blanks} blank` : ''}`,
    `chance would do as well ${odds}`,
    ...(rival ? [`this file cannot tell it from ${spell(rival)}`] : []),
  ];
  const certainty = rival && certaintyOf(bits) === 'sure' ? 'likely' : certaintyOf(bits);
  const hint = `${type.name}.${member.name} ${endian}checksum=${spell(found)}`;
  const isSampled = reading.objects.length < reading.objectCount;
  return {
    ...hintProposal(hint, certainty, evidence.join('; ')),
    hasExceptions: matches < spans.length || blanks > 0 || isSampled,
    isCorrection: hasHint(member, 'checksum'),
  };
}
