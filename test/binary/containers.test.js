import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { createToText, loadSchema } from '../../src/index.js';
import { cli, cliOk } from '../helpers/cli.js';
import { bytesIn, hexRecord, srecCat, uf2Of } from '../helpers/containers.js';
import { bytesOf, fromText, schemaOf, toText, valuesOf } from '../helpers/convert.js';
import { lacks, runTool, scratch, thrownBy } from '../helpers/tools.js';

const HEADER = '#include <stdint.h>\nstruct cal { uint16_t gain, offset; };\n';
const schema = schemaOf(HEADER);
const many = schemaOf(HEADER, { type: 'cal[]' });
const VALUES = '[cal]\ngain = 4660\noffset = 22136\n\n';
const [DATA, END] = [':0400000034127856E8', ':00000001FF'];
const COUNTING = Buffer.from(Array.from({ length: 600 }, (_, i) => (i * 7) % 251));

function set(file, ...args) {
  const cwd = scratch({ 'cal.h': HEADER, file });
  const { errors } = cliOk(['set', 'file', '--schema', 'cal.h', ...args], { cwd });
  return Object.assign(readFileSync(`${cwd}/file`), { errors });
}

const gains = (text) => [...text.matchAll(/^gain = (\d+)/gm)].map((match) => Number(match[1]));

describe('a container that is text', () => {
  const FILES = {
    'comments around HEX': `; built by tools\n${DATA} // 00000> 4.xV\n# between\n${END}\n;PIC16F877A\n`,
    'a title over HEX': `Pump firmware, from sha:3f2a9c1d7e55\r\n\r\n${DATA}\r\n${END}\r\nEnd of file\r\n`,
    'a long licence': `${'; A long licence, in a few more words than it needs.\n'.repeat(100)}${DATA}\n${END}\n`,
    'Ctrl-Z padding': `; x\r\n${DATA}\r\n${END}\r\n\x1a\x1a\x1a`,
    'NUL padding': `; x\n${DATA}\n${END}\n\0\0\0\0`,
    'joined HEX files': `:020000040001F9\n:0100000009F6\n${END}${DATA}\n${END}\n`,
    'lower case': `${DATA}\n${END}\n`.toLowerCase(),
    'joined S-records':
      'S0030000FC\nS107000034127856E4\nS5030001FB\nS9030000FC\nS0030000FC\nS104001009E2\nS5030001FB\n',
    'a title over S-records': 'S19 file of the pump\nS107000034127856E4 ; cal\nS9030000FC\n',
    'TI-TXT': '@0000\n34 12 78 56\nq\n',
    'TI-TXT with a title and comments': 'Pump 2\r\n@0\r\n34  12 \t78 56 ; cal, not ab cd\r\n@10\r\n09\r\nQ\r\n\x1a',
  };
  const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');
  const SAVES = [
    (text) => Buffer.from(text),
    (text) => Buffer.from(`\ufeff${text}`),
    utf16,
    (text) => utf16(text).swap16(),
  ];
  const edited = (text) =>
    text
      .replace('34127856E8', 'FE1278561E')
      .replace('34127856e8', 'fe1278561e')
      .replace('34127856E4', 'FE1278561A')
      .replace(/34( +12)/, 'FE$1');

  it.each(Object.entries(FILES))('is read, returns, and keeps all other lines under set: %s', (_name, text) => {
    for (const save of SAVES) {
      expect(valuesOf(save(text), schema)).toBe(VALUES);
      expect(valuesOf(fromText(toText(save(text), schema)), schema)).toBe(VALUES);
    }
    for (const save of [SAVES[0], SAVES[3]])
      expect(set(save(text), 'gain=0x12fe').equals(save(edited(text)))).toBe(true);
  });

  it.each([
    [`; x\n${DATA.slice(1)}\n${hexRecord(0, 4, [1])}\n${END}\n`, 'bad-image', 2],
    [`title\n${DATA.replace('78', '7X')}\n${hexRecord(0, 4, [1])}\n${END}\n`, 'bad-image', 2],
    [`> ${DATA}\n> ${END}\n`, 'bad-image', 1],
    [`${DATA}\n${END}\n${hexRecord(0, 4, [1])}\n`, 'cut-short', undefined],
    [`${DATA}\n${END}\n${hexRecord(0, 0, [1])}\n${END}\n`, 'bad-image', 3],
    ['@0\n34 12 78 56\n', 'cut-short', undefined],
    ['@0\n34 12 78 56\n9 00\nq\n', 'bad-image', 3],
    ['@0\n34 12 78 56\n@1\n00\nq\n', 'bad-image', 4],
    ['@0\n34 12 78 56\nq\n00\n', 'bad-image', 4],
  ])('is refused where it is damaged: %j', (text, code, line) => {
    const error = thrownBy(() => toText(Buffer.from(text), schema));
    expect([error.code, error.place?.line]).toEqual([code, line]);
  });

  it('is told from a stream that comes byte by byte, or refused, but never taken for records', () => {
    const stream = (text) => {
      const pieces = [];
      const converter = createToText((piece) => pieces.push(piece), {
        schema: loadSchema({ file: 'cal.h', source: HEADER }),
        values: true,
      });
      for (const byte of Buffer.from(text)) converter.write(Uint8Array.of(byte));
      converter.end();
      return `${Buffer.concat(pieces)}`;
    };
    expect(stream(FILES['comments around HEX'])).toBe(VALUES);
    expect(stream('@0000\n34 12 78 56\n00 00 00 00\nq\n')).toBe(VALUES);
    expect(thrownBy(() => stream(FILES['a title over HEX'])).code).toBe('wrong-input');
  });
});

describe.skipIf(lacks('srec_cat'))('what srec_cat writes', () => {
  it.each([
    ['-ti_txt', 0x1fff4, []],
    ['-intel_hexadecimal_16', 0x1ffe0, []],
    ['-intel', 0x100, ['-address-length=2', '-execution-start-address=0x120']],
  ])('as %s is read, returns, and is patched', (format, address, more) => {
    const file = srecCat(COUNTING, address, format, ...more);
    expect(valuesOf(file, many)).toBe(valuesOf(COUNTING, many));
    expect(`${fromText(toText(file, many))}`).toBe(`${file}`);
    const changed = Buffer.from(COUNTING);
    changed.writeUInt16LE(0xabcd, 40);
    expect(`${set(file, '--type', 'cal[]', '[10].gain=0xabcd')}`).toBe(`${srecCat(changed, address, format, ...more)}`);
  });
});

describe('HEX whose addresses count words', () => {
  const file = `${hexRecord(0, 0x80, bytesOf('12345678'))}\n${hexRecord(0, 0x82, bytesOf('00010002'))}\n${END}\n`;

  it('is read with a warning, returns, and is patched', () => {
    const warnings = [];
    const text = toText(Buffer.from(file), schemaOf(HEADER, { type: 'cal[]', endian: 'big' }), { warnings });
    expect([gains(text), warnings]).toEqual([[0x1234, 1], [expect.stringContaining('word-addressed')]]);
    expect(`${fromText(text)}`).toBe(file);
    expect(`${set(file, '--endian', 'big', '--root', '0x104', 'gain=9')}`).toBe(
      file.replace(/:04008200.*/, hexRecord(0, 0x82, [0, 9, 0, 2])),
    );
  });
});

describe('records that run to the end of an image', () => {
  const fileOf = (...records) =>
    Buffer.from(`${records.map(([at, data]) => hexRecord(0, at, bytesOf(data))).join('\n')}\n${END}\n`);

  it.each([
    ['of whole records', fileOf([0, '01000000'], [0x10, '0200000003000000']), [1, 2, 3], 0],
    ['that cuts records', fileOf([0, '010000000900'], [0x0f, '0902000000']), [1, 2], 1],
    ['before a stretch that is out of step', fileOf([0, '01000000'], [0x0f, '02000000']), [1, 2], 1],
  ])('go on after a gap %s', (_name, file, expected, warningCount) => {
    const warnings = [];
    const text = toText(file, many, { warnings });
    expect([gains(text), warnings.length]).toEqual([expected, warningCount]);
    expect(toText(fromText(text), many, { warnings })).toBe(text);
  });
});

describe('UF2', () => {
  const [first, second] = [COUNTING.subarray(0, 256), COUNTING.subarray(256, 512)];
  const md5 = (address) => [
    ...Buffer.alloc(196),
    ...new Uint8Array(Uint32Array.of(address, 256).buffer),
    ...Buffer.alloc(16, 0xee),
  ];
  const blocksOf = (a) => [
    {
      address: 0x10ffff00,
      data: Buffer.alloc(256, 0xef),
      family: 0xe48bff57,
      flags: 0xa000,
      total: 2,
      after: [4, 4, 0xe3, 0x57],
    },
    { address: 0x10000100, data: second, number: 0, total: 3 },
    { address: 0x10000000, data: Buffer.from('a note'), flags: 1, number: 1, total: 3 },
    { address: 0x10000000, data: a, number: 2, total: 3, after: Buffer.alloc(220, 0xff) },
  ];
  const changed = Buffer.concat([Buffer.of(1, 0), first.subarray(2)]);
  const file = uf2Of(blocksOf(first));

  it('is read, and returns byte for byte, with blocks of other families and those not for the flash', () => {
    const text = toText(file, schemaOf(HEADER, { type: 'cal[128]' }));
    expect(gains(text)).toEqual(gains(valuesOf(COUNTING, many)).slice(0, 128));
    expect(fromText(text)).toEqual(file);
    expect(fromText(text.replace(/^gain = \d+/m, 'gain = 1'))).toEqual(uf2Of(blocksOf(changed)));
  });

  it('keeps all but the changed bytes under set', () => {
    expect(set(file, 'gain=1').equals(uf2Of(blocksOf(changed)))).toBe(true);
  });

  it('is merged, with all but the changed bytes kept', () => {
    const withBytes = (...edits) => uf2Of(blocksOf(edits.reduce((bytes, at) => bytes.with(at, 0x77), first)));
    const cwd = scratch({ 'cal.h': HEADER, base: file, ours: withBytes(0), theirs: withBytes(2) });
    cliOk(['merge', 'base', 'ours', 'theirs', '-o', 'out', '--schema', 'cal.h'], { cwd });
    expect(readFileSync(`${cwd}/out`)).toEqual(withBytes(0, 2));
  });

  it('drops an MD5 that an edit makes wrong, since a loader would skip the block', () => {
    const kept = { address: 0x100, data: second, flags: 0x6000, after: md5(0x100) };
    const before = uf2Of([{ address: 0, data: first, flags: 0x6000, after: md5(0) }, kept]);
    expect(set(before, 'gain=1').equals(uf2Of([{ address: 0, data: changed }, kept]))).toBe(true);
    expect(fromText(toText(before, schema))).toEqual(
      uf2Of([
        { address: 0, data: first },
        { address: 0x100, data: second },
      ]),
    );
  });

  it('takes 476 bytes in a block, and no more', () => {
    const full = uf2Of([{ address: 0, data: COUNTING.subarray(0, 476) }]);
    expect(fromText(toText(full, many))).toEqual(full);
    full.writeUInt32LE(477, 16);
    expect(thrownBy(() => toText(full, many)).code).toBe('bad-image');
  });

  it.each([
    ['a part of a block', file.subarray(0, 700), 'cut-short'],
    ['missing blocks', file.subarray(0, 1024), 'cut-short'],
    ['a block with no magic', Buffer.concat([file, Buffer.alloc(512)]), 'bad-image'],
    ['files', uf2Of([{ address: 0, data: first, flags: 0x1000 }]), 'unsupported'],
    [
      'two families at one address',
      uf2Of([
        { address: 0, data: first },
        { address: 0, data: second, family: 1 },
      ]),
      'bad-image',
    ],
  ])('with %s is refused', (_name, bytes, code) => expect(thrownBy(() => toText(bytes, schema)).code).toBe(code));
});

describe('the %format line', () => {
  const dump = toText(bytesOf('34127856'), schema, { base: 0 });
  const withFormat = (format) =>
    dump.replace('%format flat', `%format ${format}`).replace('%structdump 1', '%structdump 2');
  const moves = (count) => Array.from({ length: count }, (_, i) => `move${i + 1}=0x100:0x200:1`).join(' ');

  it('takes 1,000 moves, and no more', () => {
    expect(fromText(withFormat(`flat ${moves(1000)}`))).toEqual(bytesOf('34127856'));
    expect(thrownBy(() => fromText(withFormat(`flat ${moves(1001)}`))).code).toBe('preamble');
  });

  it.each([
    ['dfu', 'preamble'],
    ['uf2', 'preamble'],
    ['uf2 blocks1=1:0x0:0x100:0x4:0x0:0x1:0x0', 'preamble'],
    ['uf2 blocks1=2097153:0x0:0x0:0x4:0x0:0x1:0x0', 'limit'],
    ['flat move1=0x0:0x2:2', 'preamble'],
    ['flat records=here', 'preamble'],
  ])('%s is refused', (format, code) => expect(thrownBy(() => fromText(withFormat(format))).code).toBe(code));
});

describe('from-text --as', () => {
  const input = toText(COUNTING, many);
  const write = (args, text = input) => cli(['from-text', ...args], { input: text });

  it.skipIf(lacks('srec_cat', 'objcopy')).each([
    ['ihex', '-intel', 0x0800ff00],
    ['srec', '-motorola', 0x100],
    ['srec', '-motorola', 0xff00],
    ['srec', '-motorola', 0x0800ff00],
    ['ti-txt', '-ti_txt', 0xff00],
  ])('%s is what other tools read as %s at %d', (as, format, base) => {
    const { bytes, errors } = write(['--as', as, '--base', `${base}`]);
    expect([bytesIn(bytes, format, base), errors]).toEqual([COUNTING, '']);
    if (as === 'ti-txt') return;
    const cwd = scratch({ file: bytes });
    runTool('objcopy', ['-I', as, '-O', 'binary', 'file', 'out'], { cwd });
    expect(readFileSync(`${cwd}/out`)).toEqual(COUNTING);
  });

  it('uf2 writes whole pages, and warns of what a loader may not take', () => {
    const padded = Buffer.concat([COUNTING, Buffer.alloc(168, 0xff)]);
    const blocks = [0, 256, 512].map((at) => ({ address: 0x10040000 + at, data: padded.subarray(at, at + 256) }));
    const { bytes, errors } = write(['--as', 'uf2', '--base', '0x10040000', '--family', '0xe48bff56']);
    expect([bytes, errors]).toEqual([uf2Of(blocks), '']);
    expect(write(['--as', 'uf2', '--base', '0x1004']).errors).toMatch(/no family[^]*before 0x1004 become 0xff/);
  });

  it.skipIf(lacks('cc'))('c compiles to the same bytes, and is read again', () => {
    const { bytes } = write(['--as', 'c']);
    const main =
      '#include <stdio.h>\n#include "cal.c"\nint main(void) { return !fwrite(cal_bytes, sizeof cal_bytes, 1, stdout); }';
    const cwd = scratch({ 'cal.c': bytes, 'main.c': main });
    runTool('cc', ['-Wall', '-Werror', 'main.c', '-o', 'main'], { cwd });
    expect(runTool('./main', [], { cwd })).toEqual(COUNTING);
    expect(toText(bytes, many)).toBe(input);
  });

  it('moves an image to another container, with its start address', () => {
    const text = toText(Buffer.from(`${DATA}\n:0400000500000101F5\n${END}\n`), schema);
    expect(write(['--as', 'srec'], text).text).toBe('S0030000FC\nS107000034127856E4\nS9030101FA\n');
    expect(write(['--as', 'srec', '--base', '16'], text).errors).toContain('has its own addresses');
  });

  it('reaches the last address of 32 bits, and no further', () => {
    for (const as of ['ihex', 'srec', 'ti-txt', 'uf2']) {
      expect(write(['--as', as, '--base', `${2 ** 32 - 600}`]).status).toBe(0);
      expect(write(['--as', as, '--base', `${2 ** 32 - 599}`]).errors).toContain('error[bad-address]');
    }
  });

  it.each([[['--base', '16']], [['--as', 'ihex', '--family', '0x1']], [['--as', 'uf2', '--family', 'pico']]])(
    'refuses %j',
    (args) => expect(write(args).errors).toContain('error[usage]'),
  );

  it('is named in a warning where raw bytes go into a file named .hex', () => {
    const cwd = scratch();
    const errorsOf = (...args) => cliOk(['from-text', ...args], { cwd, input }).errors;
    expect(errorsOf('-o', 'cal.HEX')).toMatch(/named like Intel HEX, but holds raw bytes[^]*--as ihex/);
    expect(errorsOf('-o', 'cal.s19', '--as', 'ihex')).toContain('named like S-record, but holds Intel HEX');
    expect(errorsOf('-o', 'cal.hex', '--as', 'ihex') + errorsOf('-o', 'cal.bin')).toBe('');
  });
});
