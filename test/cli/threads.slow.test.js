import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { lifelikeBytes, seededRandom } from '../helpers/arbitrary.js';
import { BIN, cliProcess, ROOT } from '../helpers/cli.js';
import { runTool, scratch } from '../helpers/tools.js';

const HEADER = 'struct s { int id; float v[3]; char name[8]; double value; };';
const FLAGS = ['--schema', 's.h', '--target', 'x86_64-linux', '--kind', 'raw'];
const RECORDS = Buffer.concat(Array(40).fill(lifelikeBytes(32 * 10_000, seededRandom(1))));
const withThreads = (count) => ({ ...process.env, STRUCTDUMP_THREADS: `${count}` });

/** Returns the path of the copy's helper, for a test to change. */
function copyCommand(cwd) {
  for (const folder of ['bin', 'dist']) cpSync(`${ROOT}${folder}`, `${cwd}/${folder}`, { recursive: true });
  return `${cwd}/dist/helper.cjs`;
}

describe('a large file', () => {
  const prepare = () => {
    const cwd = scratch({ 's.h': HEADER, 's.bin': RECORDS });
    cliProcess(['to-text', 's.bin', ...FLAGS, '-o', 's.txt'], { cwd, env: withThreads(1) });
    return [cwd, readFileSync(`${cwd}/s.txt`)];
  };

  it('gives the same text, bytes and error on three threads as on one', () => {
    const [cwd, text] = prepare();
    const env = withThreads(3);
    expect(cliProcess(['to-text', 's.bin', ...FLAGS], { cwd, env }).bytes.equals(text)).toBe(true);
    expect(cliProcess(['from-text', 's.txt'], { cwd, env }).bytes.equals(RECORDS)).toBe(true);
    text.write('?', text.lastIndexOf('id = ', text.length - 3_000_000) + 5);
    writeFileSync(`${cwd}/s.txt`, text);
    const [alone, shared] = [1, 3].map((count) => cliProcess(['from-text', 's.txt'], { cwd, env: withThreads(count) }));
    expect(alone.errors).toContain('error[syntax]');
    expect(shared).toMatchObject({ status: 2, errors: alone.errors });
  });

  it.each([
    ['to-text', 's.bin', ...FLAGS],
    ['from-text', 's.txt'],
  ])('is shared with a helper in %s', (...args) => {
    const [cwd] = prepare();
    const helper = copyCommand(cwd);
    const marking = '(chunk = convert(index)) && require("node:fs").writeFileSync("helped", "")';
    writeFileSync(helper, readFileSync(helper, 'utf8').replace('chunk = convert(index)', marking));
    runTool(process.execPath, ['bin/structdump.js', ...args, '-o', 'out'], { cwd, env: withThreads(2) });
    expect(existsSync(`${cwd}/helped`)).toBe(true);
  });

  it('ends cleanly when the pipe closes', () => {
    const [cwd] = prepare();
    const line = `"$0" "$1" to-text s.bin ${FLAGS.join(' ')} 2>&1 | head -c 20000000 | wc -c`;
    const printed = runTool('bash', ['--norc', '-o', 'pipefail', '-c', line, process.execPath, BIN], {
      cwd,
      env: withThreads(2),
    });
    expect(`${printed}`.trim()).toBe('20000000');
  });

  it.each([
    ['cannot start', undefined],
    ['dies inside a chunk', (source) => source.replace(/chunk = convert\(index\)/, 'process.exit(1)')],
  ])('is converted all the same when a helper %s', (_, spoil) => {
    const [cwd, text] = prepare();
    const helper = copyCommand(cwd);
    const source = readFileSync(helper, 'utf8');
    expect(spoil?.(source)).not.toBe(source);
    if (spoil === undefined) rmSync(helper);
    else writeFileSync(helper, spoil(source));
    const args = ['bin/structdump.js', 'to-text', 's.bin', ...FLAGS];
    expect(runTool(process.execPath, args, { cwd, env: withThreads(2) }).equals(text)).toBe(true);
  });
});
