import { cpSync, existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { ERROR_CODES } from '../src/support/errors.js';
import { LIMITS } from '../src/support/limits.js';
import { BIN, cliOk, ROOT } from './helpers/cli.js';
import { blocksOf } from './helpers/docs.js';
import { runTool, scratch } from './helpers/tools.js';

const read = (file) => readFileSync(join(ROOT, file), 'utf8');

describe('the README', () => {
  it('has commands that run, and shows what they print', () => {
    const cwd = scratch();
    cpSync(`${ROOT}samples`, `${cwd}/samples`, { recursive: true });
    symlinkSync(`${ROOT}bin`, `${cwd}/bin`);
    symlinkSync(BIN, `${cwd}/structdump`);
    const env = { ...process.env, PATH: `${cwd}:${process.env.PATH}` };
    let printed;
    // This test is itself run by `npm ci && npm test`.
    for (const { language, text } of blocksOf('README.md').filter(({ text }) => !text.includes('npm test'))) {
      if (language === 'sh')
        printed = `${runTool('bash', ['--norc', '-eo', 'pipefail', '-c', text.replace('npm ci && ', '')], { cwd, env })}`;
      else if (language === '') for (const part of text.split('…\n')) expect(printed).toContain(part);
    }
    expect(existsSync(`${cwd}/generated/inventory_dump.c`)).toBe(true);
  });

  it('shows the header of its sample, and the diff that git gives', () => {
    const [header, diff] = ['c', 'diff'].map(
      (wanted) => blocksOf('README.md').find(({ language }) => language === wanted).text,
    );
    expect(read('samples/pump/pump.h')).toContain(header);
    const cwd = scratch({
      'pump.h': read('samples/pump/pump.h'),
      'pump.bin': readFileSync(`${ROOT}samples/pump/pump.bin`),
    });
    const env = { ...process.env, GIT_CONFIG_GLOBAL: '/dev/null' };
    const git = (...args) => `${runTool('git', args, { cwd, env })}`;
    git('init', '-q');
    cliOk(['git-setup', '*.bin', '--schema', 'pump.h'], { cwd, env });
    git('add', '.');
    cliOk(['set', 'pump.bin', 'limit=23.0'], { cwd, env });
    expect(git('diff')).toContain(diff);
  });

  it('gives the test command that CI runs', () => {
    expect(read('.ci/run')).toContain(
      blocksOf('README.md')
        .find(({ text }) => text.includes('npm test'))
        .text.trim(),
    );
  });
});

describe('the manual', () => {
  const pages = readdirSync(`${ROOT}docs`)
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`);
  const anchorsOf = (file) =>
    read(file)
      .match(/(?<=^#+ ).*/gm)
      .map((title) =>
        title
          .toLowerCase()
          .replace(/[^\w -]/g, '')
          .replaceAll(' ', '-'),
      );

  it.each(['README.md', ...pages])('%s is listed, and has no broken link', (page) => {
    if (page !== 'README.md') expect(read('README.md')).toContain(`(${page})`);
    for (const [, path, anchor] of read(page)
      .replace(/```[^]*?```/g, '')
      .matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)) {
      const target = path === '' ? page : join(dirname(page), path);
      expect(existsSync(join(ROOT, target)), target).toBe(true);
      if (anchor !== '') expect(anchorsOf(target)).toContain(anchor);
    }
  });

  it('lists every error code and every limit', () => {
    const page = read('docs/errors.md').replace(/ +/g, ' ');
    expect(page.match(/(?<=^\| `)[a-z-]+/gm).toSorted()).toEqual(ERROR_CODES.toSorted());
    for (const { most, what } of Object.values(LIMITS)) {
      const amount = what.startsWith('bytes')
        ? `${(most / 2 ** 20).toLocaleString('en')} MiB`
        : most.toLocaleString('en');
      expect(page).toContain(`| ${amount} | ${what} |`);
    }
  });

  it('lists every command and flag', () => {
    const page = read('docs/options.md');
    const commands = cliOk(['--help']).text.match(/(?<=^ {2}structdump )[a-z-]+/gm);
    const flags = commands.flatMap((command) => cliOk([command, '--help']).text.match(/(?<=^ {2}( {4})?)--?[\w-]+/gm));
    expect([...commands, ...flags].filter((word) => word !== '-h' && !page.includes(`\`${word}`))).toEqual([]);
  });

  it('shows a dump that reads', () => {
    const input = blocksOf('docs/text-format.md')[0].text;
    expect(cliOk(['from-text'], { input }).bytes.toString('hex')).toBe('6d5600cc6666124201000000');
  });

  it('shows a hand-written graph that reads', () => {
    const input = blocksOf('docs/pointers.md').find(({ text }) => text.startsWith('[inventory]')).text;
    const pack = cliOk(['from-text', '--schema', `${ROOT}samples/inventory/inventory.h`, '--kind', 'pack'], {
      input,
    }).bytes;
    expect(cliOk(['to-text', '--values'], { input: pack }).text.replace(/@\w+/g, '@fuse')).toBe(`${input}\n`);
  });
});
