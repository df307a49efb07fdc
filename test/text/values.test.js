import { describe, expect, it } from 'vitest';
import { seededRandom } from '../helpers/arbitrary.js';
import { bytesOf, fromText, schemaOf, toText, valuesOf } from '../helpers/convert.js';

const PRELUDE = 'enum color { RED, GREEN, BLUE, AZURE = 2 }; enum mode { R = 1, W = 2, RW = 3, X = 8 };';
const schemaWith = (members, hint) =>
  schemaOf(`${PRELUDE} struct s { ${members} };`, { type: 's', hints: hint ? [hint] : [] });

describe('the canonical text', () => {
  it.each([
    ['int64_t v;', '', '0000000000000080', 'v = -9223372036854775808'],
    ['uint64_t v;', '', 'ffffffffffffffff', 'v = 18446744073709551615'],
    ['int32_t v;', '', '00000080', 'v = -2147483648'],
    ['unsigned __int128 v;', '', 'ff'.repeat(16), `v = ${2n ** 128n - 1n}`],
    ['enum color v[3];', '', '00000000 02000000 09000000', 'v = [RED, BLUE, 9]'],
    ['bool v[3];', '', '000107', 'v = [false, true, 7]'],
    ['char a, b, c;', '', '41 27 b0', "a = 'A'\nb = '\\''\nc = '\\xb0'"],
    ['char v[8];', '', '22 5c 0a 1b c3a9 00 00', 'v = "\\"\\\\\\n\\x1bé"'],
    ['char v[6];', '', 'e280ae c29b 41', 'v = "\\u202e\\u009bA"'],
    ['char v[5];', '', 'eda080 c080', 'v = "\\xed\\xa0\\x80\\xc0\\x80"'],
    ['char16_t v[4];', '', '3dd800de 00d8 0000', 'v = "😀\\x{d800}"'],
    ['wchar_t v[2];', '', 'ac200000 00001100', 'v = "€\\x{110000}"'],
    ['uint8_t v[2]; int8_t w[2];', '', '02ff 02ff', 'v = x"02 ff"\nw = [2, -1]'],
    ['int8_t v[10];', '', '00010203040506070809', 'v[0..7] = [0, 1, 2, 3, 4, 5, 6, 7]\nv[8..9] = [8, 9]'],
    ['int8_t v[2][2];', '', '01020304', 'v[0] = [1, 2]\nv[1] = [3, 4]'],
    ['float v[3];', '', '0000c07f 0100a07f 000080ff', 'v = [nan, nan(0x7fa00001), -inf]'],
    ['long double v;', '', '0100000000000000ff3f 000000000000', 'v = bits(0x3fff0000000000000001)'],
    ['void *v, (*f)(void);', '', '00'.repeat(8) + 'c112000800000000', 'v = null\nf = 0x00000000080012c1'],
    ['union { uint16_t w; struct { uint8_t a, b; } p; } u;', '', '0102', 'u.p.a = 1\nu.p.b = 2'],
    ['int __proto__, constructor;', '', '01000000 02000000', '__proto__ = 1\nconstructor = 2'],
    ['uint16_t v; int16_t w;', 's.v hex', 'ff00 0100', 'v = 0x00ff\nw = 1'],
    ['int16_t v;', 's.v hex', 'feff', 'v = -0x0002'],
    ['uint8_t v[4];', 's.v flags=mode', '00 03 09 4b', 'v = [0, RW, R | X, R | W | X | 0x40]'],
    ['uint8_t v[3];', 's.v string', '686900', 'v = "hi"'],
    ['char v[2];', 's.v bytes', '6800', 'v = x"68 00"'],
    ['uint16_t v;', 's.v endian=big', '0102', 'v = 258'],
    ['int32_t v;', 's.v time', 'ffffffff', 'v = -1  # 1969-12-31T23:59:59Z'],
    ['uint8_t n; char v[];', 's.v count=n*2', '02 61006200', 'n = 2\nv = "a\\x00b\\x00"'],
    ['uint8_t n; struct { char c; } v[];', 's.v count=n', '00', 'n = 0\nv = []'],
    ['uint8_t k; union { int8_t a; uint8_t b[2]; } u;', 's.u select=k:1=a', '01ff00', 'k = 1\nu.a = -1'],
    ['union { int8_t a; uint8_t b[2]; } u; uint8_t k;', 's.u select=k:1=a', 'ff0001', 'u.a = -1\nk = 1'],
  ])('of %s %s', (members, hint, hex, lines) => {
    const schema = schemaWith(members, hint);
    const twice = bytesOf(hex + hex);
    for (const isPlain of [false, true]) {
      const text = valuesOf(twice, schema, { isPlain, kind: 'raw' });
      expect(text).toBe(`[s]\n${lines}\n\n`.repeat(2));
      expect(fromText(text, schema, { isPlain })).toEqual(twice);
    }
  });

  it('gives the date of any time as the platform does', () => {
    const random = seededRandom(3);
    const times = [-62135596800, 253402300799, 951782400, ...Array.from({ length: 5000 }, () => random(315e9) - 62e9)];
    const text = valuesOf(Buffer.from(BigInt64Array.from(times, BigInt).buffer), schemaWith('int64_t v;', 's.v time'));
    expect(text.match(/(?<=# ).*/g)).toEqual(
      times.map((time) => new Date(time * 1000).toISOString().replace('.000', '')),
    );
  });

  it.each([
    ['uint32_t id;', '12040000', '[s @1042]'],
    ['char id[8];', '6120622f c3a9 0000', '[s @a_b_é]'],
    ['char id[2];', '0000', '[s]'],
    ['uint8_t id[2];', '02ff', '[s @02ff]'],
  ])('names a record by its key %s', (members, hex, header) => {
    const text = toText(bytesOf(hex), schemaWith(members, 's.id key'));
    expect(text).toContain(`\n${header}\n`);
    expect(fromText(text)).toEqual(bytesOf(hex));
  });
});

describe('hand-written text', () => {
  it.each([
    ['int8_t v[5];', "v = [ 0X7f,-0b11, 0o17, 'A', +5u, ]", '7ffd0f4105'],
    ['bool v; void *p;', 'p = NULL\nv=TRUE', `01${'00'.repeat(15)}`],
    ['float v[4];', 'v = [1, .5f, 0x1.8p1, -INF]', '0000803f 0000003f 00004040 000080ff'],
    ['int8_t v[2][2];', 'v = [[1, 2], [3, 4]]', '01020304'],
    ['int8_t v[3];', 'v[2] = 3\nv[0..1] = [1, 2]', '010203'],
    ['uint8_t v[4];', 'v = "hi"', '68690000'],
    ['char v[2];', 'v = X"6A:6b"', '6a6b'],
    ['char v[3];', 'v = "a#b" # full, with no NUL', '612362'],
    ['union { uint16_t w; uint8_t b[2]; uint8_t l; } u;', 'u.l = 1\nu.w = 0x201', '0102'],
    ['union { uint32_t w; uint8_t l; } u;', 'u.l = 1', '01000000'],
    ['int8_t v;', '\t v\t=  1  \r\n\r\n# done', '01'],
  ])('for %s: %j', (members, lines, hex) => {
    expect(fromText(`# note\n [ struct s ] \n${lines}`, schemaWith(members))).toEqual(bytesOf(hex));
  });

  it('warns once of digits that a float cannot keep', () => {
    const warnings = [];
    fromText('[s]\nv = 3.14159265358979\n[s]\nv = 16777217\n[s]\nv = 0.100000001\n', schemaWith('float v;'), {
      warnings,
    });
    expect(warnings).toEqual(['s.v was given more digits than its type keeps, and was rounded']);
  });
});

describe('hidden bytes', () => {
  const schema = schemaWith('char name[6]; uint8_t on : 1; uint32_t n;');
  const bytes = bytesOf('68 69 00 aa bb cc 81 dd 01000000');

  it('are on ~ lines', () => expect(toText(bytes, schema)).toContain('n = 1\n~3 = x"aa bb cc 80 dd"\n\n'));

  it('give way to a value that has grown', () => {
    const text = toText(Buffer.concat([bytes, bytes]), schema).replaceAll('"hi"', '"hey"');
    const warnings = [];
    expect(fromText(text, undefined, { warnings })).toEqual(bytesOf('68 65 79 00 bb cc 81 dd 01000000'.repeat(2)));
    expect(warnings).toEqual([expect.stringContaining('s.name has grown over')]);
  });

  it('keep what --offset skips and what --tail accepts', () => {
    const file = Buffer.concat([Buffer.alloc(40, 0xff), bytes, bytesOf('0000')]);
    const text = toText(file, schema, { offset: 40, tail: true });
    expect(text).toContain('~head = x"ff" * 32\n~head = x"ff ff ff ff ff ff ff ff"\n\n[s]');
    expect(text).toContain('~tail = x"00 00"\n');
    expect(fromText(text)).toEqual(file);
  });

  it('keep what follows a counted sequence', () => {
    const counted = schemaOf('struct hdr { uint8_t n; }; struct entry { int8_t v; };', { type: 'hdr, entry[hdr.n]' });
    const text = toText(bytesOf('02 0a 0b 0c'), counted);
    expect(text).toContain('[hdr]\nn = 2\n\n[entry]\nv = 10\n\n[entry]\nv = 11\n\n~tail = x"0c"\n');
    expect(fromText(text)).toEqual(bytesOf('02 0a 0b 0c'));
  });
});

describe('a record too large to hold as text', () => {
  it.each([
    'float v[300000];',
    'struct { int16_t a; char b[3]; union { int8_t x; } u; } v[60000];',
    'uint8_t v[900][1000];',
  ])('of %s is read mostly by the compiled route', (members) => {
    const schema = schemaWith(members);
    const bytes = Buffer.alloc(schema.schema.records[0].size, 'ab\0');
    const text = valuesOf(bytes, schema);
    let slow = 0;
    const copy = fromText(text, schema, { onSlowLine: () => slow++ });
    expect(valuesOf(copy, schema) === text).toBe(true);
    expect(slow).toBeLessThan(300);
  });
});
