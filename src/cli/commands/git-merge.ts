/** The merge driver. Git runs it at the top of the working tree, on three temporary files. */
import type { Argv } from 'yargs';
import { StructdumpError } from '../../support/errors.js';
import { replaceFile } from '../atomic-file.js';
import type { ExitCode } from '../command.js';
import { reportConflicts } from '../conflict-report.js';
import type { Flags } from '../flags.js';
import { curesInGit } from '../git/cures.js';
import { mergeRevisions, NO_ANCESTOR } from '../git/merge-revisions.js';
import { Repository } from '../git/repository.js';
import { todaysRule } from '../git/revision.js';
import { openWhole } from '../whole-file.js';

export function describe(yargs: Argv): Argv {
  return yargs.option('ancestors', { type: 'boolean', describe: 'The result is to be the base of another merge' });
}

export function run(flags: Flags): ExitCode {
  const [path, output] = [flags.path as string, flags.ours as string];
  const repository = new Repository();
  const [base, ours, theirs] = ['base', 'ours', 'theirs'].map((side) => ({
    file: { ...openWhole(flags[side] as string), name: `${path} (${side})` },
    blob: repository.blobOf(flags[side] as string),
  }));
  let pieces: readonly Uint8Array[] | undefined;
  try {
    const result = mergeRevisions(repository, {
      name: path,
      versions: { base, ours, theirs },
      rule: todaysRule(repository, `./${path}`) ?? {},
      // The merge of two ancestors has no commit to say how it is laid out, so it must be as today's header has it.
      isHeaderPending: !flags.ancestors,
    });
    if (!flags.ancestors) reportConflicts(path, result, undefined, curesInGit(path, result));
    pieces = result.pieces;
  } catch (error) {
    if (!flags.ancestors || !(error instanceof StructdumpError)) throw error;
  }
  // Git takes whatever is left here as the base, and either side alone would hide the other's edits.
  if (pieces !== undefined || flags.ancestors) replaceFile(output, pieces ?? NO_ANCESTOR);
  return pieces === undefined ? 1 : 0;
}
