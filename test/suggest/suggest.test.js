import { existsSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { suggestFor } from '../../src/suggest/suggest.js';
import { seededRandom } from '../helpers/arbitrary.js';
import { cli, cliOk, ROOT } from '../helpers/cli.js';
import { bytesOf } from '../helpers/convert.js';
import { scratch } from '../helpers/tools.js';

const headerOf = (source) => `#include <stdint.h>\n${source}\n`;
const crc32 = (bytes) => gzipSync(bytes).subarray(-8, -4);
const sealed = (bytes) => Buffer.concat([bytes, crc32(bytes)]);
const records = (count, make) => Buffer.concat(Array.from({ length: count }, (_, index) => Buffer.from(make(index))));
const le = (size, value) => [...Buffer.from(BigInt64Array.of(BigInt(value)).buffer, 0, size)];
const be = (size, value) => le(size, value).reverse();
const text = (size, string, fill = '\0') => [...Buffer.from(string.padEnd(size, fill), 'latin1')];

function noise(size, seed) {
  const random = seededRandom(seed);
  return Buffer.from(Array.from({ length: size }, () => random(256)));
}

/** Each proposal as one line, such as `sure pack 1`. The target is given, unless `settings` says otherwise. */
function proposed(source, bytes, settings = {}) {
  const file = `${scratch({ 's.h': headerOf(source) })}/s.h`;
  const { layout, hints } = suggestFor(bytes, { file, target: 'arm-none-eabi', ...settings }, () => undefined);
  const spell = ([name, value]) => (name === 'hint' ? value : `${name} ${value}`);
  return [...layout, ...hints].map(({ certainty, options }) => `${certainty} ${options.map(spell).join('; ')}`);
}

describe('the layout', () => {
  const READING = 'struct s { uint8_t id; uint32_t time; int16_t level; };';
  const packed = (word) => records(12, (i) => [i % 3, ...word(4, 5000 + 60 * i), ...word(2, 200 - 31 * i)]);

  it.each([
    ['packing, where the size fits either way', READING, packed(le), ['sure pack 1']],
    ['packing and byte order', READING, packed(be), ['sure pack 1', 'sure endian big']],
    [
      'nothing, where the options are right',
      'struct s { uint32_t a, b; };',
      records(9, (i) => [...le(4, i), ...le(4, 7)]),
      [],
    ],
    [
      'one record before erased space',
      READING,
      Buffer.alloc(256, 0xff).fill(bytesOf('01000000 88130000 c8000000'), 0, 12),
      ['sure type s[1]'],
    ],
    [
      'a cut record, but not as sure',
      'struct s { uint32_t a, b; };',
      records(9, (i) => [...le(4, i), ...le(4, 7)]).subarray(0, 67),
      ['likely tail true'],
    ],
  ])('finds %s', (_, source, bytes, expected) => {
    expect(proposed(source, bytes)).toEqual(expected);
  });

  it('finds the target from the size of int and long', () => {
    const bytes = records(8, (i) => [i, ...le(2, 300 + i), ...le(4, 70_000 * i)]);
    expect(proposed('struct s { char c; int n; long total; };', bytes, { target: undefined })).toEqual([
      'sure target avr',
    ]);
  });

  it('is not sure of a target whose byte order is in doubt', () => {
    expect(proposed('struct s { uint16_t a, b; };', bytesOf('6456 8e59'), { target: undefined })).toEqual([
      expect.stringMatching(/^possible target/),
    ]);
  });

  it('passes over targets that the header refuses', () => {
    const source = 'struct s { long a, b; }; _Static_assert(sizeof(struct s) == 8, "");';
    const bytes = records(4, (i) => [...le(4, i), ...le(4, 9)]);
    expect(proposed(source, bytes, { target: 'x86_64-linux' })).toEqual(['sure target arm-none-eabi']);
  });

  it.each([
    ['elements', (n) => [n, ...Array(2 * n).fill(1)], 'sure s.data count=len'],
    ['bytes', (n) => [2 * n, ...Array(2 * n).fill(1)], 'sure s.data count=len/2'],
    ['bytes with the header', (n) => [2 * n + 2, ...Array(2 * n).fill(1)], 'sure s.data count=(len-2)/2'],
    [
      'elements, padded',
      (n) => [n, ...Array(2 * n).fill(1), ...(n % 2 ? [] : [0, 0])],
      'sure s.data count=len; s align=4',
    ],
  ])('follows a length that counts %s', (_, body, expected) => {
    const bytes = records(30, (i) => [100 + i, ...body((i * 7) % 5)]);
    expect(proposed('struct s { uint8_t id, len; uint16_t data[]; };', bytes)).toEqual([expected]);
  });
});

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

describe('other hints', () => {
  const MODES = '#define FAN_MODE_OFF 0\n#define FAN_MODE_LOW 1\n#define FAN_MODE_HIGH 2\n#define FAN_MODE_AUTO 3\n';
  const UNION = 'union { float temp; char note[4]; }';
  const tagged = (i) =>
    i % 2 ? [...le(4, 1), ...text(4, ['hot', 'dry'][(i % 3) & 1])] : [...le(4, 0), 0, 0, 160 + i, 0x41];

  it.each([
    ['a family of macros', `${MODES}struct s { uint8_t mode; };`, (i) => [i % 4], ['sure s.mode enum=FAN_MODE_*']],
    ['no family that lacks a value', `${MODES}struct s { uint8_t mode; };`, (i) => [i], []],
    ['no family of limits', '#define RATE_MIN 1\n#define RATE_MAX 9\nstruct s { uint8_t rate; };', () => [9], []],
    [
      'an enum kept in a byte',
      'typedef enum { RED, GREEN, BLUE } colour_t; struct s { uint8_t colour, n; };',
      (i) => [i % 3, 7],
      ['sure s.colour enum=colour_t'],
    ],
    [
      'flags',
      '#define OPT_A 1\n#define OPT_B 2\n#define OPT_C 8\nstruct s { uint8_t opts; };',
      (i) => [i & 11],
      ['sure s.opts flags=OPT_*'],
    ],
    [
      'a count of a fixed array',
      'struct s { uint8_t n_taps, taps[5]; };',
      (i) => [i % 5, ...text(5, 'abcd'.slice(0, i % 5))],
      ['sure s.taps count=n_taps'],
    ],
    ['no count that is too large', 'struct s { uint8_t count, taps[5]; };', (i) => [i, 1, 2, 3, 4, 5], []],
    [
      'a selector by its names',
      `struct s { enum { K_TEMP, K_NOTE } kind; ${UNION} u; };`,
      tagged,
      ['sure s.u select=kind:K_TEMP=temp,K_NOTE=note'],
    ],
    [
      'a selector by the values',
      `struct s { uint32_t type; ${UNION}; };`,
      tagged,
      ['possible s.temp select=type:0=temp,1=note'],
    ],
    [
      'padding',
      'struct s { char label[6]; };',
      (i) => text(6, 'ABCDEF'.slice(0, 1 + (i % 6)), ' '),
      ['sure s.label pad=0x20'],
    ],
    [
      'a magic macro',
      '#define S_MAGIC 0xc0f16001\nstruct s { uint32_t id, n; };',
      (i) => [...le(4, 0xc0f16001), ...le(4, i)],
      ['sure s.id expect=S_MAGIC'],
    ],
    ['a magic string', 'struct s { char magic[3], n; };', (i) => [...text(3, 'LOG'), i], ['sure s.magic expect="LOG"']],
    ['no magic that changes', 'struct s { uint8_t magic; };', (i) => [i], []],
    ['erased slots', 'struct s { uint16_t a, b; };', (i) => (i < 5 ? [i, 0, 9, 0] : le(4, -1)), ['sure s erased=0xff']],
  ])('proposes %s', (_, source, make, expected) => {
    expect(proposed(source, records(12, make))).toEqual(expected);
  });

  it('proposes the count of a pointer, if the image has room for it', () => {
    const source = 'struct s { uint32_t n_points; int16_t *points; };';
    const image = (count) => Buffer.from([...le(4, count), ...le(4, 0x1008), 1, 0, 2, 0, 3, 0]);
    expect(proposed(source, image(3), { base: 0x1000 })).toEqual(['likely s.points count=n_points']);
    expect(proposed(source, image(300), { base: 0x1000 })).toEqual([]);
  });
});

describe('the command', () => {
  const sample = (name) => readFileSync(`${ROOT}samples/${name}`);
  const device = () =>
    scratch({ 'device.bin': sample('device-config/device.bin'), 'config.h': sample('device-config/config.h') });

  it('prints flags that a shell can take, and changes nothing', () => {
    const cwd = device();
    expect(cliOk(['suggest', 'device.bin', '--schema', 'config.h'], { cwd }).text).toContain(
      "sure      --hint 'config.crc checksum=crc32(magic..gain)'\n",
    );
    expect(existsSync(`${cwd}/structdump.json`)).toBe(false);
  });

  it('records what is sure, so that set keeps the checksum right', () => {
    const cwd = device();
    cliOk(['suggest', 'device.bin', '--schema', 'config.h', '--write'], { cwd });
    const rules = readFileSync(`${cwd}/structdump.json`, 'utf8');
    expect(rules).not.toContain('expect=');
    cliOk(['set', 'device.bin', 'link.serial.baud=9600'], { cwd });
    const bytes = readFileSync(`${cwd}/device.bin`);
    expect(bytes).toEqual(sealed(bytes.subarray(0, -4)));
    expect(cliOk(['suggest', 'device.bin', '--write'], { cwd }).text).toContain('already has');
    expect(readFileSync(`${cwd}/structdump.json`, 'utf8')).toBe(rules);
  });

  it('says so where a member is named like a checksum and nothing fits', () => {
    const cwd = scratch({ 's.h': headerOf('struct s { uint32_t a, crc; };'), 'a.bin': noise(32, 1) });
    expect(cliOk(['suggest', 'a.bin', '--schema', 's.h'], { cwd }).errors).toContain('no known checksum fits s.crc');
  });

  it('writes nothing on a layout that is not sure', () => {
    const cwd = scratch({ 's.h': headerOf('struct s { uint8_t a; uint16_t b; };'), 'a.bin': noise(12, 1) });
    const { status, errors } = cli(['suggest', 'a.bin', '--schema', 's.h', '--write'], { cwd });
    expect([status, existsSync(`${cwd}/structdump.json`)]).toEqual([2, false]);
    expect(errors).toContain('the layout is not sure');
  });

  it.each([
    ['no schema', ['device.bin'], 'error[no-schema]'],
    ['a pack', [`${ROOT}samples/inventory/inventory.pack`], 'holds its own layout'],
    ['a type that is not there', ['device.bin', '--schema', 'config.h', '--type', 'confg'], 'did you mean config?'],
    ['an empty file', ['-', '--schema', 'config.h'], 'no record'],
    ['--write without a name', ['-', '--schema', 'config.h', '--write'], 'standard input has no name'],
  ])('refuses %s', (_, args, message) => {
    expect(cli(['suggest', ...args], { cwd: device(), input: '' })).toMatchObject({
      status: 2,
      errors: expect.stringContaining(message),
    });
  });
});
