import { readFileSync } from 'node:fs';
import { deflateSync, gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { checksumAlgorithm, checksumNames } from '../../src/schema/checksum-algorithms.js';
import { crcCatalogue } from '../../src/schema/checksum/crc-catalogue.js';
import { lifelikeBytes, seededRandom } from '../helpers/arbitrary.js';
import { lacks, runTool, thrownBy } from '../helpers/tools.js';

/** Of the nine bytes "123456789", under the names of the CRC RevEng catalogue. */
const CHECK_VALUES = JSON.parse(readFileSync(new URL('crc-check-values.json', import.meta.url), 'utf8'));
const DIGITS = Buffer.from('123456789');

const sumOf = (name, bytes, little) => checksumAlgorithm(name).compute(bytes, little);
const bytesOfSize = (size) => Buffer.from(lifelikeBytes(size, seededRandom(size)));

/** The Rocksoft model, a bit at a time. */
function crcByDefinition({ width, poly, init, refin, refout, xorout }, bytes) {
  let register = init;
  for (const byte of bytes) {
    for (let bit = 0; bit < 8; bit++) {
      const feedback = (register >> BigInt(width - 1)) ^ BigInt((byte >> (refin ? bit : 7 - bit)) & 1);
      register = BigInt.asUintN(width, register << 1n) ^ (feedback * poly);
    }
  }
  const digits = [...register.toString(2).padStart(width, '0')];
  return BigInt(`0b${(refout ? digits.reverse() : digits).join('')}`) ^ xorout;
}

describe('CRCs', () => {
  it.each(Object.entries(CHECK_VALUES))('%s gives its check value', (name, check) => {
    expect(BigInt(sumOf(name, DIGITS))).toBe(BigInt(check));
  });

  it('all have a check value here', () => {
    const names = Object.keys(CHECK_VALUES).map((name) => checksumAlgorithm(name).name);
    expect(names).toEqual(crcCatalogue().map(({ name }) => name));
    expect(names).toHaveLength(112);
  });

  it.each([0, 1, 255, 70_000])('crc32 of %i bytes is what gzip stores', (size) => {
    const bytes = bytesOfSize(size);
    expect(sumOf('crc32', bytes)).toBe(gzipSync(bytes).subarray(-8).readUInt32LE());
  });

  it('follow the definition for any parameters', () => {
    const random = seededRandom(1);
    for (let run = 0; run < 256; run++) {
      const width = (run >> 2) + 1;
      const number = () =>
        BigInt.asUintN(width, Buffer.from(lifelikeBytes(8, random)).readBigUInt64LE() * 0x9e3779b97f4a7c15n);
      const crc = {
        width,
        poly: number() || 1n,
        init: number(),
        refin: !(run & 1),
        refout: !(run & 2),
        xorout: number(),
      };
      const written = `crc[${Object.entries(crc).map(([key, value]) => `${key}=${value}`)}]`;
      const bytes = lifelikeBytes(run % 41, random);
      expect(BigInt(sumOf(checksumAlgorithm(written).name, bytes)), written).toBe(crcByDefinition(crc, bytes));
    }
  });
});

const PYTHON_SUMS = `
import itertools, json, struct, sys
def sums(data, order):
    def words(size):
        return [w for w, in struct.iter_unpack(order + {1: 'B', 2: 'H', 4: 'I'}[size], data + bytes(-len(data) % size))]
    def fletcher(size):
        m = 256 ** size - 1
        return sum(itertools.accumulate(words(size))) % m * (m + 1) + sum(words(size)) % m
    total = sum(words(2))
    while total > 0xffff: total = sum(divmod(total, 0x10000))
    return {'sum8': sum(data) % 2**8, 'sum16': sum(data) % 2**16, 'sum32': sum(data) % 2**32,
            'wordsum16': sum(words(2)) % 2**16, 'wordsum32': sum(words(4)) % 2**32,
            'fletcher16': fletcher(1), 'fletcher32': fletcher(2), 'inet16': 0xffff - total}
print(json.dumps([[sums(bytes.fromhex(text), order) for order in '<>'] for text in json.load(sys.stdin)]))
`;

describe('the other algorithms', () => {
  it.each([
    // 0x31 + … + 0x39 is 9 × 0x35.
    ['sum', '123456789', 0xdd],
    ['sum16', '123456789', 0x01dd],
    ['sum32', '123456789', 0x01dd],
    ['xor', '123456789', 0x31],
    ['-sum8', '\x01\x10\x20', 0xcf],
    ['~sum8', '\x01\x10\x20', 0xce],
    ['-sum8', '\x80\x80', 0],
    ['-sum32', '\x01', 0xffffffff],
    ['~crc32', '123456789', 0x340bc6d9],
    ['~crc64-xz', '123456789', 0x995dc9bbdf1939fan ^ (2n ** 64n - 1n)],
    ['-crc40-gsm', '123456789', 2n ** 40n - 0xd4164fc646n],
    ['fletcher16', 'abcde', 0xc8f0],
    ['fletcher32', 'abcde', 0xf04fc729],
    // The example of RFC 1071, whose words 0001 f203 f4f5 f6f7 add up to ddf2.
    ['~inet16', '\x01\x00\x03\xf2\xf5\xf4\xf7\xf6', 0xddf2],
  ])('%s of %j', (name, text, expected) => {
    expect(sumOf(name, Buffer.from(text, 'latin1'))).toBe(expected);
  });

  it.each([0, 1, 255, 70_000])('adler32 of %i bytes is what zlib stores', (size) => {
    const bytes = bytesOfSize(size);
    expect(sumOf('adler32', bytes)).toBe(deflateSync(bytes).subarray(-4).readUInt32BE());
  });

  it.skipIf(lacks('python3'))('agree with Python in both byte orders, whatever the length', () => {
    const inputs = [
      ...[0, 1, 2, 3, 4, 5, 6, 7, 1001].map(bytesOfSize),
      Buffer.alloc(70_001, 0xff),
      Buffer.alloc(4, 0xff),
    ];
    const input = JSON.stringify(inputs.map((bytes) => bytes.toString('hex')));
    const expected = JSON.parse(runTool('python3', ['-c', PYTHON_SUMS], { input }));
    const names = Object.keys(expected[0][0]);
    const sums = (bytes, little) => Object.fromEntries(names.map((name) => [name, sumOf(name, bytes, little)]));
    expect(inputs.map((bytes) => [sums(bytes, true), sums(bytes, false)])).toEqual(expected);
  });

  it.skipIf(lacks('srec_cat')).each([
    ['crc32-stm32', true, '-stm32-l-e 256'],
    ['adler32', true, '-adler32-l-e 256'],
    ['-wordsum32', true, '-checksum-negative-l-e 256 4 4'],
    ['wordsum16', true, '-checksum-positive-l-e 256 2 2'],
    ['~sum16', true, '-checksum-bitnot-l-e 256 2 1'],
    ['wordsum32', false, '-checksum-positive-b-e 256 4 4'],
  ])('%s agrees with srec_cat', (name, little, filter) => {
    const input = bytesOfSize(256);
    const stored = runTool('srec_cat', `- -binary ${filter} -o - -binary`.split(' '), { input }).subarray(256);
    expect(sumOf(name, input, little)).toBe(stored[little ? 'readUIntLE' : 'readUIntBE'](0, stored.length));
  });

  it('crc32-stm32 fills a last word up with zeros', () => {
    expect(sumOf('crc32-stm32', Buffer.from('abcdef'))).toBe(sumOf('crc32-mpeg2', Buffer.from('dcba\0\0fe')));
  });
});

describe('a running checksum', () => {
  it('gives what compute gives, wherever the bytes are cut', () => {
    const bytes = bytesOfSize(61);
    for (const name of [...checksumNames(), '-wordsum16', '~crc64-we']) {
      for (const little of [true, false]) {
        const algorithm = checksumAlgorithm(name);
        const running = algorithm.start(little);
        const cuts = [3, 3, 4, 7, 9, 20, 38, 61];
        const pieces = cuts.slice(1).map((end, i) => (running.update(bytes, cuts[i], end), running.finish()));
        expect(pieces, name).toEqual(cuts.slice(1).map((end) => algorithm.compute(bytes.subarray(3, end), little)));
      }
    }
  });
});

describe('names', () => {
  const RELEASE_1 = `crc32 crc32c crc32-bzip2 crc32-mpeg2 crc32-jamcrc crc16-arc crc16-modbus crc16-usb crc16-maxim
    crc16-ccitt-false crc16-xmodem crc16-kermit crc16-x25 crc16-mcrf4xx crc8 crc8-maxim crc8-nrsc5 crc8-sae-j1850
    crc8-autosar sum8 sum16 sum32 xor8`.split(/\s+/);

  it('read back as themselves, and no alias hides another', () => {
    for (const name of [...RELEASE_1, ...checksumNames()]) expect(checksumAlgorithm(name).name).toBe(name);
    for (const { name, aliases } of crcCatalogue()) {
      for (const alias of aliases) expect(checksumAlgorithm(alias).name).toBe(name);
    }
  });

  it.each([
    ['CRC-16/AUG-CCITT', 'crc16-spi-fujitsu'],
    ['X-25', 'crc16-x25'],
    ['-SUM', '-sum8'],
    ['~CRC_32', '~crc32'],
    ['crc[width=16,poly=0x8005,init=0xffff,refin=true]', 'crc16-modbus'],
    ['-CRC[poly=0X1D, width=8, xorout=1]', '-crc[width=8,poly=0x1d,init=0,refin=0,refout=0,xorout=0x1]'],
  ])('%s is %s', (written, name) => {
    expect(checksumAlgorithm(written).name).toBe(name);
  });

  it.each(['crc16', 'CRC-16/CCITT'])('%s is refused, since it names several', (name) => {
    expect(thrownBy(() => checksumAlgorithm(name))).toMatchObject({
      code: 'bad-hint',
      help: expect.stringContaining('crc16-modbus'),
    });
  });

  it.each([
    ...['', '-', '--sum8', '-~sum8', '+sum8', '!sum8', 'sum8~', '_-sum8', 'sum 8', 'crc32[init=0]', 'constructor'].map(
      (name) => [name, 'there is no checksum'],
    ),
    ['crc[]', 'is not a parameter'],
    ['crc[width=8]', 'needs a width and a poly'],
    ['crc[width=0,poly=1]', '1 to 64 bits'],
    ['crc[width=65,poly=1]', '1 to 64 bits'],
    ['crc[width=8,poly=0]', 'cannot be 0'],
    ['crc[width=8,poly=07]', 'is not a number'],
    ['crc[width=16,poly=0x18005]', 'does not fit 16 bits'],
    ['crc[width=8,poly=7,init=256]', 'does not fit 8 bits'],
    ['crc[width=8,poly=7,refin=2]', 'is 0 or 1'],
    ['crc[width=8,poly=7,poly=7]', 'given twice'],
    ['crc[width=8,poly=7,xor=1]', 'no parameter xor'],
  ])('%j is refused', (written, message) => {
    expect(thrownBy(() => checksumAlgorithm(written))).toMatchObject({
      code: 'bad-hint',
      message: expect.stringContaining(message),
    });
  });
});
