import { describe, expect, it } from 'vitest';
import { decode, encode, fromText, toText } from '../../src/index.js';
import { bytesOf, hexOf } from '../helpers/convert.js';
import { thrownBy } from '../helpers/tools.js';
import { forAnyFile, load } from './helpers.js';

const ENUM = 'enum color { RED, BLUE = 2 };';
const memberSchema = (member, hint) => load(`${ENUM} struct s { ${member}; };`, { hints: hint ? [`s.x ${hint}`] : [] });

describe('a member', () => {
  it.each([
    ['int8_t x', 'ff', -1],
    ['uint32_t x', 'ffffffff', 4294967295],
    ['uint64_t x', 'ffffffffffffffff', 2n ** 64n - 1n],
    ['int64_t x', '0100000000000000', 1n],
    ['__int128 x', `${'00'.repeat(15)}80`, -(2n ** 127n)],
    ['int64_t x : 40', 'feffffffff000000', -2],
    ['uint16_t x', '1234', 0x1234, 'endian=big hex'],
    ['uint8_t x', '02', 2, 'flags=color'],
    ['float x', 'cdcccc3d', Math.fround(0.1)],
    ['float x', '00000080', -0],
    ['float x', '0000c07f', NaN],
    ['float x', '000080ff', -Infinity],
    ['double x', '0100000000000000', 5e-324],
    ['_Float16 x', '5535', 0.333251953125],
    ['_Float16 x', '0080', -0],
    ['long double x', 'cdccccccccccccccfb3f000000000000', '0.1'],
    ['bool x', '01', true],
    ['bool x', '02', 2],
    ['enum color x', '02000000', 'BLUE'],
    ['enum color x', '07000000', 7],
    ['char x', '41', 'A'],
    ['char x', '00', ''],
    ['char x', 'b0', '\udcb0'],
    ['char x[4]', 'c3a90000', 'é'],
    ['char x[4]', '3235b043', '25\udcb0C'],
    ['char16_t x[3]', '3dd800de00d8', '😀\ud800'],
    ['char32_t x[2]', 'ffffffff00000000', [0xffffffff]],
    ['uint8_t x[2]', '025e', new Uint8Array([2, 0x5e])],
    ['int8_t x[2][1]', '01ff', [[1], [-1]]],
    ['union { char a; int16_t b; } x', '0100', { b: 1 }],
    ['void *x', '0000000000000000', null],
    ['int *x', '0010000000000000', 0x1000n],
  ])('%s of %s is %s, both ways', (member, hex, x, hint) => {
    const schema = memberSchema(member, hint);
    expect(decode(bytesOf(hex), { schema, kind: 'raw' })).toStrictEqual([{ x }]);
    expect(hexOf(encode([{ x }], { schema }))).toBe(hex);
  });

  it.each([
    ['int64_t x', -2, 'feffffffffffffff'],
    ['uint8_t x', 7n, '07'],
    ['uint64_t x', '18446744073709551615', 'ffffffffffffffff'],
    ['float x', 0.1, 'cdcccc3d'],
    ['float x', 'nan(0x7fa00001)', '0100a07f'],
    ['long double x', 1.5, '00000000000000c0ff3f000000000000'],
    ['char x', 65, '41'],
    ['enum color x', 2, '02000000'],
    ['uint8_t x[2]', [1, 2], '0102'],
    ['int16_t x[2]', new Int16Array([1, -1]), '0100ffff'],
    ['union { int8_t a; int16_t b; } x', { a: 1 }, '0100'],
    ['union { int8_t a; int16_t b; } x', { a: 1, b: 0x201 }, '0102'],
  ])('%s also takes %s', (member, x, hex) => {
    expect(hexOf(encode([{ x }], { schema: memberSchema(member) }))).toBe(hex);
  });

  it.each([
    ['uint8_t x', 300, '300'],
    ['uint8_t x', -1, '-1'],
    ['int x : 3', 4, '4'],
    ['uint64_t x', 2n ** 64n, '18446744073709551616'],
    ['int x', 1.5, '1.5'],
    ['int x', NaN, 'NaN'],
    ['float x', 1e39, '1e+39'],
    ['float x', 1e-50, '1e-50'],
    ['char x[3]', 'four', '"four"'],
    ['char x[3]', 'éé', '"éé"'],
    ['int x[2]', [1], '[1]'],
    ['int x[2]', [1, 2, 3], '[1, 2, 3]'],
    ['uint8_t x[2]', new Uint8Array(1), 'x"00"'],
    ['uint8_t x[2]', new Uint8Array(3), 'x"000000"'],
  ])('%s refuses %s as text does', (member, x, text) => {
    const schema = memberSchema(member);
    const { code, message } = thrownBy(() => fromText(`[s]\nx = ${text}`, { schema }));
    expect(thrownBy(() => encode([{ x }], { schema }))).toMatchObject({ name: 'StructdumpError', code, message });
  });

  it.each([
    ['int64_t x', 2 ** 53, 'value-range'],
    ['int x', null, 'value-type'],
    ['int x', '', 'value-type'],
    ['int x', '010', 'value-type'],
    ['int x', [1], 'value-type'],
    ['int x', Symbol('x'), 'value-type'],
    ['double x', {}, 'value-type'],
    ['enum color x', 'BLEU', 'value-type'],
    ['char x', 'ab', 'value-range'],
    ['char x[4]', '\ud800', 'value-range'],
    ['char x[4]', 'a\0b', 'value-range'],
    ['char x[4]', 4, 'value-type'],
    ['int x[2]', 'ab', 'value-type'],
    ['uint8_t x[2]', '02', 'value-type'],
    ['struct { int a; } x', [1], 'value-type'],
    ['struct { int a; } x', new Map(), 'value-type'],
    ['union { int8_t a; int16_t b; } x', { a: 1, b: 2 }, 'union-conflict'],
    ['union { int8_t a; int16_t b; } x', {}, 'missing-member'],
    ['int *x', { value: 1 }, 'value-type'],
    ['int *x', -1n, 'value-range'],
  ])('%s refuses %s', (member, x, code) => {
    const error = thrownBy(() => encode([{ x }], { schema: memberSchema(member) }));
    expect(error).toMatchObject({ code, place: { path: expect.stringMatching(/^\[0\]\.x/) } });
  });
});

describe('a record', () => {
  const schema = load('struct s { struct { uint8_t retries, port; } net; };');
  const good = { net: { retries: 1, port: 2 } };

  it('names a missing or unknown member, and the record', () => {
    expect(thrownBy(() => encode([good, { net: { retries: 1, port: undefined } }], { schema }))).toMatchObject({
      code: 'missing-member',
      place: { path: '[1].net.port' },
    });
    expect(thrownBy(() => encode([{ net: { retries: 1, prot: 2 } }], { schema }))).toMatchObject({
      code: 'unknown-member',
      message: 's has no member net.prot',
      help: 'did you mean port?',
    });
  });

  it('lists once each member that is zeroed or dropped', () => {
    const warnings = [];
    const record = { net: { retries: 1 }, old: 3 };
    const options = { schema, missing: 'zero', unknown: 'drop', onWarning: ({ message }) => warnings.push(message) };
    expect(hexOf(encode([record, record], options))).toBe('01000100');
    expect(warnings).toEqual([
      expect.stringMatching(/^s\.old .* dropped/),
      expect.stringMatching(/^s\.net\.port .* zero/),
    ]);
  });

  it('takes __proto__ and constructor as names like any other', () => {
    const schema = load('struct s { struct { int8_t polluted; } __proto__; int8_t constructor; };');
    const [record] = decode(bytesOf('0102'), { schema });
    expect(Object.getPrototypeOf(record)).toBe(Object.prototype);
    expect(JSON.stringify(record)).toBe('{"__proto__":{"polluted":1},"constructor":2}');
    expect(hexOf(encode([record], { schema }))).toBe('0102');
    expect(thrownBy(() => encode([{}], { schema })).code).toBe('missing-member');
  });

  it('must agree with its counts and selectors', () => {
    const source = 'struct hdr { uint8_t n; }; struct e { uint8_t k, n; union { char a; int8_t b[2]; } u; char t[]; };';
    const schema = load(source, { type: 'hdr, e[hdr.n]', hints: ['e.t count=n', 'e.u select=k:0=a,1=b'] });
    const entry = { k: 0, n: 3, u: { a: 'A' }, t: 'é\0' };
    expect(hexOf(encode([{ n: 1 }, entry], { schema }))).toBe('0100034100c3a900');
    expect(decode(bytesOf('0100034100c3a900'), { schema })).toEqual([{ n: 1 }, entry]);
    const codeOf = (...records) => thrownBy(() => encode(records, { schema })).code;
    expect(codeOf({ n: 2 }, entry)).toBe('count-mismatch');
    expect(codeOf({ n: 0 }, entry)).toBe('count-mismatch');
    expect(codeOf({ n: 1 }, { ...entry, n: 2 })).toBe('count-mismatch');
    expect(codeOf({ n: 1 }, { ...entry, k: 1 })).toBe('missing-member');
  });

  it('has its checksum recomputed only on request', () => {
    const source = 'struct s { char text[9]; uint32_t crc; } __attribute__((packed));';
    const schema = load(source, { hints: ['s.crc checksum=crc32(text..text)'] });
    const [records, warnings] = [[{ text: '123456789', crc: 0 }], []];
    expect(hexOf(encode(records, { schema, fixChecksums: true })).slice(18)).toBe('2639f4cb');
    expect(hexOf(encode(records, { schema, onWarning: (warning) => warnings.push(warning) })).slice(18)).toBe(
      '00000000',
    );
    expect(warnings).toMatchObject([{ message: expect.stringMatching(/^wrong checksum/) }]);
  });

  it('shares no memory with the binary', () => {
    const binary = bytesOf('0102');
    const [record] = decode(binary, { schema: load('struct s { uint8_t b[2]; };') });
    binary.fill(0);
    expect([...record.b]).toEqual([1, 2]);
  });
});

it('the values of any file return exactly, and print as the same text but for the bits of a NaN', () =>
  forAnyFile(120, (bytes, options) => {
    const records = decode(bytes, options);
    const copy = encode(records, options);
    expect(decode(copy, options)).toStrictEqual(records);
    const textOf = (binary) => toText(binary, { ...options, values: true }).replace(/nan\(\w+\)/g, 'nan');
    expect(textOf(copy)).toBe(textOf(bytes));
  }));
