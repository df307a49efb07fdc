/** Parses the command line, runs one command, and turns what comes of it into an exit code. */
import yargs from 'yargs';
import { StructdumpError } from '../support/errors.js';
import { nearest } from '../support/suggest.js';
import type { CommandEntry, ExitCode } from './command.js';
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
    return /^-[IDU]./.test(arg) ? [arg.slice(0, 2), arg.slice(2)] : arg;
  });
}

function unprotect(flags: Flags): Flags {
  const restore = (value: unknown): unknown =>
    Array.isArray(value) ? value.map(restore) : typeof value === 'string' ? value.replace(LITERAL, '') : value;
  return Object.fromEntries(Object.entries(flags).map(([name, value]) => [name, restore(value)]));
}

function usageError(message: string, command: string): StructdumpError {
  const sentence = (message[0].toLowerCase() + message.slice(1))
    .replace(/\s*\n\s*/g, ' ')
    .replace(
      /^invalid values: Argument: (\S+), Given: (".*?"), Choices: ((?:"[^"]*"(?:, )?)+).*/,
      '$1 cannot be $2; it is one of $3',
    )
    .replaceAll(LITERAL, '');
  return new StructdumpError('usage', sentence, { help: `see structdump ${command} --help` });
}

function noCommandError(word: string | undefined): StructdumpError {
  const names = COMMANDS.filter(({ summary }) => summary).map(({ usage }) => nameOf(usage));
  const list = `the commands are ${names.join(', ')}; see structdump --help`;
  if (word === undefined || word.startsWith('-')) {
    return new StructdumpError('usage', 'no command was given', { help: `it comes first: ${list}` });
  }
  const likely = nearest(word, names);
  const help = likely === undefined ? list : `did you mean ${likely}? ${list}`;
  return new StructdumpError('usage', `there is no command ${word}`, { help });
}

async function printHelp(entry: CommandEntry | undefined): Promise<void> {
  const { commandHelp, programHelp } = await import('./help.js');
  const columns = (isTerminal(STDOUT) && process.stdout.getWindowSize()[0]) || 80;
  const width = Math.max(50, Math.min(120, columns));
  print(entry === undefined ? programHelp(COMMANDS, width) : commandHelp(entry, await entry.load(), width));
}

async function runCommand(entry: CommandEntry, args: readonly string[]): Promise<ExitCode | void> {
  const [name, command] = [nameOf(entry.usage), await entry.load()];
  let given: Flags = {};
  await yargs()
    .parserConfiguration({ 'camel-case-expansion': false, 'dot-notation': false, 'parse-positional-numbers': false })
    .locale('en')
    .help(false)
    .version(false)
    .strict()
    // yargs lays out a command's help before each run, which is slow, unless that is its default command.
    .command(entry.usage.replace(name, '$0'), false, command.describe, (flags) => void (given = flags))
    .fail((message, error) => {
      throw error !== undefined && error.name !== 'YError' ? error : usageError(message, name);
    })
    .parseAsync(args);
  return command.run(unprotect(given), COMMANDS);
}

async function run(given: readonly string[]): Promise<ExitCode | void> {
  const args = protect(given);
  const entry = COMMANDS.find(({ usage }) => nameOf(usage) === given[0]);
  if (entry === undefined && !given[0]?.startsWith('-')) throw noCommandError(given[0]);
  if (args.includes('--help') || args.includes('-h')) return printHelp(entry);
  if (args.includes('--version')) return print(`${STRUCTDUMP_VERSION}\n`);
  if (entry === undefined) throw noCommandError(given[0]);
  return runCommand(entry, args.slice(1));
}

export async function main(args: readonly string[]): Promise<void> {
  try {
    process.exitCode = (await run(args[0] === 'help' ? [...args.slice(1), '--help'] : args)) ?? 0;
  } catch (error) {
    process.exitCode = error instanceof ClosedPipe ? 0 : FAILURE;
    if (error instanceof StructdumpError) reportError(error);
    else if (!(error instanceof ClosedPipe)) {
      writeError(`structdump has failed, which is a fault in it:\n${error instanceof Error ? error.stack : error}\n`);
    }
  }
}
