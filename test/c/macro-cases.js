import { inputOf } from '../../src/c/header.js';
import { Preprocessor } from '../../src/c/preprocess/preprocessor.js';

export function preprocess(text) {
  const preprocessor = new Preprocessor(inputOf({ file: 'test.h', text, target: 'x86_64-linux' }));
  const words = [];
  for (let token; (token = preprocessor.next());) if (token.kind !== 'pragma') words.push(token.text);
  return words.join(' ');
}

const when = (condition) => `#if ${condition}\nyes\n#else\nno\n#endif`;

/** A name, a text and what it expands to. */
export const CASES = [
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
