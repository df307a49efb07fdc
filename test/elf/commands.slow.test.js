import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { cli, cliOk } from '../helpers/cli.js';
import { lacks, scratch } from '../helpers/tools.js';
import { QUEUE, takeCore } from './cores.js';
import { built, run } from './helpers.js';
import { coreOf, fixture, sectionBytes } from './samples.js';

const ok = (cwd, line, input) => cliOk(line.split(' '), { cwd, input });
const valueLines = (text, name) => [...text.matchAll(new RegExp(`^${name} = (.*)$`, 'gm'))].map((match) => match[1]);

describe.skipIf(lacks('gcc', 'gdb'))('a heap list in a core', () => {
  const DUMP = 'to-text core --schema ./app --root queue';

  it('has the same values in each run, whether or not the program is a PIE', () => {
    const folder = built(QUEUE, 'gcc -g -fPIE -pie queue.c -o app', 'gcc -g -fno-PIE -no-pie queue.c -o fixed');
    takeCore(folder, 'app');
    takeCore(folder, 'app', 'again');
    takeCore(folder, 'fixed', 'fixed.core');
    const { text, errors } = ok(folder, `${DUMP} --values`);
    expect(errors).toBe('');
    expect(valueLines(text, 'name')).toEqual(['"compile"', '"link"', '"test"']);
    expect(valueLines(text, 'finish')).toEqual(['keep', 'free', 'null']);
    expect(valueLines(text, 'drift')).toEqual(['-101', '-102', '-103']);
    expect(ok(folder, 'to-text again --schema app --root queue --values').text).toBe(text);
    expect(ok(folder, 'to-text fixed.core --schema fixed --root queue --values').text).toBe(text);
  });

  it('takes hints, and converts back to a pack', () => {
    const folder = built(QUEUE, 'gcc -g queue.c -o app');
    takeCore(folder, 'app');
    const dump = cliOk([...DUMP.split(' '), '--hint', 'job.id key'], { cwd: folder }).text;
    expect(valueLines(dump, 'next')).toEqual(['@102', '@103', 'null']);
    expect(ok(folder, 'from-text -o queue.pack', dump).errors).toContain('job.finish');
    const values = ok(folder, 'to-text queue.pack --values').text;
    expect(dump.replace(/^finish = \w+$/gm, 'finish = null')).toContain(values);
    expect(valueLines(values, 'id')).toEqual(['101', '102', '103']);
  });
});

describe('firmware', () => {
  const elf = fixture('firmware.elf');
  const ram = Buffer.concat([sectionBytes(elf, '.data')], 256);

  it('names the variables of a RAM dump, which converts back to the same bytes', () => {
    const folder = scratch({ 'fw.elf': elf, 'ram.bin': ram });
    const { text, errors } = ok(folder, 'to-text ram.bin --base 0x20000000 --schema fw.elf --root g_config');
    expect(valueLines(text, 'trim')).toEqual(['1234', '-4096']);
    expect(valueLines(text, 'poll')).toEqual(['poll_adc', 'null']);
    expect(errors).toContain('2 pointers lead outside the image');
    expect(ok(folder, 'from-text', text).bytes).toEqual(ram);
  });

  it.skipIf(lacks('arm-none-eabi-objcopy'))('names the variables of an Intel HEX file', () => {
    const folder = built({ 'fw.elf': elf });
    run(folder, 'arm-none-eabi-objcopy -O ihex fw.elf fw.hex');
    const { text } = ok(folder, 'to-text fw.hex --schema fw.elf --root g_config');
    expect(valueLines(text, 'name')).toEqual(['"main"', '"spare"']);
    expect(ok(folder, 'from-text', text).bytes).toEqual(readFileSync(join(folder, 'fw.hex')));
  });

  it('is its own schema', () => {
    const { text, errors } = ok(scratch({ 'fw.elf': elf }), 'to-text fw.elf --root g_config --values');
    expect([valueLines(text, 'name'), valueLines(text, 'mode'), errors]).toEqual([
      ['"main"', '"spare"'],
      ['BUSY', 'BROKEN'],
      '',
    ]);
  });

  it('is its own schema on standard input too, with hints', () => {
    const { text } = cliOk(['to-text', '--root', 'spare', '--hint', 'sensor.channel hex'], { input: elf });
    expect(valueLines(text, 'channel')).toEqual(['0x1f']);
  });

  it('gives the same dump of a file of records as its source does', () => {
    const folder = scratch({ 'fw.elf': elf, 'sample.c': fixture('sample.c'), 'a.bin': sectionBytes(elf, '.data') });
    const { text } = ok(folder, 'to-text a.bin --type Sensor --schema sample.c --target arm-none-eabi');
    expect(valueLines(text, 'channel')).toEqual(['31', '9']);
    expect(ok(folder, 'to-text a.bin --type Sensor --schema fw.elf').text).toBe(text);
  });
});

it.each([
  ['core --schema app --root g_confg', 'unknown-symbol', 'did you mean g_config?'],
  ['core --schema fw.elf --root g_config', 'build-mismatch', 'not from this build'],
  ['cut --schema app --root g_config', 'cut-short', 'ulimit -c'],
  ['core --schema app', 'usage', '--root'],
  ['core --schema app --type Sensor', 'usage', '--root'],
  ['fw.elf', 'usage', '--root'],
  ['fw.elf --root g_config --offset 4', 'usage', 'its own addresses'],
  ['core --root g_config', 'no-debug-info', 'give the program that it came from'],
  ['ram.bin --base 0 --schema fw.elf --root g_config', 'bad-address', '--base'],
  ['ram.bin --base 0 --schema lib.so --root g_config', 'usage', 'loaded anywhere'],
])('refuses to-text %s', (line, code, words) => {
  const app = fixture('x86_64.elf');
  const core = coreOf(app);
  const files = {
    app,
    core,
    cut: core.subarray(0, -8),
    'fw.elf': fixture('firmware.elf'),
    'lib.so': fixture('i386.so'),
  };
  const cwd = scratch({ ...files, 'ram.bin': Buffer.alloc(256) });
  const { status, text, errors } = cli(['to-text', ...line.split(' ')], { cwd });
  expect([status, text]).toEqual([2, '']);
  expect(errors).toContain(`error[${code}]`);
  expect(errors).toContain(words);
});
