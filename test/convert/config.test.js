import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { cli, cliOk } from '../helpers/cli.js';
import { bytesOf } from '../helpers/convert.js';
import { scratch } from '../helpers/tools.js';

const BYTES = bytesOf('0102');
const RULE = { schema: 'types/s é.h', target: 'avr' };

function project(config, more = {}) {
  const text = typeof config === 'string' || Buffer.isBuffer(config) ? config : JSON.stringify(config);
  return scratch({ 'structdump.json': text, 'types/s é.h': 'struct s { int v; };', 'data/a.bin': BYTES, ...more });
}

const valueIn = (cwd, ...args) => /v = (.*)/.exec(cliOk(['to-text', ...args], { cwd }).text)[1];

describe('structdump.json', () => {
  it('is found from the file, and its paths count from itself', () => {
    const cwd = project({ '*.bin': RULE });
    expect([valueIn(cwd, 'data/a.bin'), valueIn(`${cwd}/data`, 'a.bin'), valueIn('/', `${cwd}/data/a.bin`)]).toEqual([
      '513',
      '513',
      '513',
    ]);
  });

  it('gives way to flags, to a later rule and to a nearer file', () => {
    const big = { ...RULE, endian: 'big' };
    expect(valueIn(project({ '*.bin': RULE }), 'data/a.bin', '--endian', 'big')).toBe('258');
    expect(valueIn(project({ '*.bin': RULE, 'data/**': big, 'other/*.bin': RULE }), 'data/a.bin')).toBe('258');
    const nearer = { 'data/structdump.json': JSON.stringify({ 'a.bin': { ...big, schema: '../types/s é.h' } }) };
    expect(valueIn(project({ '*.bin': RULE }, nearer), 'data/a.bin')).toBe('258');
  });

  it.each([{ hint: 's.v hex' }, { hints: ['s.v hex'] }, { hints: 'my hints.txt' }])('takes hints as %j', (hints) => {
    const file = Buffer.from('\ufeff# how to show it\r\n\r\n  s.v hex  ', 'utf16le');
    expect(valueIn(project({ '*.bin': { ...RULE, ...hints } }, { 'my hints.txt': file }), 'data/a.bin')).toBe('0x0201');
  });

  it('gives from-text the schema of the file that it writes', () => {
    const cwd = project({ '*.bin': RULE });
    cliOk(['from-text', '-o', 'data/b.bin'], { cwd, input: '[s]\nv = 513' });
    expect(readFileSync(`${cwd}/data/b.bin`)).toEqual(BYTES);
  });

  it('reads the same with a BOM, CRLF or UTF-16', () => {
    const text = `\ufeff${JSON.stringify({ '*.bin': RULE }, null, 2).replaceAll('\n', ' \r\n')}`;
    for (const saved of [text, Buffer.from(text, 'utf16le')]) expect(valueIn(project(saved), 'data/a.bin')).toBe('513');
  });

  it.each([
    ['{\n "*.bin": { "schema": "s.h", }\n}', /structdump.json:2:28.*no comma/s],
    ['{ "*.bin": { "base": 0x100 } }', /in quotes/],
    ['{ “*.bin”: {} }', /straight double quotes/],
    ['{ "schema": "s.h" }', /must map globs to options/],
    ['{ "*.bin": { "shema": "s.h" } }', /did you mean schema/],
    ['{ "*.bin": { "__proto__": {} } }', /not an option/],
    ['{ "*.bin": { "tail": "no" } }', /true or false/],
    ['{ "*.bin": { "base": 18446744073709551000 } }', /whole number/],
  ])('%s is refused', (config, message) => {
    const { status, errors } = cli(['to-text', 'data/a.bin'], { cwd: project(config) });
    expect([status, errors.slice(0, 13)]).toEqual([2, 'error[config]']);
    expect(errors).toMatch(message);
  });
});
