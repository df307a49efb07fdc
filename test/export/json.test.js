import { describe, expect, it } from 'vitest';
import { createToText, fromText, toText } from '../../src/index.js';
import { bytesOf } from '../helpers/convert.js';
import { BASE, layOut, TARGET } from '../helpers/graphs.js';
import { lacks, runTool } from '../helpers/tools.js';
import { load, parseLines } from './helpers.js';

const json = (bytes, schema, options) => toText(bytes, { schema, format: 'json', ...options });
const ENUMS = 'enum color { RED, BLUE = 2 }; enum access { READ = 1, WRITE = 2 };';

describe('the form of a member', () => {
  it.each([
    ['int8_t x', 'ff', '-1'],
    ['uint32_t x', 'ffffffff', '4294967295'],
    ['int32_t x', '00000080', '-2147483648'],
    ['uint64_t x', 'ffffffffffffffff', '"18446744073709551615"'],
    ['int64_t x', '0000000000000080', '"-9223372036854775808"'],
    ['int64_t x', '0100000000000000', '"1"'],
    ['uint64_t x : 53', 'ffffffffffffffff', '9007199254740991'],
    ['int64_t x : 53', '0000000000001000', '-4503599627370496'],
    ['uint64_t x : 54', 'ffffffffffffffff', '"18014398509481983"'],
    ['int : 3, x : 5', 'f0000000', '-2'],
    ['unsigned __int128 x', 'ff'.repeat(16), '"340282366920938463463374607431768211455"'],
    ['uint16_t x', '1234', '4660', 'endian=big hex'],
    ['uint32_t x', '80510100', '86400', 'time'],
    ['float x', 'cdcccc3d', '0.1'],
    ['float x', '00000080', '-0.0'],
    ['float x', '01000000', '1e-45'],
    ['float x', '0100a07f', '"NaN"'],
    ['double x', '000000000000f0ff', '"-Infinity"'],
    ['double x', '000000000000f07f', '"Infinity"'],
    ['long double x', '00000000000000c0ff3f000000000000', '"1.5"'],
    ['bool x', '01', 'true'],
    ['bool x', '02', '2'],
    ['enum color x', '02000000', '"BLUE"'],
    ['enum color x', '07000000', '"7"'],
    ['uint8_t x', '43', '["READ","WRITE","0x40"]', 'flags=access'],
    ['uint8_t x', '00', '[]', 'flags=access'],
    ['char x', '22', '"\\""'],
    ['char x', '00', '""'],
    ['char x', 'b0', '"\ufffdb0"'],
    ['char x[6]', 'c3a90a5c0041', '"é\\n\\\\"'],
    ['char x[4]', '3235b043', '"25\ufffdb0C"'],
    ['char x[5]', 'efbfbd6230', '"\ufffd\ufffdb0"'],
    ['char x[7]', '1b7fc29be280ae', '"\\u001b\\u007f\\u009b\\u202e"'],
    ['char16_t x[3]', '3dd800de00d8', '"😀\ufffdd800"'],
    ['uint8_t x[3]', '02005e', '"02005e"'],
    ['int8_t x[2][2]', '01020304', '[[1,2],[3,4]]'],
    ['struct { char y; } x[2]', '6162', '[{"y":"a"},{"y":"b"}]'],
    ['union { char a; int16_t b; } x', '0100', '{"b":1}'],
    ['void *x', '0000000000000000', 'null'],
    ['char *x', 'c112000800000000', '"0x00000000080012c1"'],
  ])('%s of %s is %s', (member, hex, expected, hint) => {
    const schema = load(`${ENUMS} struct s { ${member}; };`, { hints: hint ? [`s.x ${hint}`] : [] });
    expect(json(bytesOf(hex), schema, { kind: 'raw' })).toBe(`{"x":${expected}}\n`);
  });

  it('is a key like any other for __proto__', () => {
    const text = json(bytesOf('07'), load('struct s { struct { int8_t constructor; } __proto__; };'));
    expect(text).toBe('{"__proto__":{"constructor":7}}\n');
  });
});

describe('a file', () => {
  it('shows the selected member of a union, and adds no level for an anonymous one', () => {
    const source = 'struct s { uint8_t k; union { int8_t a; struct { char b; }; } u; union { int8_t c; }; };';
    const schema = load(source, { hints: ['s.u select=k:0=a,1=b'] });
    expect(json(bytesOf('004101 014102'), schema)).toBe('{"k":0,"u":{"a":65},"c":1}\n{"k":1,"u":{"b":"A"},"c":2}\n');
  });

  it('names the type of each record where there are several, and has flexible arrays', () => {
    const source = 'struct hdr { uint8_t n; }; struct entry { uint8_t n; int8_t v[]; };';
    const schema = load(source, { type: 'hdr, entry[hdr.n]', hints: ['entry.v count=n'] });
    expect(parseLines(json(bytesOf('02 00 02ff01'), schema))).toEqual([
      { '@type': 'hdr', n: 2 },
      { '@type': 'entry', n: 0, v: [] },
      { '@type': 'entry', n: 2, v: [-1, 1] },
    ]);
  });

  it('has a line for each struct of a graph, with strings and numbers in place even when shared', () => {
    const source = 'struct n { int id; struct n *next; char *a, *b, *far; int *p, **pp; int *v; int count; };';
    const schema = load(source, { target: TARGET, hints: ['n.id key', 'n.v count=count'] });
    const [text, number, inner, array] = [{ text: '@hello' }, [7], [0], [4, 5]];
    const [first, second] = [[1], [2]];
    first.push(
      { to: second },
      { to: text },
      { to: text, plus: 3 },
      0x800,
      { to: number },
      { to: inner },
      { to: array },
      2,
    );
    second.push({ to: first }, 0, 0, 0, { to: number }, 0, { to: array, plus: 4 }, 1);
    const image = layOut([first, second, text, number, inner, array]);
    const node = { '@type': 'n', '@graph': 0 };
    const far = { '@address': '0x00000800' };
    expect(parseLines(json(image, schema, { base: BASE, onWarning() {} }))).toEqual([
      { ...node, '@id': '@1', id: 1, next: '@2', a: '@hello', b: 'llo', far, p: 7, pp: [null], v: [4, 5], count: 2 },
      { ...node, '@id': '@2', id: 2, next: '@1', a: null, b: null, far: null, p: 7, pp: null, v: [5], count: 1 },
    ]);
  });

  it('numbers the graphs of packs that are joined', () => {
    const pack = fromText('[n]\nnext = null\n'.repeat(2), {
      schema: load('struct n { struct n *next; };'),
      kind: 'pack',
    });
    expect(parseLines(json(Buffer.concat([pack, pack]))).map((line) => line['@graph'])).toEqual([0, 1, 2, 3]);
  });

  it('passes on each record as it arrives, and values that outgrow the buffer', () => {
    const schema = load('struct s { uint8_t b[200000]; char t[300000]; int8_t l[200000]; };');
    const pieces = [];
    const converter = createToText((piece) => pieces.push(piece), { schema, format: 'json' });
    converter.write(Buffer.alloc(700_000, 0x22));
    expect(JSON.parse(Buffer.concat(pieces))).toEqual({
      b: '22'.repeat(200_000),
      t: '"'.repeat(300_000),
      l: Array(200_000).fill(34),
    });
  });

  it.skipIf(lacks('jq'))('passes through jq unchanged', () => {
    const schema = load('struct __attribute__((packed)) s { uint64_t big; double d; float nan; char t[4]; };');
    const text = json(bytesOf('0100000000002000 9a9999999999b93f 0000c07f 41b01b0a'), schema);
    expect(JSON.parse(runTool('jq', ['-c', '.'], { input: text }))).toEqual({
      big: '9007199254740993',
      d: 0.1,
      nan: 'NaN',
      t: 'A\ufffdb0\x1b\n',
    });
  });
});
