import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, lstatSync, openSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { BIN, cli, cliOk } from '../helpers/cli.js';
import { scratch } from '../helpers/tools.js';

const TO_TEXT = ['to-text', '--schema', 's.h', '--values'];
const project = () => scratch({ 's.h': 'struct s { int n; };', 'big.bin': Buffer.alloc(1 << 20), out: 'old' });
const hasTemporary = (cwd) => readdirSync(cwd).some((name) => name.endsWith('.tmp'));

function expectUntouched(cwd) {
  expect(readFileSync(`${cwd}/out`, 'utf8')).toBe('old');
  expect(hasTemporary(cwd)).toBe(false);
}

describe('-o', () => {
  it('replaces the file behind a link, and keeps its mode', () => {
    const cwd = project();
    chmodSync(`${cwd}/out`, 0o640);
    symlinkSync('out', `${cwd}/link`);
    cliOk([...TO_TEXT, '-o', 'link'], { cwd, input: Buffer.alloc(4) });
    expect(readFileSync(`${cwd}/out`, 'utf8')).toBe('[s]\nn = 0\n\n');
    expect([statSync(`${cwd}/out`).mode & 0o777, lstatSync(`${cwd}/link`).isSymbolicLink()]).toEqual([0o640, true]);
  });

  it('may name the input', () => {
    const cwd = project();
    cliOk(['to-text', 'big.bin', '--schema', 's.h', '-o', 'big.bin'], { cwd });
    cliOk(['from-text', 'big.bin', '-o', 'big.bin'], { cwd });
    expect(readFileSync(`${cwd}/big.bin`).equals(Buffer.alloc(1 << 20))).toBe(true);
  });

  it('leaves the old file when the input is bad', () => {
    const cwd = project();
    expect(cli([...TO_TEXT, '-o', 'out'], { cwd, input: Buffer.alloc((1 << 20) + 1) }).status).toBe(2);
    expectUntouched(cwd);
  });

  it('leaves the old file when the disk will take no more', () => {
    const cwd = project();
    const limited = ['-c', 'trap "" XFSZ; ulimit -f 64; exec "$@"', 'sh', process.execPath, BIN];
    const { status, stderr } = spawnSync('sh', [...limited, ...TO_TEXT, 'big.bin', '-o', 'out'], { cwd });
    expect([status, `${stderr}`]).toEqual([2, 'error[io]: cannot write out: the file would be too large\n']);
    expectUntouched(cwd);
  });

  it('is exit 2 in a folder that cannot be written', () => {
    const cwd = project();
    // Root may write anywhere but in a folder such as /proc.
    const folder = process.getuid() === 0 ? '/proc' : scratch();
    if (folder !== '/proc') chmodSync(folder, 0o555);
    expect(cli([...TO_TEXT, 'big.bin', '-o', `${folder}/out`], { cwd })).toMatchObject({
      status: 2,
      errors: expect.stringMatching(/^error\[io\]/),
    });
  });

  it.each(['SIGKILL', 'SIGTERM', 'SIGINT'])('leaves the old file on %s', async (signal) => {
    const cwd = project();
    const child = spawn(process.execPath, [BIN, ...TO_TEXT, '-o', 'out'], { cwd });
    await new Promise((resolve) => child.stdin.write(Buffer.alloc(1 << 20), resolve));
    while (!hasTemporary(cwd)) await setTimeout(10);
    child.kill(signal);
    expect(await once(child, 'exit')).toEqual([null, signal]);
    if (signal === 'SIGKILL') expect(readFileSync(`${cwd}/out`, 'utf8')).toBe('old');
    else expectUntouched(cwd);
  });
});

describe('standard output', () => {
  it.skipIf(!process.env.CI && !existsSync('/dev/full'))('that is full is exit 2', () => {
    const result = cli([...TO_TEXT, 'big.bin'], {
      cwd: project(),
      stdio: ['ignore', openSync('/dev/full', 'w'), 'pipe'],
    });
    expect(result).toMatchObject({
      status: 2,
      errors: 'error[io]: cannot write to standard output: the disk is full\n',
    });
  });

  it('that is closed early is quiet', () => {
    const pipeline = [
      '--norc',
      '-c',
      'set -o pipefail; "$@" | head -n 1',
      'bash',
      process.execPath,
      BIN,
      ...TO_TEXT,
      'big.bin',
    ];
    const { status, stdout, stderr } = spawnSync('bash', pipeline, { cwd: project() });
    expect([status, `${stdout}`, `${stderr}`]).toEqual([0, '[s]\n', '']);
  });
});
