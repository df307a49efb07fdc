/** The rule and the header that a binary has in a commit, or has today. */
import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { CONFIG_NAME, configuredSettings, parseRules, type RuleSource } from '../../convert/config.js';
import type { Settings } from '../../convert/settings.js';
import { decodeText } from '../../support/encoding.js';
import { rulesOnDisk } from '../rules.js';
import type { Origin } from './origin.js';
import type { Repository } from './repository.js';
import type { FileVersions, Snapshots } from './snapshot.js';

/** A sparse checkout leaves files out of the working tree, which the index still has. */
function leftOut(repository: Repository): FileVersions {
  return (paths) => {
    const missing = paths.filter((path) => !existsSync(path));
    return missing.length > 0 && repository.isSparse ? repository.filesAt('', missing) : new Map();
  };
}

export function todaysRules(repository: Repository): RuleSource {
  const disk = rulesOnDisk();
  return {
    ...disk,
    rulesIn(path) {
      const isInside = repository.nameOf(path) !== undefined;
      const bytes = isInside ? leftOut(repository)([resolve(path)]).get(resolve(path)) : undefined;
      return bytes === undefined ? disk.rulesIn(path) : parseRules(decodeText(bytes, path), path);
    },
  };
}

export function todaysRule(repository: Repository, path: string): Settings | undefined {
  return configuredSettings(path, todaysRules(repository));
}

export function todaysSettings(snapshots: Snapshots, rule: Settings): Settings {
  const { repository } = snapshots;
  return repository.isSparse ? snapshots.take(rule, leftOut(repository)) : rule;
}

function ruleAt(repository: Repository, { commit, name }: Origin): Settings | undefined {
  const folders = [dirname(name)];
  while (folders[0] !== '.') folders.unshift(dirname(folders[0]));
  const configs = repository.filesAt(
    commit,
    folders.map((folder) => join(repository.top, folder, CONFIG_NAME)),
  );
  return configuredSettings(join(repository.top, name), {
    ...rulesOnDisk(),
    rulesIn(path) {
      const bytes = configs.get(path);
      return bytes && parseRules(decodeText(bytes, path), path);
    },
  });
}

/** `fallback` is for a file that is older than any rule. */
export function settingsAt(snapshots: Snapshots, origin: Origin, fallback: Settings): Settings {
  const { repository } = snapshots;
  return snapshots.take(ruleAt(repository, origin) ?? fallback, (paths) => repository.filesAt(origin.commit, paths));
}
