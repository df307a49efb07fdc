/** Works out, from a header and a file, the options under which the file reads best. */
import { faultOf } from '../binary/record-checks.js';
import { ifUsable } from '../convert/named-types.js';
import { noSchemaError } from '../convert/load-schema.js';
import { loadSettings, type Settings } from '../convert/settings.js';
import { sniff } from '../convert/sniff.js';
import { StructdumpError, type Warn, type Warning } from '../support/errors.js';
import { listSome } from '../support/suggest.js';
import { findChecksums, proposeChecksum, unexplainedChecksums } from './checksum/find.js';
import { instancesIn } from './instances.js';
import { proposeLayout } from './layout/propose.js';
import { rankReadings } from './layout/rank.js';
import { proposeCounts } from './members/counts.js';
import { proposeEnums } from './members/enums.js';
import { proposeErased, proposePadding } from './members/fill.js';
import { proposeMagic } from './members/magic.js';
import { proposeSelectors } from './members/selectors.js';
import type { Proposal } from './proposal.js';
import { packError, type Reading, readWith, withOptions } from './reading.js';

export interface Suggestions {
  /** The target, packing and byte order, and where records end. The hints take these for granted. */
  readonly layout: readonly Proposal[];
  readonly hints: readonly Proposal[];
  /** What is still wrong with the file, or unknown, when it is read with all of them. */
  readonly warnings: readonly Warning[];
}

const PROPOSERS = [proposeMagic, proposeCounts, proposeSelectors, proposeEnums, proposePadding];

function hintsFor(reading: Reading): Proposal[] {
  const ofMembers = instancesIn(reading).flatMap((instances) => PROPOSERS.flatMap((propose) => propose(instances)));
  return [...proposeErased(reading), ...ofMembers, ...findChecksums(reading).map(proposeChecksum)];
}

/** Reads the file with each hint in turn added to those before it, and keeps the hints that work. */
function verified(
  file: Uint8Array,
  plain: Reading,
  proposals: readonly Proposal[],
): { hints: Proposal[]; reading: Reading } {
  const hints = [];
  let reading = plain;

  for (const proposal of proposals) {
    const { loaded, settings } = reading;
    const next = ifUsable(() => readWith(file, loaded, withOptions(settings, proposal.options)));
    if (next === undefined) continue;
    if (next.warnings.length > reading.warnings.length && !proposal.hasExceptions) continue;
    // A checksum in place of a given one must at least change what is found wrong.
    if (proposal.isCorrection && complaintsOf(next) === complaintsOf(reading)) continue;
    hints.push(proposal);
    reading = next;
  }
  return { hints, reading };
}

function complaintsOf({ warnings }: Reading): string {
  return warnings.map(({ message }) => message).join();
}

function warningsOf(reading: Reading): Warning[] {
  // Their own help would be to run this command.
  const faults = reading.warnings.filter(faultOf).map(({ message, place }) => ({ message, place }));
  const unexplained = unexplainedChecksums(reading);
  if (unexplained.length === 0) return faults;
  const help =
    'it may cover other bytes, start from a seed or be out of date; more records help, as does the code that writes it';
  return [...faults, { message: `no known checksum fits ${listSome(unexplained)}`, help }];
}

export function suggestFor(file: Uint8Array, settings: Settings, warn: Warn): Suggestions {
  if (settings.kind === undefined && sniff(file) === 'pack') throw packError();
  if (settings.file === undefined) throw noSchemaError('this file');
  // A header may refuse the host, by an assertion or an #error, and yet suit another target.
  const given = ifUsable(() => loadSettings(settings, warn));
  const ranked = rankReadings(file, settings, given);
  if (ranked.length === 0) {
    // Most likely the fault is in the options, and reading the file as they stand says which.
    const loaded = given ?? loadSettings(settings, () => undefined);
    if (loaded !== undefined) readWith(file, loaded, settings);
    throw new StructdumpError('file-size', 'the file holds no record to learn from');
  }
  const { hints, reading } = verified(file, ranked[0].reading, hintsFor(ranked[0].reading));
  return { layout: proposeLayout(ranked), hints, warnings: warningsOf(reading) };
}
