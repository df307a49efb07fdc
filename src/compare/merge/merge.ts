/** A three-way merge of binaries. Wherever the right result is in doubt, it gives a conflict instead. */
import { type ChecksumSlot, recomputeChecksums } from '../../binary/checksums.js';
import { plural } from '../../support/words.js';
import { formatBytes } from '../../text/values/format.js';
import type { Document, Listing } from '../../document/document.js';
import { writeImage } from '../../document/image.js';
import { type Item, sameBytes } from '../../document/item.js';
import type { FileToRead } from '../../document/read.js';
import { piecesOf } from '../../document/write.js';
import { Audit } from './audit.js';
import { type Conflict, type Conflicts, mapVersions, type Versions, winnerOf } from './conflicts.js';
import { Entities } from './entities.js';
import { type Merged, ObjectMerger } from './objects.js';
import { chooseImage, placeObjects } from './placement.js';
import { RecordOrder } from './record-order.js';

export interface MergeInput extends FileToRead {
  readonly listing: Listing;
}

export interface MergeResult {
  /** The merged file, one piece after another. Undefined unless every conflict was settled. */
  readonly pieces: readonly Uint8Array[] | undefined;
  readonly conflicts: readonly Conflict[];
  /** Whether to prefer a side is known not to be enough. */
  readonly isStuck: boolean;
}

export function refusal(reason: string): MergeResult {
  return { pieces: undefined, conflicts: [{ path: 'the file', reason }], isStuck: true };
}

/** A checksum stays as it is where it and all that it covers came from one side, even if it is wrong there. */
function updateChecksums({ item, ours, theirs }: Merged): void {
  const { plan } = item.type;
  if (plan.checksums.length === 0 || item === ours || item === theirs) return;
  const isAsIn = (side: Item | undefined, { field, slot, start, end }: ChecksumSlot): boolean => {
    const agrees = (from: number, to: number): boolean =>
      side !== undefined && sameBytes(side.bytes.subarray(from, to), item.bytes.subarray(from, to));
    return agrees(slot, slot + field.type.size) && agrees(start, end === item.size ? Infinity : end);
  };
  recomputeChecksums(plan, item.source, 0, item.size, (site) => !isAsIn(ours, site) && !isAsIn(theirs, site));
}

function mergeOutside(documents: Versions<Document>, where: 'head' | 'tail', conflicts: Conflicts): Uint8Array {
  const versions = mapVersions(documents, (document) => document[where]);
  const show = (bytes: Uint8Array): string => (bytes.length > 32 ? plural(bytes.length, 'byte') : formatBytes(bytes));
  const path = `the bytes ${where === 'head' ? 'before the first' : 'after the last'} record`;
  return versions[winnerOf(versions, sameBytes) ?? conflicts.choose({ path, values: mapVersions(versions, show) })];
}

/** The versions are of one kind, and share a schema. `isPlain` takes no short cut, for tests that compare the two routes. */
export function mergeListings(inputs: Versions<MergeInput>, conflicts: Conflicts, isPlain = false): MergeResult {
  const entities = new Entities(
    mapVersions(inputs, ({ listing }) => listing),
    isPlain,
  );
  const { documents } = entities;
  const picks = new RecordOrder(entities, conflicts).run();
  entities.pairNewObjects();
  const merger = new ObjectMerger(entities, conflicts);
  const records = merger.run(picks);
  const [head, tail] = [mergeOutside(documents, 'head', conflicts), mergeOutside(documents, 'tail', conflicts)];
  const result = { ...documents.ours, records, head, tail };
  const side = result.contents.kind === 'image' ? chooseImage(entities, conflicts) : undefined;
  const all = entities.untouched.restore(
    records,
    picks.map(([item]) => entities.baseOf(item)),
  );
  new Audit(entities, conflicts, merger.merged).run(result, all);

  const write = (): Uint8Array[] => {
    const objects = [...merger.merged.values()];
    if (side !== undefined) {
      const memory = placeObjects(entities, conflicts, side, [records, objects], updateChecksums);
      const { file } = inputs[side];
      return [writeImage(documents[side], file.read(0, file.size), memory)];
    }
    objects.forEach(updateChecksums);
    return piecesOf(result, all);
  };
  const pieces = conflicts.areSettled ? write() : undefined;
  return { pieces: conflicts.areSettled ? pieces : undefined, conflicts: conflicts.all, isStuck: conflicts.isStuck };
}
