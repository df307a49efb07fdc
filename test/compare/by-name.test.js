import { describe, expect, it } from 'vitest';
import { mergeFiles } from '../../src/compare/merge/files.js';
import { bytesOf, hexOf, schemaOf } from '../helpers/convert.js';
import { struct, toRead } from './helpers.js';

/** `versions` is base, ours and theirs in hex, and theirs has the new schema. Gives the result, or the conflicts. */
function outcome(schemas, versions, { prefer, warnings = [], ...location } = {}) {
  const [base, ours, theirs] = versions.split('|').map((hex, index) => {
    const { file, request } = toRead(bytesOf(hex), schemas.at(Math.max(-schemas.length, index - 3)), location);
    return { file, request: { ...request, warn: ({ message }) => warnings.push(message) } };
  });
  const { pieces, conflicts } = mergeFiles({ base, ours, theirs }, { prefer, layout: 'theirs' });
  if (pieces === undefined) return conflicts.map(({ path, reason }) => `${path}: ${reason}`).join();
  return hexOf(Buffer.concat(pieces)).replace(/..(?!$)/g, '$& ');
}

const LOST = 'ours changed it, and the layout of theirs has no place for that';

describe('edits are carried into a new layout', () => {
  it.each([
    ['moved and widened', 'uint8_t a, b;', 'uint16_t b, a;', '01 02|05 02|03 00 01 00', '03 00 05 00'],
    ['beside a new member', 'uint8_t a;', 'uint8_t n, a;', '01|05|09 01', '09 05'],
    ['beside one that is gone', 'uint8_t a, b;', 'uint8_t b;', '01 02|01 05|02', '05'],
    ['in an array that grew', 'uint8_t v[2];', 'uint8_t v[3];', '01 02|01 05|01 02 03', '01 05 03'],
    ['but not of one that is gone', 'uint8_t a, b;', 'uint8_t b;', '01 02|05 02|02', `a: ${LOST}`],
    ['even where that is to zero', 'uint8_t a, b;', 'uint8_t b;', '01 02|00 02|02', `a: ${LOST}`],
    ['nor of one that was renamed', 'uint8_t a, b;', 'uint8_t b, c;', '01 02|05 02|02 01', `a: ${LOST}`],
    ['nor of an element that was cut', 'int8_t v[3];', 'int8_t v[2];', '01 02 03|07 02 05|01 02', `v: ${LOST}`],
    ['in a later record', 'uint8_t a, b;', 'uint8_t b;', '01 02 03 04|01 02 05 04|02 04', `[1].a: ${LOST}`],
  ])('%s', (_, before, after, versions, expected) => {
    expect(outcome([struct(before), struct(after)], versions)).toBe(expected);
  });

  it('and those with no place are dropped only by preferring that layout', () => {
    const schemas = [struct('uint8_t a, b;'), struct('uint8_t b;')];
    expect(outcome(schemas, '01 02|05 06|02', { prefer: 'theirs' })).toBe('06');
    expect(outcome(schemas, '01 02|05 06|02', { prefer: 'ours' })).toBe(`a: ${LOST}`);
  });

  it('with the checksum of the new header, and an erased record left as it is', () => {
    const old = struct('uint8_t a, b, sum;', 's.sum checksum=sum(a..b)');
    const fresh = struct('uint8_t b, a, n, check;', 's.check checksum=xor(b..n)');
    const versions = '01 02 03 ff ff ff|05 02 07 ff ff ff|02 01 08 0b ff ff ff 00';
    expect(outcome([old, fresh], versions)).toBe('02 05 08 0f ff ff ff 00');
  });

  it('with a record that was added, and a word on its new members', () => {
    const [schemas, warnings] = [['id', 'n, id'].map((members) => struct(`uint8_t ${members};`, 's.id key')), []];
    expect(outcome(schemas, '01|01 02|09 01', { warnings })).toBe('09 01 00 02');
    expect(warnings).toEqual(['members that only theirs has are zero in the 1 section that ours added']);
  });

  it('with the bytes around the records', () => {
    const schemas = ['a, b', 'b, a'].map((members) => schemaOf(`struct s { uint8_t ${members}; };`, { type: 's[1]' }));
    expect(outcome(schemas, 'aa 01 02 bb|aa 05 02 cc|dd 02 01 bb', { offset: 1 })).toBe('dd 02 05 cc');
  });

  it('in an image, unless more than values have changed there', () => {
    const schemas = [struct('uint8_t a, b;'), struct('uint8_t n, b, a;')];
    expect(outcome(schemas, '01 02 ee ee|05 02 ee ee|09 02 01 ee', { base: 0x100 })).toBe('09 02 05 ee');
    expect(outcome(schemas, '01 02 ee ee|05 02 ee 00|09 02 01 ee', { base: 0x100 })).toContain('no value explains');
  });

  it('into another scale, but not from a member that had none', () => {
    const scaled = (members, scale) => struct(`uint8_t ${members};`, `s.t scale=${scale}`);
    expect(outcome([scaled('t, a', 0.2), scaled('a, t', 0.1)], '01 00|02 00|07 02')).toBe('07 04');
    expect(outcome([struct('uint8_t t, a;'), scaled('a, t', 0.1)], '01 00|02 00|07 01')).toContain('t stands for');
  });

  it('but not where ours has renamed a member, which would seem to have become zero', () => {
    const schemas = ['a, b', 'x, b', 'b, a'].map((members) => struct(`uint8_t ${members};`));
    expect(outcome(schemas, '01 02|01 05|02 01')).toBe('the file: both sides changed its members');
  });
});
