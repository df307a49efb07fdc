/** Tells the user of the conflicts of a merge. */
import type { Conflict, Side } from '../compare/merge/conflicts.js';
import type { MergeResult } from '../compare/merge/merge.js';
import { plural, printable } from '../support/words.js';
import { coloursFor, STDERR, writeError } from './terminal.js';

/** The commands that resolve conflicts, each with what it does. */
export type Cures = readonly (readonly [command: string, purpose: string])[];

function spellConflict({ path, reason, values }: Conflict): string[] {
  const versions = Object.entries(values ?? {}).map(([side, value]) => `    ${side.padEnd(6)}  ${value ?? '(none)'}`);
  return [`  ${path}${reason === undefined ? '' : `: ${reason}`}`, ...versions].map(printable);
}

export function reportConflicts(
  name: string,
  { pieces, conflicts }: MergeResult,
  prefer: Side | undefined,
  cures: Cures,
): void {
  if (conflicts.length === 0) return;
  const colour = coloursFor(STDERR);
  const count = plural(conflicts.length, 'conflict');
  const title =
    pieces === undefined
      ? colour.red(`${printable(name)} has ${count}, so it is unchanged and holds none of their edits`)
      : colour.yellow(`${printable(name)} had ${count}, settled for ${prefer}`);
  const width = Math.max(...cures.map(([command]) => printable(command).length));
  const help = cures.map(([command, purpose]) => `  ${printable(command).padEnd(width)}  # ${purpose}`);
  const lines = [colour.bold(title), ...conflicts.flatMap(spellConflict)];
  writeError(
    `${[...lines, ...(pieces === undefined ? [`${colour.cyan('help')}: to resolve,`, ...help] : [])].join('\n')}\n`,
  );
}
