/** Reads structdump.json, which maps globs to options. */
import { readTextFile } from '../support/encoding.js';
import { type Place, StructdumpError } from '../support/errors.js';
import { dirname, isAbsolute, isFile, join, relative, resolve } from '../support/host.js';
import { matchesGlob, withSlashes } from './glob.js';
import { readSettings, type Settings } from './settings.js';

export const CONFIG_NAME = 'structdump.json';

/** Globs to options, as the file has them. */
export type Rules = ReadonlyMap<string, Readonly<Record<string, unknown>>>;

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function placeAt(text: string, file: string, index: number): Place {
  const before = text.slice(0, index).split('\n');
  const excerpt = text.split(/\r?\n/)[before.length - 1];
  return { file, line: before.length, column: before[before.length - 1].length + 1, excerpt };
}

function syntaxError(text: string, file: string, message: string): StructdumpError {
  // Strings are blanked, so that only what lies between them is looked at.
  const bare = text.replace(/"(?:[^"\\\n]|\\.)*"/g, (string) => '_'.repeat(string.length));
  const causes: [RegExp, string][] = [
    [/[\u2018\u2019\u201c\u201d']/, 'JSON takes only straight double quotes'],
    [/\/[/*]|#/, 'JSON has no comments'],
    [/,(?=\s*[}\]])/, 'JSON allows no comma after the last item'],
    [/0x/i, 'JSON has no hex numbers; put the number in quotes'],
  ];
  const cause = causes.find(([pattern]) => pattern.test(bare));
  const index =
    cause === undefined ? Number(/position (\d+)/.exec(message)?.[1] ?? text.trimEnd().length) : bare.search(cause[0]);
  const help = /escape/i.test(message) ? 'write paths with / between folders' : cause?.[1];
  return new StructdumpError('config', 'this is not valid JSON', { place: placeAt(text, file, index), help });
}

export function parseRules(text: string, file: string): Rules {
  let parsed: unknown;
  try {
    parsed = JSON.parse(text);
  } catch (error) {
    throw syntaxError(text, file, (error as Error).message);
  }
  const entries = isObject(parsed) ? Object.entries(parsed) : [['', undefined] as const];
  return new Map(
    entries.map(([glob, rule]) => {
      if (glob !== '' && isObject(rule)) return [glob, rule];
      throw new StructdumpError('config', `${CONFIG_NAME} must map globs to options`, {
        place: placeAt(text, file, Math.max(0, text.indexOf(`"${glob}"`))),
        help: 'write it as in { "*.bin": { "schema": "types.h" } }',
      });
    }),
  );
}

/** As in .gitattributes, the last match wins. `ignoresCase` is asked only where the answer would matter. */
export function matchingGlob(rules: Rules, relativePath: string, ignoresCase = () => false): string | undefined {
  const path = withSlashes(relativePath);
  const [exact, caseless] = [false, true].map((ignoreCase) =>
    [...rules.keys()].findLast((glob) => matchesGlob(glob, path, ignoreCase)),
  );
  return exact !== caseless && ignoresCase() ? caseless : exact;
}

/** The options of one rule, with its paths made to count from the current folder. */
export function settingsOfRule(rules: Rules, glob: string, configFile: string): Settings {
  return readSettings(rules.get(glob) ?? {}, {
    path: (path) => (isAbsolute(path) ? path : join(dirname(configFile), path)),
    fault: (name, message, help) =>
      new StructdumpError('config', `in the rule for ${glob}, "${name}" ${message}`, {
        place: { file: configFile },
        help,
      }),
  });
}

/** Undefined where there is no such file. */
export function readRules(configFile: string): Rules | undefined {
  return isFile(configFile) ? parseRules(readTextFile(configFile), configFile) : undefined;
}

export interface FoundRule {
  readonly rules: Rules;
  readonly glob: string;
  readonly configFile: string;
}

/** Where rules come from: the working tree, or a commit. */
export interface RuleSource {
  rulesIn(configFile: string): Rules | undefined;
  ignoresCase(folder: string): boolean;
}

const CASE_COUNTS: RuleSource = { rulesIn: readRules, ignoresCase: () => false };

/** From the nearest structdump.json that has a rule for the file. */
export function nearestRule(file: string, source = CASE_COUNTS): FoundRule | undefined {
  const absolute = resolve(file);
  for (let folder = dirname(absolute); ; folder = dirname(folder)) {
    const configFile = isAbsolute(file) ? join(folder, CONFIG_NAME) : relative('.', join(folder, CONFIG_NAME));
    const rules = source.rulesIn(configFile);
    const glob = rules && matchingGlob(rules, relative(folder, absolute), () => source.ignoresCase(folder));
    if (rules !== undefined && glob !== undefined) return { rules, glob, configFile };
    if (folder === dirname(folder)) return undefined;
  }
}

export function configuredSettings(file: string, source = CASE_COUNTS): Settings | undefined {
  const found = nearestRule(file, source);
  return found && settingsOfRule(found.rules, found.glob, found.configFile);
}
