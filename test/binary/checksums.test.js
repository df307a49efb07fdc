import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { CHECKSUM_NAMES, checksumAlgorithm } from '../../src/schema/checksum-algorithms.js';
import { lifelikeBytes, seededRandom } from '../helpers/arbitrary.js';
import { bytesOf, fromText, schemaOf, toText } from '../helpers/convert.js';
import { thrownBy } from '../helpers/tools.js';

/** Of the nine bytes "123456789". The CRCs' names and values are those of the CRC RevEng catalogue. */
const CHECK_VALUES = {
  'CRC-32/ISO-HDLC': 0xcbf43926,
  'CRC-32/ISCSI': 0xe3069283,
  'CRC-32/BZIP2': 0xfc891918,
  'CRC-32/MPEG-2': 0x0376e6e7,
  'CRC-32/JAMCRC': 0x340bc6d9,
  'CRC-16/ARC': 0xbb3d,
  'CRC-16/MODBUS': 0x4b37,
  'CRC-16/USB': 0xb4c8,
  'CRC-16/MAXIM-DOW': 0x44c2,
  'CRC-16/IBM-3740': 0x29b1,
  'CRC-16/XMODEM': 0x31c3,
  'CRC-16/KERMIT': 0x2189,
  'CRC-16/IBM-SDLC': 0x906e,
  'CRC-16/MCRF4XX': 0x6f91,
  'CRC-8/SMBUS': 0xf4,
  'CRC-8/MAXIM-DOW': 0xa1,
  'CRC-8/NRSC-5': 0xf7,
  'CRC-8/SAE-J1850': 0x4b,
  'CRC-8/AUTOSAR': 0xdf,
  // 0x31 + … + 0x39 is 9 × 0x35.
  sum: 0xdd,
  sum16: 0x01dd,
  sum32: 0x01dd,
  xor: 0x31,
};

describe('the algorithms', () => {
  it.each(Object.entries(CHECK_VALUES))('%s gives its check value', (name, check) => {
    expect(checksumAlgorithm(name).compute(Buffer.from('123456789'))).toBe(check);
  });

  it('all have a check value here', () => {
    expect(Object.keys(CHECK_VALUES).map((name) => checksumAlgorithm(name).name)).toEqual(CHECKSUM_NAMES);
  });

  it.each([0, 1, 255, 70_000])('crc32 of %i bytes is what gzip stores', (size) => {
    const bytes = lifelikeBytes(size, seededRandom(size));
    expect(checksumAlgorithm('crc32').compute(bytes)).toBe(gzipSync(bytes).subarray(-8).readUInt32LE());
  });

  it.each(['crc16', 'CRC-16/CCITT'])('%s is refused, since it names several', (name) => {
    expect(thrownBy(() => checksumAlgorithm(name))).toMatchObject({
      code: 'bad-hint',
      help: expect.stringContaining('crc16-modbus'),
    });
  });
});

describe('the checksum hint', () => {
  const frame = schemaOf('struct s { char text[9]; uint16_t crc; };', {
    hints: ['s.crc endian=big checksum=crc16-xmodem(text..text)'],
  });
  const DIGITS = '31 32 33 34 35 36 37 38 39';

  it('is quiet about a right value', () => {
    expect(fromText(toText(bytesOf(`${DIGITS} 00 31 c3`), frame))).toEqual(bytesOf(`${DIGITS} 00 31 c3`));
  });

  it('warns of a wrong value, which survives a round trip', () => {
    const [bytes, warnings] = [bytesOf(`${DIGITS} 00 12 34`), []];
    expect(fromText(toText(bytes, frame, { warnings }), undefined, { warnings })).toEqual(bytes);
    expect(warnings).toEqual(Array(2).fill('wrong checksum: crc is 0x1234, but what it covers gives 0x31c3'));
  });

  it.each([
    ['covers padding', 'uint8_t a; uint16_t b; uint8_t sum;', ['sum checksum=sum(a..b)'], '01 10 02 00 @13 00'],
    ['counts itself as zero', 'uint8_t a, sum, b;', ['sum checksum=sum(a..b)'], '01 @03 02'],
    [
      'is computed after one that it covers',
      'uint8_t all, a, one;',
      ['all checksum=sum(a..one)', 'one checksum=xor(a..a)'],
      '@0a 05 @05',
    ],
    ['covers a flexible array', 'uint8_t sum, n, d[];', ['d count=n', 'sum checksum=sum(n..d)'], '@09 02 03 04'],
    ['holds for each element', 'struct { uint8_t a, x; } e[2];', ['e.x checksum=xor(a..a)'], '07 @07 09 @09'],
  ])('%s', (_, members, hints, layout) => {
    const schema = schemaOf(`struct s { ${members} };`, { hints: hints.map((hint) => `s.${hint}`) });
    const text = toText(bytesOf(layout.replace(/@../g, 'ee')), schema, { warnings: [] });
    expect(fromText(text, undefined, { fixChecksums: true })).toEqual(bytesOf(layout.replaceAll('@', '')));
  });
});
