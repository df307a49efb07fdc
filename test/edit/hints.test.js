import { describe, expect, it } from 'vitest';
import { struct } from '../compare/helpers.js';
import { bytesOf, fromText, schemaOf, toText } from '../helpers/convert.js';
import { thrownBy } from '../helpers/tools.js';
import { refusal, set } from './helpers.js';

const COUNTED = ['int8_t n, v[3];', 's.v count=n'];
const STRINGS = ['char e[7];', 's.e strings'];

describe('set', () => {
  it.each([
    [['char t[4];', 's.t pad=0x20'], ['t=A'], '42 4f 4f 54', '41 20 20 20'],
    [['int16_t t;', 's.t scale=0.1'], ['t=21'], '00 00', 'd2 00'],
    [['int16_t t;', 's.t scale=0.1'], ['t=0.26'], '00 00', '03 00', /between two steps/],
    [['char t[4];', 's.t digits=8'], ['t=8'], '20 20 37 20', '20 31 30 20'],
    [COUNTED, ['n=3', 'v[2]=9'], '02 07 08 cc', '03 07 08 09'],
    [COUNTED, ['v=[1]', 'n=1'], '02 07 08 cc', '01 01 08 cc'],
    [COUNTED, ['n=1'], '02 07 08 cc', '01 07 08 cc'],
    [COUNTED, ['n=3'], '02 07 08 cc', '03 07 08 cc', /not in use/],
    [['uint8_t n; char t[3];', 's.t count=n'], ['n=1', 't=x'], '02 61 62 cc', '01 78 62 cc'],
    [STRINGS, ['e[0]=xy'], '61 00 62 00 00 00 cc', '78 79 00 62 00 00 cc'],
    [STRINGS, ['e[1]=b'], '61 00 00 00 00 cc cc', '61 00 62 00 00 cc cc'],
    [STRINGS, ['e[0]='], '61 00 62 00 00 cc cc', '62 00 00 00 00 cc cc'],
    [STRINGS, ['e=["z"]'], '61 00 62 00 00 cc cc', '7a 00 00 00 00 cc cc'],
    [STRINGS, ['e[1]=bc'], '61 00 62 00 00 cc cc', '61 00 62 63 00 00 cc', /grown over/],
    [['uint8_t n, v[];', 's.v until=zero'], ['v=x"05 06 00"'], '01 05 00', '01 05 06 00'],
    [['uint8_t n, v[];', 's size=n'], ['n=3', 'v[1]=6'], '02 05', '03 05 06'],
    [
      ['uint8_t n, v[];', 's.v count=n', 's align=4'],
      ['[0].n=0', '[0].v=[]'],
      '01 05 00 00 01 06 cc cc',
      '00 00 00 00 01 06 cc cc',
    ],
    [
      ['uint8_t a, sum;', 's erased=0xff', 's.sum checksum=sum(a..a)'],
      ['[1].a=3'],
      '01 01 ff ff 02 02 ff ff',
      '01 01 ff ff 03 03 ff ff',
    ],
  ])('%j takes %j', (declaration, assignments, before, after, warning) => {
    const warnings = [];
    expect(set(bytesOf(before), struct(...declaration), assignments, { warnings })).toEqual(bytesOf(after));
    expect(warnings).toEqual(warning ? [expect.stringMatching(warning)] : []);
  });

  it.each([
    [COUNTED, ['v[2]=1'], '02 07 08 cc', 'count-mismatch'],
    [COUNTED, ['v=[1]'], '02 07 08 cc', 'count-mismatch'],
    [COUNTED, ['n=4'], '02 07 08 cc', 'count-mismatch'],
    [STRINGS, ['e[2]=x'], '61 00 00 00 00 00 00', 'missing-member'],
    [STRINGS, ['e[1]=123456'], '61 00 00 00 00 00 00', 'string-length'],
    [['uint8_t n, v[];', 's.v until=zero'], ['v[0]=0'], '01 05 00', 'count-mismatch'],
    [['uint8_t n, v[];', 's size=n'], ['v[1]=6'], '02 05', 'count-mismatch'],
    [['uint8_t m, a;', 's.m expect=7'], ['[0].a=1'], '07 00 08 00', 'wrong-input'],
    [['uint8_t m, a;', 's.m expect=7'], ['m=8'], '07 00', 'value-range'],
  ])('%j refuses %j', (declaration, assignments, bytes, code) => {
    expect(refusal(bytesOf(bytes), struct(...declaration), assignments)).toBe(code);
  });

  it("takes the header's constants", () => {
    const schema = schemaOf('#define BAUD 96\nenum { A = 1, B = 4 }; struct s { int8_t b, f; };');
    expect(set(bytesOf('00 00'), schema, ['b=-BAUD', 'f=A | B'])).toEqual(bytesOf('a0 05'));
    const pack = (b) => fromText(`[s]\nb = ${b}\nf = 0`, schema, { kind: 'pack' });
    expect(set(pack(0), schema, ['b=BAUD'])).toEqual(pack(96));
    expect(fromText('[s]\nb = BAUD\nf = B\n', schema)).toEqual(bytesOf('60 04'));
  });

  describe('with a checksum across records', () => {
    const source = 'struct h { uint8_t len, sum; };';
    const schema = schemaOf(source, { type: '(h, bytes[h.len])[]', hints: ['h.sum checksum=sum(bytes..bytes)'] });
    const bytes = bytesOf('02 03 01 02  01 ee 05');

    it('recomputes the one that covers the edit', () => {
      const warnings = [];
      const edited = set(bytes, schema, ['[0].len=1', '[1].value=x"07"'], { warnings });
      expect([edited, warnings]).toEqual([bytesOf('01 07 07  01 ee 05'), [expect.stringMatching(/^wrong checksum/)]]);
    });

    it('says that it put a wrong one right', () => {
      const warnings = [];
      expect(set(bytes, schema, ['[3].value[0]=5'], { warnings })).toEqual(bytesOf('02 03 01 02  01 05 05'));
      expect(warnings).toEqual([expect.stringMatching(/^recomputed sum/)]);
    });

    it('gives the right length for a body that has another', () =>
      expect(thrownBy(() => set(bytes, schema, ['[1].value=x"07 08 09"'])).message).toMatch(/h\.len is 2.*3/));
  });

  it('lets a record of an image grow in its slot, and no further', () => {
    const [schema, options] = [struct('uint8_t n, v[];', 's size=4', 's.v count=n'), { base: 0x100 }];
    expect(set(bytesOf('01 05 00 00'), schema, ['n=2', 'v[1]=6'], options)).toEqual(bytesOf('02 05 06 00'));
    expect(refusal(bytesOf('01 05 00 00'), schema, ['n=4', 'v=x"01020304"'], options)).toBe('count-mismatch');
  });

  it('finds records by number and by key far into a file', () => {
    const schema = struct('uint32_t id, v;', 's.id key');
    const words = Uint32Array.from({ length: 400_000 }, (_, i) => (i % 2 === 0 ? i : 0));
    const edited = set(set(words.buffer, schema, ['[199999].v=1', '[32768].v=2', '[32767].v=3']), schema, [
      '@300000.v=4',
    ]);
    Object.assign(words, { 399_999: 1, 65_537: 2, 65_535: 3, 300_001: 4 });
    expect(edited.equals(Buffer.from(words.buffer))).toBe(true);
    expect(thrownBy(() => set(words.buffer, schema, ['[200000].v=1'])).message).toContain('has 200000 records');
  });
});

describe('text', () => {
  it.each([
    [COUNTED, 'n = 1;v = [1, 2]', 'count-mismatch'],
    [COUNTED, 'n = 2;v = [1]', 'missing-member'],
    [STRINGS, 'e[1] = "a"', 'missing-member'],
    [STRINGS, 'e[0] = ""', 'value-range'],
    [STRINGS, 'e[0] = "a";e[0] = "a"', 'repeated-member'],
    [STRINGS, 'e = "a"', 'value-type'],
    [STRINGS, '', 'missing-member'],
    [['uint8_t n, v[];', 's.v until=zero'], 'n = 0;v = x"01"', 'count-mismatch'],
  ])('%j refuses %s', (declaration, lines, code) => {
    expect(thrownBy(() => fromText(`[s]\n${lines.replaceAll(';', '\n')}`, struct(...declaration))).code).toBe(code);
  });

  it('takes strings in any order', () =>
    expect(fromText('[s]\ne[1] = "b"\ne[0] = "a"', struct(...STRINGS))).toEqual(bytesOf('61 00 62 00 00 00 00')));

  it('warns of a string that has grown over hidden bytes', () => {
    const [dump, warnings] = [toText(bytesOf('61 00 62 63'), struct('char t[4];')), []];
    expect(fromText(dump.replace('"a"', '"ax"'), undefined, { warnings })).toEqual(bytesOf('61 78 00 63'));
    expect(warnings).toEqual([expect.stringContaining('s.t has grown over')]);
  });
});
