import { expect, it } from 'vitest';
import { sampleFile } from '../compare/files.js';
import { blocksOf } from '../helpers/docs.js';
import { lacks } from '../helpers/tools.js';
import { Repo } from './repository.js';

it.skipIf(lacks('git', 'bash'))('the commands of docs/git.md run, and print what it shows', () => {
  const repo = new Repo({ 'config.h': sampleFile('config.h'), 'device.bin': sampleFile('device.bin') });
  let printed;
  for (const { language, text } of blocksOf('docs/git.md')) {
    if (language === 'sh') printed = repo.shell(text);
    else expect(printed).toContain(text);
  }
  const { text, errors } = repo.run('to-text', 'device.bin', '--values');
  for (const line of ['name = "Pump 2"', 'net.port = 8080', 'flags.led = 1']) expect(text).toContain(line);
  expect(errors).toBe('');
});
