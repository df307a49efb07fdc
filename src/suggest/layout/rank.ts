/** Reads the file in every layout and framing that it allows, and ranks the readings by their evidence. */
import { ifUsable } from '../../convert/named-types.js';
import type { LoadedSchema } from '../../convert/load-schema.js';
import type { Settings } from '../../convert/settings.js';
import { arrayOf } from '../../schema/types.js';
import { findChecksums } from '../checksum/find.js';
import { isBlank, isFilledWith } from '../instances.js';
import { constantsOf, isDistinctive } from '../names.js';
import { Judge } from '../plausibility.js';
import { LIKELY_BITS } from '../proposal.js';
import { type Reading, readWith, withOptions } from '../reading.js';
import { type Framing, framingsOf } from './framings.js';
import { type Variant, variantsOf } from './variants.js';

/** How many bytes are judged, from the first that is not blank. */
const JUDGED_SIZE = 1 << 12;
/** How many of the best layouts are searched for checksums, which is the slow part. */
const MOST_SEARCHED = 4;
const WARNING_COST = 12;
/** What it says about the byte order that a checksum is stored in that order. */
const CHECKSUM_ORDER_BITS = 4;

export interface Candidate {
  readonly variant: Variant;
  readonly framing: Framing;
  readonly reading: Reading;
  /** Whether the records end just where the file does. */
  readonly fitsExactly: boolean;
  readonly isNoise: boolean;
  /** All the evidence for it, in bits. */
  score: number;
  hasChecksum: boolean;
}

function judgeValues(file: Uint8Array, reading: Reading, magics: ReadonlySet<bigint>): number {
  const { heap, objects, leftover, kind, settings } = reading;
  const sampled = objects.at(-1)?.end ?? 0;
  const from = Math.max(0, heap.bytes.subarray(0, sampled).findIndex((byte) => byte !== 0 && byte !== 0xff) - 64);
  const to = from + JUDGED_SIZE;
  const judge = new Judge(reading, magics, from, to);
  // Blank bytes count in full wherever they lie, so that no layout gains by calling them values.
  let bits = 0;
  const members = new Map(
    objects.map(({ type, isArray }) => [
      type,
      { name: '', offset: 0, type: isArray ? arrayOf(type, undefined) : type },
    ]),
  );
  for (const { type, at, end } of objects) {
    if (at >= to || end <= from) continue;
    if (isFilledWith(heap.bytes, 0xff, at, end)) bits += 8 * (Math.min(end, to) - Math.max(at, from));
    else bits += judge.member(members.get(type)!, at, end);
  }
  if (kind !== 'raw' || sampled >= to) return bits;
  const isEndBlank = isBlank(file, file.length - leftover, file.length);
  const skipped = file.length - (settings.offset ?? 0) - sampled - (isEndBlank ? 0 : leftover);
  return bits + 8 * Math.min(skipped, to - sampled);
}

/** That records end with the file is no coincidence to speak of where the file ends in blank bytes. */
function fitBits(file: Uint8Array, { kind, leftover, objectCount, objects }: Reading): number {
  const size = (objects.at(-1)?.end ?? 0) / objects.length;
  const isTelling = kind === 'raw' && leftover === 0 && !isBlank(file, file.length - Math.ceil(size), file.length);
  return isTelling && objectCount > 0 ? Math.log2(size) : 0;
}

function candidatesOf(file: Uint8Array, given: Settings, variant: Variant, magics: ReadonlySet<bigint>): Candidate[] {
  const { loaded, options, flippedTo } = variant;
  const settings = withOptions(given, flippedTo === undefined ? options : [...options, ['endian', flippedTo]]);
  const lenient = ifUsable(() => readWith(file, loaded, { ...settings, tail: true }));
  if (lenient === undefined) return [];
  return framingsOf(file, lenient, given).flatMap((framing) => {
    const reading =
      framing.options.length === 0 && lenient.leftover === 0
        ? { ...lenient, settings }
        : ifUsable(() => readWith(file, loaded, withOptions(settings, framing.options)));
    if (reading === undefined || reading.objectCount === 0) return [];
    const fit = fitBits(file, reading);
    const costs = variant.cost + framing.cost + WARNING_COST * reading.warnings.length;
    // Keys and hashes do look like noise, so that counts for nothing rather than against.
    const plausibility = Math.max(0, judgeValues(file, reading, magics));
    const score = plausibility + fit - costs;
    return { variant, framing, reading, score, isNoise: plausibility === 0, fitsExactly: fit > 0, hasChecksum: false };
  });
}

/** A checksum that holds proves the offsets, in either byte order. So it is looked for in one, and counted for both. */
function addChecksums(ranked: readonly Candidate[]): void {
  const keyOf = ({ variant, framing }: Candidate): string => `${variant.options} ${framing.options}`;
  const keys = [...new Set(ranked.map(keyOf))].slice(0, MOST_SEARCHED);
  for (const key of keys) {
    const twins = ranked.filter((candidate) => keyOf(candidate) === key);
    for (const { bits, isSwapped, member } of findChecksums(twins[0].reading)) {
      if (bits < LIKELY_BITS) continue;
      for (const twin of twins) {
        const isOwnOrder = member.type.size === 1 || isSwapped === (twin !== twins[0]);
        twin.score += isOwnOrder ? bits : bits - CHECKSUM_ORDER_BITS;
        twin.hasChecksum = true;
      }
    }
  }
}

/** The best first. `given` is undefined where the header does not load as the settings stand. */
export function rankReadings(file: Uint8Array, settings: Settings, given: LoadedSchema | undefined): Candidate[] {
  const variants = variantsOf(settings, given);
  const constants = variants.length > 0 ? constantsOf(variants[0].loaded.types) : [];
  const magics = new Set(constants.map(({ value }) => value).filter(isDistinctive));
  const byScore = (a: Candidate, b: Candidate): number => b.score - a.score;
  const ranked = variants.flatMap((variant) => candidatesOf(file, settings, variant, magics)).sort(byScore);
  addChecksums(ranked);
  return ranked.sort(byScore);
}
