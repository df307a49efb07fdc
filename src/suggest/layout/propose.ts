/** Says what the best reading needs, and how far ahead it is of each that would show other values. */
import { innermost, isRecord, type Type } from '../../schema/types.js';
import { listSome } from '../../support/suggest.js';
import { plural } from '../../support/words.js';
import { type Certainty, certaintyOf, type Option, type Proposal, SURE_BITS } from '../proposal.js';
import type { Reading } from '../reading.js';
import type { Candidate } from './rank.js';
import { optionsOf, shapeOf } from './variants.js';

function startsOf({ objects }: Reading): string {
  return objects
    .slice(0, 64)
    .map(({ at }) => at)
    .join();
}

/** Where the values lie. Tail padding does not matter in a file of one record. */
function geometryOf({ reading }: Candidate): string {
  const types = [...new Set(reading.objects.map(({ type }) => type))];
  return `${types.map(shapeOf)} ${startsOf(reading)}`;
}

function hasByteOrder(type: Type): boolean {
  const leaf = innermost(type);
  return isRecord(leaf) ? leaf.members.some((member) => member.bits || hasByteOrder(member.type)) : leaf.size > 1;
}

function spell(options: readonly Option[]): string {
  return options.map(([name, value]) => (value === true ? `--${name}` : `--${name} ${value}`)).join(' ');
}

/** No reading is surer than it is unlike noise. */
function certaintyOver(best: Candidate, rival: Candidate | undefined): Certainty {
  return certaintyOf(Math.min(best.score, best.score - (rival?.score ?? -Infinity)));
}

function proposeGeometry(best: Candidate, others: readonly Candidate[]): Proposal[] {
  const { variant, reading, fitsExactly, hasChecksum } = best;
  const geometry = geometryOf(best);
  // To name a target is to name a byte order too, unless that has a proposal of its own.
  const claimsOrder = variant.flippedTo === undefined && reading.objects.some(({ type }) => hasByteOrder(type));
  const rival = others.find((other) => geometryOf(other) !== geometry || (claimsOrder && other.variant.flippedTo));
  const { name } = reading.schema.target;
  const namesTarget = reading.loaded.options.target !== undefined;
  const options: Option[] = [...(namesTarget ? [] : [['target', name] as const]), ...variant.options];
  if (options.length === 0 || reading.loaded.origin !== 'header') return [];

  const sizes = new Set(reading.objects.map(({ at, end }) => end - at));
  const ofSize = sizes.size === 1 ? ` of ${plural([...sizes][0], 'byte')}` : '';
  const same = variant.sameAs.filter((each) => each.length > 0).map(spell);
  const isClose = rival !== undefined && best.score - rival.score < SURE_BITS;
  const evidence = [
    fitsExactly && `the file is exactly ${plural(reading.objectCount, 'record')}${ofSize}`,
    hasChecksum && 'a checksum holds',
    best.isNoise && 'the values look like noise',
    isClose && `${spell(optionsOf(rival.variant)) || 'the layout as given'} reads nearly as well`,
    !isClose && (rival === undefined ? 'no other layout fits' : 'other layouts fit far worse'),
    same.length > 0 && `the layout is the same with ${listSome(same, 2)}`,
  ];
  const isUncontested = rival === undefined && variant.options.length === 0 && fitsExactly;
  return [
    {
      options,
      certainty: isUncontested ? 'sure' : certaintyOver(best, rival),
      evidence: evidence.filter(Boolean).join('; '),
    },
  ];
}

function proposeByteOrder(best: Candidate, others: readonly Candidate[]): Proposal[] {
  const { endian } = best.reading.schema.target;
  if (best.variant.flippedTo === undefined) return [];
  const rival = others.find(({ reading }) => reading.schema.target.endian !== endian);
  const certainty = certaintyOver(best, rival);
  const more = { sure: 'far more', likely: 'more', possible: 'a little more' }[certainty];
  const evidence = rival
    ? `the values are ${more} plausible in this byte order`
    : 'the file reads only in this byte order';
  return [{ options: [['endian', endian]], certainty, evidence }];
}

function proposeFraming(best: Candidate, others: readonly Candidate[]): Proposal[] {
  const { options, evidence, isDoubtful } = best.framing;
  if (options.length === 0) return [];

  const rival = others.find(
    (other) =>
      `${other.framing.options}` !== `${options}` &&
      startsOf(other.reading) !== startsOf(best.reading) &&
      other.variant === best.variant,
  );
  const certainty = certaintyOver(best, rival);
  return [{ options, certainty: isDoubtful && certainty === 'sure' ? 'likely' : certainty, evidence }];
}

export function proposeLayout([best, ...others]: readonly Candidate[]): Proposal[] {
  return [...proposeGeometry(best, others), ...proposeByteOrder(best, others), ...proposeFraming(best, others)];
}
