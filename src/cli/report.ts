/** Errors and warnings as users meet them. All that came from an input is made safe for a terminal. */
import type { ChalkInstance } from 'chalk';
import { warningAbout } from '../convert/blame.js';
import { type ErrorDetails, type Place, type StructdumpError, type Warn } from '../support/errors.js';
import { hex, printable } from '../support/words.js';
import { clearProgress } from './progress.js';
import { coloursFor, STDERR, writeError } from './terminal.js';

/** How much of a long line is shown on each side of the fault. */
const CONTEXT = 60;

export function locate({ file, line, column, offset, path }: Place): string {
  const position = [file, line, line === undefined ? undefined : column].filter((part) => part !== undefined).join(':');
  const byte = offset === undefined ? undefined : `byte ${offset}${offset > 9 ? ` (${hex(offset)})` : ''}`;
  const member = path && column === undefined ? `member ${path}` : undefined;
  return printable([position, byte, member].filter(Boolean).join(', '));
}

function excerptLines(
  { line, column, excerpt, length = 1 }: Place,
  colour: ChalkInstance,
  mark: ChalkInstance,
): string[] {
  if (excerpt === undefined) return [];
  const start = Math.max(0, (column ?? 1) - 1);
  const end = start + Math.min(length, CONTEXT);
  const show = (from: number, to: number): string =>
    printable(excerpt.slice(Math.max(0, from), to).replaceAll('\t', ' '));
  const before = (start > CONTEXT ? '…' : '') + show(start - CONTEXT, start);
  const after = show(end, end + CONTEXT) + (excerpt.length > end + CONTEXT ? '…' : '');
  const gutter = `${line ?? ''}`.padStart(2);
  const shown = `${colour.blue(`${gutter} |`)} ${before}${show(start, end)}${after}`;
  if (column === undefined) return [shown];
  const carets = ' '.repeat([...before].length) + mark('^'.repeat(Math.max(1, [...show(start, end)].length)));
  return [shown, `${colour.blue(`${' '.repeat(gutter.length)} |`)} ${carets}`];
}

function report(title: string, tone: 'red' | 'yellow', message: string, { place = {}, help }: ErrorDetails): void {
  const colour = coloursFor(STDERR);
  const where = locate(place);
  const lines = [
    colour.bold(`${colour[tone](title)}: ${printable(message)}`),
    ...(where === '' ? [] : [`  ${colour.blue('-->')} ${where}`]),
    ...excerptLines(place, colour, colour[tone]),
    ...(help === undefined ? [] : [`${colour.cyan('help')}: ${printable(help)}`]),
  ];
  clearProgress();
  writeError(`${lines.join('\n')}\n`);
}

export function reportError(error: StructdumpError): void {
  report(`error[${error.code}]`, 'red', error.message, error);
}

export const warn: Warn = (warning) => report('warning', 'yellow', warning.message, warning);

export function warnAbout(file: string): Warn {
  return warningAbout(file, warn);
}
