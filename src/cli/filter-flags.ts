/** The flags that pick records, which `to-text` and `get` share. */
import type { Argv } from 'yargs';
import type { FilterOptions } from '../export/options.js';
import { StructdumpError } from '../support/errors.js';
import { type Flags, valueFlag } from './flags.js';

/** Given twice, a list grows and a condition narrows. */
function joinedFlag(describe: string, join: (values: string[]) => string): ReturnType<typeof valueFlag> {
  return valueFlag(describe, { coerce: (given: string | string[]) => (Array.isArray(given) ? join(given) : given) });
}

const RECORD_FLAGS = {
  records: joinedFlag('Only these records, counted from 0: 5, 1000..1010 or 7..', String),
  where: joinedFlag("Only the records for which this holds: 'temp > 21.5 && ok'", (all) => `(${all.join(') && (')})`),
  last: valueFlag('Only the last N records, of those that are left'),
};

const ONLY_FLAG = { only: joinedFlag('Only these members: id,pos.x', String) };

export function withFilterFlags(yargs: Argv, picksMembers: boolean): Argv {
  const flags = picksMembers ? { ...RECORD_FLAGS, ...ONLY_FLAG } : RECORD_FLAGS;
  return yargs.options(flags).group(Object.keys(flags), 'What to show:');
}

export function filtersOf(flags: Flags): FilterOptions {
  const { records, last, where, only } = flags as Record<string, string | undefined>;
  if (last !== undefined && !/^\d+$/.test(last))
    throw new StructdumpError('usage', `--last must be a whole number, not ${JSON.stringify(last)}`);
  return { records, last: last === undefined ? undefined : Number(last), where, only };
}
