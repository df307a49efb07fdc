/** The text of `--help`. yargs would put examples in a narrow column, and break them where they cannot be pasted. */
import type { Options } from 'yargs';
import type { Command, CommandEntry } from './command.js';
import { declarationsOf, HELP_FLAG, letterOf, valueNameOf } from './declarations.js';

type Row = readonly [name: string, meaning: string];

/** A longer name has its meaning on the next line. */
const WIDEST_NAME = 24;

function wrap(words: readonly string[], width: number): string[] {
  const lines: string[] = [];
  for (const word of words) {
    if (lines.length > 0 && `${lines.at(-1)} ${word}`.length <= width) lines.push(`${lines.pop()} ${word}`);
    else lines.push(word);
  }
  return lines;
}

function table(heading: string, rows: readonly Row[], width: number): string {
  const column = 4 + Math.max(0, ...rows.map(([name]) => (name.length > WIDEST_NAME ? 0 : name.length)));
  const lines = rows.flatMap(([name, meaning]) => {
    const [first, ...more] = wrap(meaning.split(' '), width - column).map((line) => ' '.repeat(column) + line);
    const start = `  ${name}`;
    return name.length > WIDEST_NAME ? [start, first, ...more] : [start + first.slice(start.length), ...more];
  });
  return rows.length === 0 ? '' : [heading, ...lines].join('\n');
}

function meaningOf({ describe = '', choices, default: preset, defaultDescription = preset }: Options): string {
  const notes = [choices?.join(', '), defaultDescription && `by default ${defaultDescription}`].filter(Boolean);
  return notes.length === 0 ? describe : `${describe} (${notes.join('; ')})`;
}

function flagRow(name: string, options: Options): Row {
  const letter = letterOf(options);
  const flag = [`--${name}`, valueNameOf(name, options)].filter(Boolean).join(' ');
  return [(letter === undefined ? '    ' : `-${letter}, `) + flag, meaningOf(options)];
}

function example([command, purpose]: Row, width: number): string {
  // A flag stays with its value, and quoted words stay together.
  const words = command.replaceAll('$0', 'structdump').match(/(?:(?:-\S+|\|) (?!-))?(?:'[^']*'|"[^"]*"|\S)+/g) ?? [];
  const comment = wrap(purpose.split(' '), width - 6).map((line) => `\n    # ${line}`);
  return `  ${wrap(words, width - 8).join(' \\\n      ')}${comment.join('')}`;
}

function page(parts: readonly string[]): string {
  return `${parts.filter((part) => part !== '').join('\n\n')}\n`;
}

export function programHelp(commands: readonly CommandEntry[], width: number): string {
  const rows = commands.flatMap(({ usage, summary }): Row[] =>
    summary === false ? [] : [[`structdump ${usage.split(' ')[0]}`, summary]],
  );
  return page([
    'structdump <command> [options]',
    'Turn binary files of C structs into text and back, byte for byte.',
    table('Commands:', rows, width),
    table('Options:', [flagRow('help', HELP_FLAG), ['    --version', 'Show the version']], width),
    'For the flags of a command, with examples: structdump COMMAND --help',
  ]);
}

export function commandHelp({ usage, summary }: CommandEntry, command: Command, width: number): string {
  const { positionals, flags, groups, examples, notes } = declarationsOf(command);
  const flagsUnder = (heading: string): Row[] =>
    [...flags].filter(([name]) => (groups.get(name) ?? 'Options:') === heading).map((flag) => flagRow(...flag));
  const argumentRows = [...positionals].map(([name, options]): Row => [name, meaningOf(options)]);
  return page([
    `structdump ${usage}`,
    ...[summary || '', ...notes].map((text) => wrap(text.split(' '), width).join('\n')),
    table('Arguments:', argumentRows, width),
    ...[...new Set(['Options:', ...groups.values()])].map((heading) => table(heading, flagsUnder(heading), width)),
    examples.length === 0 ? '' : `Examples:\n${examples.map((each) => example(each, width)).join('\n')}`,
  ]);
}
