/** Turns the flags of git-setup into a rule of structdump.json. */
import { existsSync } from 'node:fs';
import { relative } from 'node:path';
import { CONFIG_NAME, matchingGlob, type Rules, settingsOfRule } from '../../convert/config.js';
import { patternsOf } from '../../convert/glob.js';
import { loadSettings } from '../../convert/settings.js';
import { readTextFile } from '../../support/encoding.js';
import { warn } from '../report.js';
import { type Repository, withSlashes } from './repository.js';

type Rule = Readonly<Record<string, unknown>>;

const LISTS = ['include', 'define', 'hint', 'hints'];
const PATHS = ['schema', 'include', 'hints'];

/** Paths inside the repository count from structdump.json, so that they hold in every clone. */
function portablePath(repository: Repository, path: string): string {
  if (repository.nameOf(path) !== undefined) return withSlashes(relative('.', path)) || '.';
  warn({ message: `${path} lies outside the repository, so another clone may not have it` });
  return withSlashes(path);
}

/** A new value of a macro replaces the old. */
function joinLists(name: string, old: unknown, added: readonly string[]): unknown[] {
  const idOf = (each: unknown): string => (name === 'define' ? `${each}`.split('=')[0] : `${each}`);
  return [...new Map([...[old ?? []].flat(), ...added].map((each) => [idOf(each), each])).values()];
}

function withFlags(repository: Repository, old: Rule, given: Rule): Rule {
  const changes = Object.entries(given).map(([name, value]) => {
    if (typeof value === 'boolean') return [name, value];
    const values = ([value].flat() as string[]).map((each) =>
      PATHS.includes(name) ? portablePath(repository, each) : each,
    );
    if (LISTS.includes(name)) return [name, joinLists(name, old[name], values)];
    return [name, /^[1-9]\d{0,8}$/.test(values[0]) && ['pack', 'offset'].includes(name) ? Number(value) : values[0]];
  });
  return { ...old, ...Object.fromEntries(changes) };
}

/** Loads the schema, so that a rule that cannot work is never written, and pins the target that it was laid out for. */
function pinned(glob: string, rule: Rule): Rule {
  const settings = settingsOfRule(new Map([[glob, rule]]), glob, CONFIG_NAME);
  const loaded = loadSettings(settings, warn);
  if (loaded === undefined) return rule;
  const { target } = typeof settings.root === 'string' ? loaded.types : loaded.schema;
  return loaded.program === undefined ? { ...rule, target: target.name } : rule;
}

export function withRule(repository: Repository, rules: Rules, glob: string, given: Rule): Rules {
  const rule = pinned(glob, withFlags(repository, rules.get(glob) ?? {}, given));
  if (rules.has(glob)) return new Map(rules).set(glob, rule);
  // The last match wins, so a new rule goes before those that are exceptions to it.
  const entries = [...rules];
  const covers = (pattern: string): boolean => matchingGlob(new Map([[glob, rule]]), pattern) !== undefined;
  const first = entries.findIndex(([other]) => patternsOf(other).some(covers));
  return new Map(entries.toSpliced(first < 0 ? entries.length : first, 0, [glob, rule]));
}

/** With the indent and the line endings that the file has. */
export function spellRules(rules: Rules, configFile: string): string {
  const old = existsSync(configFile) ? readTextFile(configFile) : '';
  const indent = /^[ \t]+(?=")/m.exec(old)?.[0] ?? '  ';
  const entries = [...rules].map(
    ([glob, rule]) => `${JSON.stringify(glob)}: ${JSON.stringify(rule, undefined, indent)}`,
  );
  const text = `{\n${indent}${entries.join(',\n').replaceAll('\n', `\n${indent}`)}\n}\n`;
  return old.includes('\r\n') ? text.replaceAll('\n', '\r\n') : text;
}
