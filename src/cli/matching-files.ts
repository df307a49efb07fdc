/** Finds the files that have a rule in a structdump.json. */
import { readdirSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { CONFIG_NAME, nearestRule, type RuleSource, settingsOfRule } from '../convert/config.js';
import { attemptIo } from '../support/errors.js';
import { isFile } from '../support/host.js';

/** They are large, and hold nothing of the project's own. */
const SKIPPED = ['.git', 'node_modules'];

/** The folder of the nearest structdump.json at or above the current one; if there is none, the current one. */
export function projectFolder(): string {
  for (let folder = resolve('.'); ; folder = dirname(folder)) {
    if (isFile(join(folder, CONFIG_NAME))) return relative('.', folder) || '.';
    if (folder === dirname(folder)) return '.';
  }
}

/** A rule such as `*` also matches the files that the rule is made of. */
function hasRule(path: string, source: RuleSource): boolean {
  const found = nearestRule(path, source);
  if (found === undefined) return false;
  const { file, hintFiles = [] } = settingsOfRule(found.rules, found.glob, found.configFile);
  return ![found.configFile, file ?? [], hintFiles].flat().some((own) => resolve(own) === resolve(path));
}

/** By name, with those that git ignores, since a build may have made them. Links to folders are not followed. */
export function* filesWithRules(folder: string, source: RuleSource): Generator<string> {
  const entries = attemptIo(`read ${folder}`, () => readdirSync(folder, { withFileTypes: true }));
  for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
    const path = relative('.', join(folder, entry.name)) || '.';
    if (SKIPPED.includes(entry.name)) continue;
    if (entry.isDirectory()) yield* filesWithRules(path, source);
    else if (hasRule(path, source) && (entry.isFile() || isFile(path))) yield path;
  }
}
