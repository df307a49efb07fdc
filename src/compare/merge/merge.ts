/** A three-way merge of binaries. Wherever the right result is in doubt, it gives a conflict instead. */
import { type ChecksumSite, recomputeChecksums } from '../../binary/checksums.js';
import { plural } from '../../support/words.js';
import { formatBytes } from '../../text/values/format.js';
import type { Document } from '../../document/document.js';
import { writeImage } from '../../document/image.js';
import { type Item, sameBytes } from '../../document/item.js';
import { writeRecords } from '../../document/write.js';
import { shareSchema } from '../match/match.js';
import { Audit } from './audit.js';
import { type Conflict, Conflicts, mapVersions, type Side, type Versions, winnerOf } from './conflicts.js';
import { Entities } from './entities.js';
import { type Merged, ObjectMerger } from './objects.js';
import { chooseImage, placeObjects } from './placement.js';
import { RecordOrder } from './record-order.js';

export interface MergeInput {
  readonly bytes: Uint8Array;
  readonly document: Document;
}

export interface MergeResult {
  /** Undefined unless every conflict was settled. */
  readonly bytes: Uint8Array | undefined;
  readonly conflicts: readonly Conflict[];
  /** Whether to prefer a side is known not to be enough. */
  readonly isStuck: boolean;
}

export function refusal(reason: string): MergeResult {
  return { bytes: undefined, conflicts: [{ path: 'the file', reason }], isStuck: true };
}

/** A checksum stays as it is where it and all that it covers came from one side, even if it is wrong there. */
function updateChecksums({ item, ours, theirs }: Merged): void {
  const { plan } = item.type;
  if (plan.checksums.length === 0 || item === ours || item === theirs) return;
  const isAsIn = (side: Item | undefined, { field, slot, start, end }: ChecksumSite): boolean => {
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

/** The documents must have been read so as to share a schema, where theirs are equal. */
export function mergeDocuments(inputs: Versions<MergeInput>, prefer?: Side): MergeResult {
  const documents = mapVersions(inputs, ({ document }) => document);
  const all = [documents.ours, documents.theirs, documents.base ?? documents.ours];
  const { kind } = documents.ours.contents;
  if (all.some(({ contents }) => contents.kind !== kind)) return refusal('its versions are not all of one kind');
  if (!shareSchema(...all)) return refusal('its versions do not all have the same schema');
  if (kind === 'image' && all.some(({ hidden }) => !hidden)) return refusal('an ELF file or a core cannot be written');
  if (all.some(({ parts }) => parts.length > 1)) return refusal('it is several packs joined together');

  const [entities, conflicts] = [new Entities(documents), new Conflicts(prefer)];
  const picks = new RecordOrder(entities, conflicts).run();
  entities.pairNewObjects();
  const merger = new ObjectMerger(entities, conflicts);
  const records = merger.run(picks);
  const [head, tail] = [mergeOutside(documents, 'head', conflicts), mergeOutside(documents, 'tail', conflicts)];
  const result = { ...documents.ours, records, head, tail };
  const side = kind === 'image' ? chooseImage(entities, conflicts) : undefined;
  new Audit(entities, conflicts, merger.merged).run(result);

  const write = (): Uint8Array => {
    const objects = [...merger.merged.values()];
    if (side !== undefined) {
      const memory = placeObjects(entities, conflicts, side, [records, objects], updateChecksums);
      return writeImage(documents[side], inputs[side].bytes, memory);
    }
    objects.forEach(updateChecksums);
    return writeRecords(result);
  };
  const bytes = conflicts.areSettled ? write() : undefined;
  return { bytes: conflicts.areSettled ? bytes : undefined, conflicts: conflicts.all, isStuck: conflicts.isStuck };
}
