import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { inputOf, readHeader } from '../../src/c/header.js';
import { Preprocessor } from '../../src/c/preprocess/preprocessor.js';
import { hostTargetName } from '../../src/c/targets.js';
import { lacks, runTool, scratch } from '../helpers/tools.js';
import { seededRandom } from './random-structs.js';
import { read, refusalOf } from './reading.js';

function preprocess(text) {
  const preprocessor = new Preprocessor(inputOf({ file: 'test.h', text, target: 'x86_64-linux' }));
  const words = [];
  for (let token; (token = preprocessor.next());) if (token.kind !== 'pragma') words.push(token.text);
  return words.join(' ');
}

/** GCC's output has no macros left, so reading it again only evens out the spacing. */
const byGcc = (input) => preprocess(`${runTool('gcc', ['-E', '-P', '-w', '-xc', '-'], { input })}`);
const when = (condition) => `#if ${condition}\nyes\n#else\nno\n#endif`;

const CASES = [
  ['a macro that names itself', '#define a a + b\n#define b a\na b', 'a + a a + b'],
  ['a name with no arguments', '#define f(x) [x]\nf f (1) f\n(2)', 'f [ 1 ] [ 2 ]'],
  ['arguments that come from outside', '#define f(x) x g\n#define g(x) f(x)\nf(1)(2)(3)', '1 2 g ( 3 )'],
  ['a name frozen in an argument', '#define id(x) x\n#define r r id(r)\nid(id(r))', 'r r'],
  ['commas in brackets', '#define two(a, b) b a\ntwo((1, 2), [3)', '[ 3 ( 1 , 2 )'],
  ['empty arguments', '#define f(a, b) <a|b>\n#define g() 0\nf(,) g( )', '< | > 0'],
  ['quoting', '#define s(x) #x\ns(  a  +b "c\\n" \'"\' ) s()', '"a +b \\"c\\\\n\\" \'\\"\'" ""'],
  ['quoting after expansion', '#define s(x) #x\n#define xs(x) s(x)\n#define N 4\ns(N) xs(N)', '"N" "4"'],
  [
    'pasting',
    '#define p(a, b) a ## b\n#define xy 1\np(x, y) p(1, 2) p(<, <=) p(, z) p(,) p(0x, 1f)',
    '1 12 <<= z 0x1f',
  ],
  ['pasting unexpanded', '#define p(a, b, c) a##b##c\n#define N 4\np(N, , N) p(, N, )', 'NN 4'],
  ['variable arguments', '#define v(a, ...) a(__VA_ARGS__) #__VA_ARGS__\nv(f, 1,2) v(g)', 'f ( 1 , 2 ) "1,2" g ( ) ""'],
  ['named variable arguments', '#define v(a, rest...) f(a, ## rest)\nv(1) v(1, 2)', 'f ( 1 ) f ( 1 , 2 )'],
  ['an empty variable argument', '#define v(a, ...) f(a, ## __VA_ARGS__)\nv(1,)', 'f ( 1 , )'],
  ['__VA_OPT__', '#define v(...) 0 __VA_OPT__(, __VA_ARGS__)\n#define E\nv() v(E) v(1)', '0 0 0 , 1'],
  ['counting arguments', '#define n(...) m(__VA_ARGS__, 3, 2, 1)\n#define m(a, b, c, n, ...) n\nn(x) n(x, y)', '1 2'],
  ['deferred calls', '#define E()\n#define d(f) f E()\n#define e(x) x\n#define a() 1\nd(a)() e(d(a)())', 'a ( ) 1'],
  ['an X-macro', '#define L(X) X(int, a) X(char, b)\n#define M(t, n) t n;\nL(M)', 'int a ; char b ;'],
  ['directives among arguments', '#define f(x) x\nf(1\n#ifdef f\n2\n#else\n3\n#endif\n)', '1 2'],
  ['continued lines', '#def\\\nine A 1\\\n2 \\ \n3\nA // \\\nhidden', '12 3'],
  ['comments', '#/**/define A/**/(1) /*\n*/ 2\nA "/*" a/**/b \'"\' // */', '( 1 ) 2 "/*" a b \'"\''],
  ['digraphs', '%:define A <:1:>\nA', '[ 1 ]'],
  ['numbers that hold letters', '#define e 9\n1e+e 1.e 0xe', '1e+e 1.e 0xe'],
  ['counters and lines', '__COUNTER__ __COUNTER__\n#define L __LINE__\n\nL', '0 1 4'],
  ['saved macros', '#define A 1\n#pragma push_macro("A")\n#undef A\nA\n#pragma pop_macro("A")\nA', 'A 1'],
  ['skipped nonsense', "#if 0\ndon't\n#bad\n#if (\n#else\n#endif\n#elif 1\na\n#elif 1/0\n#else\nb\n#endif", 'a'],
  ['#elifdef', '#define A\n#ifdef B\n1\n#elifndef A\n2\n#elifdef A\n3\n#endif', '3'],
  ['names of JavaScript', '#define __proto__ 1\n__proto__ constructor toString', '1 constructor toString'],
  ['unsigned comparison', when('-1 < 0u'), 'no'],
  ['64-bit arithmetic', when('(1 << 40) / 3 == 366503875925 && 0xffffffff + 1 > 0 && ~0u > 0xffffffff'), 'yes'],
  ['division', when('-7 / 2 == -3 && -7 % 2 == -1 && -8 >> 1 == -4'), 'yes'],
  ['unevaluated operands', when('(0 && 1 / 0) || (1 ? 2 : 1 / 0) == 2'), 'yes'],
  ['precedence', when('(1 | 2 ^ 3 & 4 == 4) == 3 && 1 + 2 * 3 << 1 == 14'), 'yes'],
  ['characters', when("'a' == 97 && '\\n' == 10 && '\\x41' == '\\101' && L'b' == 98"), 'yes'],
  ['keywords as 0', when('int + sizeof + true == 0'), 'yes'],
  ['defined from a macro', `#define A\n#define D defined(A) && !defined B\n${when('D')}`, 'yes'],
  ['queries', when('__has_include(<stddef.h>) && !__has_include("absent.h") && __has_attribute(packed)'), 'yes'],
];

describe.each(CASES)('%s', (_, text, expected) => {
  it('expands as expected', () => expect(preprocess(text)).toBe(expected));
  it.skipIf(lacks('gcc'))('which is what GCC gives', () => expect(byGcc(text)).toBe(expected));
});

it.skipIf(lacks('gcc'))('expands random macros as GCC does', () => {
  const random = seededRandom(Number(process.env.FUZZ_SEED ?? 1));
  const pick = (items) => items[Math.floor(random() * items.length)];
  const programs = Array.from({ length: Number(process.env.FUZZ_RUNS ?? 300) }, () => {
    const run = (words, depth) => Array.from({ length: pick([0, 1, 2, 3]) }, () => item(words, depth)).join(' ');
    const item = (words, depth) =>
      depth > 0 && random() < 0.5 ? `${pick(['F', 'G', 'A', ''])}(${run(words, depth - 1)})` : pick(words);
    const plain = ['A', 'B', 'F', 'G', '1', '+'];
    const body = [...plain, 'x', 'x', '#x', 'p ## q', '__VA_ARGS__', '__VA_OPT__(x 2)', '(x, x)'];
    const definitions = [
      `A ${run(plain, 1)}`,
      `B ${run(plain, 1)}`,
      `F(x, ...) ${run(body, 2)}`,
      `G(x, ...) ${run(body, 1)}`,
    ];
    return `${definitions.map((one) => `#undef ${one[0]}\n#define ${one}\n`).join('')}${run(plain, 2)} ${run(plain, 2)} ;\n`;
  });
  // C leaves open which spaces a string made by # keeps around what expands to nothing.
  const split = (output) =>
    output
      .replace(/"(?:\\.|[^"])*"/g, (string) => string.replaceAll(' ', ''))
      .split(';')
      .map((one, index) => `${programs[index]}${one}`);
  expect(split(preprocess(programs.join('')))).toEqual(split(byGcc(programs.join(''))));
});

describe('includes', () => {
  function readFiles(files, options = {}) {
    const folder = scratch(files);
    const includeDirs = ['one', 'two'].map((name) => join(folder, name));
    return readHeader({ file: join(folder, 'main.h'), target: 'avr', includeDirs, ...options });
  }
  const three = { 'n.h': '#define N 0', 'one/n.h': '#define N 1', 'two/n.h': '#define N 2' };

  it.each([
    ['beside the file first, for quotes', { ...three, 'main.h': '#include "n.h"' }, 0n],
    ['only in -I folders, for angles', { ...three, 'main.h': '#include <n.h>' }, 1n],
    ['further on, for #include_next', { ...three, 'main.h': '#include <n.h>', 'one/n.h': '#include_next <n.h>' }, 2n],
    ['a name that a macro gives', { ...three, 'main.h': '#define H(x) <x.h>\n#include H(n)' }, 1n],
    ['a path with backslashes', { ...three, 'main.h': '#include "two\\n.h"' }, 2n],
    ['beside an included file', { ...three, 'main.h': '#include "two/a.h"', 'two/a.h': '#include "n.h"' }, 2n],
    ['in -I folders before built-in headers', { 'main.h': '#include <stdint.h>', 'two/stdint.h': '#define N 2' }, 2n],
  ])('looks for %s', (_, files, value) => expect(readFiles(files).constant('N')).toBe(value));

  it('reads a file with #pragma once only once, by any path', () => {
    const folder = scratch({
      'main.h': '#include "a/once.h"\n#include "a/../a/once.h"\n#include "link.h"\nenum { N = __COUNTER__ };',
      'a/once.h': '#pragma once\nenum { ONCE = __COUNTER__ };',
    });
    symlinkSync(join(folder, 'a/once.h'), join(folder, 'link.h'));
    expect(readHeader({ file: join(folder, 'main.h'), target: 'avr' }).constant('N')).toBe(1n);
  });

  it('builds a struct from a file of X-macros', () => {
    const main = 'struct S {\n#define X(type, name) type name;\n#include "list.def"\n#undef X\n};';
    expect(readFiles({ 'main.h': main, 'list.def': 'X(long, a)\nX(char, b)' }).find('S').size).toBe(5);
  });

  it.skipIf(!hostTargetName().endsWith('-linux'))("searches the machine's headers only for its own target", () => {
    expect(read('#include <elf.h>', { target: hostTargetName() }).find('Elf64_Ehdr').size).toBe(64);
    expect(read('#include <elf.h>').warnings).toMatchObject([{ message: expect.stringContaining('<elf.h>') }]);
  });
});

it('takes -D in each form', () => {
  const source = read('enum { N = TWICE(SIZE) + ON EMPTY };', { defines: ['ON', 'SIZE=4', 'EMPTY=', 'TWICE(x)=2*x'] });
  expect(source.constant('N')).toBe(9n);
  expect(refusalOf('', { defines: ['4x'] }).code).toBe('usage');
});

it('passes on #warning', () => {
  expect(read('\n#warning old').warnings).toMatchObject([{ message: '#warning old', place: { line: 2 } }]);
});
