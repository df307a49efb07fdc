import { cpSync } from 'node:fs';
import { expect, it } from 'vitest';
import { cliOk, ROOT } from '../helpers/cli.js';
import { blocksOf } from '../helpers/docs.js';
import { scratch } from '../helpers/tools.js';

it('docs/looking.md has commands that run, and shows what they print', () => {
  const cwd = scratch();
  cpSync(`${ROOT}samples`, `${cwd}/samples`, { recursive: true });
  const blocks = blocksOf('docs/looking.md');
  expect(blocks.filter(({ language }) => language === 'text')).toHaveLength(4);
  let printed;
  for (const { language, text } of blocks) {
    if (language === 'sh') {
      const [, ...args] = text.match(/'[^']*'|\S+/g).map((word) => word.replace(/^'|'$/g, ''));
      printed = cliOk(args, { cwd }).text.replaceAll('\r', '');
    } else for (const part of text.split('…\n')) expect(printed).toContain(part);
  }
});
