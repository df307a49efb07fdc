import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { objectTypesOf } from '../../src/schema/object-types.js';
import { packOf, struct } from '../compare/helpers.js';
import { anySchema, lifelikeBytes, load, runs, seededRandom } from '../helpers/arbitrary.js';
import { bytesOf, fromText, schemaOf, toText, valuesOf } from '../helpers/convert.js';
import { BASE, layOut, TARGET } from '../helpers/graphs.js';
import { thrownBy } from '../helpers/tools.js';
import { refusal, set, setFrom } from './helpers.js';

const lines = (text) => `${text.replaceAll(';', '\n')}\n`;

describe('set on a text', () => {
  const UNION = ['uint8_t k; union { uint8_t a; struct { uint8_t x, y; } p; } u;', 's.u select=k:0=a,1=p'];
  it.each([
    [['int a, b;'], '# top;[s];  b=0x10 # why;a = 1', ['b=0x20'], '# top;[s];  b=0x20 # why;a = 1'],
    [['char t[4];'], '[s];t = "#"  # "x"', ['t=a b'], '[s];t = "a b"  # "x"'],
    [['int a, b, c;'], '[s];a = 1;c = 3;# end', ['b=0'], '[s];a = 1;b = 0;c = 3;# end'],
    [['int v[3];'], '[s];v[0] = 0x1 # one;v[1..2] = [2, 3]', ['v[2]=4'], '[s];v[0] = 0x1 # one;v[1..2] = [2, 4]'],
    [['int v[3];'], '[s];v[0] = 1', ['v[2]=4'], '[s];v[0] = 1;v[2] = 4'],
    [['int g[2][1];'], '[s];g = [[1], [2]] # g', ['g[1][0]=4'], '[s];g[0] = [1] # g;g[1] = [4]'],
    [['int n, v[];', 's.v count=n'], '[s];n = 1;v = [1]', ['n=2', 'v[1]=2'], '[s];n = 2;v = [1, 2]'],
    [UNION, '[s];k = 0;u.a = 1 # old', ['k=1', 'u.p.x=2', 'u.p.y=3'], '[s];k = 1;u.p.x = 2;u.p.y = 3;# old'],
    [['union { uint16_t w; uint8_t b; };'], '[s];b = 1', ['b=2'], '[s];b = 2'],
    [['uint8_t a, sum;', 's.sum checksum=sum(a..a)'], '[s];a = 1;sum = 1', ['a=2'], '[s];a = 2;sum = 2'],
    [['uint8_t a, sum;', 's.sum checksum=sum(a..a)'], '[s];a = 1', ['a=2'], '[s];a = 2'],
    [['int id;', 's.id key'], '[s @1];id = 1;[s @2];id = 2', ['@2.id=3'], '[s @1];id = 1;[s @3];id = 3'],
    [['int t;', 's.t time'], '[s];t = 0  # 1970-01-01T00:00:00Z', ['t=60'], '[s];t = 60  # 1970-01-01T00:01:00Z'],
    [
      ['char e[8];', 's.e strings'],
      '[s];e[0] = "a" # a;e[1] = "b" # b',
      ['e[1]=c'],
      '[s];e[0] = "a" # a;e[1] = "c" # b',
    ],
  ])('%j: %s takes %j', (declaration, before, assignments, after) => {
    expect(`${set(lines(before), struct(...declaration), assignments)}`).toBe(lines(after));
  });

  it('keeps the encoding and the line ends', () => {
    const saved = (text) => Buffer.from(`\ufeff${text.replaceAll(';', '\r\n')}`, 'utf16le');
    expect(set(saved('[s];# é;a = 1'), struct('int a, b;'), ['a=2', 'b=3'])).toEqual(saved('[s];# é;a = 2;b = 3'));
  });

  it('follows the IDs that the text has', () => {
    const schema = schemaOf('struct n { int v; char *t; struct n *next; };');
    const text = (v, t, last) =>
      lines(`[n @top];v = 1;t = null;next = @mine;[n @mine] # b;v = ${v};t = ${t};next = ${last}`);
    const edited = set(text(2, '"a"', 'null'), schema, ['@mine.v=3', 'next.t=longer', 'next.next=@top']);
    expect(`${edited}`).toBe(text(3, '"longer"', '@top'));
    expect(refusal(text(2, 'null', 'null'), schema, ['next=null'])).toBe('unreached-section');
  });

  it('on the dump of an image, gives the dump of the edited image', () => {
    const schema = schemaOf('struct s { char *name; int v; };', { target: TARGET });
    const name = { text: 'first' };
    const image = layOut([[{ to: name }, 1], name], seededRandom(1));
    const options = { base: BASE, warnings: [] };
    const edited = set(toText(image, schema, options), undefined, ['v=2', 'name=other'], { warnings: [] });
    expect(fromText(edited, undefined, options)).toEqual(set(image, schema, ['v=2', 'name=other'], options));
  });
});

it('any values go into a binary from a text, and into its dump as into the binary', () => {
  const property = fc.property(anySchema, fc.nat(), (spec, seed) => {
    const [schema, random, options] = [load(spec), seededRandom(seed), { warnings: [] }];
    const { size, flexible } = objectTypesOf(schema.schema).all[0].plan;
    fc.pre(size < 1500);
    const [before, other] = [random(40), random(40)].map((length) => {
      const bytes = lifelikeBytes(size + length * (flexible?.field.stride ?? 0), random);
      return flexible ? bytes.fill(length, 0, 1) : bytes;
    });
    const [text, wanted] = [toText(other, schema, options), valuesOf(other, schema, options)];
    expect(valuesOf(setFrom(before, schema, text, options), schema, options)).toBe(wanted);
    const edited = setFrom(Buffer.from(valuesOf(before, schema, options)), schema, text, options);
    expect(valuesOf(fromText(edited, schema, options), schema, options)).toBe(wanted);
  });
  fc.assert(property, runs(30));
});

describe('set --from', () => {
  const schema = schemaOf('struct h { uint8_t n, v; }; struct e { uint8_t id, x, sum; };', {
    type: 'h, e[h.n]',
    hints: ['e.id key', 'e.sum checksum=sum(id..x)'],
  });
  const bytes = bytesOf('02 00  07 00 07  08 00 08');

  it.each([
    ['v = 1', '02 01  07 00 07  08 00 08'],
    ['[e @8];x = 1;sum = 8', '02 00  07 00 07  08 01 09'],
    ['[e];[h];v = 1;[e];x = 2', '02 01  07 00 07  08 02 0a'],
  ])('%s', (text, after) => expect(setFrom(bytes, schema, lines(text))).toEqual(bytesOf(after)));

  it.each([
    ['[e];x = 1', 'ambiguous-record', 2],
    ['[e @9];x = 1', 'undefined-id', 2],
    ['[f];x = 1', 'wrong-section', 2],
    ['[h];;w = 1', 'unknown-member', 3],
    ['# nothing', 'cut-short', undefined],
    ['%structdump 1;[h];v = 1', 'cut-short', undefined],
  ])('refuses %s', (text, code, line) => {
    const error = thrownBy(() => setFrom(bytes, schema, lines(text)));
    expect([error.code, error.place?.line]).toEqual([code, line]);
  });

  it('replaces a list of strings by that of a dump, and changes only those that other text gives', () => {
    const [own, two] = [struct('char e[5];', 's.e strings'), bytesOf('61 00 62 00 00')];
    expect(setFrom(two, own, toText(bytesOf('63 00 00 00 00'), own))).toEqual(bytesOf('63 00 00 00 00'));
    expect(setFrom(two, own, 'e[0] = "c"')).toEqual(bytesOf('63 00 62 00 00'));
  });

  it('takes an edited dump of a graph', () => {
    const linked = schemaOf('struct n { int v; char *t; struct n *next; };');
    const pack = (v, t) => packOf(`[n];v=1;t="a";next=@x;[n @x];v=${v};t="${t}";next=null`, linked);
    const text = toText(pack(2, 'b')).replace('v = 2', 'v = 3').replace('"b"', '"long"');
    expect(setFrom(pack(2, 'b'), undefined, text)).toEqual(pack(3, 'long'));
  });
});
