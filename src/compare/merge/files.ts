/** Merges three binaries. */
import { type Fault, faultOf } from '../../binary/record-checks.js';
import type { HeldFile } from '../../document/document.js';
import { sameBytes } from '../../document/item.js';
import { type FileToRead, readHeld, showingNames } from '../../document/read.js';
import { PIECE_SIZE } from '../../support/byte-buffer.js';
import type { ByteSource } from '../../support/byte-source.js';
import type { Warn } from '../../support/errors.js';
import { shareSchema } from '../match/match.js';
import { mergeByName } from './by-name.js';
import { Conflicts, mapVersions, type Side, SIDES, type Versions, winnerOf } from './conflicts.js';
import { type MergeInput, mergeHeld, type MergeResult, refusal } from './merge.js';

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
function read(input: FileToRead, earlier: HeldFile[]): MergeInput {
  const { file, request } = showingNames(input);
  const faults = new Set<Fault>();
  const warn: Warn = (warning) => {
    const fault = faultOf(warning);
    if (fault !== undefined) faults.add(fault);
    request.warn(warning);
  };
  const held = readHeld({ file, request: { ...request, warn } }, earlier);
  earlier.push(held);
  return { file, request, held, faults };
}

/** An empty base is how git says that both sides added the file. */
export function mergeFiles(files: Versions<FileToRead>, { prefer, layout }: MergeOptions = {}): MergeResult {
  const heldFiles: HeldFile[] = [];
  const base = files.base?.file.size ? files.base : undefined;
  const inputs = mapVersions({ ...files, base }, (input) => read(input, heldFiles));
  // A pack holds its schema, so there equal bytes always mean the same.
  const winner = winnerOf(
    inputs,
    (a, b) => (a.held.contents.kind === 'pack' || shareSchema(a.held, b.held)) && sameFile(a.file, b.file),
  );
  if (winner !== undefined) {
    const { file } = inputs[winner];
    return { pieces: [file.read(0, file.size)], conflicts: [], isStuck: false };
  }
  const { kind } = inputs.ours.held.contents;
  for (const { contents } of heldFiles) if (contents.refusal !== undefined) throw contents.refusal;
  if (heldFiles.some(({ contents }) => contents.kind !== kind)) return refusal('its versions are not all of one kind');
  if (kind === 'image' && heldFiles.some(({ hidden }) => !hidden))
    return refusal('an ELF file or a core cannot be written');
  if (SIDES.some((side) => inputs[side].faults.has('expect')))
    return refusal('it lacks a value that an expect= hint calls for, so it may be another kind of file');
  if (heldFiles.some(({ parts }) => parts.length > 1)) return refusal('it is several packs joined together');
  const conflicts = new Conflicts(prefer);
  if (shareSchema(...heldFiles)) return mergeHeld(inputs, conflicts);
  const side = layout ?? winnerOf(inputs, (a, b) => shareSchema(a.held, b.held));
  return side === undefined ? refusal('both sides changed its schema') : mergeByName(inputs, side, conflicts);
}
