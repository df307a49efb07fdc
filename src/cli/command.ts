import type { Argv } from 'yargs';
import type { Flags } from './flags.js';

/** Exit 0 is done, and 1 means differences or conflicts. Any error is exit 2. */
export type ExitCode = 0 | 1;

/** What a file in commands/ exports. Its code is loaded only when the command is used. */
export interface Command {
  /** Declares its arguments, flags and examples. */
  describe(yargs: Argv): Argv;
  /** `commands` is the whole table, for a command that describes the others. */
  run(flags: Flags, commands: readonly CommandEntry[]): Promise<ExitCode | void> | ExitCode | void;
}

export interface CommandEntry {
  /** As yargs takes it. */
  readonly usage: string;
  /** False for a command that only git runs. */
  readonly summary: string | false;
  load(): Promise<Command>;
}
