import { readFileSync } from 'node:fs';
import { Chalk } from 'chalk';
import { describe, expect, it } from 'vitest';
import { hexPaint } from '../../src/cli/highlight.js';
import { readBinary } from '../../src/convert/read-binary.js';
import { openExport } from '../../src/export/formats.js';
import { toText } from '../../src/index.js';
import { collect } from '../../src/support/byte-buffer.js';
import { LIMITS } from '../../src/support/limits.js';
import { cli, cliOk, ROOT } from '../helpers/cli.js';
import { bytesOf, schemaOf } from '../helpers/convert.js';
import { thrownBy } from '../helpers/tools.js';
import { fileArguments, load } from './helpers.js';

/** The lines of the view, with single spaces, and then its warnings. */
function view(header, hex, { hints, target, type, ...options } = {}) {
  const warnings = [];
  const schema = load(header, { hints, type, target: target ?? 'x86_64-linux' });
  const onWarning = ({ message }) => warnings.push(`warning: ${message}`);
  const text = toText(bytesOf(hex), { schema, format: 'hex', onWarning, ...options });
  return [...text.replace(/^0000/gm, '').replace(/ +/g, ' ').split('\n').filter(Boolean), ...warnings];
}

describe('the hex view', () => {
  it('marks padding and hidden bytes', () => {
    const header = 'struct s { char t[5]; uint16_t a; union { uint8_t b; uint16_t w; } u; uint8_t k; uint32_t z; };';
    expect(view(header, '4100ee0000 cc 0100 0700 00 00 00000000', { hints: ['s.u select=k:0=b'] })).toEqual([
      '[s] # record 0, 16 bytes',
      '0000 41 00 t = "A"',
      '0002 ee 00 00 # hidden',
      '0005 cc # hidden in padding',
      '0006 01 00 a = 1',
      '0008 07 u.b = 7',
      '0009 00 # unused',
      '000a 00 k = 0',
      '000b 00 # padding',
      '000c 00 00 00 00 z = 0',
    ]);
  });

  it.each([
    [
      'x86_64-linux',
      '0d81',
      ['0000 .....101 a = 5', '0000 00001... ......01 b = 33', '0001 100000.. # hidden in padding'],
    ],
    ['powerpc-linux', 'a840', ['0000 101..... a = 5', '0000 ...01000 01...... b = 33', '0001 ..000000 # padding']],
  ])('shows bit-fields as bits on %s', (target, hex, lines) => {
    expect(view('struct s { uint16_t a : 3, b : 7; };', hex, { target }).slice(1)).toEqual(lines);
  });

  it('marks a wrong checksum and an unexpected value', () => {
    const hints = ['s.sum checksum=sum8(a..b)', 's.a expect=1'];
    expect(
      view('struct s { uint8_t a, b, sum; };', '010203 020209', { hints }).filter((line) => /\d.* #/.test(line)),
    ).toEqual(['0003 02 a = 2 # expected 1', '0005 09 sum = 9 # wrong checksum: should be 0x04']);
  });

  it('marks a wrong checksum across records, once all that it covers has come', () => {
    const options = { type: 'h, e[2]', hints: ['h.sum checksum=sum8(e..e)'] };
    const lines = view('struct h { uint8_t sum; }; struct e { uint8_t v; };', '09 01 02', options);
    expect(lines).toContain('# wrong checksum at 0x0: sum should be 0x3');
  });

  it('shows what fits of a file of the wrong size, and says why', () => {
    expect(view('struct s { uint16_t a; char t[4]; };', '0100 41420000 0200 43').slice(3)).toEqual([
      '[s] that does not fit # 3 bytes',
      '0006 02 00 a = 2',
      '0008 43 # cut short: t takes 4 bytes',
      'warning: the file has 9 bytes, but one s takes 6 on x86_64-linux: 3 bytes left over',
    ]);
  });

  it('shows the count that does not fit', () => {
    expect(view('struct s { uint8_t n, v[]; };', '09 0102', { hints: ['s.v count=n'] }).slice(1, 3)).toEqual([
      '0000 09 n = 9',
      '0001 01 02 # left over',
    ]);
  });

  it('shows the bytes around and between records', () => {
    const header = 'struct s { uint8_t len; union { uint8_t a; uint8_t b[2]; } u; };';
    const hints = ['s align=4 erased=0xff size=len', 's.u select=len:2=a,5=b'];
    const hex = `${'aa'.repeat(20)} 0201ffff ${'ff'.repeat(12)} 05020300 ee ffffff`;
    expect(view(header, hex, { hints, offset: 20 })).toEqual([
      '0000 aa * 20 # before the first record',
      '[s] # record 0, 2 bytes',
      '0014 02 len = 2',
      '0015 01 u.a = 1',
      '0016 ff ff # padding',
      '0018 ff * 12 # erased',
      '[s] # record 1, 3 bytes',
      '0024 05 len = 5',
      '0025 02 03 u.b = x"02 03"',
      '0027 00 ee ff ff ff # padding',
    ]);
  });

  it.each([
    [256, 32],
    [257, 1],
  ])('gives %i bytes of an image that nothing points to %i lines', (size, count) => {
    expect(
      view('struct s { uint8_t a; };', `01${'0102'.repeat(200).slice(0, 2 * size)}`, { base: 0x100 }),
    ).toHaveLength(2 + count);
  });

  it('has colours on a terminal', () => {
    const request = { schema: () => schemaOf('struct s { uint8_t a; uint16_t b; };'), warn: () => undefined };
    const text = collect((output) => {
      const result = openExport({ format: 'hex' }, output, { paint: hexPaint(new Chalk({ level: 1 })) });
      readBinary(bytesOf('01cc0200'), request, result.open);
      result.finish();
    });
    expect(`${text}`).toContain('\x1b[36ma\x1b[39m = \x1b[33m1\x1b[39m');
    expect(`${text}`).toContain('\x1b[33m# hidden in padding');
  });
});

describe('--at', () => {
  const header = 'struct s { uint8_t a : 4, b : 4; int16_t v[3]; };';
  const at = (place, more) => view(header, '21 00 0100 0200 0300  43 cc 0400 0500 0600', { at: place, ...more });

  it.each([
    ['0xd', ['000c 05 00 v[1] = 5']],
    ['8', ['0008 ....0011 a = 3', '0008 0100.... b = 4']],
    ['9', ['0009 cc # hidden in padding']],
    ['[1].b', ['0008 0100.... b = 4']],
    ['[1].v[1..2]', ['000c 05 00 06 00 v[1..2] = [5, 6]']],
  ])('%s', (place, lines) => {
    expect(at(place)).toEqual(['[s] # record 1, 8 bytes', ...lines]);
  });

  it('takes a whole record, a member of every record, and a byte before the records', () => {
    expect(at('[0]')).toHaveLength(5);
    expect(at('a').filter((line) => line.includes('='))).toEqual(['0000 ....0001 a = 1', '0008 ....0011 a = 3']);
    expect(at('1', { offset: 8 })).toEqual(['0000 21 00 01 00 02 00 03 00 # before the first record']);
  });

  it.each([
    ['16', {}, 'bad-address'],
    ['1a4', {}, 'usage'],
    ['00000010', {}, 'usage'],
    ['[2]', {}, 'ambiguous-record'],
    ['0', { format: 'json' }, 'usage'],
  ])('refuses %s %j', (place, more, code) => {
    expect(thrownBy(() => at(place, more)).code).toBe(code);
  });

  it('takes addresses and paths through pointers in an image, and implies hex', () => {
    const run = (place) => cliOk(['to-text', `${ROOT}samples/inventory/inventory.bin`, '--at', place]).text;
    expect(run('0x20000071')).toBe('[item @nyh12x]  # 32 bytes\n20000070  e0 01 00 00              quantity = 480\n');
    expect(run('items.next.quantity')).toContain('\n20000070  e0 01 00 00              items.next.quantity = 480\n');
  });

  it('gives the offsets of a pack', () => {
    const pack = readFileSync(`${ROOT}samples/inventory/inventory.pack`);
    const offset = pack.indexOf('M3 screw');
    expect(toText(pack, { at: `${offset}` })).toContain(
      `${offset.toString(16)}  4d 33 20 73 63 72 65 77  name = "M3 screw"`,
    );
  });
});

it('a page holds up to its limit, and past it asks for --records', () => {
  const { most } = LIMITS.pageSize;
  const args = fileArguments(`struct s { char t[${most / 4}]; };`, Buffer.alloc(most + most / 4));
  const run = (...more) => cli(['to-text', ...args, '--format', 'html', ...more]);
  expect(run()).toMatchObject({ status: 2, text: '', errors: expect.stringContaining('--records 0..3') });
  expect(run('--records', '0..3')).toMatchObject({ status: 0, text: expect.stringContaining('4 records') });
});
