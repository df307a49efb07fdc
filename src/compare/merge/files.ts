/** Merges three binaries. */
import type { Listing } from '../../document/document.js';
import { sameBytes } from '../../document/item.js';
import { type FileToRead, readListing } from '../../document/read.js';
import { PIECE_SIZE } from '../../support/byte-buffer.js';
import type { ByteSource } from '../../support/byte-source.js';
import { shareSchema } from '../match/match.js';
import { mergeByName } from './by-name.js';
import { Conflicts, mapVersions, type Side, type Versions, winnerOf } from './conflicts.js';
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

/** An empty base is how git says that both sides added the file. */
export function mergeFiles(files: Versions<FileToRead>, { prefer, layout }: MergeOptions = {}): MergeResult {
  const listings: Listing[] = [];
  const inputs = mapVersions(
    { ...files, base: files.base?.file.size ? files.base : undefined },
    (input): MergeInput => {
      const listing = readListing(input, listings);
      listings.push(listing);
      return { ...input, listing };
    },
  );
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
  if (listings.some(({ parts }) => parts.length > 1)) return refusal('it is several packs joined together');
  const conflicts = new Conflicts(prefer);
  if (shareSchema(...listings)) return mergeListings(inputs, conflicts);
  const side = layout ?? winnerOf(inputs, (a, b) => shareSchema(a.listing, b.listing));
  return side === undefined ? refusal('both sides changed its schema') : mergeByName(inputs, side, conflicts);
}
