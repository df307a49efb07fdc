import { statSync } from 'node:fs';
import type { Argv } from 'yargs';
import { checkFile } from '../../compare/check.js';
import { CONFIG_NAME, nearestRule, type RuleSource, settingsOfRule } from '../../convert/config.js';
import type { BinaryRequest } from '../../convert/read-binary.js';
import { binaryRequest, mergeSettings, type Settings } from '../../convert/settings.js';
import { StructdumpError, type Warn, type Warning } from '../../support/errors.js';
import { plural, printable } from '../../support/words.js';
import type { ExitCode } from '../command.js';
import { type Flags, flagSettings, withBinaryFlags } from '../flags.js';
import { filesWithRules, projectFolder } from '../matching-files.js';
import { print } from '../output.js';
import { locate, warn } from '../report.js';
import { rulesOnDisk } from '../rules.js';
import { ClosedPipe, isTerminal, STDERR, writeError } from '../terminal.js';
import { openWhole } from '../whole-file.js';

export function describe(yargs: Argv): Argv {
  return withBinaryFlags(yargs)
    .positional('files', { type: 'string', describe: `Files or folders; by default, all that ${CONFIG_NAME} matches` })
    .example('$0 check', 'Exit 1 if a file is unreadable, or fails a checksum or expect=')
    .example('$0 check out/*.hex --schema cal.h', 'One line for each failure');
}

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** To pass with nothing checked would hide a mistyped glob. */
function filesIn(folder: string, source: RuleSource): string[] {
  const files = [...filesWithRules(folder, source)];
  if (files.length > 0) return files;
  throw new StructdumpError(
    'usage',
    `no file in ${folder === '.' ? 'this folder' : folder} has a rule in ${CONFIG_NAME}`,
    {
      help: 'name the files, as in structdump check *.bin --schema types.h',
    },
  );
}

/** The files of one rule share a request, so that its header is read once. */
function requestFinder(given: Settings, source: RuleSource): (path: string) => BinaryRequest {
  const requests = new Map<string, BinaryRequest>();
  const told = new Set<string>();
  const warnOnce: Warn = (warning) => {
    const key = `${warning.message} ${locate(warning.place ?? {})}`;
    if (!told.has(key)) warn(warning);
    told.add(key);
  };
  return (path) => {
    const found = path === '-' ? undefined : nearestRule(path, source);
    const key = `${found?.configFile}\0${found?.glob}`;
    if (!requests.has(key)) {
      const rule = found && settingsOfRule(found.rules, found.glob, found.configFile);
      requests.set(key, binaryRequest(mergeSettings(rule, given), warnOnce));
    }
    return requests.get(key) as BinaryRequest;
  };
}

function failuresOf(path: string, request: BinaryRequest): Warning[] {
  try {
    return checkFile({ file: openWhole(path), request });
  } catch (error) {
    if (error instanceof StructdumpError) return [error];
    throw error;
  }
}

/** Starts with the file, as a compiler's line does. The fault may lie in another: the header. */
function spell(name: string, { message, place = {} }: Warning): string {
  const isHere = place.file === undefined || place.file === name;
  const where = isHere ? locate({ ...place, file: name, path: undefined }) : `${printable(name)}: ${locate(place)}`;
  return `${where}: ${printable(message)}\n`;
}

export function run(flags: Flags): ExitCode {
  const source = rulesOnDisk();
  const requestFor = requestFinder(flagSettings(flags), source);
  const named = (flags.files ?? []) as string[];
  const paths = (named.length > 0 ? named : [projectFolder()]).flatMap((path) =>
    isFolder(path) ? filesIn(path, source) : path,
  );
  let failed = 0;
  try {
    for (const path of paths) {
      const failures = failuresOf(path, requestFor(path));
      if (failures.length > 0) failed++;
      for (const failure of failures) print(spell(path === '-' ? '<stdin>' : path, failure));
    }
  } catch (error) {
    // The verdict stands, even if nobody reads the rest of the list.
    if (!(error instanceof ClosedPipe)) throw error;
  }
  if (isTerminal(STDERR)) writeError(`checked ${plural(paths.length, 'file')}: ${failed || 'none'} failed\n`);
  return failed > 0 ? 1 : 0;
}
