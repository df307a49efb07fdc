import { basename } from 'node:path';
import type { Argv } from 'yargs';
import { StructdumpError } from '../../support/errors.js';
import type { CommandEntry } from '../command.js';
import { bashScript } from '../completion/bash.js';
import { fishScript } from '../completion/fish.js';
import { surveyCommands } from '../completion/survey.js';
import { zshScript } from '../completion/zsh.js';
import type { Flags } from '../flags.js';
import { print } from '../output.js';

const SCRIPTS = new Map([
  ['bash', bashScript],
  ['zsh', zshScript],
  ['fish', fishScript],
]);

export function describe(yargs: Argv): Argv {
  return yargs
    .positional('shell', { type: 'string', choices: [...SCRIPTS.keys()], describe: 'By default, that of $SHELL' })
    .example('eval "$($0 completion bash)"', 'In ~/.bashrc')
    .example('eval "$($0 completion zsh)"', 'In ~/.zshrc, after compinit')
    .example('$0 completion fish | source', 'In ~/.config/fish/config.fish');
}

export async function run(flags: Flags, commands: readonly CommandEntry[]): Promise<void> {
  const script = SCRIPTS.get((flags.shell as string | undefined) ?? basename(process.env.SHELL ?? '', '.exe'));
  if (script === undefined) {
    throw new StructdumpError('usage', '$SHELL does not name a shell that has completion', {
      help: `name one: ${[...SCRIPTS.keys()].join(', ')}`,
    });
  }
  print(script(await surveyCommands(commands)));
}
