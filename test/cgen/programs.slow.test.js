// Programs that use generated code as its manual says. Each checks itself, and exits with the line that failed.
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { lacks, LIVE, runTool, scratch } from '../helpers/tools.js';
import { fixture, generateInto, here, isMissing, SANITIZE, SANITIZED, STRICT } from './harness.js';
import { SHAPES, VALUES } from './types.js';

const CHAIN = fixture('chain', 'chain');
const POINT = { name: 'point', source: 'struct point { int x, y; };\n' };
const LONG_LIST = LIVE ? 1_000_000 : 50_000;

describe.each([
  ['gcc', 'g++'],
  ['clang', 'clang++'],
])('the interface, with %s', (c, cpp) => {
  it.skipIf(lacks(c, cpp, 'nm') || isMissing(SANITIZED))('is the same for good, from C and from C++', () => {
    const cwd = scratch();
    runTool(c, [...STRICT, '-c', ...generateInto(cwd, [CHAIN])], { cwd });
    const objects = ['chain_dump.o', 'structdump.o'];
    for (const [compiler, ...flags] of [[c], [cpp, '-std=c++11', '-xc++']]) {
      const warnings = compiler === c ? STRICT : STRICT.slice(1);
      runTool(compiler, [...warnings, '-I.', ...objects, ...flags, here('programs/interface.c')], { cwd });
      expect(`${runTool('./a.out', [], { cwd })}`.split('\n')).toEqual([
        'id: long: 0',
        'weight: double: 0',
        'seen: unsigned: 3',
        'code: char[4]: 0',
        'bytes: unsigned char[4]: 0',
        'name: const char *: 0',
        'next: struct chain *: 0',
        'previous: struct chain *: 0',
        '',
      ]);
    }
    const exported = `${runTool('nm', ['-g', '--defined-only', ...objects], { cwd })}`.match(/(?<= \w ).*/g);
    expect(exported.filter((name) => !/^(chain|structdump)_/.test(name))).toEqual([]);
  });
});

describe.skipIf(!LIVE)('the code is clean', () => {
  it.each([
    ['gcc', '-O3'],
    ['clang', '-O2'],
    ['aarch64-linux-gnu-gcc', '-O2'],
    ['arm-none-eabi-gcc', '-Os', '-mthumb'],
    ['avr-gcc', '-Os', '-mmcu=atmega2560'],
    ['x86_64-w64-mingw32-gcc', '-O2'],
  ])('with %s %s', (compiler, ...flags) => {
    const cwd = scratch();
    const sources = generateInto(cwd, [VALUES, SHAPES, POINT]);
    expect(() => runTool(compiler, [...STRICT, ...flags, '-c', ...sources], { cwd })).not.toThrow();
    runTool(compiler, [...STRICT, '-pedantic', '-fsyntax-only', 'point_dump.c', 'structdump.c'], { cwd });
  });
});

describe.skipIf(isMissing(SANITIZED))('a program', () => {
  let cwd;
  beforeAll(() => {
    cwd = mkdtempSync(join(tmpdir(), 'structdump-'));
    const allocator = ['-DSTRUCTDUMP_MALLOC=test_malloc', '-DSTRUCTDUMP_FREE=test_free'];
    const sources = [here('programs/scenes.c'), ...generateInto(cwd, [CHAIN, POINT])];
    runTool(
      'gcc',
      [...STRICT, ...(LIVE ? SANITIZE : []), '-O1', `-DLONG_LIST=${LONG_LIST}`, ...allocator, '-I.', ...sources],
      { cwd },
    );
  });
  afterAll(() => rmSync(cwd, { recursive: true, force: true }));
  const play = (scene, form, options) =>
    `${runTool('sh', ['-c', 'ulimit -s 256 && exec ./a.out "$@"', 'sh', scene, form], { cwd, ...options })}`;

  describe.each(['pack', 'text'])('with %s', (form) => {
    it.each([
      [`writes, reads and frees a list of ${LONG_LIST} nodes on a small stack`, 'long_list'],
      ['leaks nothing, whichever allocation of a read fails', 'no_memory'],
      ['reads one record, and refuses none or two', 'one_record'],
      ['learns from errno why a file failed', 'full_disk'],
      ['links two types, and tells their files apart', 'two_types'],
      ['sends and receives through pipes while signals arrive', 'signals'],
    ])('%s', (_, scene) => expect(play(scene, form)).toBe(''), 600_000);
  });

  it.skipIf(!LIVE && !existsSync('/usr/share/i18n/locales/tr_TR'))(
    'reads and writes the same text in Turkish, with its comma and its dotless i',
    () => {
      runTool('localedef', ['-i', 'tr_TR', '-f', 'ISO-8859-9', './tr_TR'], { cwd });
      const link = (header, weight, next) =>
        `${header}\nid = 1234567\nweight = ${weight}\nseen = 0\nbytes = x"e4 00 00 00"\nname = "\\xfdç"\nnext = ${next}\nprevious = null\n`;
      const input = link('[chain]', '1234.5', '@a') + link('[chain @a]', '-INFINITY', 'null');
      const text = play('foreign_locale', 'text', { input, env: { ...process.env, LOCPATH: cwd, LC_ALL: 'tr_TR' } });
      expect(text.replace(/@\w+/g, '@a')).toContain(
        `${link('[chain]', '1234.5', '@a')}\n${link('[chain @a]', '-inf', 'null')}`,
      );
    },
  );
});
