/** What a command declares, for its help and for completion, so that neither can fall behind it. */
import type { Argv, Options } from 'yargs';
import type { Command } from './command.js';

export interface Declarations {
  readonly positionals: Map<string, Options>;
  /** Those that are shown to users. */
  readonly flags: Map<string, Options>;
  /** The heading of each flag that has one. */
  readonly groups: Map<string, string>;
  readonly examples: [command: string, purpose: string][];
  readonly notes: string[];
}

export const HELP_FLAG: Options = { type: 'boolean', alias: 'h', describe: 'Show help' };

/** What the value of a flag is called. */
const VALUE_NAMES: Readonly<Record<string, readonly string[]>> = {
  FILE: ['schema', 'preinclude', 'compile-commands', 'hints', 'output', 'save', 'from', 'each', 'reads'],
  DIR: ['include'],
  N: ['pack', 'offset', 'last'],
  ADDR: ['base'],
  MACRO: ['define', 'undefine'],
  COMMAND: ['cc'],
  TYPE: ['type'],
  NAME: ['target', 'name'],
  WORDS: ['hint'],
  RANGE: ['records'],
  EXPR: ['where'],
  PATHS: ['only'],
  PLACE: ['root', 'at'],
};

/** Undefined for a flag that takes no value. */
export function valueNameOf(flag: string, { type, choices }: Options): string | undefined {
  if (type === 'boolean') return undefined;
  return Object.keys(VALUE_NAMES).find((name) => VALUE_NAMES[name].includes(flag)) ?? (choices ? 'WORD' : 'VALUE');
}

export function letterOf({ alias }: Options): string | undefined {
  return [alias ?? []].flat().find(({ length }) => length === 1);
}

/** yargs does not give back what it is told, so `describe` is run on a stand-in that takes notes. */
export function declarationsOf({ describe }: Command): Declarations {
  const found: Declarations = { positionals: new Map(), flags: new Map(), groups: new Map(), examples: [], notes: [] };
  const option = (name: string | Record<string, Options>, options: Options): void => {
    for (const [each, flag] of Object.entries(typeof name === 'string' ? { [name]: options } : name))
      if (flag.hidden !== true) found.flags.set(each, flag);
  };
  const methods: Readonly<Record<string | symbol, (first: never, second: never) => unknown>> = {
    option,
    options: option,
    positional: (name: string, options: Options) => found.positionals.set(name, options),
    group: (names: string | string[], heading: string) => [names].flat().map((name) => found.groups.set(name, heading)),
    example: (command: string, purpose: string) => found.examples.push([command, purpose]),
    epilogue: (note: string) => found.notes.push(note),
  };
  const standIn: Argv = new Proxy({} as Argv, {
    get: (_, method) => (first: never, second: never) => (methods[method]?.(first, second), standIn),
  });
  describe(standIn);
  found.flags.set('help', HELP_FLAG);
  return found;
}
