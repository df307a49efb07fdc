/** Merges three binaries. */
import { type Fault, faultOf } from '../../binary/record-checks.js';
import type { Listing } from '../../document/document.js';
import { sameBytes } from '../../document/item.js';
import { type FileToRead, readListing, showingNames } from '../../document/read.js';
import { PIECE_SIZE } from '../../support/byte-buffer.js';
import type { ByteSource } from '../../support/byte-source.js';
import type { Warn } from '../../support/errors.js';
import { shareSchema } from '../match/match.js';
import { mergeByName } from './by-name.js';
import { Conflicts, mapVersions, type Side, SIDES, type Versions, winnerOf } from './conflicts.js';
import { type MergeInput, mergeListings, type MergeResult, refusal } from './merge.js';

export interface MergeOptions {
  /** Settles each conflict for this side. */
  readonly prefer?: Side;
  /** Where the versions have different schemas, whose the result has; by default, that of the side that changed it. */
  readonly layout?: Side;
}

function sameFile(a: ByteSource, b: ByteSource): boolean {
  for (let at = 0; at < a.size && a.size === b.size; at += PIECE_SIZE)
    if (!sameBytes(a.read(at, PIECE_SIZE), b.read(at, PIECE_SIZE))) return false;
  return a.size === b.size;
}

/** Adds the file to `earlier`, the versions that have been read. */
function read(input: FileToRead, earlier: Listing[]): MergeInput {
  const { file, request } = showingNames(input);
  const faults = new Set<Fault>();
  const warn: Warn = (warning) => {
    const fault = faultOf(warning);
    if (fault !== undefined) faults.add(fault);
    request.warn(warning);
  };
  const listing = readListing({ file, request: { ...request, warn } }, earlier);
  earlier.push(listing);
  return { file, request, listing, faults };
}

/** An empty base is how git says that both sides added the file. */
export function mergeFiles(files: Versions<FileToRead>, { prefer, layout }: MergeOptions = {}): MergeResult {
  const listings: Listing[] = [];
  const base = files.base?.file.size ? files.base : undefined;
  const inputs = mapVersions({ ...files, base }, (input) => read(input, listings));
  // A pack holds its schema, so there equal bytes always mean the same.
  const winner = winnerOf(
    inputs,
    (a, b) => (a.listing.contents.kind === 'pack' || shareSchema(a.listing, b.listing)) && sameFile(a.file, b.file),
  );
  if (winner !== undefined) {
    const { file } = inputs[winner];
    return { pieces: [file.read(0, file.size)], conflicts: [], isStuck: false };
  }
  const { kind } = inputs.ours.listing.contents;
  for (const { contents } of listings) if (contents.refusal !== undefined) throw contents.refusal;
  if (listings.some(({ contents }) => contents.kind !== kind)) return refusal('its versions are not all of one kind');
  if (kind === 'image' && listings.some(({ hidden }) => !hidden))
    return refusal('an ELF file or a core cannot be written');
  if (SIDES.some((side) => inputs[side].faults.has('expect')))
    return refusal('it lacks a value that an expect= hint calls for, so it may be another kind of file');
  if (listings.some(({ parts }) => parts.length > 1)) return refusal('it is several packs joined together');
  const conflicts = new Conflicts(prefer);
  if (shareSchema(...listings)) return mergeListings(inputs, conflicts);
  const side = layout ?? winnerOf(inputs, (a, b) => shareSchema(a.listing, b.listing));
  return side === undefined ? refusal('both sides changed its schema') : mergeByName(inputs, side, conflicts);
}
