// Hints that change what a value is, in diff and merge.
import { describe, expect, it } from 'vitest';
import { areCompatible } from '../../src/compare/merge/compatibility.js';
import { bytesOf, schemaOf, toText } from '../helpers/convert.js';
import { changedLines, diff, merge, outcome, packOf, struct, toRead } from './helpers.js';

const linesOf = (schema, versions, options) =>
  changedLines(diff(...versions.split('|').map((hex) => toRead(bytesOf(hex), schema, options))));

const SETTINGS = 'union { struct { uint8_t a, b, sum; } f; uint8_t raw[4]; } u;';

describe('diff', () => {
  it.each([
    ['int16_t t;', 's.t scale=0.1', 'd7 00|29 ff', '-t=21.5 +t=-21.5'],
    ['uint8_t t;', 's.t bcd', '12|34', '-t=12 +t=34'],
    ['char t[3];', 's.t digits=8', '31 37 00|32 30 00', '-t=15 +t=16'],
    ['char t[3];', 's.t pad=0x20', '41 20 20|41 42 20', '-t="A" +t="AB"'],
    ['int8_t n, v[3];', 's.v count=n', '01 07 09 09|02 07 08 00', '-n=1 +n=2 -v=[7] +v=[7, 8]'],
    ['uint8_t n; struct { int8_t x; } p[2];', 's.p count=n', '01 07 08|02 07 08', '-n=1 +n=2 +p[1].x=8'],
    ['int8_t n, v[3];', 's.v count=n', '01 07 09 09|01 07 00 09', 'at byte 2 of record 0'],
    ['char e[7];', 's.e strings', '61 00 63 00 00 00 00|61 00 62 00 63 00 00', '+e[1]="b"'],
    ['char e[7];', 's.e strings', '61 00 63 00 00 00 00|62 62 00 63 00 00 00', '-e[0]="a" +e[0]="bb"'],
    [SETTINGS, 's.u.f.a hex', '01 02 03 04|01 05 03 04', '-u.f.b=2 +u.f.b=5'],
    [SETTINGS, 's.u.f.a hex', '01 02 03 04|01 02 03 05', 'at byte 3 of record 0'],
  ])('of %s with %s: %s', (members, hint, versions, expected) => {
    expect(linesOf(struct(members, hint), versions)).toBe(expected);
  });

  it('finds a union over bytes equal to its dump, and to its values', () => {
    const [schema, bytes] = [struct(SETTINGS), bytesOf('01 02 03 04')];
    for (const values of [false, true]) {
      const text = Buffer.from(toText(bytes, schema, { values, warnings: [] }));
      expect(changedLines(diff(toRead(text, schema), toRead(bytes, schema)))).toBe('');
    }
  });

  it('tells one number under two scales apart', () => {
    const [a, b] = ['0.1', '0.01'].map((scale) => struct('int8_t t;', `s.t scale=${scale}`));
    expect(changedLines(diff(toRead(bytesOf('05'), a), toRead(bytesOf('05'), b)))).toBe('-t=0.5 +t=0.05');
    expect([areCompatible(a.schema, b.schema), areCompatible(a.schema, struct('int8_t t;').schema)]).toEqual([
      false,
      true,
    ]);
  });
});

describe('merge', () => {
  it.each([
    ['an append and an edit', '02 01 02 ff|03 01 02 03|02 09 02 ff', undefined, '03 09 02 03'],
    ['two edits', '02 01 02 ff|02 01 08 ff|02 09 02 ee', undefined, '02 09 08 ee'],
    ['a cut and an edit of what was cut', '02 01 02 ff|01 01 02 ff|02 01 09 ff', undefined, ['v']],
    ['which their count does not follow', '02 01 02 ff|01 01 02 ff|02 01 09 ff', 'theirs', ['v', 'v']],
    ['a removal in front and an edit', '03 01 02 03|02 02 03 03|03 01 09 03', undefined, ['v']],
    ['two appends', '01 01 ff ff|02 01 02 ff|02 01 03 ff', undefined, ['v']],
  ])('of a fixed array with a count: %s', (_, versions, prefer, expected) => {
    expect(outcome(struct('int8_t n, v[3];', 's.v count=n'), versions, { prefer })).toEqual(expected);
  });

  it.each([
    ['a b c', 'aa b c', 'a b cc', 'aa b cc'],
    ['a b c', 'a x b c', 'a b cc', 'a x b cc'],
    ['a b c', 'b c', 'a b c d', 'b c d'],
    ['a b c', 'x b', 'x b c', 'x b'],
    ['a b c', 'a x c', 'a y c', ['e[1]']],
    ['a b c', 'a c', 'a y c', ['e[1]']],
    ['a', 'a x', 'a y', ['e[1]']],
    ['a b', 'aaaaaa b', 'a bbbbbb', ['e']],
  ])('of the strings %s, %s and %s', (...row) => {
    const hexOf = (words) => Buffer.from(`${words} `.replaceAll(' ', '\0').padEnd(12, '\0')).toString('hex');
    const result = outcome(struct('char e[12];', 's.e strings'), row.slice(0, 3).map(hexOf).join('|'));
    expect(Array.isArray(result) ? result : result.replaceAll(' ', '')).toEqual(
      Array.isArray(row[3]) ? row[3] : hexOf(row[3]),
    );
  });

  it('of an array with a sentinel: an append and an edit', () => {
    const schema = struct('uint8_t id, d[];', 's.d until=zero');
    expect(outcome(schema, '07 01 00|07 01 02 00|07 09 00')).toBe('07 09 02 00');
  });

  it('of a struct over its bytes goes by its members, and recomputes its checksum', () => {
    const schema = struct(SETTINGS, 's.u.f.sum checksum=sum(a..b)');
    expect(outcome(schema, '01 01 02 00|05 01 06 00|01 02 03 00')).toBe('05 02 07 00');
    expect(outcome(schema, '01 01 02 00|05 01 06 00|02 01 03 00')).toEqual(['u.f.a']);
  });

  it('refuses a file that lacks its magic number', () => {
    expect(outcome(struct('uint8_t m, a, b;', 's.m expect=7'), '06 00 00|06 01 00|06 00 01')).toEqual(['the file']);
  });
});

describe('the bits beside an address', () => {
  const schema = schemaOf('struct s { uint32_t key; struct s *next; };', {
    target: 'arm-none-eabi',
    hints: ['s.next mask=0xfffffffc'],
  });
  const image = (key, low) => `${key} 00 00 00 ${low} 10 00 00 14 00 00 00 00 00 00 00`;

  it('are compared and merged in an image', () => {
    expect(linesOf(schema, `${image('01', '08')}|${image('01', '09')}`, { base: 0x1000 })).toMatch(
      /^-next=@\w+ \+next=@\w+ \| 0x1$/,
    );
    const versions = [image('01', '08'), image('01', '09'), image('02', '08')].join('|');
    expect(outcome(schema, versions, { base: 0x1000 })).toBe(image('02', '09'));
  });

  it('and in a pack', () => {
    const pack = (key, tag) => packOf(`[s];key=${key};next=@n | ${tag};[s @n];key=20;next=null`, schema);
    expect(merge([pack(1, 2), pack(1, 1), pack(2, 2)]).bytes).toEqual(pack(2, 1));
  });
});
