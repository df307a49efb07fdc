import type { Argv } from 'yargs';
import { sameBytes } from '../../document/item.js';
import type { Side } from '../../compare/merge/conflicts.js';
import { StructdumpError } from '../../support/errors.js';
import type { ExitCode } from '../command.js';
import { type Flags, settingsFor, valueFlag, withBinaryFlags } from '../flags.js';
import { curesInGit } from '../git/cures.js';
import { mergeRevisions } from '../git/merge-revisions.js';
import { Repository } from '../git/repository.js';
import { unmergedVersions } from '../git/unmerged.js';
import { type Cures, mergeFiles, reportConflicts } from '../merge-files.js';
import { readBytes, readWhole, writeWhole } from '../whole-file.js';

const PREFER: Cures = [
  ['--prefer ours', 'or theirs: run again with this; all other edits of both sides are kept'],
  ['structdump set', 'afterwards, where you want another value'],
];
const BY_HAND: Cures = [['structdump diff BASE THEIRS', 'see their edits, and redo them with set or from-text']];

export function describe(yargs: Argv): Argv {
  return withBinaryFlags(yargs)
    .positional('files', { type: 'string', describe: 'BASE OURS THEIRS, or one file that git has left in conflict' })
    .option('prefer', valueFlag('Settle each conflict for this side', { choices: ['ours', 'theirs'] }))
    .option('output', valueFlag('Write the result here, in place of OURS', { alias: 'o' }))
    .example('$0 merge base.cfg ours.cfg theirs.cfg', 'Replace ours.cfg; or list the conflicts, and exit 1')
    .example('$0 merge device.cfg --prefer theirs', 'Resolve a conflict in git');
}

async function mergeInGit(flags: Flags, path: string, prefer: Side | undefined): Promise<ExitCode> {
  const repository = new Repository();
  const name = repository.nameOf(path) ?? path;
  const versions = unmergedVersions(repository, name);
  const result = mergeRevisions(repository, name, versions, settingsFor(flags, path), prefer);
  const { bytes } = result;
  const output = flags.output as string | undefined;
  if (bytes !== undefined && output === undefined) {
    const current = readBytes(path);
    if (![versions.ours, versions.theirs, bytes].some((each) => sameBytes(each, current))) {
      throw new StructdumpError('usage', `${path} has been edited since the conflict, and that would be lost`, {
        help: 'to start again, restore it with git checkout --ours; or write elsewhere with -o',
      });
    }
  }
  if (bytes !== undefined) await writeWhole(output ?? path, bytes);
  reportConflicts(path, result, prefer, curesInGit(path, result.isStuck));
  return bytes === undefined ? 1 : 0;
}

export async function run(flags: Flags): Promise<ExitCode> {
  const paths = flags.files as string[];
  const prefer = flags.prefer as Side | undefined;
  if (paths.length === 1) return mergeInGit(flags, paths[0], prefer);
  if (paths.length !== 3)
    throw new StructdumpError('usage', 'merge takes BASE OURS THEIRS, or one file that git has left in conflict');
  const [base, ours, theirs] = paths.map(readWhole);
  const result = mergeFiles({ base, ours, theirs }, settingsFor(flags, paths[1], paths[2], paths[0]), prefer);
  if (result.bytes !== undefined) await writeWhole((flags.output as string | undefined) ?? paths[1], result.bytes);
  reportConflicts(ours.name, result, prefer, result.isStuck ? BY_HAND : PREFER);
  return result.bytes === undefined ? 1 : 0;
}
