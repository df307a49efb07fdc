import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { seededRandom } from '../helpers/arbitrary.js';
import { cli } from '../helpers/cli.js';
import { bytesOf, fromText, schemaOf, toText, valuesOf } from '../helpers/convert.js';
import { lacks, runTool, scratch, thrownBy } from '../helpers/tools.js';

const HEADER = '#include <stdint.h>\nstruct cal { uint16_t gain, offset; };\n';
const [little, big] = [schemaOf(HEADER), schemaOf(HEADER, { endian: 'big' })];
const bytewise = schemaOf('struct s { uint8_t b; };');
const VALUES = '[cal]\ngain = 4660\noffset = 22136\n\n';

const random = seededRandom(5);
const SAMPLES = [
  bytesOf('34127856'),
  Buffer.from('ab cd  12 |x| >y< #z 0000 \x01\x02\x03 abc'),
  Buffer.concat([
    Buffer.alloc(64),
    Buffer.from('0123456789abcdef'.repeat(4)),
    Buffer.alloc(160, 0xff),
    bytesOf('010203'),
  ]),
  Buffer.from(Array.from({ length: 301 }, () => random(256))),
];

describe.skipIf(lacks('xxd', 'hexdump', 'od'))('a pasted dump of a file', () => {
  const dump = (command, input) => runTool(command.split(' ')[0], command.split(' ').slice(1), { input });

  it.each([
    ...['xxd', 'xxd -a', 'xxd -e', 'xxd -g1 -u', 'xxd -g4', 'xxd -c 32', 'xxd -d', 'xxd -p', 'xxd -i', 'xxd -i -n cal'],
    ...['hexdump', 'hexdump -C', 'hexdump -x', 'hexdump -b', 'hexdump -o'],
    ...['od', 'od -b', 'od -x -v', 'od -tx1', 'od -tx4z', 'od -Ax -tx1z', 'od -Ad -tx2', 'od -An -v -tx1'],
  ])('from %s stands for that file', (command) => {
    for (const bytes of SAMPLES) {
      const pasted = Buffer.concat([
        Buffer.from(/-p|-i|-An/.test(command) ? '' : `$ ${command} cal.bin\n`),
        dump(command, bytes),
      ]);
      expect(fromText(toText(pasted, bytewise))).toEqual(bytes);
    }
  });

  it('may be indented, and saved on Windows', () => {
    const text = `${dump('hexdump -C', SAMPLES[2])}`.replace(/^/gm, '    ').replaceAll('\n', '\r\n');
    expect(fromText(toText(Buffer.from(`\ufeff${text}`, 'utf16le'), bytewise))).toEqual(SAMPLES[2]);
  });

  it('needs no schema if it is of a pack', () => {
    const pack = fromText(VALUES, little, { kind: 'pack' });
    for (const command of ['xxd', 'xxd -p']) expect(valuesOf(dump(command, pack))).toBe(VALUES);
  });

  it.each(['od -c', 'od -d', 'od -tu1', 'hexdump -c', 'xxd -b', 'od -An -tx1'])('from %s is refused', (command) => {
    expect(
      thrownBy(() => toText(dump(command, Buffer.concat([Buffer.alloc(48, 0x22), SAMPLES[3]])), bytewise)).code,
    ).toBe('bad-image');
  });

  it('is refused where a line is missing or broken', () => {
    const lines = `${dump('xxd', SAMPLES[3])}`.split('\n');
    for (const changed of [lines.toSpliced(3, 1), lines.with(3, lines[3].replace(/ ..../, ' 12x4'))])
      expect(thrownBy(() => toText(Buffer.from(changed.join('\n')), bytewise))).toMatchObject({
        code: 'bad-image',
        place: { line: 4 },
      });
  });

  it('is refused before a * line fills more than an image may have', () => {
    expect(thrownBy(() => toText(Buffer.from('00000000  41 42  |AB|\n*\n40000002\n'), bytewise)).code).toBe('limit');
  });

  it('warns where the order of bytes or the base of offsets is in doubt', () => {
    const warnings = [];
    toText(dump('xxd -e', bytesOf('01020304')), little, { warnings });
    toText(dump('od -x', Buffer.alloc(64)), little, { warnings });
    expect(warnings).toEqual([
      expect.stringContaining('order of the bytes'),
      expect.stringContaining('could be octal'),
    ]);
  });
});

describe('a pasted dump of memory', () => {
  it.each([
    ['gdb, bytes', '(gdb) x/4xb &cal\n0x20000010 <cal>:\t0x34\t0x12\t0x78\t0x56\n(gdb) ', '34127856', '34127856'],
    ['gdb, halves', '0x20000010 <Box<int>::cal+4>:\t0x1234\n0x20000012:\t0x5678\n', '34127856', '12345678'],
    ['OpenOCD', '> mdw 0x20000010 2\n0x20000010: 56781234 00000001 \n', '3412785601000000', '5678123400000001'],
    ['J-Link, words', 'J-Link>mem32 20000010 1\r\n20000010 = 56781234 \r\n', '34127856', '56781234'],
    [
      'J-Link, bytes',
      '20000010 = 34 12 78 56 00 00 00 00  41 00 00 00  4.xV....A...\n',
      '341278560000000041000000',
      '341278560000000041000000',
    ],
    ['U-Boot', '=> md 20000010 1\n20000010: 56781234                               4.xV\n', '34127856', '34127856'],
  ])("from %s has its words in the target's order", (_name, text, asLittle, asBig) => {
    for (const [schema, expected] of [
      [little, asLittle],
      [big, asBig],
    ]) {
      const dump = toText(Buffer.from(text), schema);
      expect(dump).toMatch(/%place @root 0x0*20000010 /);
      expect(fromText(dump)).toEqual(bytesOf(expected));
    }
  });

  it.skipIf(lacks('gcc', 'gdb'))('may come in parts, with pointers between them', () => {
    const source = 'struct s { long n; const char *name; } g = { 7, "pump two" }; int main(void) { return 0; }';
    const cwd = scratch({ 'p.c': source });
    runTool('gcc', ['-g', '-no-pie', 'p.c', '-o', 'p'], { cwd });
    const input = runTool('gdb', ['-nx', '-batch', '-ex', 'x/2xg &g', '-ex', 'x/9xb g.name', 'p'], { cwd });
    const { text, errors } = cli(['to-text', '--schema', 'p', '--root', 'g', '--values'], { cwd, input });
    expect([text, errors]).toEqual(['[s]\nn = 7\nname = "pump two"\n\n', '']);
  });

  it('may hold a Ctrl-Z', () => {
    expect(valuesOf(Buffer.from('\x1a0x10:\t0x56781234\r\n\x1a'), little)).toBe(VALUES);
  });

  it('may have addresses of 64 bits', () => {
    expect(toText(Buffer.from('0xffff888004c01008:\t0x56781234\n'), little)).toContain(
      '%place @root 0xffff888004c01008 ',
    );
  });

  it.each(['0x10 <cal>:\t52\t18\t12\t86\n', '0x10:\t0x56781234\n0x10:\t0x56781235\n'])(
    'is refused if it is %j',
    (text) => {
      expect(thrownBy(() => toText(Buffer.from(text), little)).code).toBe('bad-image');
    },
  );
});

describe('plain hex', () => {
  it.each([
    '34 12 78 56\n',
    '34 12 78 56',
    '34127856\n',
    '34:12:78:56\r\n',
    '0x34, 0x12,\n0x78, 0x56\n',
    '"\\x34\\x12\\x78\\x56"\n',
    '0x56781234\n',
    '# cal\n34 12\n78 56\n',
  ])('%j is read', (text) => expect(valuesOf(Buffer.from(text), little)).toBe(VALUES));

  it.each([
    ['char id[8];', '12345678'],
    ['char id[8]; char end;', 'deadbeef\n'],
    ['char day[9], a[5], b[5];', '20240101 1234 5678\n20240102 1234 5678\n'],
    ['uint32_t a, b;', 'DDDDDDDD'],
    ['char line[12];', 'T=21.5 H=40\nT=21.6 H=41\n'],
  ])('is not what a struct { %s } of plain ASCII is', (members, text) => {
    expect(`${fromText(toText(Buffer.from(text), schemaOf(`struct s { ${members} };`)))}`).toBe(text);
  });

  it('with nothing to set it apart is read as bytes, with a warning', () => {
    const warnings = [];
    expect(`${fromText(toText(Buffer.from('34127856'), little, { warnings }))}`).toBe('34127856');
    expect(warnings).toEqual([expect.stringContaining('looks like hex digits')]);
  });
});

it.each(['34 12 78 56\n', '00000000: 3412 7856  4.xV\n', '0x10:\t0x56781234\n'])('set leaves %j alone', (text) => {
  const cwd = scratch({ 'cal.h': HEADER, pasted: text });
  expect(cli(['set', 'pasted', 'gain=1', '--schema', 'cal.h'], { cwd }).errors).toContain(
    'can be read, but not edited',
  );
  expect(readFileSync(`${cwd}/pasted`, 'utf8')).toBe(text);
});
