import { symlinkSync } from 'node:fs';
import { expect, it } from 'vitest';
import { sampleFile } from '../compare/files.js';
import { BIN } from '../helpers/cli.js';
import { blocksOf } from '../helpers/docs.js';
import { lacks, runTool, scratch } from '../helpers/tools.js';
import { GIT_ENV, Repo } from './repository.js';

it.skipIf(lacks('git', 'bash'))('the commands of docs/git.md run, and print what it shows', () => {
  const repo = new Repo({ 'config.h': sampleFile('config.h'), 'device.bin': sampleFile('device.bin') });
  const bin = scratch();
  symlinkSync(BIN, `${bin}/structdump`);
  const options = { cwd: repo.top, env: { ...GIT_ENV, PATH: `${bin}:${process.env.PATH}` } };
  let printed;
  for (const { language, text } of blocksOf('docs/git.md')) {
    if (language === 'sh') printed = `${runTool('bash', ['--norc', '-ec', `exec 2>&1\n${text}`], options)}`;
    else expect(printed).toContain(text);
  }
  const { text, errors } = repo.run('to-text', 'device.bin', '--values');
  for (const line of ['name = "Pump 2"', 'net.port = 8080', 'flags.led = 1']) expect(text).toContain(line);
  expect(errors).toBe('');
});
