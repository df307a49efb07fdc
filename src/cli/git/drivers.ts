/** The drivers in the repository's own git config. Git hands these commands to a shell. */
import { createHash } from 'node:crypto';
import { existsSync, realpathSync } from 'node:fs';
import { basename, delimiter, isAbsolute, join } from 'node:path';
import { withSlashes } from '../../convert/glob.js';
import type { Repository } from './repository.js';

export const MERGE_DRIVER = 'structdump';

/** Each rule has a driver of its own, since git tells a textconv program nothing of the file but its bytes. */
export function diffDriverOf(configName: string, glob: string): string {
  return `structdump-${createHash('sha256').update(`${configName}\0${glob}`).digest('hex').slice(0, 10)}`;
}

export function shellQuote(word: string): string {
  return /^[\w./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}

/** A link on PATH outlasts an upgrade of Node, where the file behind it may not. */
function nodePath(): string {
  const links = (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, basename(process.execPath)));
  return (
    links.find((link) => isAbsolute(link) && existsSync(link) && realpathSync(link) === process.execPath) ??
    process.execPath
  );
}

/** By full paths, because a program that runs git may have another PATH than the user's shell. */
function ourCommand(): string {
  return [nodePath(), process.argv[1]].map((path) => shellQuote(withSlashes(path))).join(' ');
}

function configure(repository: Repository, values: Readonly<Record<string, string>>): void {
  for (const [key, value] of Object.entries(values)) repository.run(['config', '--local', '--replace-all', key, value]);
}

export function installDiffDriver(repository: Repository, configName: string, glob: string): void {
  const section = `diff.${diffDriverOf(configName, glob)}`;
  configure(repository, {
    [`${section}.textconv`]: `${ourCommand()} git-textconv -- ${shellQuote(configName)} ${shellQuote(glob)}`,
    [`${section}.xfuncname`]: '^\\[.*\\]$',
  });
}

export function installMergeDriver(repository: Repository): void {
  // Git fills in what follows a %, and quotes the path itself.
  const command = (flags: string): string => `${ourCommand().replaceAll('%', '%%')} git-merge ${flags}-- %O %A %B %P`;
  configure(repository, {
    [`merge.${MERGE_DRIVER}.name`]: 'structdump: member by member',
    [`merge.${MERGE_DRIVER}.driver`]: command(''),
    [`merge.${MERGE_DRIVER}.recursive`]: `${MERGE_DRIVER}-ancestors`,
    [`merge.${MERGE_DRIVER}-ancestors.driver`]: command('--ancestors '),
  });
}
