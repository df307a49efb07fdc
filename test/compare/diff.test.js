import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { objectTypesOf } from '../../src/schema/object-types.js';
import { anySchema, lifelikeBytes, load, mutateBytes, runs, seededRandom } from '../helpers/arbitrary.js';
import { bytesOf, fromText, schemaOf, toText, valuesOf } from '../helpers/convert.js';
import { BASE, layOut, listBlocks, listSchema, webBlocks, webSchema } from '../helpers/graphs.js';
import { diff, packOf, rawOf, toRead } from './helpers.js';

const SAME = { lines: [], valuesDiffer: false, isReordered: false, hidden: [] };

function compare([aBytes, aSchema, aOptions], [bBytes, bSchema = aSchema, bOptions = aOptions]) {
  const { sections, ...summary } = diff(toRead(aBytes, aSchema, aOptions), toRead(bBytes, bSchema, bOptions));
  const lines = [];
  for (const section of sections) {
    lines.push({ changed: '', removed: '-', added: '+' }[section.fate] + section.header + (section.record ?? ''));
    for (const { removed, added } of section.changes) {
      lines.push(...removed.map(({ path, value }) => `-${path}=${value}`));
      lines.push(...added.map(({ path, value }) => `+${path}=${value}`));
    }
  }
  return { lines, ...summary };
}

function linesFor(members, before, after, ...hints) {
  const schema = schemaOf(`struct s { ${members} };`, { hints });
  return compare([rawOf(before, schema), schema], [rawOf(after, schema)]).lines.join(' ');
}

describe('members', () => {
  it('of a long array are shown only where they differ', () => {
    const [a, b] = ['[s];v=[0,1,2,3,4,5,6,7,8,9]', '[s];v=[0,7,2,3,4,5,6,7,0,0]'];
    expect(linesFor('int v[10];', a, b)).toBe('[s] -v[1]=1 +v[1]=7 -v[8..9]=[8, 9] +v[8..9]=[0, 0]');
  });

  it('of a union follow its selector', () => {
    const members = 'int k; union { int a; float b; } u; int z;';
    expect(linesFor(members, '[s];k=0;u.a=0;z=1', '[s];k=1;u.b=0;z=1', 's.u select=k:0=a,1=b')).toBe(
      '[s] -k=0 +k=1 -u.a=0 +u.b=0.0',
    );
  });

  it('differ by their bits, as -0.0 does from 0.0', () => {
    expect(linesFor('float a, b;', '[s];a=0;b=nan', '[s];a=-0.0;b=nan')).toBe('[s] -a=0.0 +a=-0.0');
  });

  it('are found by name in another version of the struct', () => {
    const [v1, v2] = [schemaOf('struct s { char a, b, c; };'), schemaOf('struct s { char c; int d; char a; };')];
    const result = compare([rawOf('[s];a=65;b=66;c=67', v1), v1], [rawOf('[s];a=65;c=67;d=4', v2), v2]);
    expect(result.lines).toEqual(['[s]', "-b='B'", '+d=4']);
  });

  it('differ just when the text does', () => {
    const property = fc.property(anySchema, fc.nat(), (spec, seed) => {
      fc.pre(!spec.options.hints.includes('s.rest count=n'));
      const [loaded, random] = [load(spec), seededRandom(seed)];
      const { size } = objectTypesOf(loaded.schema).all[0].plan;
      const a = lifelikeBytes(size, random);
      const b = Buffer.concat([mutateBytes(a, random)], size);
      const { valuesDiffer, hidden } = compare([a, loaded], [b]);
      expect(valuesDiffer).toBe(valuesOf(a, loaded) !== valuesOf(b, loaded));
      expect(valuesDiffer || hidden.length > 0).toBe(!a.equals(b));
    });
    fc.assert(property, runs(60));
  });
});

describe('records', () => {
  const records = (text) => text.replace(/(\d)(\d) ?/g, '[s];id=$1;v=$2;');
  const diff = (a, b, ...hints) => linesFor('int id, v;', records(a), records(b), ...hints);

  it('are matched by key', () => {
    expect(diff('10 20 30', '31 10 40', 's.id key')).toBe('[s @3] -v=0 +v=1 -[s @2] -id=2 -v=0 +[s @4] +id=4 +v=0');
  });

  it('keep their partners past an insertion, with no key', () => {
    expect(diff('10 20 30 40', '99 10 20 31 40')).toBe('+[s]0 +id=9 +v=9 [s]3 -v=0 +v=1');
    expect(diff('10 20', '10 21 77')).toBe('[s]1 -v=0 +v=1 +[s]2 +id=7 +v=7');
  });

  it('in another order are a difference', () => {
    const schema = schemaOf('struct s { char c; };');
    expect(compare([Buffer.from('abc'), schema], [Buffer.from('cab')])).toEqual({ ...SAME, isReordered: true });
  });

  it('tell where hidden bytes differ', () => {
    const schema = schemaOf('struct s { char t[3]; };');
    expect(compare([bytesOf('01 61 00 00'), schema, { offset: 1 }], [bytesOf('02 61 00 cc')])).toEqual({
      ...SAME,
      hidden: ['at byte 2 of record 0', 'before the first record'],
    });
  });
});

describe('across targets and kinds', () => {
  it('equal values are equal', () => {
    const source = 'struct s { long n; long double x; char c; union { long w; char b[6]; } u; };';
    const text = '[s];n=-5;x=0.1;c=\'\\xe9\';u.w=1;u.b="\\x01"';
    const [pc, arm] = ['x86_64-linux', 'aarch64-linux'].map((target) =>
      schemaOf(source, { target, hints: ['s.n hex'] }),
    );
    const bytes = rawOf(text, pc);
    expect(compare([bytes, pc], [rawOf(text, arm), arm])).toEqual(SAME);
    expect(compare([bytes, pc], [fromText(toText(bytes, pc), undefined, { kind: 'pack' })])).toEqual(SAME);
  });

  it('a graph equals its pack, and itself at other addresses', () => {
    const schema = webSchema();
    const property = fc.property(fc.nat(), fc.integer({ min: 1, max: 12 }), (seed, size) => {
      const random = seededRandom(seed);
      const blocks = webBlocks(random, size);
      const [image, moved] = [layOut(blocks, random), layOut(blocks, random)];
      const pack = fromText(toText(image, schema, { base: BASE }), undefined, { kind: 'pack', warnings: [] });
      expect(compare([image, schema, { base: BASE }], [pack])).toEqual(SAME);
      expect(compare([image, schema, { base: BASE }], [moved])).toEqual({ ...SAME, hidden: [expect.any(String)] });
    });
    fc.assert(property, runs(40));
  });

  it('graphs differ just when their text does', () => {
    const schema = webSchema();
    const property = fc.property(fc.nat(), fc.integer({ min: 1, max: 8 }), (seed, size) => {
      const random = seededRandom(seed);
      const blocks = webBlocks(random, size);
      const a = layOut(blocks);
      const [node, word] = [blocks[random(size)], [0, 1, 3, 4, 5, 6][random(6)]];
      node[word] = word < 3 ? random(3) : blocks[random(size)][word];
      const b = layOut(blocks);
      const [x, y] = [a, b].map((bytes) => valuesOf(bytes, schema, { base: BASE }));
      expect(compare([a, schema, { base: BASE }], [b]).valuesDiffer).toBe(x !== y);
    });
    fc.assert(property, runs(60));
  });
});

describe('a list', () => {
  const listDiff = (a, b) => compare([layOut(listBlocks(a)), listSchema(), { base: BASE }], [layOut(listBlocks(b))]);

  it('with one edit shows that value, and not the pointers to its node', () => {
    expect(listDiff([1, 2, 3], [1, 5, 3]).lines.slice(1)).toEqual(['-value=2', '+value=5']);
  });

  it('of 5,000 digits with an insertion and an edit has a short diff', () => {
    const random = seededRandom(3);
    const digits = Array.from({ length: 5000 }, () => random(10));
    const edited = digits.toSpliced(1000, 0, 4).with(4000, (digits[3999] + 1) % 10);
    expect(listDiff(digits, edited).lines).toHaveLength(9);
  });

  it('in a pack shows what a pointer owns in its place', () => {
    const schema = schemaOf('struct s { char *t; int *n; };');
    const { lines } = compare([packOf('[s];t="a";n=&1', schema)], [packOf('[s];t=null;n=&2', schema)]);
    expect(lines).toEqual(['[s]', '-t="a"', '+t=null', '-n=&1', '+n=&2']);
  });
});
