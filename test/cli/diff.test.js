import { spawnSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { DEVICE, deviceFolder } from '../compare/files.js';
import { BIN, cli, cliOk, ROOT } from '../helpers/cli.js';
import { lacks, scratch } from '../helpers/tools.js';

const project = (a, b, names = ['a', 'b']) =>
  scratch({
    's.h': 'struct s { char name[4]; int n; };',
    'structdump.json': '{ "*": { "schema": "s.h", "target": "x86_64-linux" } }',
    [names[0]]: Buffer.from(a, 'latin1'),
    [names[1]]: Buffer.from(b, 'latin1'),
  });

describe('diff', () => {
  it('is silent about equal files', () => {
    expect(cli(['diff', 'device.bin', '-'], { cwd: deviceFolder(), input: DEVICE })).toMatchObject({
      status: 0,
      text: '',
      errors: '',
    });
  });

  it('shows each path with both values, and exits 1', () => {
    const cwd = project('ab\0\0\x01\0\0\0cd\0\0\x02\0\0\0', 'ab\0\0\x01\0\0\0cd\0\0\x03\0\0\0');
    expect(cli(['diff', 'a', 'b'], { cwd })).toMatchObject({
      status: 1,
      text: '--- a\n+++ b\n [s]  # record 1\n-n = 2\n+n = 3\n',
    });
  });

  it('says so when only hidden bytes differ', () => {
    expect(cli(['diff', 'a', 'b'], { cwd: project('a\0\0\0\0\0\0\0', 'a\0\0z\0\0\0\0') })).toMatchObject({
      status: 1,
      text: 'The values are the same, and only hidden bytes differ: at byte 3 of record 0.\n',
    });
  });

  it('works across targets', () => {
    const cwd = project('a\0\0\0\x01\x02\0\0', 'a\0\0\0\x01\x02');
    expect(cli(['diff', 'a', 'b', '--target-b', 'avr'], { cwd })).toMatchObject({ status: 0, text: '' });
  });

  it.each(['pack', 'txt'])('finds an image equal to its %s', (suffix) => {
    const stem = `${ROOT}samples/inventory/inventory`;
    expect(cliOk(['diff', `${stem}.bin`, `${stem}.${suffix}`])).toMatchObject({ text: '', errors: '' });
  });

  it.each([
    ['# Defaults\r\n[s]\r\nn=1  # one\r\nname = "a"\r\n', 0, ''],
    ['[s]\nname = "a"\nn = 2\n', 1, '--- a\n+++ b\n [s]\n-n = 2  # mV\n+n = 1  # mV\n'],
  ])('compares the values of the text %j, and no hidden bytes', (written, status, text) => {
    const cwd = project(written, 'a\0zz\x01\0\0\0');
    expect(cli(['diff', 'a', 'b', '--hint', 's.n unit=mV'], { cwd })).toMatchObject({ status, text, errors: '' });
  });

  it.each(['bin', 'pack'])('finds a %s with pointers equal to its --values', (suffix) => {
    const file = `${ROOT}samples/inventory/inventory.${suffix}`;
    const input = cliOk(['to-text', file, '--values']).bytes;
    expect(cliOk(['diff', '-', file], { input })).toMatchObject({ text: '', errors: '' });
  });

  it('exits 2 for a file that does not fit, and names it', () => {
    const { status, errors } = cli(['diff', 'a', 'b'], { cwd: project('12345678', '123') });
    expect([status, errors]).toEqual([2, expect.stringContaining('--> b,')]);
  });

  it('escapes what a terminal would act on', () => {
    const cwd = project('a\0\0\0\0\0\0\0', '\x1b[m\0\0\0\0\0', ['a', 'b\x1b[2J']);
    expect(cli(['diff', 'a', 'b\x1b[2J'], { cwd }).text).toBe(
      '--- a\n+++ b\\x1b[2J\n [s]\n-name = "a"\n+name = "\\x1b[m"\n',
    );
  });

  it.skipIf(lacks('script'))('is coloured on a terminal', () => {
    const env = { ...process.env, NO_COLOR: '', TERM: 'xterm', NODE: process.execPath, BIN };
    const cwd = project('a\0\0\0\x01\0\0\0', 'a\0\0\0\x02\0\0\0');
    const { stdout } = spawnSync('script', ['-qec', '"$NODE" "$BIN" diff a b', '/dev/null'], { cwd, env });
    expect(`${stdout}`).toContain('\x1b[31m-n = 1\x1b[39m\r\n\x1b[32m+n = 2\x1b[39m');
  });
});
