import { join } from 'node:path';
import { expect, it } from 'vitest';
import { readHeader } from '../../src/c/header.js';
import { scratch, thrownBy } from '../helpers/tools.js';
import { refusalOf } from './reading.js';

/** `→` stands before the place that the error must name. */
it.each([
  ['struct S {\n  →u8 a;\n};', 'unknown-type', 'unknown type u8'],
  ['/* a\n b */ struct \\\n S { \\\n char a[→N]; };', 'header-syntax', 'N is not a known constant'],
  ['#define FIELD(n) u8 n;\nstruct S { →FIELD(a) };', 'unknown-type', 'unknown type u8'],
  ['struct T; struct S { struct T →t; };', 'unknown-type', 'struct T is declared, but not defined'],
  ['struct S { struct S →s; };', 'unknown-type', 'struct S is declared, but not defined'],
  ['struct S { int a →int b; };', 'header-syntax', 'unexpected int after a'],
  ['struct S →{ int a;\nstruct T { int b; };', 'header-syntax', 'this { is never closed'],
  ['struct S { int a→[2; };', 'header-syntax', 'this [ is never closed'],
  ['struct S { int a; union { char →a; }; };', 'header-syntax', 'two members named a'],
  ['struct S { char a : →9; };', 'header-syntax', 'cannot have 9 bits'],
  ['struct S { float a : →1; };', 'header-syntax', 'a bit-field must be an integer'],
  ['struct S { char →a[]; int b; };', 'header-syntax', 'only the last member'],
  ['struct S { char a[→1 / 0]; };', 'unsupported', 'not an integer constant'],
  ['struct S { char a __attribute__((aligned(→3))); };', 'header-syntax', '3 is not an alignment'],
  ['→_Static_assert(sizeof(long) == 8, "LP64");', 'static-assert', 'static assertion failed: "LP64"'],
  ['struct T { int a; →static_assert(sizeof(int) == 2); };', 'static-assert', 'sizeof(int) == 2'],
  ['typedef char check→[sizeof(long) == 8 ? 1 : -1];', 'static-assert', 'negative length'],
  ['extern char check→[sizeof(long) == 8 ? 1 : -1];', 'static-assert', 'negative length'],
  ['struct check { int a : →sizeof(long) - 8 ? -1 : 1; };', 'static-assert', 'negative width'],
  ['#→error pick a chip', 'header-error', '#error pick a chip'],
  ['#→if 1\nint x;', 'header-syntax', 'this #if never ends'],
  ['#→endif', 'header-syntax', 'has no #if'],
  ['#if 0\n#else\n#→else\n#endif', 'header-syntax', 'follows an #else'],
  ['#if →VERSION(1)\n#endif', 'header-syntax', 'VERSION is used as a macro'],
  ['#→inclde <a.h>', 'header-syntax', 'unknown directive #inclde'],
  ['#include →HEADER', 'header-include', 'names no file'],
  ['#define F(a) a\n→F(1, 2)', 'header-syntax', 'takes 1 argument, but is given 2'],
  ['#define F(a) a\n→F(1', 'header-syntax', 'never end'],
  ['int x; →/* open', 'header-syntax', 'this comment never ends'],
  ['→class S { public: int a; };', 'unsupported', 'C++'],
  ['→namespace n { struct S { int a; }; }', 'unsupported', 'C++'],
  ['→template <class T> struct S { T a; };', 'unsupported', 'C++'],
  ['struct B { int x; }; struct S →: B { int a; };', 'unsupported', 'a base class is C++'],
  ['struct S { int a; void →f(); };', 'unsupported', 'a member function is C++'],
  ['struct S { int a; int f() →{ return a; } };', 'unsupported', 'a member function is C++'],
  ['struct S { →S(); int a; };', 'unsupported', 'C++'],
  ['struct S { virtual int →f(); };', 'unsupported', 'C++'],
  ['struct S { static →int a; };', 'unsupported', 'a static member is C++'],
  ['struct S { int a →= 3; };', 'unsupported', 'C++'],
  ['struct S { int →&a; };', 'unsupported', 'a reference is C++'],
  ['struct S { std→::string a; };', 'unsupported', 'C++'],
])('points at the fault in %s', (marked, code, message) => {
  const before = marked.split('→')[0].split('\n');
  const text = marked.replace('→', '');
  const line = before.length;
  const place = { file: 'test.h', line, column: before.at(-1).length + 1, excerpt: text.split('\n')[line - 1] };
  expect(refusalOf(text, { language: 'c' })).toMatchObject({
    code,
    message: expect.stringContaining(message),
    place,
    help: expect.any(String),
  });
});

it('names the included file that holds the fault', () => {
  const folder = scratch({ 'a.h': '#include "b.h"\nstruct S { T t; };', 'b.h': '\ntypedef u8 T;' });
  const { place } = thrownBy(() => readHeader({ file: join(folder, 'a.h'), target: 'avr' }).find('S'));
  expect(place).toMatchObject({ file: join(folder, 'b.h'), line: 2 });
});

it('refuses bad options', () => {
  expect(refusalOf('', { target: 'x86-64-linux' })).toMatchObject({
    code: 'unknown-target',
    help: expect.stringContaining('mean x86_64-linux'),
  });
  expect(refusalOf('', { pack: 3 }).code).toBe('usage');
});

it.each([
  ['absent.h', 'io'],
  ['.', 'io'],
  ['data.bin', 'wrong-input'],
])('refuses %s as a header', (name, code) => {
  const file = join(scratch({ 'data.bin': Buffer.from([1, 0, 0, 0, 2, 0]) }), name);
  expect(thrownBy(() => readHeader({ file, target: 'avr' })).code).toBe(code);
});

it('suggests the targets of a processor', () => {
  expect(refusalOf('', { target: 'arm' }).help).toContain('did you mean arm-linux or arm-none-eabi?');
});
