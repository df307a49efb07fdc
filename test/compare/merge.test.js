import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { areCompatible } from '../../src/compare/merge/compatibility.js';
import { objectTypesOf } from '../../src/schema/object-types.js';
import { anySchema, lifelikeBytes, load, mutateBytes, runs, seededRandom } from '../helpers/arbitrary.js';
import { schemaOf, valuesOf } from '../helpers/convert.js';
import { merge, outcome, struct } from './helpers.js';

describe('members', () => {
  it.each([
    ['neighbours', 'uint8_t a, b;', '00 00|01 00|00 02', '01 02'],
    ['the same edit', 'uint8_t a, b;', '00 00|01 00|01 02', '01 02'],
    ['bit-fields of one byte', 'uint8_t a:1, b:2;', '00|01|04', '05'],
    ['bits of one bit-field', 'uint8_t a:1, b:2;', '00|02|04', ['b']],
    ['bytes of one integer', 'uint16_t a;', '00 00|01 00|00 01', ['a']],
    ['letters of one string', 'char t[3];', '61 61 00|62 61 00|61 62 00', ['t']],
    ['two strings that shrink', 'char t[2], u[2];', '61 61 61 61|00 00 61 61|61 61 00 00', '00 00 00 00'],
    ['elements', 'uint8_t v[3];', '00 00 00|01 00 00|00 02 00', '01 02 00'],
    ['one element', 'uint8_t v[3];', '00 00 00|01 01 00|00 02 00', ['v[1]']],
    ['members of one element', 'struct { uint8_t x, y; } p[2];', '01 02 03 04|09 02 03 04|01 08 03 04', '09 08 03 04'],
    ['an element that moved', 'struct { uint8_t x, y; } p[2];', '01 00 02 00|02 00 01 00|01 08 02 00', ['p[0]']],
    ['padding and a value', 'uint8_t a; uint16_t b;', '00 00 00 00|01 00 00 00|00 cc 00 00', '01 cc 00 00'],
    [
      'padding on both sides',
      'uint8_t a; uint16_t b;',
      '00 00 00 00|00 aa 00 00|00 cc 00 00',
      ['the hidden bytes of the record'],
    ],
    ['bits under a word', 'union { uint8_t raw; struct { uint8_t a:1, b:1; }; };', '00|01|02', '03'],
    ['bytes over a float', 'union { uint8_t b[4]; float f; } u;', '00 00 00 00|01 00 00 00|00 00 80 3f', ['u']],
    ['members under bytes', 'union { uint8_t b[2]; struct { uint8_t x, y; }; };', '00 00|01 00|00 02', '01 02'],
  ])('%s', (_, members, versions, expected) => {
    expect(outcome(struct(members), versions)).toEqual(expected);
  });

  it('an element whose key changed is not the same element', () => {
    const schema = schemaOf('struct e { uint8_t id, v; }; struct s { struct e p[1]; };', { hints: ['e.id key'] });
    expect(outcome(schema, '01 00|02 00|01 07')).toEqual(['p[0]']);
  });

  const selected = struct('union { struct { uint8_t x, y; } p; uint16_t w; } u; uint8_t k, z;', 's.u select=k:0=p,1=w');
  it.each([
    ['inside the selected member', '00 00 00 00|01 00 00 00|00 02 00 00', undefined, '01 02 00 00'],
    ['a switch and an edit elsewhere', '00 00 00 00|07 07 01 00|00 00 00 09', undefined, '07 07 01 09'],
    ['a switch and an edit of the old member', '00 00 00 00|00 00 01 00|00 02 00 00', undefined, ['u']],
    ['which the selector follows', '00 00 00 00|00 00 01 09|00 02 00 00', 'theirs', '00 02 00 09'],
  ])('a union: %s', (_, versions, prefer, expected) => {
    expect(outcome(selected, versions, { prefer })).toEqual(expected);
  });

  it.each([
    ['an append and an edit', '02 01 02|03 01 02 03|02 09 02', '03 09 02 03'],
    ['a cut and an edit of what is left', '02 01 02|01 01|02 09 02', '01 09'],
    ['a cut and an edit of what was cut', '02 01 02|01 01|02 01 09', ['d']],
    ['an insertion and an edit', '02 01 02|03 00 01 02|02 01 09', ['d']],
    ['two appends', '01 01|02 01 02|02 01 03', ['d']],
  ])('a flexible array: %s', (_, versions, expected) => {
    expect(outcome(struct('uint8_t n, d[];', 's.d count=n'), versions)).toEqual(expected);
  });

  it('a checksum is recomputed only where both sides changed what it covers', () => {
    const schema = struct('struct { uint8_t a, b, sum; } e[2];', 's.e.sum checksum=sum(a..b)');
    expect(outcome(schema, '01 01 02 ff ff ff|02 01 03 ff ff ff|01 02 03 ff ff ff')).toBe('02 02 04 ff ff ff');
  });

  it('a preference settles conflicts alone, and keeps the other edits of both', () => {
    const versions = '00 00 00|01 01 00|00 02 02';
    expect(outcome(struct('uint8_t a, b, c;'), versions, { prefer: 'ours' })).toBe('01 01 02');
    expect(outcome(struct('uint8_t a, b, c;'), versions, { prefer: 'theirs' })).toBe('01 02 02');
  });

  it('of any struct each come from the side that changed them', () => {
    const valuesByPath = (bytes, schema) =>
      new Map(
        valuesOf(bytes, schema)
          .split('\n')
          .map((line) => /^(\S+) = (.*)/.exec(line)?.slice(1) ?? []),
      );
    const property = fc.property(anySchema, fc.nat(), (spec, seed) => {
      fc.pre(!spec.options.hints.includes('s.rest count=n'));
      const [schema, random] = [load(spec), seededRandom(seed)];
      const { size } = objectTypesOf(schema.schema).all[0].plan;
      const base = lifelikeBytes(size, random);
      const edited = () => base.map((byte) => (random(size) < 2 ? mutateBytes([byte], random)[0] : byte));
      const files = [base, edited(), edited()];
      const { bytes } = merge(files, schema);
      for (const prefer of ['ours', 'theirs']) expect(merge(files, schema, { prefer }).bytes).toHaveLength(size);
      if (bytes === undefined) return;
      const [old, ours, theirs, merged] = [...files, bytes].map((each) => valuesByPath(each, schema));
      for (const [path, value] of [...ours, ...theirs]) {
        // A line of an array, or a word over bit-fields, may rightly hold edits of both.
        const isEditedByBoth = ours.get(path) !== old.get(path) && theirs.get(path) !== old.get(path);
        if (value !== old.get(path) && !isEditedByBoth) expect(merged.get(path)).toBe(value);
      }
    });
    fc.assert(property, runs(60));
  });
});

describe('records with a key', () => {
  it.each([
    ['an insertion and an edit', '01 00 02 00|07 00 01 00 02 00|01 00 02 05', '07 00 01 00 02 05'],
    ['a new order and an edit', '01 00 02 00|02 00 01 00|01 05 02 00', '02 00 01 05'],
    ['two appends, which stay sorted', '01 00|01 00 05 00|01 00 03 00', '01 00 03 00 05 00'],
    ['the same addition', '01 00|01 00 05 00|01 02 05 00', '01 02 05 00'],
    ['one key added with two values', '01 00|01 00 05 01|05 02 01 00', ['@5.v']],
    ['a removal and an edit of another', '01 00 02 00|02 00|01 00 02 05', '02 05'],
    ['a removal and an edit of the same', '01 00 02 00|02 00|01 05 02 00', ['@1']],
    ['two new orders', '01 00 02 00 03 00|02 00 01 00 03 00|01 00 03 00 02 00', ['the order of the records']],
    ['two empty slots filled', '00 00 00 00|05 01 00 00|00 00 06 02', '05 01 06 02'],
    ['one empty slot filled twice', '00 00 00 00|05 01 00 00|06 02 00 00', ['the number of records']],
    ['no base', '|01 00 02 00|02 00 03 00', '01 00 02 00 03 00'],
  ])('%s', (_, versions, expected) => {
    expect(outcome(struct('uint8_t id, v;', 's.id key'), versions)).toEqual(expected);
  });

  it('must agree with the count in their header', () => {
    const schema = schemaOf('struct h { uint8_t n; }; struct e { uint8_t id; };', {
      type: 'h, e[h.n]',
      hints: ['e.id key'],
    });
    expect(outcome(schema, '02 01 02|03 01 02 03|02 02 01')).toBe('03 02 01 03');
    expect(outcome(schema, '01 01|02 01 02|02 01 03')).toEqual(['the file']);
  });

  it('merge as maps do', () => {
    const schema = struct('uint8_t id, a, b;', 's.id key');
    const property = fc.property(fc.nat(), (seed) => {
      const random = seededRandom(seed);
      const base = Array.from({ length: 2 + random(6) }, (_, id) => [id, random(2), random(2)]);
      const edit = (newId) => {
        const rows = base
          .filter(() => random(8) > 0)
          .map((row) => row.map((v, i) => (i && !random(6) ? random(4) : v)));
        return random(2) ? rows : rows.toSpliced(random(rows.length + 1), 0, [newId, 0, 0]);
      };
      const files = [base, edit(100), edit(101)];
      const wanted = [];
      let isConflict = false;
      for (const id of [...base.keys(), 100, 101]) {
        const [old, x, y] = files.map((rows) => rows.find((row) => row[0] === id));
        if (x && y) wanted.push(old.map((v, i) => (x[i] === v ? y[i] : x[i])));
        else if (!old && (x ?? y)) wanted.push(x ?? y);
        isConflict ||=
          x && y ? old.some((v, i) => new Set([v, x[i], y[i]]).size === 3) : old && `${x ?? y ?? old}` !== `${old}`;
      }
      isConflict ||= files.every(({ length }) => length === base.length) && wanted.length !== base.length;
      const { bytes } = merge(
        files.map((rows) => Buffer.from(rows.flat())),
        schema,
      );
      const rows = bytes && Array.from({ length: bytes.length / 3 }, (_, i) => [...bytes.subarray(3 * i, 3 * i + 3)]);
      expect(rows?.sort((x, y) => x[0] - y[0])).toEqual(isConflict ? undefined : wanted);
    });
    fc.assert(property, runs(200));
  });
});

describe('records with no key', () => {
  it.each([
    ['edits of one', '01 00 02 00|01 00 03 00|01 00 02 05', '01 00 03 05'],
    ['an insertion and an edit', '01 00 02 00|07 00 01 00 02 00|01 00 02 05', '07 00 01 00 02 05'],
    ['equal ones keep their places', '00 00 00 00 00 00|01 00 00 00 02 00|00 00 00 05 00 00', '01 00 00 05 02 00'],
    [
      'a rolling log',
      '01 00 02 00 03 00 04 00|02 00 03 00 04 00 05 00|01 00 02 00 03 09 04 00',
      '02 00 03 09 04 00 05 00',
    ],
    ['edits that look like a move', '01 00 02 00 03 00|02 00 05 00 03 00|01 00 02 07 03 00', ['[0]']],
    ['an edit beside an insertion, and an edit', '01 00 02 00|01 00 03 00 04 00|01 00 02 07', ['[1]']],
    ['an edit beside an insertion, and a removal', '01 00 02 00|01 00 03 00 04 00|01 00', ['[1]']],
    ['two appends', '01 00|01 00 02 00|01 00 03 00', ['[1].a']],
    ['the same append', '01 00 09 00|01 00 09 00 02 00|01 05 09 00 02 00', '01 05 09 00 02 00'],
    ['no base', '|01 02|01 03', ['b']],
  ])('%s', (_, versions, expected) => {
    expect(outcome(struct('uint8_t a, b;'), versions)).toEqual(expected);
  });

  it('in a table of few values keep their places', () => {
    const schema = struct('uint8_t a, b;');
    const property = fc.property(fc.nat(), (seed) => {
      const random = seededRandom(seed);
      const base = Buffer.from(Array.from({ length: 2 * (2 + random(10)) }, () => random(3)));
      const [ours, theirs] = [0, 1].map((member) => base.map((v, i) => (i % 2 === member && !random(5) ? 7 + i : v)));
      expect(merge([base, ours, theirs], schema).bytes).toEqual(base.map((_, i) => (i % 2 ? theirs : ours)[i]));
    });
    fc.assert(property, runs(200));
  });

  it('have bytes around them, which are merged whole', () => {
    const schema = schemaOf('struct s { uint8_t a; };', { type: 's[1]' });
    expect(outcome(schema, '00 00 00|01 00 00|00 02 03 04', { offset: 1 })).toBe('01 02 03 04');
    expect(outcome(schema, '00 00 00|00 01 00|00 00 01')).toEqual(['the bytes after the last record']);
  });
});

describe('two versions of a header', () => {
  const before = 'enum e { A, B, E_COUNT }; struct s { uint16_t a, b; enum e e; uint8_t reserved[4]; };';
  it.each([
    ['a, b', 'a, renamed', true],
    ['uint8_t reserved[4]', 'uint16_t c; uint8_t reserved[2]', true],
    ['B, E_COUNT', 'B, C, E_COUNT', true],
    ['a, b', 'b, a', false],
    ['uint16_t a, b', 'uint16_t a; uint8_t c, d', false],
    ['A, B', 'B, A', false],
    ['[4]', '[8]', false],
  ])('where %s becomes %s: compatible is %s', (old, fresh, expected) => {
    const [a, b] = [before, before.replace(old, fresh)].map((source) => schemaOf(source).schema);
    expect([areCompatible(a, b), areCompatible(b, a)]).toEqual([expected, expected]);
  });
});
