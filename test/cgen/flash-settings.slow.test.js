import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { BIN, cliOk, ROOT } from '../helpers/cli.js';
import { lacks, LIVE, runTool, scratch } from '../helpers/tools.js';
import { STRICT } from './harness.js';

it.skipIf(lacks('cc', 'make'))('the flash sample survives a power cut at any byte, and an update', () => {
  const cwd = scratch();
  cpSync(`${ROOT}samples/flash-settings`, cwd, {
    recursive: true,
    filter: (path) => !/\/(gen|v\d|flash\.bin)$/.test(path),
  });
  runTool('make', [`STRUCTDUMP=${BIN}`, `CFLAGS=${STRICT.join(' ')}`], { cwd });
  const boot = (firmware, ...lines) => `${runTool(`./${firmware}`, lines, { cwd })}`;
  boot('v1', 'baud = 1200');
  boot('v1', 'baud = 19200', 'mode = MODE_HEAT', 'name = "attic"');
  const before =
    '[settings]\ngeneration = 2\nmode = MODE_HEAT\nbaud = 19200\nname = "attic"\ntarget = 20.0  # degC\n\n';
  expect(boot('v2')).toBe(before);

  const flash = readFileSync(`${cwd}/flash.bin`);
  const outcomes = new Set();
  for (let cut = 0, status = 3; status === 3; cut += LIVE ? 1 : 23) {
    writeFileSync(`${cwd}/flash.bin`, flash);
    status = spawnSync('./v2', ['baud = 115200'], { cwd, env: { CUT_AFTER: `${cut}` } }).status;
    outcomes.add(`${status} ${boot('v2')}`);
  }
  const after = before.replace('19200', '115200').replace('generation = 2', 'generation = 3');
  expect([...outcomes]).toEqual([`3 ${before}`, `0 ${after}`]);
  expect(boot('v1')).toContain('baud = 19200');
  const slot = readFileSync(`${cwd}/flash.bin`).subarray(0, 512);
  const pack = slot.subarray(0, slot.findLastIndex((byte) => byte !== 0xff) + 1);
  expect(cliOk(['to-text', '--values'], { input: pack }).text).toBe(after);
});
