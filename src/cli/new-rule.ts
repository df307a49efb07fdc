/** Turns flags into a rule of structdump.json. */
import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join, relative, sep } from 'node:path';
import { CONFIG_NAME, nearestRule, readRules, type Rules, settingsOfRule } from '../convert/config.js';
import { escapeGlob, matchesGlob, patternsOf, withSlashes } from '../convert/glob.js';
import { LIST_SETTINGS, loadSettings, PATH_SETTINGS } from '../convert/settings.js';
import { readTextFile } from '../support/encoding.js';
import { replaceFile } from './atomic-file.js';
import { warn } from './report.js';
import { rulesOnDisk } from './rules.js';

type Rule = Readonly<Record<string, unknown>>;

/** A structdump.json, and how a path from the current folder is to be written in it. */
export interface RuleFile {
  readonly path: string;
  spellPath(path: string): string;
}

/** A new value of a macro replaces the old. */
function joinLists(name: string, old: unknown, added: readonly string[]): unknown[] {
  const idOf = (each: unknown): string => (name === 'define' ? `${each}`.split('=')[0] : `${each}`);
  return [...new Map([...[old ?? []].flat(), ...added].map((each) => [idOf(each), each])).values()];
}

function withFlags(config: RuleFile, old: Rule, given: Rule): Rule {
  const changes = Object.entries(given).map(([name, value]) => {
    if (typeof value === 'boolean') return [name, value];
    // A header to read first may be a name on the include path, such as stdint.h.
    const isPath = (each: string): boolean =>
      PATH_SETTINGS.includes(name) && (name !== 'preinclude' || existsSync(each));
    const values = [value].flat().map((each) => (isPath(`${each}`) ? config.spellPath(`${each}`) : `${each}`));
    if (LIST_SETTINGS.includes(name)) return [name, joinLists(name, old[name], values)];
    return [name, /^[1-9]\d{0,8}$/.test(values[0]) && ['pack', 'offset'].includes(name) ? Number(value) : values[0]];
  });
  return { ...old, ...Object.fromEntries(changes) };
}

/** Loads the schema, so that a rule that cannot work is never written, and pins the host's target if that was used. */
function pinned(config: RuleFile, glob: string, rule: Rule): Rule {
  const settings = settingsOfRule(new Map([[glob, rule]]), glob, config.path);
  const loaded = loadSettings(settings, warn);
  if (loaded === undefined) return rule;
  const { target } = typeof settings.root === 'string' ? loaded.types : loaded.schema;
  const isOpen = loaded.origin === 'header' && settings.compileCommands === undefined && settings.target === undefined;
  return isOpen ? { ...rule, target: target.name } : rule;
}

/** Judged by whether it matches the other's very text, as `*.cal` does `old*.cal`. */
function covers(glob: string, other: string): boolean {
  return patternsOf(other).some((pattern) => matchesGlob(glob, pattern.replace(/^\//, '')));
}

export function withRule(config: RuleFile, rules: Rules, glob: string, given: Rule): Rules {
  const rule = pinned(config, glob, withFlags(config, rules.get(glob) ?? {}, given));
  if (rules.has(glob)) return new Map(rules).set(glob, rule);
  // The last match wins, so a new rule goes before those that are exceptions to it.
  const entries = [...rules];
  const first = entries.findIndex(([other]) => covers(glob, other) && !covers(other, glob));
  return new Map(entries.toSpliced(first < 0 ? entries.length : first, 0, [glob, rule]));
}

/** With the indent and the line endings that the file has. */
function spellRules(rules: Rules, configFile: string): string {
  const old = existsSync(configFile) ? readTextFile(configFile) : '';
  const indent = /^[ \t]+(?=")/m.exec(old)?.[0] ?? '  ';
  const entries = [...rules].map(
    ([glob, rule]) => `${JSON.stringify(glob)}: ${JSON.stringify(rule, undefined, indent)}`,
  );
  const text = `{\n${indent}${entries.join(',\n').replaceAll('\n', `\n${indent}`)}\n}\n`;
  return old.includes('\r\n') ? text.replaceAll('\n', '\r\n') : text;
}

/** Returns whether that changed the file. */
export function writeRules(configFile: string, rules: Rules): boolean {
  if (JSON.stringify([...rules]) === JSON.stringify([...(readRules(configFile) ?? [])])) return false;
  replaceFile(configFile, Buffer.from(spellRules(rules, configFile)));
  return true;
}

/** Adds the flags to the rule that the file has; or else makes a rule for it alone, here or, if it lies elsewhere, beside it. */
export function recordRuleFor(file: string, given: Rule): { configFile: string; glob: string; changed: boolean } {
  const found = nearestRule(file, rulesOnDisk());
  const way = relative('.', file);
  const isBelow = way.split(sep)[0] !== '..' && !isAbsolute(way);
  const configFile = found?.configFile ?? join(isBelow ? '.' : dirname(file), CONFIG_NAME);
  const spellPath = (path: string): string => withSlashes(relative(dirname(configFile), path)) || '.';
  const glob = found?.glob ?? escapeGlob(spellPath(file)).replaceAll('{', '\\{');
  const rules = withRule({ path: configFile, spellPath }, readRules(configFile) ?? new Map(), glob, given);
  return { configFile, glob, changed: writeRules(configFile, rules) };
}
