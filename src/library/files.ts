/** The commands that take whole files: set, diff, merge and check. */
import { checkFile } from '../compare/check.js';
import type { SectionDiff } from '../compare/diff/diff.js';
import { diffFiles } from '../compare/diff/files.js';
import { mergeFiles } from '../compare/merge/files.js';
import type { FileToRead } from '../document/read.js';
import { editFile } from '../edit/edit-file.js';
import { bufferSource } from '../support/byte-source.js';
import type { Warning } from '../support/errors.js';
import { BYTES, checkOptions, checkValue, NAMES, oneOf, type Rules } from './check-options.js';
import { bytesOfText, gatherBytes } from './results.js';
import { requestOf } from './schemas.js';
import { DECODE_RULES, type DecodeOptions } from './values.js';

/** One line of text that differs. Values are spelled as in the text. */
export interface Change {
  /** The header of its section, such as `[config]` or `[node @k3j9xq]`. */
  readonly section: string;
  /** The number of its record, where the header does not say which that is. */
  readonly record?: number;
  readonly path: string;
  /** Absent where only the second file has the line. */
  readonly before?: string;
  /** Absent where only the first file has the line. */
  readonly after?: string;
}

export interface DiffResult {
  /** False where the command would exit 1. */
  readonly same: boolean;
  readonly changes: readonly Change[];
  readonly reordered: boolean;
  /** The places where bytes differ that no value explains, in words. */
  readonly hidden: readonly string[];
}

export interface MergeOptions extends DecodeOptions {
  /** Settles each conflict for this side. */
  readonly prefer?: 'ours' | 'theirs';
}

export interface Conflict {
  /** As `set` takes it, where it is of a member; else a phrase. */
  readonly path: string;
  /** Given where it is more than a value that both sides changed. */
  readonly reason?: string;
  /** Spelled as in the text, for each version that has the member. */
  readonly values?: { readonly base?: string; readonly ours?: string; readonly theirs?: string };
}

export interface MergeResult {
  /** Undefined while a conflict is not settled. */
  readonly binary: Uint8Array | undefined;
  /** Those that `prefer` settled too. */
  readonly conflicts: readonly Conflict[];
}

const MERGE_RULES: Rules<MergeOptions> = { ...DECODE_RULES, prefer: oneOf('ours', 'theirs') };

function toRead(name: string, bytes: Uint8Array, options: DecodeOptions): FileToRead {
  checkValue(name, bytes, BYTES);
  return { file: bufferSource(name, bytes), request: requestOf(options) };
}

function changesOf({ header, record, changes }: SectionDiff): Change[] {
  const byPath = new Map<string, Change>();
  const note = (path: string, side: Partial<Change>): void =>
    void byPath.set(path, {
      section: header,
      ...(record !== undefined && { record }),
      path,
      ...byPath.get(path),
      ...side,
    });
  for (const { removed, added } of changes) {
    for (const { path, value } of removed) note(path, { before: value });
    for (const { path, value } of added) note(path, { after: value });
  }
  return [...byPath.values()];
}

/** Returns a copy with the values changed, and no other byte. Each assignment is as the command takes it: `'port=80'`. */
export function set(binary: Uint8Array, assignments: readonly string[], options: DecodeOptions = {}): Uint8Array {
  checkValue('the assignments', assignments, NAMES);
  const { file, request } = toRead('the binary', binary, checkOptions(options, DECODE_RULES));
  return editFile(file, assignments, request).slice();
}

/** The checksums and `expect=` hints that fail, and last the `StructdumpError` that stopped the reading, if any. */
export function check(binary: Uint8Array | string, options: DecodeOptions = {}): Warning[] {
  return checkFile(toRead('the input', bytesOfText(binary), checkOptions(options, DECODE_RULES)));
}

/** Each may be a binary of any kind, or text. */
export function diff(a: Uint8Array | string, b: Uint8Array | string, options: DecodeOptions = {}): DiffResult {
  const checked = checkOptions(options, DECODE_RULES);
  const [first, second] = [toRead('a', bytesOfText(a), checked), toRead('b', bytesOfText(b), checked)];
  const sections: Change[][] = [];
  const { valuesDiffer, isReordered, hidden } = diffFiles(first, second, (each) => sections.push(changesOf(each)));
  const same = !valuesDiffer && !isReordered && hidden.length === 0;
  return { same, changes: sections.flat(), reordered: isReordered, hidden };
}

/** An empty `base` means that both sides made the file. */
export function merge(base: Uint8Array, ours: Uint8Array, theirs: Uint8Array, options: MergeOptions = {}): MergeResult {
  const { prefer, ...checked } = checkOptions(options, MERGE_RULES);
  const files = {
    base: toRead('base', base, checked),
    ours: toRead('ours', ours, checked),
    theirs: toRead('theirs', theirs, checked),
  };
  const { pieces, conflicts } = mergeFiles(files, { prefer });
  return {
    binary: pieces && gatherBytes((output) => pieces.forEach((piece) => output(piece))),
    conflicts: conflicts.map(({ path, reason, values }) => ({
      path,
      ...(reason && { reason }),
      ...(values && { values }),
    })),
  };
}
