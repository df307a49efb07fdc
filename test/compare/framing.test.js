// Files whose records differ in type and size, or have gaps between them.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { mergeFiles } from '../../src/compare/merge/files.js';
import { runs, seededRandom } from '../helpers/arbitrary.js';
import { bytesOf, fromText, hexOf, schemaOf, toText, valuesOf } from '../helpers/convert.js';
import { changedLines, diff, merge, outcome, struct, toRead } from './helpers.js';

const linesOf = (schema, versions, options) =>
  changedLines(diff(...versions.split('|').map((hex) => toRead(bytesOf(hex), schema, options))));

const slots = (...hints) => struct('uint8_t id, v;', 's erased=0xff', ...hints);
const LOG = struct('uint8_t n, d[];', 's.d count=n', 's erased=0xff');
const ALIGNED = struct('uint8_t n, d[];', 's.d count=n', 's align=4');
const SHORT = struct('uint8_t len, sum; char text[6];', 's size=len', 's.sum checksum=sum8(..)');
const TAGGED = schemaOf(
  'struct hdr { uint8_t tag, len, mark; }; struct temp { int8_t t; }; struct pos { int8_t x, y; };',
  {
    type: '(hdr, temp|pos|bytes[hdr.len])[]',
    hints: ['temp when=hdr.tag==1', 'pos when=hdr.tag==2'],
  },
);
const SUMMED = schemaOf('struct h { uint8_t n, sum; }; struct e { uint8_t v; };', {
  type: 'h, e[h.n]',
  hints: ['h.sum checksum=sum8(e..e)'],
});

describe('diff', () => {
  it.each([
    [slots(), '01 00 ff ff|01 00 02 00', '+id=2 +v=0'],
    [slots(), '01 00 ff ff|ff ff 01 00', 'in which space is erased'],
    [ALIGNED, '01 07 00 00|01 07 00 aa', 'in the padding after record 0'],
    [TAGGED, '01 01 00 05 01 01 00 06|01 01 00 05 09 00 00 01 01 00 06', '+tag=9 +len=0 +mark=0 +value=x""'],
  ])('%#', (schema, versions, expected) => {
    expect(linesOf(schema, versions)).toBe(expected);
  });
});

describe('merge', () => {
  it.each([
    [
      'two slots filled',
      '01 00 ff ff ff ff ff ff|01 00 ff ff ff ff 04 00|01 00 02 00 ff ff ff ff',
      '01 00 02 00 ff ff 04 00',
    ],
    ['one slot filled twice', 'ff ff ff ff|01 00 ff ff|02 00 ff ff', ['id']],
    [
      'a slot erased, and the next filled',
      '01 00 02 00 ff ff|01 00 ff ff ff ff|01 00 02 00 03 00',
      '01 00 ff ff 03 00',
    ],
    ['a slot erased and edited', '01 00 02 00|01 00 ff ff|01 00 02 05', ['[1]']],
    ['an edit of a record that gave way to another', '02 00 ff ff|ff ff 03 00|02 05 ff ff', ['[0]']],
  ])('of slots: %s', (_, versions, expected) => {
    expect(outcome(slots(), versions)).toEqual(expected);
  });

  it('of slots with a key puts two appends one after the other, while there is room', () => {
    const schema = slots('s.id key');
    expect(outcome(schema, 'ff ff ff ff ff ff|01 00 ff ff ff ff|02 00 ff ff ff ff')).toBe('01 00 02 00 ff ff');
    expect(outcome(schema, '07 00 ff ff|07 00 01 00|07 00 02 00')).toEqual(['the end of the file']);
  });

  it.each([
    ['an append and an edit', LOG, '01 07 ff ff ff|01 07 01 08 ff|01 09 ff ff ff', '01 09 01 08 ff'],
    ['a longer record and an append', LOG, '00 ff ff ff ff|01 07 ff ff ff|00 01 08 ff ff', '01 07 01 08 ff'],
    ['which must fit', LOG, '00 ff ff|01 07 ff|00 01 08', ['the end of the file']],
    ['padding and a value', ALIGNED, '01 07 00 00|01 07 00 aa|01 09 00 00', '01 09 00 aa'],
    ['padding on both sides', ALIGNED, '01 07 00 00|01 07 00 aa|01 07 00 bb', ['the padding after [0]']],
    ['a record that grows into its padding', ALIGNED, '01 07 00 00|02 07 08 00|01 09 00 00', '02 09 08 00'],
    ['a checksum across records', SUMMED, '02 03 01 02|02 07 05 02|02 09 01 08', '02 0d 05 08'],
    ['which stays wrong where it was', SUMMED, '01 00 01 aa|01 00 05 aa|01 00 01 bb', '01 00 05 bb'],
    ['a tag that changes under an edit', TAGGED, '01 01 00 05|09 01 00 05|01 01 00 06', ['[1]']],
    [
      'a header that stays with its body',
      TAGGED,
      '01 01 00 05 01 01 00 06|01 01 00 05 01 01 00 07 01 01 00 06|01 01 00 05 01 01 09 06',
      '01 01 00 05 01 01 00 07 01 01 09 06',
    ],
  ])('of %s', (_, schema, versions, expected) => {
    expect(outcome(schema, versions)).toEqual(expected);
  });

  it('is a conflict where the edits together make a record look erased, or like another type', () => {
    expect(outcome(slots(), '00 00|ff 00|00 ff')).toEqual(['the file']);
    const choice = schemaOf('struct a { uint8_t x, y; }; struct b { uint8_t x, y; };', {
      type: 'a|b',
      hints: ['a when=x+y<2'],
    });
    expect(outcome(choice, '00 00|01 00|00 01')).toEqual(['the file']);
  });

  it('of a record that is cut short by its size', () => {
    expect(outcome(SHORT, '03 64 61 03 65 62|04 c6 61 61 03 65 62|03 64 61 03 66 63')).toBe('04 c6 61 61 03 66 63');
  });

  it('of text that fills its record', () => {
    const schema = struct('uint8_t len, a; char text[];', 's size=len');
    expect(outcome(schema, '03 00 61|03 01 61|04 00 62 63')).toBe('04 01 62 63');
  });

  it('by name keeps the slots of the side that migrated', () => {
    const [old, fresh] = [slots(), struct('uint8_t v, n, id;', 's erased=0xff')];
    const [base, ours] = ['ff ff 01 02 ff ff', 'ff ff 01 05 ff ff'].map((hex) => toRead(bytesOf(hex), old));
    const { pieces } = mergeFiles({ base, ours, theirs: toRead(bytesOf('ffffff 020901 ffffff'), fresh) });
    expect(hexOf(Buffer.concat(pieces))).toBe('ffffff050901ffffff');
  });

  it.each([
    ['an image', (bytes) => bytes, { base: 0x100 }],
    ['a pack', (bytes) => fromText(toText(bytes, TAGGED), undefined, { kind: 'pack' }), {}],
  ])('works in %s', (_, convert, options) => {
    const files = [
      '01 01 00 05 02 02 00 01 02',
      '01 01 00 06 02 02 00 03 02',
      '01 01 00 05 02 02 00 01 04',
      '01 01 00 06 02 02 00 03 04',
    ];
    const [base, ours, theirs, both] = files.map((hex) => convert(bytesOf(hex)));
    expect(merge([base, ours, theirs], TAGGED, options).bytes).toEqual(both);
  });

  it.each([
    ['a checksum across records', SUMMED, '02 03 01 02|02 07 05 02|02 09 01 08', '02 0d 05 08'],
    ['padding', ALIGNED, '01 07 00 aa|01 08 00 aa|01 07 00 bb', '01 08 00 bb'],
    ['an append and an edit', slots(), '01 00 ff ff|01 00 02 00|01 05 ff ff', '01 05 02 00'],
    ['two slots filled', slots(), '01 00 ff ff ff ff|01 00 02 00 ff ff|01 00 ff ff 03 00', ['[1].id', 'the image']],
    ['short records', SHORT, '03 64 61 03 65 62|03 67 64 03 65 62|03 64 61 03 66 63', '03 67 64 03 66 63'],
  ])('in an image: %s', (_, schema, versions, expected) => {
    expect(
      outcome(schema.with({ type: schema.options.type.replace(/^s$/, 's[]') }), versions, { base: 0x100 }),
    ).toEqual(expected);
  });

  it('of a tagged log puts each edit on the round that it was made in', () => {
    let merged = 0;
    const property = fc.property(fc.nat(), (seed) => {
      const random = seededRandom(seed);
      // A round is its id, which its body holds, and the mark in its header.
      const encode = (rounds) =>
        Buffer.from(rounds.flatMap(([id, mark]) => (id % 3 ? [1, 1, mark, id] : [2, 2, mark, id, 0])));
      const base = Array.from({ length: 2 + random(6) }, (_, id) => [id, 0]);
      const ours = base.filter(() => random(5) > 0).toSpliced(random(base.length), 0, ...[[50, 0]].slice(random(2)));
      const marked = random(base.length);
      const mark = (rounds) => rounds.map(([id]) => [id, id === marked ? 9 : 0]);
      const { bytes } = merge([base, ours, mark(base)].map(encode), TAGGED);
      if (bytes === undefined) return;
      merged++;
      // A round that was replaced by one of its type is an edit, as far as anyone can tell.
      const isReplaced = ours.some(([id]) => id === 50) && !ours.some(([id]) => id === marked);
      if (!isReplaced) expect(valuesOf(bytes, TAGGED)).toBe(valuesOf(encode(mark(ours)), TAGGED));
    });
    fc.assert(property, runs(200));
    expect(merged).toBeGreaterThan(100);
  });
});
