import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { cliOk } from '../helpers/cli.js';
import { bytesOf } from '../helpers/convert.js';
import { scratch } from '../helpers/tools.js';

const traps = JSON.parse(readFileSync(new URL('traps.json', import.meta.url)));

it.each(traps)('$name', ({ header, target, options, hex, lines }) => {
  const cwd = scratch({ 's.h': header, 's.bin': bytesOf(hex) });
  const { text } = cliOk(['to-text', 's.bin', '--schema', 's.h', '--type', 's', '--target', target, ...options], {
    cwd,
  });
  expect(text.split('\n')).toEqual(expect.arrayContaining(lines));
  expect(cliOk(['from-text'], { input: text }).bytes.toString('hex')).toBe(hex);
});
