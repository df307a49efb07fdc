import type { ChalkInstance } from 'chalk';
import type { Argv } from 'yargs';
import type { DiffSummary, SectionDiff } from '../../compare/diff/diff.js';
import { diffFiles } from '../../compare/diff/files.js';
import { binaryRequest } from '../../convert/settings.js';
import type { FileToRead } from '../../document/read.js';
import type { ValueLine } from '../../document/values.js';
import { StructdumpError } from '../../support/errors.js';
import { listSome } from '../../support/suggest.js';
import { printable } from '../../support/words.js';
import type { ExitCode } from '../command.js';
import { type Flags, settingsFor, valueFlag, withBinaryFlags } from '../flags.js';
import { print } from '../output.js';
import { warn } from '../report.js';
import { coloursFor, STDOUT } from '../terminal.js';
import { openWhole } from '../whole-file.js';

const FLUSH_SIZE = 1 << 16;

export function describe(yargs: Argv): Argv {
  return withBinaryFlags(yargs)
    .positional('a', { type: 'string', describe: 'A binary of any kind, or text' })
    .positional('b', {
      type: 'string',
      describe: 'Another; with no rule in structdump.json, it takes that of the first',
    })
    .option('schema-b', valueFlag('The schema of the second file, where it has another'))
    .option('target-b', valueFlag('The ABI of the second file, where it has another'))
    .example('$0 diff old.cfg new.cfg', 'Exit 0 if they are the same, and 1 if not')
    .example('$0 diff pc.bin avr.bin --schema cal.h --target-b avr', 'Across targets')
    .example('$0 diff ram.bin saved.pack', 'Across kinds');
}

function toRead(flags: Flags, path: string, other: string): FileToRead {
  return { file: openWhole(path), request: binaryRequest(settingsFor(flags, path, other), warn) };
}

function spellLine({ path, value, unit }: ValueLine): string {
  return `${path} = ${value}${unit === undefined ? '' : `  # ${unit}`}`;
}

function spellSection({ fate, header, record, changes }: SectionDiff, colour: ChalkInstance): string {
  const title = { changed: ` ${header}`, removed: colour.red(`-${header}`), added: colour.green(`+${header}`) }[fate];
  const lines = changes.flatMap(({ removed, added }) => [
    ...removed.map((line) => colour.red(`-${spellLine(line)}`)),
    ...added.map((line) => colour.green(`+${spellLine(line)}`)),
  ]);
  const remark = record === undefined ? '' : colour.dim(`  # record ${record}`);
  return `${[colour.bold(title) + remark, ...lines].join('\n')}\n`;
}

function spellSummary({ valuesDiffer, isReordered, hidden }: DiffSummary): string[] {
  const places = listSome(hidden, 4);
  const aboutHidden =
    valuesDiffer || isReordered
      ? `Hidden bytes differ too: ${places}.`
      : `The values are the same, and only hidden bytes differ: ${places}.`;
  return [
    ...(isReordered ? ['The records are in a different order.'] : []),
    ...(hidden.length > 0 ? [aboutHidden] : []),
  ];
}

export function run(flags: Flags): ExitCode {
  const [pathA, pathB] = [flags.a as string, flags.b as string];
  if (pathA === '-' && pathB === '-') throw new StructdumpError('usage', 'only one file can be standard input');
  const flagsOfB = { ...flags, schema: flags['schema-b'] ?? flags.schema, target: flags['target-b'] ?? flags.target };
  const [a, b] = [toRead(flags, pathA, pathB), toRead(flagsOfB, pathB, pathA)];
  const colour = coloursFor(STDOUT);
  let text = '';
  let separator = `${colour.bold(`--- ${printable(pathA)}`)}\n${colour.bold(`+++ ${printable(pathB)}`)}\n`;
  const summary = diffFiles(a, b, (section) => {
    text += separator + spellSection(section, colour);
    separator = '\n';
    if (text.length < FLUSH_SIZE) return;
    print(text);
    text = '';
  });
  const notes = spellSummary(summary);
  if (notes.length > 0) text += `${summary.valuesDiffer ? '\n' : ''}${notes.join('\n')}\n`;
  print(text);
  return summary.valuesDiffer || notes.length > 0 ? 1 : 0;
}
