// Generated code against a header that has changed since.
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { lacks, scratch } from '../helpers/tools.js';
import { generateInto } from './harness.js';

const HEADER = `#include <stdint.h>
enum mood { SAD, GLAD };
struct inner { short x; };
struct other { short x; };
struct bits { unsigned mode : 3; signed int trim : 4; enum mood mood : 2; uint64_t wide : 40; };
struct tagged { int kind; union { int whole; float part; }; };
struct top {
  struct bits bits[2]; struct tagged tagged; union { short half; char two[2]; } u;
  int a; unsigned b; float f; char name[8]; enum mood mood; struct inner in; struct inner *p;
  char *text; int *number; _Bool ok; uint8_t small; double last;
};`;

/** What plain C99 can see. */
const PLAIN = [
  ['int a;', ''],
  ['int a;', 'int renamed;'],
  ['int a; unsigned b;', 'unsigned b; int a;'],
  ['int a;', 'short a;'],
  ['int a;', 'float a;'],
  ['float f', 'double f'],
  ['[8]', '[9]'],
  ['GLAD', 'GLAD = 3'],
  ['struct inner in', 'struct other in'],
  ['struct inner *p', 'struct other *p'],
  ['char *text', 'int *text'],
  ['int *number', 'short *number'],
];
const GNU = [
  ['int a;', 'unsigned a;'],
  ['float f', 'int f'],
  ['char name[8]', 'char *name'],
  ['char *text', 'char text[8]'],
  ['struct inner *p', 'struct inner p[4]'],
  ['_Bool ok', 'uint8_t ok'],
  ['uint8_t small', '_Bool small'],
  ['GLAD', 'GLAD, CALM'],
  ['int a;', 'int a, added;'],
  ['double last;', 'double last; int added;'],
  ['short x;', 'short x, y;'],
  ['mode : 3', 'mode : 4'],
  ['mode : 3', 'mode : 2'],
  ['mode : 3', 'mode'],
  ['signed int trim', 'unsigned trim'],
  ['mood : 2', 'mood : 3'],
  ['wide : 40', 'wide : 41'],
  ['float part;', 'float part; double more;'],
  ['char two[2];', 'char two[2], three[3];'],
  ['double last;', 'double last; int tail[];'],
];

describe.each([
  ['gcc', [], [...PLAIN, ...GNU]],
  ['clang', [], [...PLAIN, ...GNU]],
  ['clang', ['-U__GNUC__'], PLAIN],
])('%s %j', (compiler, flags, changes) => {
  it.skipIf(lacks(compiler))('compiles the code for its own header alone', () => {
    const cwd = scratch();
    generateInto(cwd, [{ name: 'top', type: 'top', source: HEADER }]);
    const compiles = ([old, text]) => {
      writeFileSync(`${cwd}/top.h`, HEADER.replace(old, text));
      return spawnSync(compiler, ['-std=c99', ...flags, '-fsyntax-only', 'top_dump.c'], { cwd }).status === 0;
    };
    const harmless = [
      ['', ''],
      ['int a;', 'int32_t a;'],
      ['struct bits {', '#pragma pack(2)\nstruct bits {'],
      ['struct top', '#pragma pack(1)\nstruct top'],
    ];
    expect([...harmless, ...changes].filter(compiles)).toEqual(harmless);
  });
});
