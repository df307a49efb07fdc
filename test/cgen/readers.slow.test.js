// What the C readers make of input that is edited, damaged, cut or too large. The driver aborts on any leak.
import { describe, expect, it } from 'vitest';
import { mutateText, seededRandom } from '../helpers/arbitrary.js';
import { fromText, hexOf, toText } from '../helpers/convert.js';
import { summed, unpack, word } from '../helpers/packs.js';
import { isMissing, outputOf, SANITIZED, schemaFor, useDriver } from './harness.js';
import { packOfText, SHAPES, VALUES } from './types.js';

const LIST = {
  name: 'list',
  source:
    'enum mood { SAD, GLAD }; enum marks { ONE = 1 }; struct list { int id; enum mood mood; char *name; struct list *next; };',
};
const PAIR = {
  name: 'pair',
  source: 'struct pair { int a, b; }; struct top { int *part; struct pair *whole; union { char s[4]; int i; } u; };',
  type: 'top',
};
const FLAT = {
  name: 'flat',
  source:
    'struct flat { char name[6]; struct { float x; double y; } at; unsigned char mac[2]; short v[2]; unsigned on : 1; };',
};
const record = (id, next = 'null') => `id = ${id}\nmood = GLAD\nname = "n${id}"\nnext = ${next}\n`;
const THREE = `[list]\n${record(1, '@a')}[list @a]\n${record(2)}[list @root]\n${record(3, '@root')}[list]\n${record(4)}`;

describe.skipIf(isMissing(SANITIZED))('the C readers', () => {
  const run = useDriver(SANITIZED, [VALUES, SHAPES, LIST, PAIR, FLAT]);
  const read = (type, from, inputs, more) => run(inputs.map((input) => ({ type, from, to: 'pack', input, ...more })));
  const statuses = (...args) => read(...args).map(({ status }) => status);

  it('read streams of several records or none, as packs and as text', () => {
    const packs = [THREE, ''].map((text) => packOfText(LIST, text));
    const texts = [...packs.map((pack) => toText(pack)), THREE, '# nothing', toText(packs[0]) + toText(packs[1])];
    expect(read(LIST, 'pack', packs).map(outputOf)).toEqual(packs);
    expect(read(LIST, 'text', texts).map(outputOf)).toEqual([...packs, ...packs, packs[0]]);
    expect(read(LIST, 'pack', packs, { to: 'text' }).map((result) => fromText(outputOf(result)))).toEqual(packs);
  });

  it('read flat records and everyday floats by their short cuts as they do without', () => {
    const random = seededRandom(4);
    const real = () => `${random(2 ** (1 + random(30)))}.${random(10 ** random(9))}e${random(40) - 25}`;
    const flat = () =>
      `[flat]\nname = "n${random(99999)}"\nat.x = ${real()}\nat.y = ${real()}\nmac = x"01 ff"\nv = [-1, ${random(999)}]\non = 1\n\n`;
    const text = Array.from({ length: 2000 }, flat).join('');
    const pack = packOfText(FLAT, text);
    const packs = [0, 7].map((chunk) => read(FLAT, 'text', [text], { chunk })[0]);
    expect(packs.map((result) => hexOf(outputOf(result)))).toEqual([pack, pack].map(hexOf));
    expect(`${outputOf(read(FLAT, 'pack', [pack], { to: 'text' })[0])}`).toBe(toText(pack));

    // A comment after each header rules the short cut out.
    const edited = Array.from({ length: 400 }, () => flat() + mutateText(flat(), random, 7) + flat());
    const outcomes = (texts) =>
      read(FLAT, 'text', texts).map(({ status, message, output }) => [status, message.split(':')[0], hexOf(output)]);
    expect(outcomes(edited)).toEqual(outcomes(edited.map((each) => each.replaceAll('[flat]\n', '[flat] #\n'))));
  });

  it('tell a clean end from a cut at any byte', () => {
    const pack = packOfText(LIST, THREE);
    const cuts = (whole, from) => Array.from({ length: whole.length - from }, (_, i) => whole.slice(0, from + i));
    expect(statuses(LIST, 'pack', cuts(pack, 0))).toEqual(['EMPTY', ...Array(pack.length - 1).fill('CUT_SHORT')]);
    expect(new Set(statuses(LIST, 'text', cuts(toText(pack).trimEnd(), '%structdump 1'.length)))).toEqual(
      new Set(['CUT_SHORT']),
    );
  });

  it('notice a flipped bit in any byte of a pack, and keep the records before it', () => {
    const pack = packOfText(LIST, THREE);
    const results = read(
      LIST,
      'pack',
      [...pack.keys()].map((at) => pack.map((byte, i) => (i === at ? byte ^ (1 << (at % 8)) : byte))),
    );
    expect(new Set(results.map(({ status }) => status))).toEqual(new Set(['DAMAGED']));
    expect(results.at(-1).output).toEqual(pack.subarray(0, -12));
  });

  it('refuse a newer version, and the wrong kind of input', () => {
    const pack = packOfText(LIST, THREE);
    const newer = Buffer.concat([summed(Buffer.concat([pack.subarray(0, 8), word(3)])), pack.subarray(16)]);
    expect(read(LIST, 'pack', [newer, toText(pack)])).toMatchObject([
      { status: 'VERSION' },
      { status: 'DAMAGED', message: 'this is text, not a pack' },
    ]);
    expect(read(LIST, 'text', ['%structdump 3\n', pack, Buffer.from(`\ufeff${THREE}`, 'utf16le')])).toMatchObject([
      { status: 'VERSION' },
      { status: 'TEXT', message: 'line 1: this is a pack, not text' },
      { status: 'TEXT', message: expect.stringContaining('UTF-16') },
    ]);
  });

  it('refuse another schema, but not other display hints', () => {
    const empty = (change) => fromText('', schemaFor({ ...LIST, ...change }), { kind: 'pack' });
    const changed = [
      ['int id', 'unsigned id'],
      ['GLAD', 'GLAD, CALM'],
      ['name', 'hex'],
      ['*next;', '*next; int more;'],
    ];
    const results = read(
      LIST,
      'pack',
      changed.map(([old, text]) => empty({ source: LIST.source.replace(old, text) })),
    );
    expect(results.map(({ status }) => status)).toEqual(changed.map(() => 'SCHEMA'));
    expect(results[0].message).toMatch(/another schema; migrate .* from-text --schema.*id: int32_t$/);
    const shown = ['list.id key hex', 'list.id time', 'list.id flags=marks'].map((hint) => empty({ hints: [hint] }));
    expect(statuses(LIST, 'pack', shown)).toEqual(['OK', 'OK', 'OK']);
  });

  it('hold to the memory limit, and to the limits of the format', () => {
    const [[schema], repack] = unpack(packOfText(LIST, ''));
    const claiming = (size) => Buffer.concat([repack([schema]), summed(word(size)), Buffer.alloc(100)]);
    expect(statuses(LIST, 'pack', [claiming(2 ** 30), claiming(2 ** 30 + 1)], { limit: 10_000 })).toEqual([
      'CUT_SHORT',
      'LIMIT',
    ]);
    const long = packOfText(LIST, THREE.replace('n1', 'n'.repeat(50_000)));
    for (const [from, input] of [
      ['pack', long],
      ['text', toText(long)],
    ]) {
      const results = run([40_000, 1_000_000].map((limit) => ({ type: LIST, from, to: 'pack', input, limit })));
      expect(results.map(({ status }) => status)).toEqual(['LIMIT', 'OK']);
    }
    expect(
      statuses(
        LIST,
        'text',
        [0, 1].map((more) => '#'.repeat(2 ** 24 + more)),
      ),
    ).toEqual(['OK', 'LIMIT']);
    expect(statuses(SHAPES, 'text', ['[shapes]\nmatrix[33554432] = 1'])).toEqual(['LIMIT']);
  });

  it.each([
    ['pack', 'text'],
    ['text', 'pack'],
  ])('survive the failure of any allocation, from %s to %s', (from, to) => {
    for (const type of [SHAPES, VALUES]) {
      const input = from === 'pack' ? packOfText(type) : type.text;
      const results = run(Array.from({ length: 250 }, (_, i) => ({ type, from, to, input, failing: i + 1 })));
      expect([...new Set(results.map(({ status }) => status))]).toEqual(['NO_MEMORY', 'OK']);
    }
  });

  it('read text as people edit and save it', () => {
    const { text } = VALUES;
    const [header, ...lines] = text.trim().split('\n');
    const edits = [
      `\ufeff${text.replaceAll('\n', '\r\n')}`,
      text.replaceAll('\n', '\r').trim(),
      [
        `  [ struct values ]  # ${header}`,
        ...lines.toReversed().map((line) => `\t${line.replace(' = ', '=')} # note\n`),
      ].join('\n'),
      text.replace('true', 'TRUE').replaceAll('null', 'NULL').replace('-inf', '-Infinity').replace('0xffff', '0XFFFF'),
      text
        .replace('size = 7', 'size = 0b111UL')
        .replace('BLUE', '-0x2')
        .replace('64\n', "'@'\n")
        .replace('0.1', '+.1f')
        .replace('1.5', '0x1.8p0'),
      text
        .replace(/grid\[0\] = (.*)\ngrid\[1\] = (.*)/, 'grid = [ $1, $2, ]')
        .replace('bytes = x"01 02 03 04"', 'bytes[0 .. 2] = x"01:0203"\nbytes[ 3 ] = 4'),
      text.replace('context = null', 'context = 0x2000') + '~3 = x"cc"',
      `%structdump 1\n%kind image\n${text.replace('on_change = null', 'on_change = handler')}%end`,
    ];
    const pack = packOfText(VALUES);
    expect(read(VALUES, 'text', edits).map(outputOf)).toEqual(edits.map(() => pack));
  });

  it('name the line and the cause of bad text', () => {
    const cases = [
      [VALUES, 'tiny = -128', 'tiny = -129', 'RANGE', 'line 4: the value does not fit its type: tiny = -129'],
      [VALUES, 'low = 5', 'low = 8', 'RANGE', 'does not fit'],
      [VALUES, 'size = 7', `size = ${2n ** 128n + 7n}`, 'RANGE', 'does not fit'],
      [VALUES, 'ratio = 0.1', 'ratio = 1e39', 'RANGE', 'does not fit'],
      [VALUES, 'ratio = 0.1', 'ratio = 1e-46', 'RANGE', 'does not fit'],
      [VALUES, /name = .*/, 'name = "1234567"', 'RANGE', 'too long'],
      [VALUES, 'size = 7', 'size = 010', 'TEXT', 'leading zero'],
      [VALUES, 'ratio = 0.1', 'ratio = 0,1', 'TEXT', 'comma'],
      [VALUES, /name = .*/, 'name = “a”', 'TEXT', 'curly quote'],
      [VALUES, 'size = 7', 'size = 7 \x1b[2J', 'TEXT', 'size = 7 ?[2J'],
      [VALUES, 'size = 7\n', '', 'TEXT', 'line 1: values.size: no line gives its value'],
      [VALUES, '[1, 2, 3]', '[1, 2]', 'TEXT', 'values.grid[0][2]: no line'],
      [VALUES, '[1, 2, 3]', '[1, 2, 3, 4]', 'TEXT', 'past the end'],
      [VALUES, 'size = 7', 'size = 7\nsize = 7', 'TEXT', 'line 11: this is given twice'],
      [VALUES, 'context = null', 'context = nul', 'TEXT', 'expected null'],
      [VALUES, 'size = 7', '~size = 7', 'TEXT', 'expected hidden bytes'],
      [VALUES, /^([^]*)size = 7/, '%structdump 1\n$1%size = 7', 'TEXT', 'cannot come after a section'],
      [VALUES, 'size', 'sise', 'TEXT', 'no such member'],
      [VALUES, 'BLUE', 'blue', 'TEXT', 'name from the enum'],
      [VALUES, 'kind = 2', 'kind = 2\nword = 1', 'TEXT', 'already has another member'],
      [VALUES, 'kind = 2', 'kind = 1', 'GRAPH', 'values.u: the union holds another member'],
      [SHAPES, '= @packet\n', '= @pocket\n', 'TEXT', 'line 7: no section of this record has the ID: @pocket'],
      [SHAPES, '[task @second]', '[task @first]', 'TEXT', 'an earlier section has this ID'],
      [SHAPES, '= @packet\n', '= @first\n', 'GRAPH', 'not of the type'],
      [SHAPES, '= @packet\n', '= 0x2000\n', 'GRAPH', 'address'],
      [SHAPES, 'unnamed = @unnamed', 'unnamed = null', 'GRAPH', 'nothing that the record reaches'],
      [SHAPES, '= @packet\n', '= null\n', 'GRAPH', 'as a whole'],
      [SHAPES, 'raw.size = 3', 'raw.size = 4', 'GRAPH', 'shapes.raw.data: its count disagrees'],
      [SHAPES, 'raw.size = 3', 'raw.size = 2', 'GRAPH', 'longer than its count'],
      [SHAPES, 'length = 3', 'length = 4', 'GRAPH', 'packet.words: its count disagrees'],
      [SHAPES, '"live"', '"li\\0ve"', 'GRAPH', 'first NUL'],
      [SHAPES, '"rinse"', '"rinsings"', 'GRAPH', 'no NUL ends'],
    ];
    const results = run(
      cases.map(([type, old, line]) => ({ type, from: 'text', to: 'pack', input: type.text.replace(old, line) })),
    );
    expect(results).toMatchObject(
      cases.map(([, , , status, message]) => ({ status, message: expect.stringContaining(message) })),
    );
    const dump = toText(packOfText(LIST, THREE));
    expect(read(LIST, 'text', [Buffer.from(THREE.replace('n1', '°'), 'latin1'), `${dump}[list]\n`])).toMatchObject([
      { status: 'TEXT', message: expect.stringMatching(/^line 4: this is not UTF-8/) },
      { status: 'TEXT', message: expect.stringContaining('after the %end') },
    ]);
  });

  it('do not drop hidden bytes that may be part of a union', () => {
    const dump = toText(Buffer.from([...Array(16).fill(0), 0, 1, 2, 3, 0, 0, 0, 0]), schemaFor(PAIR));
    expect(read(PAIR, 'text', [dump])).toMatchObject([
      { status: 'TEXT', message: expect.stringContaining('part of a union') },
    ]);
  });
});
