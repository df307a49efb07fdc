import { describe, expect, it } from 'vitest';
import { namedMembers } from './read-back.js';
import { layoutOf, read } from './reading.js';

const wordsOf = ({ impliedHints = [] }) => impliedHints.map(({ words }) => words).join(' ');

/** The hints of S and of its members, by name. */
function hintsIn(text) {
  const type = read(text).find('S');
  const all = [['S', type], ...namedMembers(type).map((member) => [member.name, member])];
  return Object.fromEntries(all.map(([name, one]) => [name, wordsOf(one)]).filter(([, words]) => words !== ''));
}

describe('hints in comments', () => {
  it.each([
    ['struct S {\n int a; /* structdump: scale=0.1 unit=degC */\n int b;\n};', { a: 'scale=0.1 unit=degC' }],
    ['struct S {\n int a; // structdump: hex\r\n int b;\n};', { a: 'hex' }],
    ['struct S {\n int a;\n // structdump: hex\n const int b;\n int c; };', { b: 'hex' }],
    ['struct S {\n int a; // one\n // structdump: hex\n int b; };', { b: 'hex' }],
    ['struct S {\n int a; // one\n        // structdump: hex\n int b; };', { a: 'hex' }],
    ['struct S {\n int a;\n /**\n  * Two.\n  * structdump: hex\n  */\n int b; };', { b: 'hex' }],
    ['struct S {\n // structdump: hex\n // More.\n int a; // structdump: unit=V\n};', { a: 'hex unit=V' }],
    ['struct S {\n int a, b; // structdump: hex\n int c; };', { a: 'hex', b: 'hex' }],
    ['struct S {\n // structdump: hex\n int a, b;\n int c; };', { a: 'hex', b: 'hex' }],
    ['struct S {\n int a, b /* structdump: hex */, c;\n};', { b: 'hex' }],
    ['struct S {\n int a, // structdump: hex\n  b, // structdump: time\n  c;\n};', { a: 'hex', b: 'time' }],
    ['struct S {\n int a,\n // structdump: hex\n  b;\n};', { b: 'hex' }],
    ['struct S { int a; int b; /* structdump: hex */ int c; };', { b: 'hex' }],
    ['struct S { /* structdump: hex */ int a; int b; };', { a: 'hex' }],
    ['struct S {\n int a[2 +\n 3]; ///< structdump: hex\n int b; };', { a: 'hex' }],
    ['#define F(t, n) t n;\nstruct S {\n F(int, a) // structdump: hex\n F(int, b)\n};', { a: 'hex' }],
    ['struct S {\n union { // structdump: show=x\n int x; } u;\n};', { u: 'show=x' }],
    ['struct S {\n union {\n int x;\n } u; // structdump: show=x\n};', { u: 'show=x' }],
    ['// structdump: size=n\ntypedef struct {\n int n; } S;', { S: 'size=n' }],
    ['struct S { // structdump: size=n\n int n; };', { S: 'size=n' }],
    ['struct S // structdump: size=n\n{\n int n; };', { S: 'size=n' }],
    ['struct S { int n; }; // structdump: size=n\nstruct T { int m; };', { S: 'size=n' }],
    ['struct T { int m; }; // structdump: size=m\nstruct S { int n; };', {}],
    ['struct S {\n // int old; // structdump: hex\n int a; };', {}],
    ['// structdump: hex\n\nstruct S { int a; // see structdump::hex\n char b[sizeof "// structdump: hex"]; };', {}],
  ])('%j', (text, hints) => expect(hintsIn(text)).toEqual(hints));

  it('knows where the words stand', () => {
    const [{ impliedHints }] = read('struct S {\n  int a; /* structdump: hex */\n};').find('S').members;
    expect(impliedHints[0].place).toMatchObject({ file: 'test.h', line: 2, column: 25, length: 3 });
  });

  it('passes over one that an #if leaves out, but warns of one that an #if parts from its member', () => {
    const warningsOf = (text) => layoutOf(`struct S {\n${text}\n#endif\nint b; };`).warnings;
    expect(warningsOf('#if 0\nint a; // structdump: hex')).toEqual([]);
    expect(warningsOf('// structdump: hex\n#if 1\nint a;')).toEqual(['this hint belongs to no member']);
  });

  it('warns of one that belongs to no member', () => {
    const source = read('struct S {\n int a;\n // structdump: hex\n\n int b; };');
    expect(source.find('S').members.map(wordsOf)).toEqual(['', '']);
    expect(source.warnings).toMatchObject([{ message: 'this hint belongs to no member', place: { line: 3 } }]);
  });
});

it('keeps the prose of comments, without marks and hints', () => {
  const type = read(`
    /** The settings.
     *  ------------- */
    struct S {
      int a; /**< In volts. structdump: hex */
      /// First,
      /// second.
      int b;
      int c;
    };`).find('S');
  expect([type, ...type.members].map(({ comment }) => comment)).toEqual([
    'The settings.',
    'In volts.',
    'First,\nsecond.',
    undefined,
  ]);
});

it('lists the constants with a prefix in the order declared', () => {
  const source = read(
    `#define M_Z 3\nenum { M_B = 1, OTHER, M_A };\n#define M_TEXT "x"\n#define M_F(x) 1\n#define M_EMPTY
    static const int M_K = 9;\n#define M_SUM (M_Z + M_B)\n#define M_GONE 1\n#undef M_GONE\n#define M_B M_B`,
    { defines: ['M_FLAG=7'] },
  );
  const listed = source.constants('M_').map(({ name, value }) => `${name}=${value}`);
  expect(listed).toEqual(['M_FLAG=7', 'M_Z=3', 'M_B=1', 'M_A=3', 'M_K=9', 'M_SUM=4']);
});
