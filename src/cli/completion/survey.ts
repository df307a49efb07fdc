/** What there is to complete, taken from the commands' own declarations so that it cannot fall behind them. */
import type { Options } from 'yargs';
import { TARGET_NAMES } from '../../c/targets.js';
import type { CommandEntry } from '../command.js';
import { declarationsOf, letterOf, valueNameOf } from '../declarations.js';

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

const PATH_VALUES: Readonly<Record<string, Values>> = { FILE: 'file', DIR: 'folder' };

const KNOWN_VALUES = new Map<string, Values>([
  ['target', TARGET_NAMES],
  ['pack', ['1', '2', '4', '8', '16']],
]);

export function spellingsOf({ name, alias }: FlagSurvey): string[] {
  return alias === undefined ? [`--${name}`] : [`--${name}`, `-${alias}`];
}

function flagOf(name: string, options: Options): FlagSurvey {
  const { describe = '', choices } = options;
  const value = valueNameOf(name, options);
  const values =
    value === undefined ? undefined : (choices?.map(String) ?? KNOWN_VALUES.get(name) ?? PATH_VALUES[value] ?? 'free');
  return { name, alias: letterOf(options), summary: describe, values };
}

export async function surveyCommands(entries: readonly CommandEntry[]): Promise<CommandSurvey[]> {
  const commands: CommandSurvey[] = [];
  for (const { usage, summary, load } of entries) {
    if (summary === false) continue;
    const { flags, positionals } = declarationsOf(await load());
    const values = [...positionals.values()][0]?.choices?.map(String) ?? (usage.includes(' ') ? 'file' : 'free');
    commands.push({ name: usage.split(' ')[0], summary, flags: [...flags].map((flag) => flagOf(...flag)), values });
  }
  return commands;
}
