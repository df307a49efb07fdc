import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readHeader } from '../../src/c/header.js';
import { LIMITS } from '../../src/support/limits.js';
import { cli } from '../helpers/cli.js';
import { scratch, thrownBy } from '../helpers/tools.js';
import { LIVE } from './compilers.js';
import { read } from './reading.js';

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join('');
const S = 'struct S { int a; };';

function expectLimit(limit, action) {
  expect(thrownBy(action)).toMatchObject({ code: 'limit', message: expect.stringContaining(LIMITS[limit].what) });
}

/** Each makes a header that goes as far as `n`. */
it.each([
  ['nesting', 'structs in structs', (n) => `struct S {${'struct {'.repeat(n - 1)} int a; ${'} b;'.repeat(n - 1)}};`],
  [
    'nesting',
    'a chain of structs',
    (n) => `typedef int t0; ${times(n, (i) => `typedef struct { t${i} a; } t${i + 1};`)} typedef t${n} S;`,
  ],
  ['nesting', 'array ranks', (n) => `typedef char S${'[1]'.repeat(n)};`],
  ['nesting', 'pointers', (n) => `typedef int t0; ${times(n, (i) => `typedef t${i} *t${i + 1};`)} typedef t${n} S;`],
  ['nesting', 'brackets', (n) => `typedef char S[${'('.repeat(n - 1)}1${')'.repeat(n - 1)}];`],
  ['nesting', 'brackets in #if', (n) => `#if ${'('.repeat(n)}1${')'.repeat(n)}\n${S}\n#endif`],
  ['nesting', 'macro arguments', (n) => `#define F(x) x\n${'F('.repeat(n + 1)}${S}${')'.repeat(n + 1)}`],
  ['recordSize', 'an array', (n) => `typedef char S[${n}];`],
  ['recordSize', 'a struct', (n) => `struct S { char a[${n - 1}], b; };`],
  ['macroExpansion', 'a macro', (n) => `#define A ${';'.repeat(n)}\nA ${S}`],
  ['declarationSize', 'a declaration', (n) => `typedef ${'const '.repeat(n - 4)}int S;`],
])('has a limit of %s for %s', (limit, _, make) => {
  expect(read(make(LIMITS[limit].most)).find('S').size).toBeGreaterThan(0);
  expectLimit(limit, () => read(make(LIMITS[limit].most + 1)).find('S'));
});

it('has a limit on nested includes', () => {
  const { most } = LIMITS.includeDepth;
  const files = Array.from({ length: most + 1 }, (_, index) => [`${index}.h`, `#include "${index + 1}.h"`]);
  const folder = scratch({ ...Object.fromEntries(files), [`${most + 1}.h`]: S });
  const from = (name) => readHeader({ file: join(folder, name), target: 'avr' });
  expect(from('1.h').find('S').size).toBe(2);
  expectLimit('includeDepth', () => from('0.h'));
});

it('has a limit on the size of a file', () => {
  const { most } = LIMITS.headerSize;
  const folder = scratch({ 'full.h': S.padEnd(most), 'over.h': S.padEnd(most + 1) });
  expect(readHeader({ file: join(folder, 'full.h'), target: 'avr' }).find('S').size).toBe(2);
  expectLimit('headerSize', () => readHeader({ file: join(folder, 'over.h'), target: 'avr' }));
});

it('reads 10,000 structs of ten members', () => {
  const members = times(10, (index) => `unsigned long m${index};`);
  expect(read(times(10_000, (index) => `struct s${index} { ${members} };`)).find('s9999').size).toBe(40);
});

it('skips a table that is too long to parse', () => {
  expect(read(`${S} const struct S table[] = { ${'{1},'.repeat(200_000)} };`).find('S').size).toBe(4);
});

describe('under a heap of 512 MiB', () => {
  const doubling = (first, count) => `#define A0 ${first}\n${times(count, (i) => `#define A${i + 1} A${i} A${i}\n`)}`;
  const including = (i) =>
    `#${i ? 'el' : ''}if !defined D${i}\n#define D${i}\n#include "a.h"\n#include "a.h"\n#undef D${i}\n`;
  const quick = [
    ['a macro that doubles', () => `${doubling('x', 60)}A60`],
    ['a long token that doubles', () => `${doubling('x'.repeat(1e6), 15)}#include A15`],
    ['pasting that doubles', () => `#define P(a) Q(a)\n#define Q(a) a##a\n${'P('.repeat(45)}x${')'.repeat(45)}`],
    ['a file that includes itself', () => '#include "a.h"'],
    ['includes that double', () => `${times(40, including)}#endif`],
  ];
  const slow = [
    ['many large expansions', () => `${doubling('x,', 17)}typedef int ${'A17 '.repeat(100)}y;`],
    [
      'attributes that multiply',
      () => `struct S {${'_Alignas(struct {'.repeat(18)}int a;${'}) int a, b, c;'.repeat(18)}};`,
    ],
    ['nested faults', () => `struct S {${'struct {'.repeat(98)}${'int a;'.repeat(9e4)}${'} a b;'.repeat(98)}};`],
    ['millions of braces', () => `int a = {${'{}'.repeat(2e6)}};`],
    ['millions of faults', () => 'typedef;'.repeat(2e6)],
    ['very many structs', () => times(4e5, (index) => `struct s${index} { int a; };`)],
  ];

  it.each(LIVE ? [...quick, ...slow] : quick)('refuses %s', (_, make) => {
    const cwd = scratch({ 'a.h': make(), 'a.bin': '' });
    const env = { ...process.env, NODE_OPTIONS: '--max-old-space-size=512' };
    const { status, errors } = cli(['to-text', 'a.bin', '--schema', 'a.h', '--type', 'S'], { cwd, env });
    expect([status, errors.split(':')[0]]).toEqual([2, 'error[limit]']);
  });
});
