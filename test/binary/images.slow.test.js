import { expect, it } from 'vitest';
import { containerNamed } from '../../src/binary/image/containers/table.js';
import { sniff } from '../../src/convert/sniff.js';
import { StructdumpError } from '../../src/support/errors.js';
import { seededRandom } from '../helpers/arbitrary.js';
import { hexRecord, uf2Of } from '../helpers/containers.js';
import { fromText, schemaOf, toText } from '../helpers/convert.js';

const RUNS = Number(process.env.FUZZ_RUNS ?? 400);
const schema = schemaOf('struct s { uint8_t a, b; };', { type: 's[]' });

const SAMPLES = {
  'Intel HEX': `; title\n:020000040001F9\n${hexRecord(0, 0xfffe, [1, 2, 3, 4])} // x\n:00010001FE\n:020000020100FB\n${hexRecord(0, 0, [5, 6])}\n:00000001FF\n`,
  INHX16: ':010000040000FB\n:020080004241444374\n:00000001FF\n',
  'word-addressed HEX': `${hexRecord(0, 0, [1, 2, 3, 4])}\n${hexRecord(0, 2, [5, 6, 7, 8])}\n:00000001FF\n`,
  'S-record': 'Pump\nS0030000FC\nS107000034127856E4\nS5030001FB\nS9030000FC\n',
  'TI-TXT': '@1800\n34 12 78 56 ; x\n01 02\n@FFFE\n00 44\nq\n',
  UF2: uf2Of([
    { address: 0x100, data: [1, 2, 3, 4], after: [9] },
    { address: 0x104, data: [5, 6], flags: 0x6000 },
    { address: 0, data: [7], flags: 1 },
  ]),
  xxd: '00000000: 4142 4344  ABCD\n00000004: 0000 0000  ....\n*\n00000010: 7820  x \n',
  hexdump: '00000000  41 42 43 44  |ABCD|\n*\n00000010  78 20  |x |\n00000012\n',
  od: '0000000 041101 042103\n*\n0000020 020170\n0000022\n',
  gdb: '(gdb) x/2xw &g\n0x20000010 <g>:\t0x00000001\t0x00000002\n0x20000100:\t0x01\t0x02\n',
  'a C array': 'unsigned char a[] = {\n  0x41, 0x42,\n  0x43, 0x44\n};\n',
};
const SNIPPETS = [
  '\n',
  ' ',
  '  ',
  '\t',
  ':',
  '*',
  '\n*\n',
  '0',
  '00',
  'f',
  'ff',
  '0x',
  '@',
  'q',
  'S1',
  '|',
  ';',
  '\x1a',
  '\0',
  '=',
];

function mutated(sample, random) {
  let bytes = Buffer.from(sample);
  for (let edits = 1 + random(3); edits > 0; edits--) {
    const [at, to] = [random(bytes.length + 1), random(bytes.length + 1)];
    const snippet = Buffer.from(SNIPPETS[random(SNIPPETS.length)]);
    const choice = typeof sample === 'string' ? random(5) : 5;
    const middle = [snippet, snippet, Buffer.alloc(0), bytes.subarray(to, to + random(40)), Buffer.of(random(256))][
      choice
    ];
    if (middle !== undefined) bytes = Buffer.concat([bytes.subarray(0, at), middle, bytes.subarray(at + random(3))]);
    else bytes[512 * random(3) + random(36)] = [0, 1, 0xff, random(256)][random(4)];
  }
  return bytes;
}

function unlessRefused(action) {
  try {
    return action();
  } catch (error) {
    if (error instanceof StructdumpError) return undefined;
    throw error;
  }
}

const sectionsOf = (text) => text.replace(/^%.*\n/gm, '');

it.each(Object.entries(SAMPLES))('damaged %s is refused, or returns with the same values', (_name, sample) => {
  const random = seededRandom(Number(process.env.FUZZ_SEED ?? 1));
  const options = { warnings: [] };
  const whole = toText(Buffer.from(sample), schema, options);
  let read = 0;
  for (let run = 0; run < RUNS; run++) {
    const file = mutated(sample, random);
    // A `*` line before a far offset stands for up to a gibibyte.
    if (file.includes('*') && /\*\s+0*[1-9a-f][0-9a-f]{3}/i.test(file)) continue;
    const text = unlessRefused(() => toText(file, schema, options));
    if (text === undefined || text.length > 1 << 16) continue;
    read++;
    const name = /^%format (\S+)/m.exec(text)?.[1];
    // Without a container, the addresses are not in the file.
    const back = unlessRefused(() => fromText(text, undefined, options));
    if (back === undefined || name === undefined || typeof sniff(file) !== 'object') continue;
    expect(sectionsOf(toText(back, schema, options)), `${file}`).toBe(sectionsOf(text));
    const container = containerNamed(name);
    const { segments } = container.read(file, () => undefined);
    expect(Buffer.from(container.patcher(file)(segments))).toEqual(file);
    for (const { bytes } of segments) bytes[random(bytes.length)] ^= 0x55;
    expect(container.read(container.patcher(file)(segments), () => undefined).segments, `${file}`).toEqual(segments);
  }
  expect(read).toBeGreaterThan(RUNS / 100);
  const formatLine = /^%format.*/m.exec(whole)?.[0];
  for (let run = 0; formatLine !== undefined && run < RUNS / 3; run++)
    unlessRefused(() =>
      fromText(
        whole.replace(formatLine, () => mutated(formatLine, random)),
        undefined,
        options,
      ),
    );
});
