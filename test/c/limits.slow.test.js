import { describe, expect, it } from 'vitest';
import { LIMITS } from '../../src/support/limits.js';
import { cli } from '../helpers/cli.js';
import { LIVE, scratch } from '../helpers/tools.js';
import { read } from './reading.js';

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join('');
const S = 'struct S { int a; };';

/** Dumps no records of the type S in `a.h`, under a heap of 512 MiB. */
function inSmallHeap(files, ...args) {
  const env = { ...process.env, NODE_OPTIONS: '--max-old-space-size=512' };
  const cwd = scratch({ 'a.bin': '', ...files });
  return cli(['to-text', 'a.bin', '--schema', 'a.h', '--type', 'S', ...args], { cwd, env });
}

/** `make` gives the files of a header that goes as far as `n`. */
function expectBothSides(limit, make) {
  const { most, what } = LIMITS[limit];
  expect(inSmallHeap(make(most), '--target', 'arm-none-eabi')).toMatchObject({ status: 0, errors: '' });
  expect(inSmallHeap(make(most + 1), '--target', 'arm-none-eabi')).toMatchObject({
    status: 2,
    errors: expect.stringContaining(`error[limit]: more than ${most} ${what}`),
  });
}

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
])('has a limit of %s for %s', (limit, _, make) => expectBothSides(limit, (n) => ({ 'a.h': make(n) })));

it('has a limit on nested includes', () => {
  const chain = (n) => Array.from({ length: n }, (_, index) => [`${index || 'a'}.h`, `#include "${index + 1}.h"`]);
  expectBothSides('includeDepth', (n) => ({ ...Object.fromEntries(chain(n)), [`${n}.h`]: S }));
});

it('has a limit on the size of a file', () => expectBothSides('headerSize', (n) => ({ 'a.h': S.padEnd(n) })));

it('reads 10,000 structs of ten members', () => {
  const members = times(10, (index) => `unsigned long m${index};`);
  expect(read(times(10_000, (index) => `struct s${index} { ${members} };`)).find('s9999').size).toBe(40);
});

it('skips a table that is too long to parse', () => {
  expect(read(`${S} const struct S table[] = { ${'{1},'.repeat(200_000)} };`).find('S').size).toBe(4);
});

describe('a header that would take too long', () => {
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
    [
      'templates that double',
      () => 'template <long N> struct T { T<2 * N> a; T<2 * N + 1> b; }; struct S { T<1> t; };',
    ],
    [
      'aliases that double',
      () =>
        `template <class, class> struct P; template <class T> using A0 = P<T, T>; ${times(40, (i) => `template <class T> using A${i + 1} = A${i}<A${i}<T>>;`)} struct S { A40<int> a; };`,
    ],
    [
      'empty bases that double',
      () =>
        `class E0 {}; ${times(40, (i) => `class F${i} : E${i} {}; class E${i + 1} : E${i}, F${i} {};`)} struct S : E40 {};`,
    ],
    [
      'functions that double',
      () =>
        `constexpr int f0() { return 1; } ${times(40, (i) => `constexpr int f${i + 1}() { return f${i}() | f${i}(); }`)} class S { char a[f40()]; };`,
    ],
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
    const { status, errors } = inSmallHeap({ 'a.h': make() });
    expect([status, errors.split(':')[0]]).toEqual([2, 'error[limit]']);
  });
});
