import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readHeader } from '../../src/c/header.js';
import { hostTargetName } from '../../src/c/targets.js';
import { scratch } from '../helpers/tools.js';
import { CASES, preprocess } from './macro-cases.js';
import { read, refusalOf } from './reading.js';

it.each(CASES)('expands %s', (_, text, expected) => expect(preprocess(text)).toBe(expected));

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
