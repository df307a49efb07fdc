import { describe, expect, it } from 'vitest';
import { bytesOf, fromText, hexOf, schemaOf, toText, valuesOf } from '../helpers/convert.js';
import { thrownBy } from '../helpers/tools.js';

const PRELUDE = `enum mode { OFF, ON, AUTO = 7 };
#define F_READ 1
#define F_WRITE 2
#define LEVEL_LOW (-1)
#define LEVEL_HIGH 0x80
#define DEFAULT_TEMP 215
`;

const schemaWith = (member, hint) =>
  schemaOf(`${PRELUDE}struct s { ${member}; };`, { hints: hint ? [`s.v ${hint}`] : [] });
const ascii = (text) => hexOf(Buffer.from(text, 'latin1'));

describe('a value is shown, and read back, by both routes', () => {
  it.each([
    ['uint8_t v', 'enum=mode', '07', 'v = AUTO'],
    ['uint8_t v', 'enum=mode', '09', 'v = 9'],
    ['uint8_t v', 'enum=LEVEL_*', 'ff', 'v = LEVEL_LOW'],
    ['int8_t v', 'enum=LEVEL_*', '80', 'v = LEVEL_HIGH'],
    ['uint8_t v[2]', 'enum=mode', '0001', 'v = [OFF, ON]'],
    ['uint8_t v', 'flags=F_*', '43', 'v = F_READ | F_WRITE | 0x40'],
    ['int16_t v', 'scale=0.1', '29ff', 'v = -21.5'],
    ['int16_t v', 'scale=0.1', 'ffff', 'v = -0.1'],
    ['int16_t v', 'scale=0.01', 'c800', 'v = 2.0'],
    ['int16_t v', 'scale=1/256', '0100', 'v = 0.00390625'],
    ['int32_t v', 'scale=1/65536', '01000100', 'v = 1.0000152587890625'],
    ['uint8_t v', 'scale=1/3', '01', 'v = 0.3'],
    ['uint8_t v', 'scale=1/3', '03', 'v = 1.0'],
    ['uint16_t v', 'scale=3.3/4095', 'e803', 'v = 0.806'],
    ['uint8_t v', 'bias=-40', '00', 'v = -40.0'],
    ['uint8_t v', 'scale=0.5 bias=-40 unit=°C', '51', 'v = 0.5  # °C'],
    ['uint8_t v', 'scale=-2', '03', 'v = -6.0'],
    ['uint64_t v', 'scale=1e-9', 'ffffffffffffffff', 'v = 18446744073.709551615'],
    ['float v', 'unit=m/s', '0000c03f', 'v = 1.5  # m/s'],
    ['uint8_t v[2]', 'unit=%', '0564', 'v = [5, 100]  # %'],
    ['uint8_t v', 'bcd', '59', 'v = 59'],
    ['int8_t v', 'bcd', '99', 'v = 99'],
    ['uint8_t v', 'bcd', '1f', 'v = 0x1f'],
    ['uint16_t v', 'bcd', '2420', 'v = 2024'],
    ['uint32_t v[2]', 'time', '00000000 00f15365', 'v = [0, 1700000000]  # 1970-01-01T00:00:00Z, 2023-11-14T22:13:20Z'],
    ['char v[12]', 'digits=8', ascii('00000002260\0'), 'v = 1200'],
    ['char v[8]', 'digits=16', ascii('000004B0'), 'v = 1200'],
    ['char v[8]', 'digits=16', ascii('000004b0'), 'v = 1200 like "0000000a"'],
    ['char v[6]', 'digits=10', ascii('1200  '), 'v = 1200 like "0000  "'],
    ['char v[6]', 'digits=10', ascii(' 1200\0'), 'v = 1200 like " 0000\\x00"'],
    ['char v[4]', 'digits=10', ascii('1,2\0'), 'v = "1,2"'],
    ['char v[4]', 'digits=8', '00000000', 'v = ""'],
    ['char v[6]', 'pad=0x20', ascii('A B   '), 'v = "A B"'],
    ['char v[6]', "pad=' '", ascii('A\0  x '), 'v = "A\\x00  x"'],
    ['uint8_t v[3]', 'pad=0xff', '41ffff', 'v = "A"'],
    ['char v[8]', 'strings', ascii('ab\0c\0\0\0\0'), 'v[0] = "ab"\nv[1] = "c"'],
    ['char v[4]', 'strings', ascii('a\0bc'), 'v[0] = "a"\nv[1] = "bc"'],
    ['char v[2]', 'strings', '0000', 'v = []'],
    ['uint8_t n; char v[3]', 'count=n', '02410000', 'n = 2\nv = "A\\x00"'],
    ['uint8_t v[3], n', 'count=n', '07000001', 'v = x"07"\nn = 1'],
    ['uint8_t n; struct { uint8_t x; } v[2]', 'count=n', '000000', 'n = 0\nv = []'],
    ['uint8_t n; int16_t v[]', 'until=zero', '0100 0500 0000', 'n = 1\nv = [5, 0]'],
    ['uint8_t n; struct { uint8_t id, x; } v[]', 'until=id==0xff', '01 ff02', 'n = 1\nv[0].id = 255\nv[0].x = 2'],
  ])('%s with %s: %s', (member, hint, hex, lines) => {
    const [schema, bytes] = [schemaWith(member, hint), bytesOf(hex.repeat(2))];
    for (const isPlain of [false, true]) {
      expect(valuesOf(bytes, schema, { isPlain, kind: 'raw' })).toBe(`[s]\n${lines}\n\n`.repeat(2));
      expect(fromText(toText(bytes, schema, { kind: 'raw' }), undefined, { isPlain })).toEqual(bytes);
    }
  });
});

describe('a value that a person wrote', () => {
  const read = (member, hint, value, warnings) =>
    hexOf(fromText(`[s]\nv = ${value}\n`, schemaWith(member, hint), { warnings }));

  it.each([
    ['int16_t v', 'scale=0.1', '2.15e1', 'd700'],
    ['int16_t v', 'scale=0.1', '0xd7', 'd700'],
    ['int16_t v', 'scale=0.1', 'DEFAULT_TEMP', 'd700'],
    ['uint8_t v', 'scale=1/3', '0.667', '02'],
    ['uint8_t v', '', 'F_READ | F_WRITE', '03'],
    ['char v[6]', 'digits=10', '12000 like "0000  "', ascii('12000 ')],
    ['uint8_t v[6]', '', '02:00:5e:10:00:01', '02005e100001'],
    ['uint8_t v[4]', '', '192.168.1.10', 'c0a8010a'],
  ])('%s with %s takes %s', (member, hint, value, hex) => expect(read(member, hint, value)).toBe(hex));

  it.each([
    ['21.54', 'd700'],
    ['21.55', 'd800'],
    ['25', 'fa00'],
  ])('%s under a scale of 0.1 earns a warning', (value, hex) => {
    const warnings = [];
    expect(read('int16_t v', 'scale=0.1', value, warnings)).toBe(hex);
    expect(warnings).toHaveLength(1);
  });

  it.each([
    ['int8_t v', 'scale=0.5', '64.0', 'value-range', '-64.0..63.5'],
    ['int8_t v', 'scale=0.5', '1e999999999', 'value-range', 'does not fit'],
    ['uint8_t v', 'bcd', '100', 'value-range', '0..99'],
    ['uint8_t v', 'bcd', '-1', 'value-range', '0..99'],
    ['char v[3]', 'digits=8', '64', 'value-range', 'base 8'],
    ['char v[3]', 'digits=10', '1 like "x"', 'value-type', 'form'],
    ['uint8_t v', '', '1 like "0"', 'value-type', 'integer'],
    ['uint8_t v[6]', '', '192.168.1.10', 'count-mismatch', '4 bytes'],
    ['uint8_t v[4]', '', '192.168.1.256', 'syntax', '0 to 255'],
  ])('%s with %s refuses %s', (member, hint, value, code, words) => {
    const error = thrownBy(() => read(member, hint, value, []));
    expect(error).toMatchObject({ code, place: { line: 2 } });
    expect(error.message).toContain(words);
  });
});

describe('a hint that does not suit', () => {
  it.each([
    ['float v', 'scale=0.1', 'integers'],
    ['int v', 'scale=0', 'no way back'],
    ['int v', 'scale=1/0', 'no way back'],
    ['int v', 'scale=0,1', 'cannot read the hint'],
    ['int v', 'enum=NONE_*', 'NONE_'],
    ['int v', 'enum=s', 'needs an enum'],
    ['int v', 'digits=8', 'characters'],
    ['char v[4]', 'digits=2', 'cannot read the hint'],
    ['char v[4]', 'pad=256', '0 to 255'],
    ['int n; char v[]', 'strings', 'fixed length'],
    ['int v', 'show=x', 'a union'],
    ['int v', 'mask=3', 'a pointer'],
    ['int v[4], w', 'until=zero', 'flexible'],
    ['uint8_t v', 'expect=256', 'does not fit'],
    ['char v[2]', 'expect="RIFF"', 'holds 2'],
    ['int v', 'expect="RIFF"', 'string'],
    ['int v', 'align=4', 'on a type'],
    ['int n, v[4]', 'count=n=1', '=='],
    ['char n[2]; int v[4]', 'count=n', 'not an integer'],
    ['int v', 'checksum=--sum8(..)', '--sum8'],
  ])('%s with %s is refused', (member, hint, words) => {
    const error = thrownBy(() => toText(Buffer.alloc(0), schemaWith(member, hint)));
    expect(error.code).toBe('bad-hint');
    expect(`${error.message} ${error.help}`).toContain(words);
  });
});

describe('a hint in a comment', () => {
  const source = 'struct s { int16_t temp; /* structdump: scale=0.1 unit=degC */ };';
  const shown = (...hints) => valuesOf(bytesOf('d700'), schemaOf(source, { hints }));

  it('holds', () => expect(shown()).toContain('temp = 21.5  # degC\n'));
  it('loses to a flag', () => expect(shown('s.temp hex')).toContain('temp = 0x00d7  # degC\n'));
  it('is cancelled by plain', () => expect(shown('s.temp plain')).toContain('temp = 215\n'));
});

describe('a union over its bytes', () => {
  const source = 'struct s { union { struct { uint8_t a, b; } f; uint8_t raw[4]; } u; };';

  it('earns one warning, whose hint works', () => {
    const warnings = [];
    expect(valuesOf(bytesOf('01020304'.repeat(2)), schemaOf(source), { warnings })).toContain('u.raw = ');
    expect(warnings).toEqual(['a union is shown as bytes, though another member has names: s.u']);
    const text = toText(bytesOf('01020304'), schemaOf(source, { hints: ['s.u show=f'] }));
    expect(text).toContain('u.f.a = 1\nu.f.b = 2\n~2 = x"03 04"\n');
  });

  it('warns of the bytes that a pack leaves out', () => {
    const warnings = [];
    const text = toText(bytesOf('01020304'), schemaOf(source, { hints: ['s.u show=f'] }));
    expect(valuesOf(fromText(text, undefined, { kind: 'pack', warnings }))).toContain('u.f.b = 2');
    expect(warnings).toHaveLength(1);
  });
});

describe('reading warns', () => {
  it.each([
    ['uint32_t v', 'expect=0xcafe', 'feca0000 efbe0000', 'v is 48879 (0xbeef), but expect= says 51966 (0xcafe)'],
    ['char v[4]', 'expect="RIFF"', ascii('RIFFRIFX'), 'v is "RIFX", but expect= says "RIFF"'],
    ['uint8_t n, v[2]', 'count=n', 'ff0102', 'n is 255, but v has room for 2'],
  ])('of %s with %s', (member, hint, hex, words) => {
    const warnings = [];
    const text = toText(bytesOf(hex), schemaWith(member, hint), { warnings });
    expect(warnings).toEqual([expect.stringContaining(words)]);
    expect(fromText(text, undefined, { warnings })).toEqual(bytesOf(hex));
  });
});

describe('the format version', () => {
  it.each([
    ['count=(n-1)<<1', 1],
    ['count=n>1?2:0', 2],
    ['count=-n', 2],
    ['until=zero', 2],
  ])('under %s is %d', (hint, version) => {
    const text = toText(Buffer.alloc(0), schemaWith('uint8_t n, v[]', hint));
    expect(text).toMatch(new RegExp(`^%structdump ${version}\n`));
    expect(fromText(text, undefined, { kind: 'pack' }).readUInt32LE(8)).toBe(version);
  });
});
