/** Colours a dump and the hex view for a terminal. */
import type { ChalkInstance } from 'chalk';
import type { Paint } from '../export/bytes/hex-writer.js';
import type { ByteSink } from '../support/byte-buffer.js';

const TOKEN = /(x?"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)+')|(#.*)|(@[^\s.[]+|\bnull\b)|(-?\b\d[\w.-]*)/g;

export function highlightValue(value: string, colour: ChalkInstance): string {
  // The pattern takes stack in proportion to the length of a string.
  if (value.length > 10_000) return value;
  return value.replace(TOKEN, (token, text?: string, comment?: string, reference?: string) =>
    text ? colour.green(token) : comment ? colour.dim(token) : reference ? colour.magenta(token) : colour.yellow(token),
  );
}

function highlightLine(line: string, colour: ChalkInstance): string {
  if (line.startsWith('%') || line.startsWith('~')) return colour.dim(line);
  if (line.startsWith('[')) return colour.bold.magenta(line);
  const split = line.indexOf(' = ');
  return split < 0 ? line : `${colour.cyan(line.slice(0, split))} = ${highlightValue(line.slice(split + 3), colour)}`;
}

/** A dump ends with a line break, so nothing is left over. */
export function highlighting(output: ByteSink, colour: ChalkInstance): ByteSink {
  const decoder = new TextDecoder();
  let partial = '';
  return (bytes) => {
    const lines = (partial + decoder.decode(bytes, { stream: true })).split('\n');
    partial = lines.pop() ?? '';
    output(Buffer.from(lines.map((line) => `${highlightLine(line, colour)}\n`).join('')));
  };
}

export function hexPaint(colour: ChalkInstance): Paint {
  const paints: Record<Parameters<Paint>[0], (text: string) => string> = {
    title: colour.bold.magenta,
    path: colour.cyan,
    value: (text) => highlightValue(text, colour),
    remark: colour.dim,
    padding: colour.dim,
    outside: colour.blue,
    hidden: colour.bold.yellow,
    wrong: colour.bold.red,
  };
  return (role, text) => paints[role](text);
}
