import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readHeader } from '../../src/c/header.js';
import { lacks, scratch, thrownBy } from '../helpers/tools.js';
import { COMPILERS } from './compilers.js';
import { describeType, typesByGcc } from './debug-info.js';
import { layoutOf, refusalOf } from './reading.js';

describe('a header as people save it', () => {
  const text =
    '#define N \\\n  3 // 20 °C\n#pragma pack(1)\n/* größe */\nstruct S { char a[N]; int b; };\nstruct T { u8 x; };';
  const crlf = text.replaceAll('\n', '\r\n');

  it.each([
    ['UTF-8 with no last newline', text],
    ['a BOM', `\ufeff${text}`],
    ['CRLF', crlf],
    ['CR', text.replaceAll('\n', '\r')],
    ['trailing spaces', text.replaceAll('\n', ' \t\n')],
    ['no-break spaces', text.replace('int b', 'int\u00a0b')],
    ['an end-of-file mark', `${crlf}\r\n\x1a`],
    ['Latin-1', Buffer.from(text, 'latin1')],
    ['UTF-16', Buffer.from(`\ufeff${crlf}`, 'utf16le')],
    ['UTF-16 with no BOM', Buffer.from(crlf, 'utf16le')],
    ['big-endian UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
  ])('reads the same with %s', (_, content) => {
    const folder = scratch({ 'main.h': '#include "größe é/型.h"', 'größe é/型.h': content });
    for (const name of ['main.h', 'größe é/型.h']) {
      const source = readHeader({ file: join(folder, name), target: 'arm-none-eabi' });
      expect(describeType(source.find('S'))).toBe('7 {a@0 3, b@24 4}');
      expect(thrownBy(() => source.find('T')).place).toMatchObject({ line: 6, column: 12 });
    }
  });
});

const legacy = (text) => Buffer.from(text, 'latin1');
const fileOf = (content) => join(scratch({ 'a.h': content }), 'a.h');

describe('a literal that is not ASCII', () => {
  const target = 'arm-none-eabi';

  it.skipIf(lacks(COMPILERS[target].command, 'readelf'))('has the bytes of its own file, as for GCC', () => {
    const folder = scratch({
      'old.h': legacy('#define OLD "\xe9t\xc3\xa9"\n#define DEGREE \'\xb0\'\ntypedef char in_old[sizeof NEW];\n'),
      'new.h': '#define NEW "été"\n#include "old.h"\nstruct S { char a[sizeof OLD], b[DEGREE]; in_old c; };\n',
    });
    const file = join(folder, 'new.h');
    const expected = typesByGcc(COMPILERS[target], file, folder).get('struct S');
    expect(describeType(readHeader({ file, target }).find('S'))).toBe(expected);
  });

  it('is refused where a code page would decide', () => {
    const file = fileOf(legacy('typedef char S[sizeof L"\x93\xfa"];'));
    expect(thrownBy(() => readHeader({ file, target }).find('S')).message).toContain('code page');
    expect(refusalOf('typedef char S[sizeof "é"];', { target: 'i386-windows' }).message).toContain('code page');
  });

  it('does no harm where no layout rests on it', () => {
    const text = 'const char unit[] = "°C"; _Static_assert(1, "é"); typedef char S[sizeof L"é"];';
    expect(layoutOf(text, { target: 'i386-windows' })).toEqual({ layout: '4', warnings: [] });
  });
});

it.each([
  ['a Shift JIS character', '\x95\\\n', [{ place: { line: 2, column: 12 } }]],
  ['a backslash and a space', 'x\\ \r\n', [{ place: { line: 2, column: 12 } }]],
  ['a backslash, which all compilers obey', '\xe9 \\\n', []],
  ['a Shift JIS character, before another comment', '\x95\\\n  // ', []],
])('warns or not of a comment that ends in %s', (_, ending, expected) => {
  const warnings = [];
  const file = fileOf(legacy(`struct S {\nchar a; //${ending}char b;\n};`));
  const source = readHeader({ file, target: 'avr', warn: (warning) => warnings.push(warning) });
  expect([source.find('S').size, warnings]).toMatchObject([1, expected]);
});
