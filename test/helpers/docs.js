import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './cli.js';

/** The fenced blocks of a Markdown file of the project. */
export function blocksOf(file) {
  const blocks = readFileSync(join(ROOT, file), 'utf8').matchAll(/^```(\w*)\n([^]*?)^```$/gm);
  return [...blocks].map(([, language, text]) => ({ language, text }));
}
