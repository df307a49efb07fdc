import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { objectTypesOf } from '../../src/schema/object-types.js';
import { anySchema, lifelikeBytes, load, runs, seededRandom } from '../helpers/arbitrary.js';
import { bytesOf, schemaOf, valuesOf } from '../helpers/convert.js';
import { BASE, layOut, TARGET } from '../helpers/graphs.js';
import { packOf, struct } from '../compare/helpers.js';
import { refusal, set } from './helpers.js';

describe('in a raw file', () => {
  it.each([
    ['uint8_t a; uint16_t b;', 'b=0x1234', '01 cc ff ff', '01 cc 34 12'],
    ['uint8_t a:3, b:2;', 'b=0', 'ff', 'e7'],
    ['float f;', 'f=-2', '00 00 00 00', '00 00 00 c0'],
    ['char t[6];', 't=a b', '77 78 79 7a 00 cc', '61 20 62 00 00 cc'],
    ['char t[4];', 't="\\x01#"', '00 cc cc cc', '01 23 00 cc', /grown over/],
    ['char t[2];', 't=', '61 62', '00 00'],
    ['char t[2];', 't=12', '00 00', '31 32', /no NUL/],
    ['char t[2];', 't=12', '61 62', '31 32'],
    ['char t[4];', 't=ab', '61 00 00 cc', '61 62 00 cc'],
    ['char t[4];', 't=ab', 'ff ff ff ff', '61 62 00 00'],
    ['uint8_t m[6];', 'm=02:00:5e:10:00:01', 'ff ff ff ff ff ff', '02 00 5e 10 00 01'],
    ['uint8_t m[4];', 'm=192.168.1.10', 'ff ff ff ff', 'c0 a8 01 0a'],
    ['char c;', 'c=A', '00', '41'],
    ['uint8_t m[3];', 'm=x"01 02 03"', 'ff ff ff', '01 02 03'],
    ['uint8_t m[3];', 'm[1]=7', 'ff ff ff', 'ff 07 ff'],
    ['int8_t m[4];', 'm[1..2]=[1, -2]', 'cc cc cc cc', 'cc 01 fe cc'],
    ['int8_t g[2][2];', 'g=[[1, 2], [3, 4]]', '00 00 00 00', '01 02 03 04'],
    ['struct { uint8_t x, y; } p[2];', 'p[1].x=9', '01 02 03 04', '01 02 09 04'],
    ['union { uint16_t w; uint8_t low; } u;', 'u.low=1', 'ff ff', '01 ff'],
    ['char *p;', 'p=0x10', '00 00 00 00 00 00 00 ff', '10 00 00 00 00 00 00 00'],
    ['uint8_t __proto__;', '__proto__=1', '00', '01'],
  ])('%s takes %s', (members, assignment, before, after, warning) => {
    const warnings = [];
    expect(set(bytesOf(before), struct(members), [assignment], { warnings })).toEqual(bytesOf(after));
    expect(warnings).toEqual(warning ? [expect.stringMatching(warning)] : []);
  });

  it.each([
    ['a=256', 'value-range'],
    ['a=010', 'syntax'],
    ['a=1 2', 'syntax'],
    ['a', 'usage'],
    ['b=1', 'unknown-member'],
    ['a[0]=1', 'unknown-member'],
    ['in=1', 'unknown-member'],
    ['m[2]=1', 'unknown-member'],
    ['m=[1]', 'count-mismatch'],
    ['m=192.168.1.10', 'count-mismatch'],
    ['m=x0102', 'syntax'],
    ['t=abc', 'string-length'],
    ['c=5', 'value-type'],
    ['[1].a=1', 'ambiguous-record'],
    ['@1.a=1', 'undefined-id'],
  ])('%s is refused', (assignment, code) => {
    const schema = struct('uint8_t a, m[2]; char t[2], c; struct { uint8_t x; } in;');
    expect(refusal(Buffer.alloc(7), schema, [assignment])).toBe(code);
  });

  it('refuses assignments that disagree', () => {
    expect(refusal(Buffer.alloc(2), struct('union { uint16_t w; uint8_t b; };'), ['w=1', 'b=2'])).toBe(
      'repeated-member',
    );
  });

  it('finds a record by number, by key, or as the only one with the member', () => {
    const source = 'struct h { uint8_t n, v; }; struct e { uint8_t id, x; };';
    const schema = schemaOf(source, { type: 'h, e[h.n]', hints: ['e.id key'] });
    const bytes = bytesOf('ee 02 00 07 00 08 00 dd');
    const options = { offset: 1 };
    expect(set(bytes, schema, ['v=1', '@8.id=9', '@8.x=3', '[1].x=2'], options)).toEqual(
      bytesOf('ee 02 01 07 02 09 03 dd'),
    );
    expect(refusal(bytes, schema, ['x=1'], options)).toBe('ambiguous-record');
    expect(refusal(bytesOf('02 00 07 00 07 00'), schema, ['@7.x=1'])).toBe('ambiguous-record');
    for (const count of ['n=1', 'n=3']) expect(refusal(bytes, schema, [count], options)).toBe('count-mismatch');
  });

  it('changes a flexible array only together with its count', () => {
    const [schema, bytes] = [struct('uint8_t n, d[];', 's.d count=n'), bytesOf('01 aa 01 bb')];
    expect(set(bytes, schema, ['[0].n=2', '[0].d[1]=5'])).toEqual(bytesOf('02 aa 05 01 bb'));
    expect(set(bytes, schema, ['[0].n=0', '[0].d=[]'])).toEqual(bytesOf('00 01 bb'));
    expect(refusal(bytes, schema, ['[0].n=2'])).toBe('count-mismatch');
    expect(refusal(bytes, schema, ['[0].n=3', '[0].d[2]=5'])).toBe('missing-member');
  });

  it('assigns only to the selected member of a union', () => {
    const schema = struct('uint8_t k; union { uint8_t a, b; } u;', 's.u select=k:0=a,1=b');
    expect(set(bytesOf('00 01'), schema, ['u.b=2', 'k=1'])).toEqual(bytesOf('01 02'));
    expect(refusal(bytesOf('00 01'), schema, ['u.b=2'])).toBe('union-conflict');
  });

  it('warns where a new selection reads old bytes', () => {
    const [schema, warnings] = [struct('uint8_t k; union { uint8_t a, b; } u;', 's.u select=k:0=a,1=b'), []];
    expect(set(bytesOf('00 07'), schema, ['k=1'], { warnings })).toEqual(bytesOf('01 07'));
    expect(warnings).toEqual(['k selects another member, so u.b now reads the bytes of the old one']);
  });

  it('recomputes the checksums that cover the edit, and no others', () => {
    const hints = ['s.e.sum checksum=sum(a..b)', 's.all checksum=xor(e..e)'];
    const schema = struct('struct { uint8_t a, b, sum; } e[2]; uint8_t all;', ...hints);
    const warnings = [];
    expect(set(bytesOf('01 02 03 ff ff ff ff'), schema, ['e[0].a=2'], { warnings })).toEqual(
      bytesOf('02 02 04 ff ff ff fb'),
    );
    expect(warnings).toEqual([expect.stringContaining('wrong checksum: e[1].sum')]);
  });

  it('puts a wrong checksum right, given a value that it covers again', () => {
    const schema = struct('uint8_t a, sum;', 's.sum checksum=sum(a..a)');
    const warnings = [];
    expect(set(bytesOf('01 ee'), schema, ['a=1'], { warnings })).toEqual(bytesOf('01 01'));
    expect(warnings).toEqual(['recomputed sum, which was wrong before this edit (0xee)']);
  });

  it('keeps a checksum that is assigned, and warns', () => {
    const [schema, warnings] = [struct('uint8_t a, sum;', 's.sum checksum=sum(a..a)'), []];
    expect(set(bytesOf('01 01'), schema, ['a=2', 'sum=0'], { warnings })).toEqual(bytesOf('02 00'));
    expect(warnings).toEqual([expect.stringContaining('wrong checksum')]);
  });

  it("takes every line of another record's text, and then gives that text", () => {
    const property = fc.property(anySchema, fc.nat(), (spec, seed) => {
      // Assignments do not shorten a list.
      fc.pre(!spec.options.hints.some((hint) => /^s.rest count=n$| strings/.test(hint)));
      const [loaded, random] = [load(spec), seededRandom(seed)];
      const { size } = objectTypesOf(loaded.schema).all[0].plan;
      const [before, wanted] = [lifelikeBytes(size, random), valuesOf(lifelikeBytes(size, random), loaded)];
      const lines = wanted.split('\n').slice(1, -2);
      const assignments = lines.map((line) => line.replace(' = ', '=').replace(/ {2}# [^"]+$/, ''));
      expect(valuesOf(set(before, loaded, assignments, { warnings: [] }), loaded)).toBe(wanted);
    });
    fc.assert(property, runs(60));
  });
});

describe('where pointers are followed', () => {
  const source = 'struct node { int id; char *name; int *size; struct node *next; };';
  const schema = schemaOf(source, { target: TARGET, hints: ['node.id key'] });
  const options = { base: BASE };
  const image = ({ name = 'first', size = 5, id = 3, skips = false } = {}) => {
    const [text, shared, number] = [{ text: name.padEnd(5, '\0') }, { text: 'both' }, [size]];
    const third = [id, { to: shared }, 0, 0];
    const second = [2, { to: shared }, 0, { to: third }];
    const first = [1, { to: text }, { to: number }, { to: skips ? third : second }];
    return layOut([first, second, third, text, shared, number], seededRandom(1));
  };

  it.each([
    ['name=ab', { name: 'ab' }],
    ['size=&6', { size: 6 }],
    ['@3.id=4', { id: 4 }],
    ['next.next.id=4', { id: 4 }],
    ['next=@3', { skips: true }],
  ])('%s changes an image in place', (assignment, change) => {
    // The noise between the objects may look like the start of a longer string.
    expect(set(image(), schema, [assignment], { ...options, warnings: [] })).toEqual(image(change));
  });

  it.each([
    ['name=longer', 'no-room'],
    ['@2.name=ab', 'no-room'],
    ['@2.size=&1', 'no-room'],
    ['size=6', 'value-type'],
    ['next=@9', 'undefined-id'],
    ['name=@2', 'reference-type'],
    ['@3.next.id=1', 'unknown-member'],
    ['name="a\\0b"', 'value-range'],
  ])('%s is refused in an image', (assignment, code) => {
    expect(refusal(image(), schema, [assignment], options)).toBe(code);
  });

  const list = (name, size, rest = '@2;[node @2];id=2;name=null;size=null;next=null') =>
    packOf(`[node];id=1;name=${name};size=${size};next=${rest}`, schema);

  it('a pack grows, gains objects, and tells of those that it loses', () => {
    const warnings = [];
    expect(set(list('"a"', 'null'), schema, ['name=longer', 'size=&3'])).toEqual(list('"longer"', '&3'));
    expect(set(list('"a"', '&3'), schema, ['next=null'], { warnings })).toEqual(list('"a"', '&3', 'null'));
    expect(warnings).toEqual([expect.stringContaining('no longer holds 1 object')]);
  });

  it('joined packs stay joined', () => {
    const joined = (name) => Buffer.concat([list('"a"', 'null'), list(name, 'null')]);
    expect(set(joined('"a"'), schema, ['[1].name=b'])).toEqual(joined('"b"'));
  });

  it('an array changes with its count, and not under a pointer into it', () => {
    const counted = struct('int n; int *v; int *best;', 's.v count=n');
    const pack = (values) => packOf(`[s];n=${values.length};v=@a;best=@a[1];[int32_t[] @a];value=[${values}]`, counted);
    expect(set(pack([1, 2]), counted, ['n=3', 'v[2]=7'])).toEqual(pack([1, 2, 7]));
    expect(refusal(pack([1, 2]), counted, ['n=3'])).toBe('count-mismatch');
    const id = /@\w+/.exec(valuesOf(pack([1, 2])))[0];
    expect(refusal(pack([1, 2]), counted, ['n=1', `${id}.value=[1]`])).toBe('reference-type');
  });

  it('a union of a pack changes its member whole, with its selector', () => {
    const tagged = struct('int k; union { int a; struct { int x, y; } p; } u;', 's.u select=k:0=a,1=p');
    const pack = packOf('[s];k=0;u.a=5', tagged);
    expect(set(pack, tagged, ['k=1', 'u.p.x=1', 'u.p.y=2'])).toEqual(packOf('[s];k=1;u.p.x=1;u.p.y=2', tagged));
    expect(refusal(pack, tagged, ['k=1'])).toBe('union-conflict');
    expect(refusal(pack, tagged, ['k=1', 'u.p.x=1'])).toBe('missing-member');
  });
});

describe('in a HEX file, only the record with the value changes', () => {
  const schema = struct('uint8_t a[3], b;');
  it.each([
    [
      ':020000040800f2\r\n:01000000aa55\r\n\r\n:03000100bbccdd98\r\n:00000001ff',
      ':03000100bbccdd98',
      ':03000100bbcc0174',
    ],
    ['S0030000FC\nS1040010AA41\nS1060011BBCCDD84\nS9030000FC\n', 'S1060011BBCCDD84', 'S1060011BBCC0160'],
  ])('%#', (text, old, fresh) => {
    expect(`${set(Buffer.from(text), schema, ['b=1'])}`).toBe(text.replace(old, fresh));
    const wide = (each) => Buffer.from(`\ufeff${each}`, 'utf16le');
    expect(set(wide(text), schema, ['b=1'], { kind: 'image' })).toEqual(wide(text.replace(old, fresh)));
  });
});
