/** Runs the pages that a reader follows command by command. */
import { cpSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { BIN, ROOT } from './helpers/cli.js';
import { blocksOf } from './helpers/docs.js';
import { lacks, runTool, scratch } from './helpers/tools.js';

/** `sh` blocks are run, plain ones are parts of what the last run printed, and the others are files. */
function follow(blocks, cwd) {
  const tools = scratch();
  symlinkSync(BIN, `${tools}/structdump`);
  const env = { ...process.env, PATH: `${tools}:${process.env.PATH}`, SAMPLES: `${ROOT}samples` };
  let printed;
  for (const { language, text } of blocks) {
    if (language === 'sh') {
      const script = `exec 3>&2 2>&1; trap 'echo "failed: $BASH_COMMAND" >&3' ERR\n${text}`;
      printed = `${runTool('bash', ['--norc', '-eo', 'pipefail', '-c', script], { cwd, env })}`;
    } else if (language === '') for (const part of text.trimEnd().split(/…\n?/)) expect(printed).toContain(part);
    else writeFileSync(`${cwd}/${language === 'csv' ? 'units.csv' : text.split(/\s/)[1]}`, text);
  }
}

describe('the walkthrough', () => {
  const sections = readFileSync(`${ROOT}docs/walkthroughs.md`, 'utf8').split(/^## /m).slice(1);
  const blocks = blocksOf('docs/walkthroughs.md');
  for (const section of sections) {
    const own = blocks.splice(0, section.match(/^```/gm).length / 2);
    const tools = ['make', 'cc'].filter((tool) => own.some(({ text }) => new RegExp(`^${tool}\\b`, 'm').test(text)));
    it.skipIf(lacks(...tools))(section.split('\n')[0], () => follow(own, scratch()));
  }
});

it('the page on suggest shows what it prints', () => {
  const cwd = scratch();
  for (const name of ['config.h', 'device.bin']) cpSync(`${ROOT}samples/device-config/${name}`, `${cwd}/${name}`);
  follow(blocksOf('docs/suggest.md'), cwd);
});
