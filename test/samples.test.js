import { cpSync, existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { cliOk, ROOT } from './helpers/cli.js';
import { lacks, runTool, scratch } from './helpers/tools.js';

const SAMPLES = `${ROOT}samples`;
const binariesOf = (sample) => readdirSync(`${SAMPLES}/${sample}`).filter((name) => name.endsWith('.bin'));
const isTheirTarget = process.platform === 'linux' && process.arch === 'x64';

const WRITTEN_BY_C = readdirSync(SAMPLES).filter((name) => existsSync(`${SAMPLES}/${name}/write.c`));

describe.each(WRITTEN_BY_C)('%s', (sample) => {
  it.each(binariesOf(sample))('%s and its dump give each other', (name) => {
    const binary = `${SAMPLES}/${sample}/${name}`;
    const dump = binary.replace(/bin$/, 'txt');
    expect(cliOk(['to-text', binary])).toMatchObject({ text: readFileSync(dump, 'utf8'), errors: '' });
    expect(cliOk(['from-text', dump]).bytes).toEqual(readFileSync(binary));
  });

  it.skipIf(lacks('cc') || !isTheirTarget)('is what its C program writes', () => {
    const copy = scratch();
    cpSync(SAMPLES, copy, { recursive: true });
    const cwd = `${copy}/${sample}`;
    for (const name of binariesOf(sample)) rmSync(`${cwd}/${name}`);
    runTool('cc', ['-Wall', '-Wextra', '-Werror', 'write.c', '-o', 'write'], { cwd });
    runTool('./write', [], { cwd });
    for (const name of binariesOf(sample))
      expect(readFileSync(`${cwd}/${name}`)).toEqual(readFileSync(`${SAMPLES}/${sample}/${name}`));
  });
});

it('the inventory pack holds the graph of the inventory image', () => {
  const [pack, image] = ['pack', 'bin'].map((kind) =>
    cliOk(['to-text', `${SAMPLES}/inventory/inventory.${kind}`, '--values']),
  );
  expect(pack.text).toBe(image.text);
});
