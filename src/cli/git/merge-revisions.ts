/** Merges three versions of a file that git holds, unless they were written under headers that disagree. */
import { extname } from 'node:path';
import { startsWithPackMagic } from '../../binary/pack/format.js';
import { readDocument } from '../../document/read.js';
import { areCompatible } from '../../compare/merge/compatibility.js';
import type { Side, Versions } from '../../compare/merge/conflicts.js';
import { type MergeResult, refusal } from '../../compare/merge/merge.js';
import { escapeGlob } from '../../convert/glob.js';
import { binaryRequest, type Settings } from '../../convert/settings.js';
import type { Schema } from '../../schema/schema.js';
import { bufferSource, type ByteSource } from '../../support/byte-source.js';
import { StructdumpError } from '../../support/errors.js';
import { mergeFiles } from '../merge-files.js';
import { originOf } from './origin.js';
import { type Repository } from './repository.js';
import { readAsOf } from './revision.js';

/** Stands for the merge of two ancestors that conflict, where text would have conflict markers. */
export const NO_ANCESTOR = Buffer.from('structdump: the ancestors of this file conflict\n');

/** What git hands a merge driver in place of a file that Git LFS holds. */
const LFS_POINTER = Buffer.from('version https://git-lfs');

interface Reading {
  readonly schema: Schema;
  /** Where the records are. */
  readonly location: string;
}

function read(file: ByteSource, settings: Settings): Reading {
  const { schema } = readDocument(
    file,
    binaryRequest(settings, () => undefined),
  ).contents;
  return { schema, location: [settings.offset ?? 0, settings.base, settings.root].join() };
}

function unlessRefused<T>(attempt: () => T): T | undefined {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof StructdumpError && error.code !== 'git' && error.code !== 'io') return undefined;
    throw error;
  }
}

/** Whether today's header would misread the bytes. */
function hasOtherLayout(repository: Repository, name: string, bytes: Uint8Array, today: Settings): boolean {
  if (startsWithPackMagic(bytes)) return false;
  const origin =
    originOf(repository, bytes, { pathspec: `:(literal)${name}`, accepts: () => true }) ??
    // One side may have renamed the file.
    originOf(repository, bytes, { pathspec: `:(glob)**/*${escapeGlob(extname(name))}`, accepts: () => true });
  const file = bufferSource(name, bytes);
  const then = origin && unlessRefused(() => readAsOf(repository, origin, today, (settings) => read(file, settings)));
  if (then === undefined) return false;
  const now = unlessRefused(() => read(file, today));
  return now === undefined || now.location !== then.location || !areCompatible(then.schema, now.schema);
}

/** `name` is the file's name in the repository. */
export function mergeRevisions(
  repository: Repository,
  name: string,
  { base, ours, theirs }: Versions<Uint8Array>,
  settings: Settings,
  prefer?: Side,
): MergeResult {
  const versions = Object.entries({ 'the base': base?.length ? base : undefined, ours, theirs });
  if (versions.some(([, bytes]) => bytes && NO_ANCESTOR.equals(bytes)))
    return refusal('the branches have several ancestors in common, and those conflict');
  if (LFS_POINTER.equals(ours.subarray(0, LFS_POINTER.length))) return refusal('Git LFS holds its contents');
  const [odd] = versions.find(([, bytes]) => bytes && hasOtherLayout(repository, name, bytes, settings)) ?? [];
  if (odd !== undefined) return refusal(`${odd} was committed with a header that lays it out differently`);
  const [baseFile, oursFile, theirsFile] = versions.map(
    ([side, bytes]) => bytes && bufferSource(`${name} (${side})`, bytes),
  );
  return mergeFiles(
    { base: baseFile, ours: oursFile as ByteSource, theirs: theirsFile as ByteSource },
    settings,
    prefer,
  );
}
