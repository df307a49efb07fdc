// One small file for each hint and kind of framing, through the commands: to text, back, and after an edit.
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { cliOk } from '../helpers/cli.js';
import { bytesOf, hexOf } from '../helpers/convert.js';
import { scratch } from '../helpers/tools.js';

const cases = JSON.parse(readFileSync(new URL('meaning.json', import.meta.url)));

it.each(cases)('$name', ({ header, target, options, hex, lines, absent, edit, edited }) => {
  const cwd = scratch({ 's.h': header, 's.bin': bytesOf(hex) });
  const flags = ['--schema', 's.h', '--target', target, ...options];
  const { text, errors } = cliOk(['to-text', 's.bin', ...flags], { cwd });
  const shown = text.split('\n').map((line) => line.replace(/ {2}#.*/, ''));
  expect(errors).toBe('');
  expect(shown).toEqual(expect.arrayContaining(lines));
  expect(shown.filter((line) => absent.includes(line))).toEqual([]);
  expect(hexOf(cliOk(['from-text'], { input: text }).bytes)).toBe(hex);
  if (edit.length > 0) expect(hexOf(cliOk(['set', 's.bin', ...edit, ...flags, '-o', '-'], { cwd }).bytes)).toBe(edited);
});
