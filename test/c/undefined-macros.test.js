/** Layouts that rest on a macro or a header that was not there. */
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readHeader } from '../../src/c/header.js';
import { scratch, thrownBy } from '../helpers/tools.js';
import { layoutOf, read } from './reading.js';

const optional = (condition, name = 'S') => `struct ${name} { char a;\n#${condition}\nint b;\n#endif\n};\n`;

describe('undefined macros', () => {
  const includes = { 'config.h': '#define ON 1' };

  it.each([
    [optional('if A'), 'A'],
    [optional('if defined A && B > 1 || C'), 'A B C'],
    [`${optional('ifdef A', 'T')}struct S { struct T t[2]; };`, 'A'],
    ['#ifndef N\n#define N 2\n#endif\nstruct S { char a[N]; };', 'N'],
    [`#ifdef A\n#define B 1\n#endif\n${optional('ifdef B')}`, 'A B'],
    ['#if A\ntypedef int T;\n#else\ntypedef char T;\n#endif\nstruct S { T a; };', 'A'],
    ['#if A\n#pragma pack(1)\n#endif\nstruct S { int a; };', 'A'],
    [`#ifndef S_H\n#define S_H\n${optional('ifdef _WIN32')}#endif`, ''],
    [`${optional('if A', 'T')}struct S { int a; };`, ''],
    ['#ifndef NO_S\nstruct S { int a; };\n#endif', ''],
    [optional('if A || ON'), ''],
    [`#undef A\n${optional('if A')}`, ''],
  ])('%j rests on [%s]', (text, macros) => {
    const source = read(`#include "config.h"\n${text}`, { includes });
    source.find('S');
    expect(source.undefinedMacros().toSorted().join(' ')).toBe(macros);
    expect(source.warnings).toEqual([]);
  });

  it('are a warning where the header includes nothing that could define them', () => {
    const text = `#include <stdint.h>\n${optional('if HAS_COMPASS')}`;
    expect(layoutOf(text).warnings).toEqual([expect.stringMatching(/^HAS_COMPASS .* includes nothing/)]);
    for (const options of [
      { defines: ['HAS_COMPASS=0'] },
      { undefines: ['HAS_COMPASS'] },
      { preincludes: ['config.h'] },
    ]) {
      expect(layoutOf(text, { includes, ...options })).toEqual({ layout: '1 {a@0 1}', warnings: [] });
    }
  });
});

describe('what is missing', () => {
  function readIn(files) {
    const folder = scratch(files);
    const warnings = [];
    const source = readHeader({ file: join(folder, 'src/s.h'), target: 'avr', warn: (one) => warnings.push(one) });
    return { folder, warnings, source };
  }

  it('is summed up in one warning, with the folders that have it', () => {
    const text = Array.from({ length: 27 }, (_, index) => `#include "m${index}.h"\n`).join('');
    const { folder, warnings } = readIn({ 'src/s.h': text, 'include/m1.h': '', 'src/hal/m2.h': '' });
    expect(warnings).toMatchObject([
      {
        message: expect.stringMatching(/^cannot find 27 includes: "m0.h", .* and 22 more/),
        help: `add their folders with -I, as in -I ${folder}/include -I ${folder}/src/hal`,
      },
    ]);
  });

  it.each([
    ['struct S { pid_gains g; };', 'typedef struct { int p; } pid_gains;'],
    ['struct S { u8 g; };', 'typedef unsigned char u8;'],
    ['struct S { struct gains g; };', 'struct gains\n{ int p; };'],
    ['struct S { char name[LENGTH]; };', '#define LENGTH 8'],
  ])('is looked for nearby: %s', (text, definition) => {
    const { folder, source } = readIn({ 'src/s.h': text, 'src/a.h': text, 'src/lib/types.h': definition });
    expect(thrownBy(() => source.find('S')).help).toContain(`--preinclude ${folder}/src/lib/types.h`);
  });
});

it.each([
  'typedef struct { S *next; } S;',
  'typedef struct { struct S *next; } S;',
  'typedef struct s { S *next[2]; } S;',
])('says why %s is no list', (text) =>
  expect(layoutOf(text).warnings).toEqual([expect.stringContaining('S exists only after its closing brace')]),
);

it('knows which standard headers a header relies on', () => {
  expect(read('struct S { bool a; uint8_t b; };').impliedIncludes()).toEqual(['stdbool.h', 'stdint.h']);
  expect(read('typedef char bool; struct S { bool a; };').impliedIncludes()).toEqual([]);
});

// The repr-c project recorded these from MSVC 19.28. clang gives other sizes.
describe('where MSVC differs from clang', () => {
  const onWindows = (text) => read(text, { target: 'x86_64-windows' }).find('S');

  it.each([
    ['__declspec(align(2)) typedef struct { int v; } In;\n#pragma pack(1)\nstruct S { char tag; In in; };', 6],
    ['__declspec(align(8)) typedef int A;\n__declspec(align(1)) typedef A B;\nstruct S { char tag; B v; };', 16],
    ['union S { char v[]; };', 1],
    ['__declspec(align(2)) typedef int T;\nstruct S { char v[_Alignof(T)]; };', 4],
  ])('%j has %i bytes', (text, size) => expect(onWindows(text).size).toBe(size));

  it('refuses an aligned bit-field under packing', () => {
    const text = '#pragma pack(1)\nstruct S { __declspec(align(4)) char f:1; };';
    expect(thrownBy(() => onWindows(text)).message).toContain('MSVC and clang disagree');
  });
});
