import { readFileSync, truncateSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createToText, decode, encode, toText } from '../../src/index.js';
import { runs } from '../helpers/arbitrary.js';
import { cli, cliOk, ROOT } from '../helpers/cli.js';
import { thrownBy } from '../helpers/tools.js';
import { bytesFrom, fileArguments, load, parseLines } from './helpers.js';

const HEADER = 'struct s { uint32_t id; struct { int16_t x, y; } pos; int16_t adc[4]; };';
const schema = load(HEADER);
const recordOf = (id) => ({ id, pos: { x: id % 7, y: -1 }, adc: [1, 2, 3, id % 100] });
const recordsOf = (count) => Array.from({ length: count }, (_, id) => recordOf(id));
const fileOf = (count, kind) => encode(recordsOf(count), { schema, kind });
const rows = (bytes, options) => parseLines(toText(bytes, { schema, format: 'json', ...options }));
const ids = (...given) => rows(...given).map(({ id }) => id);
const sample = (name) => readFileSync(`${ROOT}samples/${name}`);

describe('--records and --last', () => {
  it.each([
    [{ records: '3' }, [3]],
    [{ records: '2..4' }, [2, 3, 4]],
    [{ records: '8..' }, [8, 9]],
    [{ records: '..1' }, [0, 1]],
    [{ records: '7, 0..2,1' }, [0, 1, 2, 7]],
    [{ records: '9..20' }, [9]],
    [{ records: '10' }, []],
    [{ last: 2 }, [8, 9]],
    [{ last: 0 }, []],
    [{ last: 11, records: '..2' }, [0, 1, 2]],
    [{ records: '..7', where: 'id % 2 == 0', last: 2 }, [4, 6]],
  ])('%j keeps %j, of a raw file and of a pack', (options, expected) => {
    expect(ids(fileOf(10), options)).toEqual(expected);
    expect(ids(fileOf(10, 'pack'), options)).toEqual(expected);
  });

  it.each(['', '..', '-1', '1-5', '1 2', '5..3', '1..2..3', '0x10', '1,'])('refuses the range %j', (records) => {
    expect(thrownBy(() => ids(fileOf(1), { records })).code).toBe('usage');
  });

  it('counts on through joined packs', () => {
    const joined = Buffer.concat([fileOf(3, 'pack'), fileOf(2, 'pack')]);
    expect(ids(joined, { records: '2..3' })).toEqual([2, 0]);
    expect(toText(joined, { last: 3, only: 'id', format: 'csv' })).toBe('id\r\n2\r\n0\r\n1\r\n');
  });

  it('gives the same whether it seeks or reads all', () => {
    // More than one piece of input, so that there is something to seek past.
    const count = 200_000;
    const bytes = Buffer.from(Uint32Array.from({ length: 4 * count }, (_, i) => (i % 4 === 0 ? i / 4 : 0)).buffer);
    const property = fc.property(fc.nat(count), fc.nat(3), fc.nat(count), (first, more, other) => {
      const wanted = [...new Set([other, ...Array.from({ length: more + 1 }, (_, i) => first + i)])];
      const records = `${first}..${first + more},${other}`;
      expect(ids(bytes, { records })).toEqual(wanted.filter((id) => id < count).sort((a, b) => a - b));
      expect(ids(bytes, { last: more })).toEqual([count - 3, count - 2, count - 1].slice(3 - more));
    });
    fc.assert(property, runs(5));
  });

  it('seeks in a file that would take hours to read', () => {
    const args = fileArguments('struct hdr { uint32_t magic; };\n' + HEADER, 'LOG1');
    truncateSync(args[0], 4 + 2 ** 42);
    const run = (...more) => cliOk(['to-text', ...args, '--type', 'hdr, s[]', ...more]).text;
    expect(run('--last', '1', '--format', 'hex')).toContain(`[s]  # record ${2 ** 38}, 16 bytes\n3fffffffff4  00`);
    expect(run('--records', '0,100000000000', '--format', 'hex').match(/record \d+/g)).toEqual([
      'record 0',
      'record 100000000000',
    ]);
    expect(run('--at', '0x2000000000a')).toMatch(/\n2000000000a {2}00 00 +pos\.y = 0\n$/);
    expect(cliOk(['get', ...args, '--type', 'hdr, s[]', '[200000000000].id', '[0].magic']).text).toBe('0\n826756940\n');
  });

  it('holds --last back until a stream ends', () => {
    let text = '';
    const converter = createToText((piece) => (text += Buffer.from(piece)), { schema, last: 1, only: 'id' });
    for (const byte of fileOf(3)) converter.write(Uint8Array.of(byte));
    expect(text).toBe('');
    converter.end();
    expect(text).toBe('[s]\nid = 2\n\n');
  });
});

describe('--only', () => {
  const only = (paths, format) => toText(fileOf(1), { schema, only: paths, format });

  it('works in every format', () => {
    const paths = 'adc[1..2],pos.y,adc[0]';
    expect(only(paths)).toBe('[s]\npos.y = -1\nadc[0] = 1\nadc[1..2] = [2, 3]\n\n');
    expect(only(paths, 'json')).toBe('{"pos":{"y":-1},"adc":{"0":1,"1":2,"2":3}}\n');
    expect(only(paths, 'csv')).toBe('pos.y,adc[0],adc[1],adc[2]\r\n-1,1,2,3\r\n');
    expect(only(paths, 'dot').match(/(?<=<tr><td align="left">)[^<]+/g)).toEqual(['pos.y', 'adc[0]', 'adc[1..2]']);
    expect(only(paths, 'hex').match(/\S+(?= = )/g)).toEqual(['pos.y', 'adc[0]', 'adc[1..2]']);
    expect(only(paths, 'html')).toContain('"layouts":[[["pos.y",6,2,"value"],["adc[0]",8,2,"value"],["adc[1..2]"');
  });

  it('takes a member of every element, and an element that a record may lack', () => {
    const schema = load('struct s { uint8_t n; struct { uint8_t a, b; } v[]; };', { hints: ['s.v count=n'] });
    const show = (only, format) => toText(Buffer.from([2, 1, 2, 3, 4, 1, 5, 6]), { schema, only, format });
    expect(show('v.b')).toBe('[s]\nv[0].b = 2\nv[1].b = 4\n\n[s]\nv[0].b = 6\n\n');
    expect(show('v.b', 'json')).toBe('{"v":[{"b":2},{"b":4}]}\n{"v":[{"b":6}]}\n');
    expect(show('v[1].a', 'json')).toBe('{"v":{"1":{"a":3}}}\n{"v":{}}\n');
    expect(show('n,v[1].a', 'csv')).toBe('n,v[1].a\r\n2,3\r\n1,\r\n');
    expect(thrownBy(() => show('v[0..100000]', 'json')).code).toBe('limit');
    expect(show('v[0..99999].a', 'json')).toBe('{"v":{"0":{"a":1},"1":{"a":3}}}\n{"v":{"0":{"a":5}}}\n');
  });

  it('leaves out the types that have none of the members', () => {
    const schema = load('struct h { uint8_t n, id; }; struct e { uint8_t id; };', { type: 'h, e[h.n]' });
    const show = (only) => toText(Buffer.from([2, 9, 5, 6]), { schema, only, format: 'csv' });
    expect(show('e.id')).toBe('id\r\n5\r\n6\r\n');
    expect(show('id')).toBe('(type),h.id,e.id\r\nh,9,\r\ne,,5\r\ne,,6\r\n');
  });

  it.each([
    ['pso.x', 'unknown-member', 'did you mean pos?'],
    ['pos.z', 'unknown-member', 'did you mean x?'],
    ['adc[4]', 'unknown-member', 'indexes count from 0'],
    ['id[0]', 'unknown-member', undefined],
    ['[0].id', 'usage', 'pick records with --records or --where'],
    ['id,', 'syntax', expect.any(String)],
  ])('refuses %s', (paths, code, help) => {
    expect(thrownBy(() => only(paths))).toMatchObject({ code, help });
  });

  it('refuses a member of a union that is never shown', () => {
    const schema = load('struct s { union { uint8_t b; uint16_t w; } u; };');
    expect(thrownBy(() => toText(Buffer.alloc(2), { schema, only: 'u.b' })).help).toContain('show=');
  });
});

describe('with pointers', () => {
  const pack = sample('inventory/inventory.pack');

  it('--where and --only pick sections, with the strings that they share', () => {
    const text = toText(pack, { where: 'quantity > 300', only: 'name,supplier' });
    expect(text.replace(/@\w+/g, '@')).toBe(
      '[item @]\nname = "resistor 10 kΩ"\nsupplier = @\n\n[string @]\nvalue = "north depot"\n\n',
    );
    expect(toText(pack, { only: 'quantity', format: 'csv' }).match(/\w+(?=\r)/g)).toEqual([
      'quantity',
      '250',
      '480',
      '2',
    ]);
    expect(thrownBy(() => toText(pack, { only: 'next.name' })).message).toContain('another section');
  });

  it('a drawing has no edge to what is left out', () => {
    const drawing = toText(pack, { where: 'quantity > 100', format: 'dot' });
    const nodes = drawing.match(/n\d+(?= \[label)/g);
    expect(nodes).toHaveLength(3);
    for (const node of drawing.match(/(?<=-> )n\d+/g)) expect(nodes).toContain(node);
  });

  it('--last keeps whole records of a pack that is read in pieces', () => {
    const schema = load('struct node { int v; char *s; struct node *next; };');
    const list = (v) => ({ v, s: `s${v}`, next: { v: v + 1, s: null, next: null } });
    const packed = encode([list(10), list(20), list(30)], { schema, kind: 'pack' });
    let text = '';
    const converter = createToText((piece) => (text += Buffer.from(piece)), { last: 2, format: 'json' });
    for (const byte of packed) converter.write(Uint8Array.of(byte));
    converter.end();
    expect(parseLines(text)).toEqual(parseLines(toText(packed, { format: 'json' })).slice(2));
    expect(decode(packed)).toHaveLength(3);
  });

  it('--records and --last count the roots of an image', () => {
    const schema = load('struct e { uint64_t id; char *s; };', { type: 'e[3]' });
    const entry = (id) => [
      ['BigUint64', id],
      ['BigUint64', 0x1030n + 2n * id],
    ];
    const image = bytesFrom(...entry(0n), ...entry(1n), ...entry(2n), 'a\0b\0c\0');
    const strings = (options) => rows(image, { schema, base: 0x1000, ...options }).map(({ s }) => s);
    expect([strings({ records: '1' }), strings({ last: 2 })]).toEqual([['b'], ['b', 'c']]);
  });
});

describe('to-text', () => {
  it('joins filters that are given twice', () => {
    const flags = '--only id --only pos.x --where id>2||id==0 --where id<5 --records 0..3 --records 4 --format csv';
    const { text } = cliOk(['to-text', ...fileArguments(HEADER, fileOf(9)), ...flags.split(' ')]);
    expect(text).toBe('id,pos.x\r\n0,0\r\n3,3\r\n4,4\r\n');
  });

  it('filters a pipe, and refuses a --last that is no number', () => {
    const flags = fileArguments(HEADER, '').slice(1);
    const last = (count) => cli(['to-text', ...flags, '--last', count, '--only', 'id'], { input: fileOf(4) });
    expect(last('1').text).toBe('[s]\nid = 3\n\n');
    expect(last('1.5')).toMatchObject({ status: 2, errors: expect.stringContaining('--last must be a whole number') });
  });
});
