/** Both sides of the limits on dumps, packs and images. Those on headers and ELF files are tested beside their readers. */
import { truncateSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { LIMITS } from '../src/support/limits.js';
import { cli } from './helpers/cli.js';
import { frame, packHeader, summed, word } from './helpers/packs.js';
import { LIVE, scratch } from './helpers/tools.js';

const lines = (count, make) => Array.from({ length: count }, (_, index) => `${make(index)}\n`).join('');
const PREAMBLE = '%structdump 1\n%kind raw\n%target x86_64-linux endian=little pointer=8\n%type s\n';
const BYTE = `${PREAMBLE}%struct s size=1\n%  a: uint8_t @0\n`;

function run(command, files, { heap = 512, prepare } = {}) {
  const cwd = scratch(files);
  prepare?.(cwd);
  const env = { ...process.env, NODE_OPTIONS: `--max-old-space-size=${heap}` };
  const { status, errors } = cli(command.split(' '), { cwd, env, stdio: ['ignore', 'ignore', 'pipe'] });
  return { status, errors: errors.slice(0, 400) };
}

const ACCEPTED = { status: 0, errors: '' };
const refusal = (text) => ({ status: 2, errors: expect.stringContaining(text) });
const pastLimit = (limit) => refusal(`error[limit]: more than ${LIMITS[limit].most} ${LIMITS[limit].what}`);
const fromText = (text) => run('from-text a.txt', { 'a.txt': text });

describe('a dump', () => {
  const nested = (n) =>
    PREAMBLE +
    lines(n, (i) => `%struct ${i ? `t${i}` : 's'} size=1\n%  a: ${i < n - 1 ? `struct t${i + 1}` : 'char'} @0`);
  const padded = (n) => {
    const declarations = BYTE.split('\n').slice(2).join('').length;
    const [count, left] = [Math.floor((n - declarations) / 1e5), (n - declarations) % 1e5];
    return BYTE + lines(count + 1, (i) => `%struct t${i} size=0`.padEnd(i < count ? 1e5 : left));
  };

  it.each([
    ['recordSize', (n) => `${PREAMBLE}%struct s size=${n}\n%  a: uint8_t[${n}] @0\n`],
    ['members', (n) => `${PREAMBLE}%struct s size=${n}\n${lines(n, (i) => `%  m${i}: char @${i}`)}`],
    ['nesting', nested],
    ['lineLength', (n) => `${BYTE}[s]\n${'a = 1 #'.padEnd(n, 'x')}\n`],
    ['lineLength', (n) => `${BYTE}[s]\n${'a = 1'.padEnd(n)}\n`],
    ['schemaSize', padded],
  ])('has a limit of %s', (limit, make) => {
    expect(fromText(`${make(LIMITS[limit].most)}%end\n`)).toEqual(ACCEPTED);
    expect(fromText(`${make(LIMITS[limit].most + 1)}%end\n`)).toEqual(pastLimit(limit));
  });

  it('has a limit on the elements in one line', () => {
    const make = (n) =>
      `${PREAMBLE}%struct s size=${2 * n}\n%  a: int16_t[${n}] @0\n[s]\na = [${Array(n).fill(1)}]\n%end\n`;
    expect(fromText(make(100_000))).toEqual(ACCEPTED);
    expect(fromText(make(100_001))).toEqual(refusal('at most 100000 elements'));
  });

  it.each([
    ['brackets', `a = ${'['.repeat(1e6)}`],
    ['ampersands', `a = ${'&'.repeat(1e6)}1`],
    ['steps', `${'a.'.repeat(4e6)}a = 1`],
    ['digits', `a = ${'9'.repeat(8e6)}`],
    ['escapes', `a = "${'\\n'.repeat(4e6)}"`],
    ['repeats', '~0 = x"ff" * 9000000000000'],
  ])('with a great many %s is refused', (_, line) => {
    expect(fromText(`${BYTE}[s]\n${line}\n%end\n`)).toEqual(refusal('error['));
  });

  it('has a limit on the size of an image', () => {
    const image = BYTE.replace('raw', 'image\n%format flat');
    const make = (n) => `${image}[s]\na = 1\n%place @root 0x0 size=1\n%segment 0x0 size=${n}\n%end\n`;
    expect(fromText(make(LIMITS.frameSize.most))).toEqual(ACCEPTED);
    expect(fromText(make(LIMITS.frameSize.most + 1))).toEqual(pastLimit('frameSize'));
  });
});

describe('a binary', () => {
  const START = Buffer.concat([packHeader(1), frame(Buffer.from('%type s\n%struct s\n%  next: struct s*\n'))]);
  const toText = (bytes, options) => run('to-text a.bin', { 'a.bin': bytes }, options);

  it.each([
    ['schemaSize', packHeader(1)],
    ['frameSize', START],
  ])('may declare a frame up to the limit of %s, and nothing is allocated for it', (limit, start) => {
    const declaring = (size) => Buffer.concat([start, summed(word(size))]);
    expect(toText(declaring(LIMITS[limit].most))).toEqual(refusal('error[cut-short]'));
    expect(toText(declaring(LIMITS[limit].most + 1))).toEqual(pastLimit(limit));
  });

  it('may declare a record up to the limit', () => {
    const files = (size) => ({
      'a.h': 'struct s { unsigned n; char a[]; };',
      'a.bin': word(size - 4),
      hints: 's.a count=n',
    });
    const command = 'to-text a.bin --schema a.h --hints hints';
    expect(run(command, files(LIMITS.recordSize.most))).toEqual(refusal('error[file-size]'));
    expect(run(command, files(LIMITS.recordSize.most + 1))).toEqual(refusal('a record holds at most'));
  });

  it('is not read as an image past the limit', () => {
    const prepare = (cwd) => truncateSync(`${cwd}/a.bin`, LIMITS.frameSize.most + 1);
    const files = { 'a.h': 'struct s { char a; };', 'a.bin': '' };
    expect(run('to-text a.bin --schema a.h --base 0', files, { prepare })).toEqual(pastLimit('frameSize'));
  });

  const packed = (words) => Buffer.concat([START, frame(Buffer.from(words.buffer)), frame(Buffer.alloc(0))]);
  const list = (n) => packed(new Uint32Array(4 * n).map((_, i) => [0, 8, i + 4 < 4 * n ? (i >> 2) + 2 : 0, 0][i & 3]));

  it('is refused past the limit of objects', () => {
    expect(toText(list(LIMITS.objects.most + 1))).toEqual(pastLimit('objects'));
  });

  it.runIf(LIVE)('is read at the limit of objects', { timeout: 900_000 }, () => {
    expect(toText(list(LIMITS.objects.most), { heap: 2048 })).toEqual(ACCEPTED);
  });

  it.runIf(LIVE)('has a limit of pointers', { timeout: 900_000 }, () => {
    const star = (n) => ({ 'a.h': `struct s { struct s *a[${n}]; };`, 'a.bin': Buffer.alloc(4 * n, word(16)) });
    const command = 'to-text a.bin --schema a.h --base 16 --target i386-linux';
    expect(run(command, star(LIMITS.pointers.most), { heap: 2048 })).toEqual(ACCEPTED);
    expect(run(command, star(LIMITS.pointers.most + 1), { heap: 2048 })).toEqual(pastLimit('pointers'));
  });
});

describe.each([
  ['a list', 'struct s { struct s *next; };', 50_000, (n, i) => (i + 1 < n ? 20 + 4 * i : 0), (n) => n],
  ['one array of pointers', 'struct s { struct s *a[N]; };', 130_000, () => 16, (n) => n],
  ['many strings', 'struct s { char *a[N]; };', 50_000, (n, i) => (i < n ? 16 + 4 * (n + i) : 0x61), (n) => 2 * n],
])('%s in a small heap', (_, header, fitting, wordAt, wordCount) => {
  it.each([
    ['converts every way while it fits', fitting, ACCEPTED],
    ['is refused every way when it does not', 2 * fitting, refusal("too large for Node's heap")],
  ])('%s', { timeout: 300_000 }, (_, n, outcome) => {
    const image = Buffer.from(new Uint32Array(wordCount(n)).map((_, i) => wordAt(n, i)).buffer);
    const read = `to-text a.bin --schema a.h --base 16 --target i386-linux -DN=${n}`;
    const files = { 'a.h': header, 'a.bin': image };
    files['a.txt'] = cli(read.split(' '), { cwd: scratch(files) }).bytes;
    files['a.pack'] = cli(['from-text', '--kind', 'pack'], { input: files['a.txt'] }).bytes;
    for (const command of [read, 'from-text a.txt', 'to-text a.pack']) {
      expect({ command, ...run(command, files, { heap: 40 }) }).toEqual({ command, ...outcome });
    }
  });
});
