/** Leaving the machine's standard headers unread must never show in a result. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { readHeader } from '../../src/c/header.js';
import { hostTargetName } from '../../src/c/targets.js';
import { lacks, scratch } from '../helpers/tools.js';
import { describeType, typesByGcc } from './debug-info.js';

vi.mock('node:fs', { spy: true });

const INCLUDES = ['stdio', 'stdlib', 'string', 'time', 'limits', 'assert']
  .map((name) => `#include <${name}.h>\n`)
  .join('');

function load(text) {
  const folder = scratch({ 'test.h': text });
  const file = join(folder, 'test.h');
  const expected = typesByGcc({ command: 'gcc', args: [] }, file, folder);
  readFileSync.mockClear();
  const source = readHeader({ file, warn: ({ message }) => expect.fail(message) });
  expect(describeType(source.find('struct S'))).toBe(expected.get('struct S'));
  return { source, expected, filesRead: readFileSync.mock.calls.length };
}

describe.skipIf(lacks('gcc', 'readelf') || !hostTargetName().endsWith('64-linux'))('standard headers', () => {
  it('stay unread where only their prototypes are used, until one of their names is asked for', () => {
    const { source, expected, filesRead } = load(`#ifndef TEST_H\n#define TEST_H\n${INCLUDES}#define N 3
      #ifdef __cplusplus\nextern "C" {\n#endif
      struct S { time_t t; char path[PATH_MAX]; size_t n[N]; struct S *next; }; void save(FILE *, struct S *);\n#endif`);
    expect(filesRead).toBe(1);
    const own = source.find('S');
    for (const name of ['FILE', 'struct tm', 'div_t']) expect(describeType(source.find(name))).toBe(expected.get(name));
    expect(source.constant('EXIT_FAILURE')).toBe(1n);
    expect(source.names()).toContain('fpos_t');
    expect(source.find('struct S')).toBe(own);
  });

  it.each([
    `${INCLUDES}struct S { fpos_t at; };`,
    `${INCLUDES}struct S { struct tm when; };`,
    `${INCLUDES}struct S { struct timeval *when; };`,
    `${INCLUDES}struct S { FILE *log; };`,
    `${INCLUDES}struct S { div_t *result; };`,
    `${INCLUDES}struct S { char line[BUFSIZ]; };`,
    `${INCLUDES}struct S { __extension__ int a __attribute_deprecated__; };`,
    `${INCLUDES}#ifndef L_tmpnam\n#define L_tmpnam 1\n#endif\nstruct S { char name[L_tmpnam]; };`,
    `${INCLUDES}#ifndef __ino_t_defined\n#define __ino_t_defined\ntypedef char ino_t;\n#endif\nstruct S { ino_t n; };`,
    `${INCLUDES}#if __GLIBC__ >= 2\nstruct S { int a; };\n#else\nstruct S { char a; };\n#endif`,
    `${INCLUDES}#include <utmp.h>\nstruct S { struct utmp entry; };`,
    `${INCLUDES}struct S { int a; }; static_assert(sizeof(struct timeval) > 1, "");`,
    `#define MAX_INPUT 8\n${INCLUDES}struct S { char line[MAX_INPUT]; };`,
  ])('are read where they could matter (%#)', (text) => expect(load(text).filesRead).toBeGreaterThan(10));
});
