import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { seededRandom } from '../helpers/arbitrary.js';
import { fromText, schemaOf, toText, valuesOf } from '../helpers/convert.js';
import { BASE, layOut, TARGET } from '../helpers/graphs.js';
import { lacks, runTool, scratch, thrownBy } from '../helpers/tools.js';

const schema = schemaOf('struct s { int n; char *name; struct s *next; };', { target: TARGET });

function image(n, text, base = BASE) {
  const [name, second] = [{ text }, [2, 0, 0]];
  return layOut([[n, { to: name }, { to: second }], name, second], seededRandom(1), base);
}

describe('an edit to a flat image', () => {
  const text = toText(image(1, 'abc'), schema, { base: BASE });

  it('lands in place', () => {
    expect(fromText(text.replace('n = 1', 'n = 5').replace('"abc"', '"xyz"'))).toEqual(image(5, 'xyz'));
  });

  it.each([
    ['a longer string', text.replace('"abc"', '"abcd"')],
    ['a new object', text.replace('name = null', 'name = "new"')],
  ])('that needs room for %s points to --kind pack', (_name, edited) => {
    const error = thrownBy(() => fromText(edited));
    expect(error).toMatchObject({ code: 'no-room', help: expect.stringContaining('--kind pack') });
    expect(valuesOf(fromText(edited, undefined, { kind: 'pack', warnings: [] }))).toMatch(/"abcd"|"new"/);
  });

  it('starts where --root says, and refuses a root outside', () => {
    const bytes = layOut([
      [9, 9],
      [7, 0, 0],
    ]);
    expect(valuesOf(bytes, schema, { base: BASE, root: BASE + 8 })).toContain('n = 7');
    expect(thrownBy(() => toText(bytes, schema, { base: BASE, root: BASE + 12 })).code).toBe('bad-address');
  });
});

describe.skipIf(lacks('srec_cat')).each([
  ['Intel HEX', '-intel', 0x2000fff0, []],
  ['Intel HEX', '-intel', 0x1fff8, ['--address-length=3']],
  ['Intel HEX', '-intel', 0x100, ['--address-length=2', '-crlf', '--output-block-size=16']],
  ['S-record', '-motorola', 0x2000fff0, []],
  ['S-record', '-motorola', 0x100, ['-crlf']],
])('%s %s at %d %j', (_name, format, base, more) => {
  function converted(bytes) {
    const cwd = scratch({ 'in.bin': bytes });
    const far = ['-generate', `${base + 0x1000}`, `${base + 0x1020}`, '-constant', '0xff'];
    const args = ['in.bin', '-binary', '-offset', `${base}`, ...far, `-execution-start-address=${base}`];
    runTool('srec_cat', [...args, '-o', 'out', format, ...more], { cwd });
    return readFileSync(`${cwd}/out`);
  }

  it('reads as the flat image does, and an edit returns in the same format', () => {
    const file = converted(image(1, 'abc', base));
    expect(valuesOf(file, schema)).toBe(valuesOf(image(1, 'abc', base), schema, { base }));
    const edited = fromText(toText(file, schema).replace('n = 1', 'n = 5'));
    const cwd = scratch({ ours: edited, theirs: converted(image(5, 'abc', base)) });
    runTool('srec_cmp', ['ours', format, 'theirs', format], { cwd });
    expect(edited.includes('\r\n')).toBe(file.includes('\r\n'));
  });
});

describe('a damaged HEX file', () => {
  const [data, end] = [':0C0000000700000000000000000000' + '00ED', ':00000001FF'];

  it('is sound to begin with, however it was saved', () => {
    for (const saved of [
      `${data}\n${end}`,
      `\ufeff${data.toLowerCase()} \r\n\r\n${end}\r\n`,
      Buffer.from(`\ufeff${data}\r\n${end}`, 'utf16le'),
    ]) {
      expect(valuesOf(Buffer.from(saved), schema)).toContain('n = 7');
    }
  });

  it.each([
    [`${data.replace('07', '08')}\n${end}\n`, 'bad-image', 1],
    [`${data}\nnoise\n${end}\n`, 'bad-image', 2],
    [`${data}\n:0100000009F6\n${end}\n`, 'bad-image', 2],
    [`${data}\n`, 'cut-short', undefined],
    ['S10F0000070000000000000000000000E9\n', 'cut-short', undefined],
    ['S10F0000070000000000000000000000E9\nS5030002FA\n', 'bad-image', 2],
  ])('%j is refused', (text, code, line) => {
    const error = thrownBy(() => toText(Buffer.from(text), schema));
    expect([error.code, error.place?.line]).toEqual([code, line]);
  });
});
