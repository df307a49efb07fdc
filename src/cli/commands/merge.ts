import type { Argv } from 'yargs';
import type { Side } from '../../compare/merge/conflicts.js';
import { mergeFiles } from '../../compare/merge/files.js';
import { binaryRequest, mergeSettings } from '../../convert/settings.js';
import { sameBytes } from '../../document/item.js';
import { StructdumpError } from '../../support/errors.js';
import type { ExitCode } from '../command.js';
import { type Cures, reportConflicts } from '../conflict-report.js';
import { type Flags, flagSettings, settingsFor, valueFlag, withBinaryFlags } from '../flags.js';
import { curesInGit } from '../git/cures.js';
import { mergeRevisions } from '../git/merge-revisions.js';
import { Repository } from '../git/repository.js';
import { todaysRule } from '../git/revision.js';
import { unmergedVersions } from '../git/unmerged.js';
import { warn } from '../report.js';
import { openWhole, readBytes, writeWhole } from '../whole-file.js';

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
  const rule = mergeSettings(todaysRule(repository, path), flagSettings(flags));
  const result = mergeRevisions(repository, { name, versions, rule, prefer, isHeaderPending: false });
  const { pieces } = result;
  const output = flags.output as string | undefined;
  if (pieces !== undefined && output === undefined) {
    const current = readBytes(path);
    const sides = [versions.ours, versions.theirs].map(({ file }) => file.read(0, file.size));
    if (![...sides, Buffer.concat(pieces)].some((each) => sameBytes(each, current))) {
      throw new StructdumpError('usage', `${path} has been edited since the conflict, and that would be lost`, {
        help: 'to merge it afresh all the same, name it with -o; or write elsewhere',
      });
    }
  }
  if (pieces !== undefined) await writeWhole(output ?? path, pieces);
  reportConflicts(path, result, prefer, curesInGit(path, result));
  return pieces === undefined ? 1 : 0;
}

export async function run(flags: Flags): Promise<ExitCode> {
  const paths = flags.files as string[];
  const prefer = flags.prefer as Side | undefined;
  if (paths.length === 1) return mergeInGit(flags, paths[0], prefer);
  if (paths.length !== 3)
    throw new StructdumpError('usage', 'merge takes BASE OURS THEIRS, or one file that git has left in conflict');
  const request = binaryRequest(settingsFor(flags, paths[1], paths[2], paths[0]), warn);
  const [base, ours, theirs] = paths.map((path) => ({ file: openWhole(path), request }));
  const result = mergeFiles({ base, ours, theirs }, { prefer });
  if (result.pieces !== undefined) await writeWhole((flags.output as string | undefined) ?? paths[1], result.pieces);
  reportConflicts(ours.file.name, result, prefer, result.isStuck ? BY_HAND : PREFER);
  return result.pieces === undefined ? 1 : 0;
}
