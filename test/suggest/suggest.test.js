import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { cli, cliOk, ROOT } from '../helpers/cli.js';
import { bytesOf } from '../helpers/convert.js';
import { scratch } from '../helpers/tools.js';
import { be, headerOf, le, noise, proposed, records, sealed, text } from './helpers.js';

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
