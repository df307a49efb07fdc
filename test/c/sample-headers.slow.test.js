/** The headers in headers/, against each GCC's debug information. */
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { readHeader } from '../../src/c/header.js';
import { lacks, scratch } from '../helpers/tools.js';
import { COMPILERS } from './compilers.js';
import { describeType, typesByGcc } from './debug-info.js';

const byGcc = Object.entries(COMPILERS).filter(([, { command, format }]) => format === 'elf' && /gcc/.test(command));

describe.each(byGcc)('on %s', (target, compiler) => {
  it.skipIf(lacks(compiler.command, 'readelf')).each(['declarations.h', 'firmware.h'])(
    'lays out %s as GCC does',
    (name) => {
      const file = fileURLToPath(new URL(`headers/${name}`, import.meta.url));
      // The macro keeps GCC's limits.h from looking for a C library.
      const expected = typesByGcc(compiler, file, scratch(), ['-ffreestanding', '-std=gnu11', '-D_LIBC_LIMITS_H_']);
      // riscv32 leaves the fast types to the C library.
      for (const name of expected.keys()) if (target === 'riscv32' && /_fast/.test(name)) expected.delete(name);
      const source = readHeader({ file, target, undefines: ['NO_CRC'], warn: ({ message }) => expect.fail(message) });
      expect(expected.size).toBeGreaterThan(25);
      expect(new Map([...expected.keys()].map((name) => [name, describeType(source.find(name))]))).toEqual(expected);
    },
  );
});
