/** Reads an old version of a binary with the rule and the header of its time. */
import { dirname, join } from 'node:path';
import { CONFIG_NAME, configuredSettings, parseRules } from '../../convert/config.js';
import type { Settings } from '../../convert/settings.js';
import { decodeText } from '../../support/encoding.js';
import { StructdumpError } from '../../support/errors.js';
import { rulesOnDisk } from '../rules.js';
import type { Origin } from './origin.js';
import type { Repository } from './repository.js';
import { withSnapshot } from './snapshot.js';

/** A hint that changes how values are shown, but not what they are. */
const COSMETIC_HINT = /^\s*\S+(\s+(hex|key|time|string|bytes|flags=\S+|select=\S+))+\s*$/;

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

/** `today` is the rule for a file that is older than any rule. */
export function readAsOf<T>(
  repository: Repository,
  origin: Origin,
  today: Settings,
  read: (settings: Settings) => T,
): T {
  const { hints: todaysHints = [] } = today;
  return withSnapshot(repository, origin.commit, ruleAt(repository, origin) ?? today, (settings) => {
    const { hints = [] } = settings;
    // Without those added since, every line that they restyle would show as changed.
    const added = todaysHints.filter((hint) => COSMETIC_HINT.test(hint) && !hints.includes(hint));
    try {
      return read({ ...settings, hints: [...added, ...hints] });
    } catch (error) {
      if (added.length === 0 || !(error instanceof StructdumpError)) throw error;
      return read(settings);
    }
  });
}
