/** Reads the file in every layout and framing that it allows, and ranks the readings by their evidence. */
import { ifUsable } from '../../convert/named-types.js';
import type { LoadedSchema } from '../../convert/load-schema.js';
import type { Settings } from '../../convert/settings.js';

import { findChecksums } from '../checksum/find.js';
import { isBlank, isFilledWith } from '../instances.js';
import { constantsOf, isDistinctive } from '../names.js';
import { Judge } from '../plausibility.js';
import { LIKELY_BITS } from '../proposal.js';
import { type Reading, readWith, withOptions } from '../reading.js';
import { type Framing, framingsOf } from './framings.js';
import { optionsOf, type Variant, variantsOf } from './variants.js';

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

function judgeValues(reading: Reading, magics: ReadonlySet<bigint>): number {
  const { heap, objects, kind, settings } = reading;
  const [start, size] = kind === 'raw' ? [settings.offset ?? 0, heap.bytes.length] : [0, objects.at(-1)?.end ?? 0];
  const firstUsed = heap.bytes.subarray(start, size).findIndex((byte) => byte !== 0 && byte !== 0xff);
  const from = start + Math.max(0, firstUsed - 64);
  const to = Math.min(size, from + JUDGED_SIZE);
  const judge = new Judge(reading, magics, from, to);
  let [bits, judged] = [0, from];
  // So that no layout gains by calling blank bytes values, they count in full in a raw file, and not at all in an image.
  const passTo = (at: number): void => {
    if (at > judged && isBlank(heap.bytes, judged, at)) bits += 8 * (at - judged);
  };
  for (const object of objects) {
    const { at, end } = object;
    if (at >= to) break;
    if (end <= from) continue;
    passTo(at);
    if (kind !== 'raw') bits += isBlank(heap.bytes, at, end) ? 0 : judge.object(object);
    else if (isFilledWith(heap.bytes, 0xff, at, end)) bits += 8 * (Math.min(end, to) - Math.max(at, from));
    else bits += judge.object(object);
    judged = end;
  }
  passTo(to);
  return bits;
}

/** That records end with the file is no coincidence to speak of where the file ends in blank bytes. */
function fitBits(file: Uint8Array, { kind, leftover, objects }: Reading): number {
  const size = Math.ceil(objects.reduce((sum, { at, end }) => sum + end - at, 0) / objects.length);
  return kind === 'raw' && leftover === 0 && !isBlank(file, file.length - size, file.length) ? Math.log2(size) : 0;
}

function candidatesOf(file: Uint8Array, given: Settings, variant: Variant, magics: ReadonlySet<bigint>): Candidate[] {
  const { loaded } = variant;
  const settings = withOptions(given, optionsOf(variant));
  const lenient = ifUsable(() => readWith(file, loaded, { ...settings, tail: true }));
  if (lenient === undefined) return [];
  return framingsOf(lenient, given.tail === true).flatMap((framing) => {
    const reading =
      framing.options.length === 0 && lenient.leftover === 0
        ? { ...lenient, settings }
        : ifUsable(() => readWith(file, loaded, withOptions(settings, framing.options)));
    if (reading === undefined || reading.objectCount === 0) return [];
    const fit = fitBits(file, reading);
    const costs = variant.cost + framing.cost + WARNING_COST * reading.warnings.length;
    // Keys and hashes do look like noise, so that counts for nothing rather than against.
    const plausibility = Math.max(0, judgeValues(reading, magics));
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
