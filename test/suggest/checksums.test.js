import { describe, expect, it } from 'vitest';
import { crc32, le, noise, proposed, records, sealed } from './helpers.js';

describe('checksums', () => {
  const body = (i) => Buffer.from([...le(4, 1000 + i), ...le(2, 17 * i), ...le(2, 3)]);
  const withCrc = 'struct s { uint32_t a; uint16_t b, c; uint32_t crc; };';

  it('one CRC-32 is proof', () => {
    expect(proposed(withCrc, sealed(body(1)))).toEqual(['sure s.crc checksum=crc32(a..c)']);
  });

  it('one 8-bit sum proves little, and eight are proof', () => {
    const [source, block] = ['struct s { uint8_t a, b, check; };', (i) => [5, 64 + 9 * i, 256 - 69 - 9 * i]];
    expect(proposed(source, records(1, block)).join()).not.toMatch(/sure|likely/);
    expect(proposed(source, records(8, block))).toEqual(['sure s.check checksum=-sum8(a..b)']);
  });

  it.each([
    [
      'in the other byte order',
      withCrc,
      (i) => [...body(i), ...crc32(body(i)).reverse()],
      'crc endian=big checksum=crc32(a..c)',
    ],
    ['that skips a member', withCrc, (i) => [...body(i), ...crc32(body(i).subarray(4))], 'crc checksum=crc32(b..c)'],
    [
      'that covers padding',
      'struct s { uint32_t a; uint16_t b; uint32_t crc; };',
      (i) => sealed(body(i)),
      'crc checksum=crc32(a..)',
    ],
    [
      'that covers itself',
      'struct s { uint32_t crc, a, b; };',
      (i) => [...crc32(Buffer.from([0, 0, 0, 0, ...body(i)])), ...body(i)],
      'crc checksum=crc32(crc..b)',
    ],
    ['with no telling name', 'struct s { uint32_t a, b, z; };', (i) => sealed(body(i)), 'z checksum=crc32(a..b)'],
    [
      'in an inner struct',
      'struct s { struct { uint32_t a, b, crc; } copy[2]; };',
      (i) => sealed(body(i)),
      'copy.crc checksum=crc32(a..b)',
    ],
  ])('finds one %s', (_, source, make, hint) => {
    expect(proposed(source, records(6, make))).toEqual([`sure s.${hint}`]);
  });

  it('finds one in a header or a trailer, over the other records', () => {
    const source = 'struct entry { uint32_t a, b; }; struct seal { uint32_t count, crc; };';
    const entries = records(5, body);
    const seal = Buffer.from([...le(4, 5), ...crc32(entries)]);
    const expected = ['sure seal.crc checksum=crc32(entry..entry)'];

    expect(proposed(source, Buffer.concat([seal, entries]), { type: 'seal, entry[]' })).toEqual(expected);
    expect(proposed(source, Buffer.concat([entries, seal]), { type: 'entry[5], seal' })).toEqual(expected);
  });

  it('is not misled by a damaged record', () => {
    const bytes = records(6, (i) => sealed(body(i))).fill(9, 0, 2);
    expect(proposed(withCrc, bytes)).toEqual(['sure s.crc checksum=crc32(a..c)']);
  });

  it('passes over records that were never used', () => {
    const bytes = Buffer.concat([records(3, (i) => sealed(body(i))), Buffer.alloc(36)]);
    expect(proposed(withCrc, bytes)).toEqual(['possible s erased=0x00', 'sure s.crc checksum=crc32(a..c)']);
    expect(proposed(withCrc, bytes.subarray(0, 48))).toEqual(['sure s.crc checksum=crc32(a..c)']);
  });

  it.each([
    [1, []],
    [4, ['sure type s[]', 'sure s erased=0xff']],
  ])('finds one in Intel HEX of %i records and erased space', (count, expected) => {
    const bytes = Buffer.alloc(96, 0xff).fill(
      records(count, (i) => sealed(body(i))),
      0,
      12 * count,
    );
    const line = [bytes.length, 0x10, 0, 0, ...bytes];
    const hex = `:${Buffer.from([...line, -line.reduce((a, b) => a + b)]).toString('hex')}\n:00000001FF\n`;
    expect(proposed(withCrc, Buffer.from(hex))).toEqual([...expected, 'sure s.crc checksum=crc32(a..c)']);
  });

  it('corrects a wrong hint, and leaves a right one alone', () => {
    const bytes = records(6, (i) => sealed(body(i)));
    expect(proposed(withCrc, bytes, { hints: ['s.crc checksum=crc32c(a..c)'] })).toEqual([
      'sure s.crc checksum=crc32(a..c)',
    ]);
    expect(proposed(withCrc, bytes, { hints: ['s.crc checksum=crc32(..)'] })).toEqual([]);
    expect(proposed(withCrc, bytes.fill(9, 0, 2), { hints: ['s.crc checksum=crc32(..)'] })).toEqual([]);
  });

  it('is not sure of a range that the file cannot tell from another', () => {
    const bytes = records(9, (i) => [0, 70 + 5 * i, 1, 71 + 5 * i]);
    expect(proposed('struct s { uint8_t flags, a, b, sum; };', bytes)).toEqual([
      'likely s.sum checksum=sum8(flags..b)',
    ]);
  });

  it.each([1, 2, 50])('is sure of none in %i records of random bytes', (count) => {
    const source = 'struct s { uint8_t sum, a, b, crc8; uint16_t c, crc16; uint32_t d, crc32; };';
    for (let seed = 0; seed < 4; seed++)
      expect(proposed(source, noise(16 * count, seed)).join('\n')).not.toMatch(/sure.*checksum/);
  });
});
