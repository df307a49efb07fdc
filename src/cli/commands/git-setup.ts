import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join, relative } from 'node:path';
import type { Argv } from 'yargs';
import { startsWithPackMagic } from '../../binary/pack/format.js';
import { CONFIG_NAME, matchingGlob, readRules, type Rules, settingsOfRule } from '../../convert/config.js';
import { withSlashes } from '../../convert/glob.js';
import { noSchemaError } from '../../convert/load-schema.js';
import { binaryRequest } from '../../convert/settings.js';
import { IGNORING_SINK } from '../../document/gather.js';
import { readInto } from '../../document/read.js';
import { fileSource } from '../../support/byte-source.js';
import { StructdumpError } from '../../support/errors.js';
import { printable } from '../../support/words.js';
import { replaceFile } from '../atomic-file.js';
import { type Flags, givenSettings, settingsFor, withBinaryFlags } from '../flags.js';
import { attributeLines, ATTRIBUTES_NAME, hasOurLines, withOurLines } from '../git/attributes.js';
import { diffDriverOf, installDiffDriver, installMergeDriver } from '../git/drivers.js';
import { Repository } from '../git/repository.js';
import { withRule, writeRules } from '../new-rule.js';
import { print } from '../output.js';
import { warn } from '../report.js';
import { rulesOnDisk } from '../rules.js';

/** How many of the files that a new rule matches are read, to try it. */
const MOST_TRIED = 3;

export function describe(yargs: Argv): Argv {
  return withBinaryFlags(yargs)
    .positional('globs', { type: 'string', describe: 'Which files, from the current folder; quote it' })
    .example("$0 git-setup '*.cal' --schema cal.h --target avr", 'Record the rule, and set git up for it')
    .example("$0 git-setup '*.pack'", 'A pack needs no schema')
    .example('$0 git-setup', 'In a fresh clone: set git up for the rules that are there');
}

function say(line: string): void {
  print(`${printable(line)}\n`);
}

/** Tracked, or new and not ignored; by their paths from the current folder. */
function filesMatching(repository: Repository, pathspec: string): string[] {
  const names = repository.list(['ls-files', '-z', '--cached', '--others', '--exclude-standard', '--', pathspec]);
  return [...new Set(names)]
    .map((name) => relative('.', join(repository.top, name)))
    .filter((path) => existsSync(path));
}

function checkedGlob(given: string): string {
  const glob = withSlashes(isAbsolute(given) && given.startsWith(process.cwd()) ? `/${relative('.', given)}` : given);
  if (glob !== '' && !glob.endsWith('/') && !glob.split('/').includes('..')) return glob;
  throw new StructdumpError('usage', `'${given}' is not a glob for files in or below the current folder`, {
    help: "write it as in '*.cal' or 'data/**'",
  });
}

/** A file that the rule cannot read is only worth a warning: the rule may be for files to come. */
function tryRule(repository: Repository, rules: Rules, glob: string): void {
  const settings = settingsOfRule(rules, glob, CONFIG_NAME);
  const source = rulesOnDisk();
  const files = filesMatching(repository, `:(literal)${repository.nameOf('.') || '.'}`)
    .filter((path) => matchingGlob(rules, path, () => source.ignoresCase('.')) === glob)
    .slice(0, MOST_TRIED);
  const arePacks = files.length > 0 && files.every((path) => startsWithPackMagic(fileSource(path).read(0, 16)));
  const needsSchema = !arePacks && settings.kind !== 'pack' && !glob.endsWith('.pack') && settings.root === undefined;
  if (settings.file === undefined && needsSchema) throw noSchemaError(glob);
  for (const file of files) {
    try {
      readInto({ file: fileSource(file), request: binaryRequest(settings, warn) }, () => IGNORING_SINK);
    } catch (error) {
      if (!(error instanceof StructdumpError)) throw error;
      warn({ message: `git will show ${file} as a hex dump: ${error.message}`, help: error.help });
    }
  }
}

/** Paths inside the repository count from structdump.json, so that they hold in every clone. */
function portablePath(repository: Repository, path: string): string {
  if (repository.nameOf(path) !== undefined) return withSlashes(relative('.', path)) || '.';
  warn({ message: `${path} lies outside the repository, so another clone may not have it` });
  return withSlashes(path);
}

function recordRules(repository: Repository, globs: readonly string[], flags: Flags): string[] {
  // A fault in a flag is to be reported as that, and not as one in the rule.
  settingsFor(flags);
  const config = { path: CONFIG_NAME, spellPath: (path: string) => portablePath(repository, path) };
  const old = readRules(CONFIG_NAME) ?? new Map();
  const rules = globs.reduce<Rules>((all, glob) => withRule(config, all, glob, givenSettings(flags)), old);
  for (const glob of globs) tryRule(repository, rules, glob);
  return writeRules(CONFIG_NAME, rules) ? [CONFIG_NAME] : [];
}

/** All the rules of a file are set up together, so that git and structdump agree on which one a binary has. */
function setUp(repository: Repository, configFile: string): string[] {
  const rules = readRules(configFile) ?? new Map();
  const name = repository.nameOf(configFile) as string;
  const lines = [...rules.keys()].flatMap((glob) => {
    const { file, target } = settingsOfRule(rules, glob, configFile);
    installDiffDriver(repository, name, glob);
    const how = file === undefined ? '' : ` by ${withSlashes(file)}${target === undefined ? '' : `, for ${target}`}`;
    say(`git now diffs and merges ${withSlashes(join(dirname(configFile), glob))}${how}`);
    return attributeLines(glob, diffDriverOf(name, glob));
  });
  const attributesFile = join(dirname(configFile), ATTRIBUTES_NAME);
  const attributes = withOurLines(attributesFile, lines);
  if (attributes !== undefined) replaceFile(attributesFile, attributes);
  return attributes === undefined ? [] : [attributesFile];
}

/** Those that have been set up before, in any clone; if none has, all. */
function existingConfigs(repository: Repository): string[] {
  const all = filesMatching(repository, `:(glob)**/${CONFIG_NAME}`);
  const used = all.filter((file) => hasOurLines(join(dirname(file), ATTRIBUTES_NAME)));
  if (all.length > 0) return used.length > 0 ? used : all;
  throw new StructdumpError('usage', `this repository has no ${CONFIG_NAME}`, {
    help: "make one, as in structdump git-setup '*.cal' --schema cal.h",
  });
}

export function run(flags: Flags): void {
  const globs = ((flags.globs ?? []) as string[]).map(checkedGlob);
  if (globs.length === 0 && Object.keys(givenSettings(flags)).length > 0)
    throw new StructdumpError('usage', 'say which files these options are for', {
      help: "add a glob, such as '*.cal'",
    });
  const repository = new Repository();
  const changed = globs.length > 0 ? recordRules(repository, globs, flags) : [];
  const configs = globs.length > 0 ? [CONFIG_NAME] : existingConfigs(repository);
  installMergeDriver(repository);
  changed.push(...configs.flatMap((configFile) => setUp(repository, configFile)));
  if (changed.length > 0) say(`commit ${changed.join(' and ')}; then each other clone needs: structdump git-setup`);
}
