/** A three-way merge of binaries. Wherever the right result is in doubt, it gives a conflict instead. */
import type { Fault } from '../../binary/record-checks.js';
import { checkDocument } from '../../document/check.js';
import type { Document, HeldFile } from '../../document/document.js';
import { writeImage } from '../../document/image.js';
import { sameBytes } from '../../document/item.js';
import type { FileToRead } from '../../document/read.js';
import { piecesOf } from '../../document/write.js';
import { StructdumpError } from '../../support/errors.js';
import { plural } from '../../support/words.js';
import { formatBytes } from '../../text/values/format.js';
import { Audit } from './audit.js';
import { updateChecksums, withFramedChecksums } from './checksums.js';
import { type Conflict, type Conflicts, mapVersions, type Versions, winnerOf } from './conflicts.js';
import { Entities } from './entities.js';
import { mergeSpacing } from './spacing.js';
import { ObjectMerger } from './objects.js';
import { chooseImage, placeObjects } from './placement.js';
import { checkReadBack } from './read-back.js';
import { RecordOrder } from './record-order.js';

export interface MergeInput extends FileToRead {
  readonly held: HeldFile;
  /** What its reader warned of. */
  readonly faults: ReadonlySet<Fault>;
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

function mergeOutside(documents: Versions<Document>, where: 'head' | 'tail', conflicts: Conflicts): Uint8Array {
  const versions = mapVersions(documents, (document) => document[where]);
  const show = (bytes: Uint8Array): string => (bytes.length > 32 ? plural(bytes.length, 'byte') : formatBytes(bytes));
  const path = `the bytes ${where === 'head' ? 'before the first' : 'after the last'} record`;
  return versions[winnerOf(versions, sameBytes) ?? conflicts.choose({ path, values: mapVersions(versions, show) })];
}

/** The versions are of one kind, and share a schema. `isPlain` takes no short cut, for tests that compare the two routes. */
export function mergeHeld(inputs: Versions<MergeInput>, conflicts: Conflicts, isPlain = false): MergeResult {
  const heldFiles = mapVersions(inputs, ({ held }) => held);
  const entities = new Entities(heldFiles, isPlain);
  const { documents, untouched } = entities;
  const picks = new RecordOrder(entities, conflicts).run();
  entities.pairNewObjects();
  const merger = new ObjectMerger(entities, conflicts);
  const merged = merger.run(picks);
  const [head, tail] = [mergeOutside(documents, 'head', conflicts), mergeOutside(documents, 'tail', conflicts)];
  const result = { ...documents.ours, records: merged.map(({ item }) => item), head, tail };
  const { kind, schema } = result.contents;
  const imageSide = kind === 'image' ? chooseImage(entities, conflicts) : undefined;
  new Audit(entities, conflicts, merger.merged).run(result);
  const [objects, all, sides] = [[...merger.merged.values()], untouched.restore(merged), [inputs.ours, inputs.theirs]];

  const write = (): Uint8Array[] => {
    if (imageSide !== undefined) {
      const memory = placeObjects(entities, conflicts, imageSide, [result.records, objects], updateChecksums);
      const { file } = inputs[imageSide];
      return [writeImage(documents[imageSide], file.read(0, file.size), memory)];
    }
    objects.forEach(updateChecksums);
    const pieces = piecesOf(
      { ...result, spacing: mergeSpacing(heldFiles, conflicts, untouched.numbered(merged)) },
      all,
    );
    const files = sides.map(({ file }) => file);
    return kind === 'raw' ? withFramedChecksums(pieces, schema, head.length, files) : pieces;
  };

  let pieces: Uint8Array[] | undefined;
  try {
    // While a conflict is open, the result is only a stand-in, whose faults would mislead.
    if (conflicts.areSettled) checkDocument(result, all);
    if (conflicts.areSettled) pieces = write();
    if (conflicts.areSettled && pieces !== undefined) checkReadBack(pieces, result, all, sides);
  } catch (error) {
    if (!(error instanceof StructdumpError) || error.code === 'io') throw error;
    conflicts.add({ path: error.place?.path ?? 'the file', reason: `with both changes, ${error.message}` });
  }
  return { pieces: conflicts.areSettled ? pieces : undefined, conflicts: conflicts.all, isStuck: conflicts.isStuck };
}
