/** What there is to complete, taken from the commands' own declarations so that it cannot fall behind them. */
import type { Argv, Options } from 'yargs';
import { TARGET_NAMES } from '../../c/targets.js';
import type { CommandEntry } from '../command.js';

/** What a flag's value, or an argument, can be. */
export type Values = readonly string[] | 'file' | 'folder' | 'free';

export interface FlagSurvey {
  readonly name: string;
  /** One letter. */
  readonly alias: string | undefined;
  readonly summary: string;
  /** Undefined for a flag that takes no value. */
  readonly values: Values | undefined;
}

export interface CommandSurvey {
  readonly name: string;
  readonly summary: string;
  readonly flags: readonly FlagSurvey[];
  readonly values: Values;
}

const KNOWN_VALUES = new Map<string, Values>([
  ['schema', 'file'],
  ['hints', 'file'],
  ['output', 'file'],
  ['include', 'folder'],
  ['target', TARGET_NAMES],
  ['pack', ['1', '2', '4', '8', '16']],
]);

const HELP: Options = { type: 'boolean', alias: 'h', describe: 'Show help' };

export function spellingsOf({ name, alias }: FlagSurvey): string[] {
  return alias === undefined ? [`--${name}`] : [`--${name}`, `-${alias}`];
}

function flagOf(name: string, { type, alias, describe = '', choices }: Options): FlagSurvey {
  const values = type === 'boolean' ? undefined : (choices?.map(String) ?? KNOWN_VALUES.get(name) ?? 'free');
  return { name, alias: [alias ?? []].flat().find(({ length }) => length === 1), summary: describe, values };
}

/** yargs does not give back what it is told, so `describe` is run on a stand-in that takes notes. */
function declarationsOf(describe: (yargs: Argv) => Argv): { flags: [string, Options][]; positionals: Options[] } {
  const flags: [string, Options][] = [];
  const positionals: Options[] = [];
  const note =
    (method: string | symbol) =>
    (first: string | Record<string, Options>, options: Options): Argv => {
      if (method === 'positional') positionals.push(options);
      if (method === 'option' || method === 'options')
        flags.push(...Object.entries(typeof first === 'string' ? { [first]: options } : first));
      return standIn;
    };
  const standIn: Argv = new Proxy({} as Argv, { get: (_, method) => note(method) });
  describe(standIn);
  return { flags, positionals };
}

export async function surveyCommands(entries: readonly CommandEntry[]): Promise<CommandSurvey[]> {
  const commands: CommandSurvey[] = [];
  for (const { usage, summary, load } of entries) {
    if (summary === false) continue;
    const { flags, positionals } = declarationsOf((await load()).describe);
    const shown = [...new Map([...flags, ['help', HELP]])].filter(([, { hidden }]) => hidden !== true);
    const values = positionals[0]?.choices?.map(String) ?? (usage.includes(' ') ? 'file' : 'free');
    commands.push({ name: usage.split(' ')[0], summary, flags: shown.map((flag) => flagOf(...flag)), values });
  }
  return commands;
}
