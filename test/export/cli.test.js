import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { toText } from '../../src/index.js';
import { cli, cliOk, ROOT } from '../helpers/cli.js';
import { blocksOf } from '../helpers/docs.js';

const PACK = `${ROOT}samples/inventory/inventory.pack`;

it.each(['text', 'json', 'csv', 'dot'])('to-text --format %s prints what the library gives', (format) => {
  expect(cliOk(['to-text', PACK, '--format', format]).text).toBe(toText(readFileSync(PACK), { format }));
});

it('to-text names the formats that there are', () => {
  expect(cli(['to-text', PACK, '--format', 'xml'])).toMatchObject({
    status: 2,
    errors: expect.stringContaining('"csv"'),
  });
});

it('docs/exports.md shows lines of the real output', () => {
  const { text: shown } = blocksOf('docs/exports.md').find(({ language }) => language === 'text');
  expect(cliOk(['to-text', PACK, '--format', 'json']).text).toContain(shown);
});
