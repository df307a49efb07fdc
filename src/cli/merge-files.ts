/** Merges three files, and tells the user of the conflicts. */
import { sameBytes } from '../document/item.js';
import { type Conflict, mapVersions, type Side, type Versions, winnerOf } from '../compare/merge/conflicts.js';
import { mergeDocuments, type MergeInput, type MergeResult } from '../compare/merge/merge.js';
import type { Settings } from '../convert/settings.js';
import type { Schema } from '../schema/schema.js';
import type { ByteSource } from '../support/byte-source.js';
import { plural, printable } from '../support/words.js';
import { coloursFor, STDERR, writeError } from './terminal.js';
import { documentOf } from './whole-file.js';

/** An empty base is how git says that both sides added the file. */
export function mergeFiles(files: Versions<ByteSource>, settings: Settings, prefer: Side | undefined): MergeResult {
  let like: Schema | undefined;
  const inputs = mapVersions({ ...files, base: files.base?.size ? files.base : undefined }, (file): MergeInput => {
    const document = documentOf(file, settings, like);
    like ??= document.contents.schema;
    return { bytes: file.read(0, file.size), document };
  });
  const winner = winnerOf(inputs, (a, b) => sameBytes(a.bytes, b.bytes));
  return winner ? { bytes: inputs[winner].bytes, conflicts: [], isStuck: false } : mergeDocuments(inputs, prefer);
}

/** The commands that resolve conflicts, each with what it does. */
export type Cures = readonly (readonly [command: string, purpose: string])[];

function spellConflict({ path, reason, values }: Conflict): string[] {
  const versions = Object.entries(values ?? {}).map(([side, value]) => `    ${side.padEnd(6)}  ${value ?? '(none)'}`);
  return [`  ${path}${reason === undefined ? '' : `: ${reason}`}`, ...versions].map(printable);
}

export function reportConflicts(
  name: string,
  { bytes, conflicts }: MergeResult,
  prefer: Side | undefined,
  cures: Cures,
): void {
  if (conflicts.length === 0) return;
  const colour = coloursFor(STDERR);
  const count = plural(conflicts.length, 'conflict');
  const title =
    bytes === undefined
      ? colour.red(`${printable(name)} has ${count}, so it is unchanged and holds none of their edits`)
      : colour.yellow(`${printable(name)} had ${count}, settled for ${prefer}`);
  const width = Math.max(...cures.map(([command]) => printable(command).length));
  const help = cures.map(([command, purpose]) => `  ${printable(command).padEnd(width)}  # ${purpose}`);
  const lines = [colour.bold(title), ...conflicts.flatMap(spellConflict)];
  writeError(
    `${[...lines, ...(bytes === undefined ? [`${colour.cyan('help')}: to resolve,`, ...help] : [])].join('\n')}\n`,
  );
}
