/** Parses the command line, runs one command, and turns what comes of it into an exit code. */
import yargs from 'yargs';
import { StructdumpError } from '../support/errors.js';
import { nearest } from '../support/suggest.js';
import type { ExitCode } from './command.js';
import { COMMANDS } from './commands.js';
import type { Flags } from './flags.js';
import { print } from './output.js';
import { reportError } from './report.js';
import { ClosedPipe, isTerminal, STDOUT, writeError } from './terminal.js';

const FAILURE = 2;

function nameOf(usage: string): string {
  return usage.split(' ')[0];
}

/** No real argument can hold a NUL, so one in front hides a dash from yargs. */
const LITERAL = '\0';

/**
 * Takes `-Iinclude`, `-DNAME=1` and `-include` as compilers do, and keeps what yargs would lose: a lone `-`, all after `--`, and a
 * file named `help`.
 */
function protect(args: readonly string[]): string[] {
  const end = args.includes('--') ? args.indexOf('--') : args.length;
  return args.flatMap((arg, index) => {
    if (index === end) return [];
    if (index > end || arg === '-' || arg === 'help') return LITERAL + arg;
    if (arg === '-include') return '--preinclude';
    return /^-[ID]./.test(arg) ? [arg.slice(0, 2), arg.slice(2)] : arg;
  });
}

function unprotect(flags: Flags): Flags {
  const restore = (value: unknown): unknown =>
    Array.isArray(value) ? value.map(restore) : typeof value === 'string' ? value.replace(LITERAL, '') : value;
  return Object.fromEntries(Object.entries(flags).map(([name, value]) => [name, restore(value)]));
}

async function run(args: readonly string[]): Promise<ExitCode> {
  const chosen = COMMANDS.find(({ usage }) => nameOf(usage) === args[0]);
  if (chosen === undefined && args.length > 0 && !args[0].startsWith('-')) {
    const names = COMMANDS.filter(({ summary }) => summary).map(({ usage }) => nameOf(usage));
    const likely = nearest(args[0], names);
    const help = `${likely === undefined ? '' : `did you mean ${likely}? `}the commands are ${names.join(', ')}`;
    throw new StructdumpError('usage', `there is no command ${args[0]}`, { help });
  }
  const parser = yargs()
    .scriptName('structdump')
    .usage('$0 <command> [options]\n\nTurn binary files of C structs into text and back, byte for byte.')
    .parserConfiguration({ 'camel-case-expansion': false, 'dot-notation': false, 'parse-positional-numbers': false })
    .locale('en')
    .version(STRUCTDUMP_VERSION)
    .alias('help', 'h')
    .strict()
    .demandCommand(chosen === undefined ? 1 : 0, 'no command was given')
    .wrap(Math.min(120, (isTerminal(STDOUT) && process.stdout.getWindowSize()[0]) || 80));
  // yargs lays out a command's help before each run, which is slow, unless that is its default command.
  const isDirect = chosen !== undefined && !args.some((arg) => /^(--help|-h)/.test(arg));
  let exitCode: ExitCode = 0;
  for (const entry of chosen === undefined ? COMMANDS : [chosen]) {
    const command = entry === chosen ? await entry.load() : undefined;
    parser.command({
      command: isDirect ? entry.usage.replace(args[0], '$0') : entry.usage,
      describe: entry.summary,
      builder: (builder) => command?.describe(builder) ?? builder,
      handler: async (flags) =>
        void (exitCode = (await (command ?? (await entry.load())).run(unprotect(flags), COMMANDS)) ?? 0),
    });
  }
  parser.fail((message, error) => {
    if (error !== undefined && error.name !== 'YError') throw error;
    const help = `see structdump ${chosen === undefined ? '' : `${args[0]} `}--help`;
    throw new StructdumpError('usage', (message[0].toLowerCase() + message.slice(1)).replace(/\s*\n\s*/g, ' '), {
      help,
    });
  });
  let shown = '';
  await parser.parseAsync(protect(args).slice(isDirect ? 1 : 0), {}, (_error, _flags, output) => void (shown = output));
  if (shown !== '') print(`${shown}\n`);
  return exitCode;
}

export async function main(args: readonly string[]): Promise<void> {
  try {
    process.exitCode = await run(args[0] === 'help' ? [...args.slice(1), '--help'] : args);
  } catch (error) {
    process.exitCode = error instanceof ClosedPipe ? 0 : FAILURE;
    if (error instanceof StructdumpError) reportError(error);
    else if (!(error instanceof ClosedPipe)) {
      writeError(`structdump has failed, which is a fault in it:\n${error instanceof Error ? error.stack : error}\n`);
    }
  }
}
