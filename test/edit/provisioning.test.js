import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { writeTemplate } from '../../src/edit/template/template.js';
import { deviceFolder } from '../compare/files.js';
import { BIN, cli, cliOk } from '../helpers/cli.js';
import { blocksOf } from '../helpers/docs.js';
import { bytesOf, fromText, schemaOf } from '../helpers/convert.js';
import { lacks, runTool, scratch } from '../helpers/tools.js';

function templateOf({ schema }) {
  let text = '';
  writeTemplate(schema, (piece) => (text += piece));
  return text;
}

describe('template', () => {
  it("has the header's comments, and needs no checksum", () => {
    const header = `/* Settings. */
struct s {
  char magic[2]; /* structdump: expect="OK" */
  enum { OFF, ON } mode; // At start\x1b[2J.
  short temp; /* structdump: scale=0.5 unit=degC */
  char label[3]; /* structdump: pad=0x20 */
  unsigned char sum; /* structdump: checksum=sum8(..) */
};`;
    const options = { cwd: scratch({ 's.h': header }) };
    const flags = ['--schema', 's.h', '--target', 'arm-none-eabi'];
    const { text } = cliOk(['template', ...flags], options);
    expect(text).toBe(`# Settings.
[s]
magic = "OK"

# At start\\x1b[2J.
# one of OFF, ON
mode = OFF
temp = 0.0  # degC
label = ""
# sum is a checksum, which from-text --fix-checksums works out

`);
    const made = cliOk(['from-text', ...flags, '--fix-checksums'], { ...options, input: text });
    expect([made.bytes, made.errors]).toEqual([bytesOf('4f 4b 00 00 0000 202020 fa'), '']);
    expect(cli(['from-text', ...flags], { ...options, input: text }).errors).toContain('add --fix-checksums');
  });

  it('has the records that a sequence calls for, and an example of the others', () => {
    const schema = schemaOf('struct h { int n; }; struct a { int x; }; struct b { int y; };', {
      type: 'h, a[2], b[h.n]',
    });
    expect(templateOf(schema)).toBe('[h]\nn = 0\n\n[a]\nx = 0\n\n[a]\nx = 0\n\n# [b]\n# y = 0\n\n');
  });

  it.skipIf(lacks('g++'))('gives the bytes that C++ gives a new object', () => {
    const source = `enum class Mode : unsigned char { off, on };
struct Point { short x = 1, y = 2; };
struct s { unsigned a = -1; bool b = 7; Mode m = Mode::on; Point p, q = {5}; float f = 0.1; double d = 3;
  char t[6] = "hi"; int v[3] = {4, 5}; Point ps[2]; union { int i; char c = 'x'; } u; int bits : 3 = -2; char *none = nullptr; };`;
    const main =
      '#include <stdio.h>\n#include "s.hpp"\ns value;\nint main() { fwrite(&value, sizeof value, 1, stdout); }';
    const cwd = scratch({ 's.hpp': source, 'main.cpp': main });
    runTool('g++', ['-std=c++20', 'main.cpp'], { cwd });
    const schema = schemaOf(source, { file: 's.hpp', type: 's', target: undefined });
    expect(fromText(templateOf(schema), schema)).toEqual(runTool('./a.out', [], { cwd }));
  });

  it('names an initialiser that it cannot work out', () =>
    expect(templateOf(schemaOf('int f(); struct s { int a = f(); };', { file: 's.hpp' }))).toMatch(
      /# the header starts a as f ?\( ?\).*\na = 0/,
    ));

  it.skipIf(lacks('gcc'))("starts from a variable's initial values", () => {
    const cwd = scratch({ 'a.c': 'struct s { int baud; const char *name; } g = { 9600, "pump" }; int main(void) {}' });
    runTool('gcc', ['-g', 'a.c'], { cwd });
    expect(cliOk(['template', '--schema', 'a.out', '--root', 'g'], { cwd }).text).toBe(
      '[s]\nbaud = 9600\nname = "pump"\n\n',
    );
  });
});

describe('set --each', () => {
  const each = (cwd, pattern = 'out/{unit}.bin', ...more) =>
    cli(['set', 'device.bin', '--each', 'units.csv', '-o', pattern, ...more], { cwd });

  it('writes what set would for each row, over --from and under the arguments', () => {
    const table = 'unit;name;net.mac;gain[1]\r\n007;Pump A;02:00:5e:00:00:01;0,5\r\n008;;02 00 5e 00 00 02;2\r\n';
    const cwd = deviceFolder({ 'units.csv': table, 'site.txt': 'name = "Site"\nnet.port = 1\nflags.led = 0\n' });
    expect(each(cwd, undefined, '--from', 'site.txt', 'net.port=2')).toMatchObject({ status: 0, errors: '' });
    const single = (...values) =>
      cliOk(['set', 'device.bin', 'net.port=2', 'flags.led=0', ...values, '-o', '-'], { cwd }).bytes;
    expect(readdirSync(`${cwd}/out`)).toEqual(['007.bin', '008.bin']);
    expect(readFileSync(`${cwd}/out/007.bin`)).toEqual(
      single('name=Pump A', 'net.mac=02:00:5e:00:00:01', 'gain[1]=0.5'),
    );
    expect(readFileSync(`${cwd}/out/008.bin`)).toEqual(single('name=', 'net.mac=02:00:5e:00:00:02', 'gain[1]=2'));
  });

  it.each([
    ['b,70000', 'does not fit net.port (uint16_t, 0..65535) (row 3, column B: net.port)'],
    ['b,', 'an empty cell cannot be the value of net.port'],
    ['A,2', 'is the file of row 2 too'],
    ['../b,2', 'cannot be part of a file name'],
    ['..,2', 'cannot be part of a file name'],
    ['b\\c,2', 'cannot be part of a file name'],
    [',2', 'cannot be part of a file name'],
  ])('writes nothing when a row is %s', (row, words) => {
    const cwd = deviceFolder({ 'units.csv': `unit,net.port\na,1\n${row}\n` });
    expect(each(cwd)).toMatchObject({ status: 2, errors: expect.stringContaining(words) });
    expect(existsSync(`${cwd}/out`)).toBe(false);
  });

  it('refuses a link in the folder, its own input, and a column that means nothing', () => {
    const cwd = deviceFolder({ 'units.csv': 'unit,net.port\ndevice,1\n' });
    mkdirSync(`${cwd}/out`);
    symlinkSync('../config.h', `${cwd}/out/device.bin`);
    expect(each(cwd).errors).toContain('a link');
    expect(each(cwd, '{unit}.bin').errors).toContain('is the same file as device.bin');
    expect(each(cwd, '{net.port}.bin').errors).toContain('the column unit is no member of config');
    expect(each(cwd, 'one.bin').errors).toContain('in braces');
  });
});

it('the commands of the manual run', () => {
  const cwd = deviceFolder();
  symlinkSync(BIN, `${cwd}/structdump`);
  const script = blocksOf('docs/editing.md')
    .map(({ text }) => text)
    .join('');
  runTool('bash', ['--norc', '-e', '-c', script], { cwd, env: { ...process.env, PATH: `${cwd}:${process.env.PATH}` } });
  expect(cliOk(['get', 'out/0042.bin', 'name', 'net.port'], { cwd }).text).toBe('Pump B\n8080\n');
  expect(cliOk(['get', 'new.bin', 'name'], { cwd })).toMatchObject({ text: 'Pump 9\n', errors: '' });
});
