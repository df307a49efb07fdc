/** Finds the rule of a file as git finds its attributes. */
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { configuredSettings, readRules, type RuleSource } from '../convert/config.js';
import type { Settings } from '../convert/settings.js';

/** `git init` sets core.ignorecase on Windows and macOS. Outside a repository, and with no git, case counts. */
function gitIgnoresCase(folder: string): boolean {
  const cwd = existsSync(folder) ? folder : '.';
  return `${spawnSync('git', ['config', '--bool', 'core.ignorecase'], { cwd }).stdout}`.trim() === 'true';
}

/** The files of the working tree, each read once. */
export function rulesOnDisk(): RuleSource {
  const once = <T>(find: (path: string) => T): ((path: string) => T) => {
    const known = new Map<string, T>();
    return (path) => (known.has(path) ? known : known.set(path, find(path))).get(path) as T;
  };
  return { rulesIn: once(readRules), ignoresCase: once(gitIgnoresCase) };
}

export function ruleSettings(file: string): Settings | undefined {
  return configuredSettings(file, rulesOnDisk());
}
