import { describe, expect, it } from 'vitest';
import { layout, loadSchema } from '../../src/index.js';
import { randomStructs } from '../c/random-structs.js';
import { BIN, cli, cliOk } from '../helpers/cli.js';
import { lacks, runTool, scratch } from '../helpers/tools.js';

const TARGET = ['--target', 'x86_64-linux'];

// The figures are those that pahole prints for this struct.
const HEADER = `typedef unsigned long id;
struct config {
  char tag;
  struct pair { short a; char b; } in[2];
  unsigned x : 3, : 2, y : 9;
  union { int i; char c[5]; };
  id owner;
  int (*on_change)(int);
  char last;
};
`;

const TABLE = `struct config on x86_64-linux: 48 bytes, aligned to 8, 9 members (10 when flattened), 17 bytes and 4 bits unused
offset  size  member       type
   0       1  tag          char
   1       1  (hole)
   2       8  in           struct pair[2]
   2       2  in[0].a      short
   4       1  in[0].b      char
   5       1  (padding in in[0])
  10.0    :3  x            unsigned
  10.3    :2  (hole)
  10.5    :9  y            unsigned
  11.6    :2  (hole)
  12       8  (anonymous)  union
  12       4  i            int
  12       5  c            char[5]
  17       3  (hole)
  20       4  (hole)
  24       8  owner        id
  32       8  on_change    int (*)(int)
  40       1  last         char
  41       7  (padding)
An offset 4.3 is bit 3 of byte 4, from the low bit; a size :5 is 5 bits.
`;

function project() {
  const rules = { '*.bin': { schema: 'config.h', target: 'avr' } };
  return scratch({ 'config.h': HEADER, 'a.bin': '', 'other.dat': '\0\x01', 'structdump.json': JSON.stringify(rules) });
}

const jsonOf = (args, options) =>
  cliOk(['layout', '--json', ...args], options)
    .text.trim()
    .split('\n')
    .map(JSON.parse);
const extents = ({ members }) => members.map(({ path, offset, size, bits }) => ({ path, offset, size, bits }));

describe('layout', () => {
  it('prints a table', () => {
    expect(cliOk(['layout', 'config.h', ...TARGET], { cwd: project() }).text).toBe(TABLE);
  });

  it('prints as JSON what the library returns', () => {
    const [printed] = jsonOf(['--schema', 'config.h', ...TARGET], { cwd: project() });
    expect(layout(loadSchema({ file: 'config.h', source: HEADER, target: 'x86_64-linux' }))).toStrictEqual([printed]);
    expect(printed).toMatchObject({ type: 'struct config', size: 48, align: 8, memberCount: 9, unusedBits: 140 });
    expect(printed.members[5]).toEqual({
      path: 'y',
      type: 'unsigned',
      offset: 10,
      size: 2,
      bits: { start: 5, width: 9 },
    });
    expect(printed.holes[1]).toEqual({ within: 'in[0]', tail: true, offset: 5, size: 1 });
  });

  it('takes the rule of a binary, and flags over it', () => {
    const cwd = project();
    expect(jsonOf(['a.bin'], { cwd })).toMatchObject([{ target: 'avr', align: 1 }]);
    expect(jsonOf(['a.bin', '--type', 'pair', ...TARGET], { cwd })).toMatchObject([{ type: 'struct pair', size: 4 }]);
  });

  it('shows each outermost struct, each type of a sequence, and a type that is no struct', () => {
    const input = 'struct a { int n; }; typedef struct { char c; } b; typedef short row[3];';
    expect(jsonOf([], { input }).map(({ type }) => type)).toEqual(['struct a', 'b']);
    expect(jsonOf(['--type', 'a, row[a.n]'], { input })).toMatchObject([{ size: 4 }, { type: 'row', size: 6 }]);
  });

  it('shows the layout that a dump holds', () => {
    const cwd = project();
    const input = cliOk(['to-text', 'a.bin', ...TARGET], { cwd }).text;
    expect(extents(jsonOf([], { input })[0])).toEqual(extents(jsonOf(['config.h', ...TARGET], { cwd })[0]));
    expect(jsonOf(['--type', 'struct pair'], { input })).toMatchObject([{ size: 4 }]);
    expect(cli(['layout', '--target', 'avr'], { input }).errors).toMatch(/^error\[no-schema\]: a dump holds its own/);
  });

  it('says what is wanted for a pack, a binary with no rule, and a wrong type', () => {
    const cwd = project();
    const input = cliOk(['from-text', '--schema', 'config.h', '--kind', 'pack'], { cwd, input: '' }).bytes;
    expect(cli(['layout'], { input })).toMatchObject({
      status: 2,
      errors: expect.stringMatching(/a pack has no offsets/),
    });
    expect(cli(['layout', 'other.dat'], { cwd }).errors).toMatch(/no schema was found for other.dat/);
    expect(cli(['layout', 'config.h', '--type', 'confg'], { cwd }).errors).toMatch(/did you mean config\?/);
  });

  it('counts bits from the high one on a big-endian target', () => {
    const { text } = cliOk(['layout', '--target', 'powerpc-linux'], { input: 'struct s { unsigned a : 3; };' });
    expect(text).toMatch(/0\.0 +:3 +a .*\n +0\.3 +:5 +\(padding\)\n +1 +3 +\(padding\)\n.*from the high bit/);
  });

  it.skipIf(lacks('script'))('has colour on a terminal, unless NO_COLOR is set', () => {
    const command = ['-qec', `'${process.execPath}' '${BIN}' layout config.h`, '/dev/null'];
    const run = (NO_COLOR) => `${runTool('script', command, { cwd: project(), env: { TERM: 'xterm', NO_COLOR } })}`;
    expect(run('')).toContain('\x1b[33m');
    expect(run('1')).not.toContain('\x1b');
  });
});

describe.skipIf(lacks('gcc'))('as gcc has it', () => {
  it('a program, or one of its variables, has the layout of its header', () => {
    const cwd = scratch({
      'config.h': HEADER,
      'app.c': '#include "config.h"\nstruct config all[2];\nint main(void) {}',
    });
    runTool('gcc', ['-g', 'app.c', '-o', 'app'], { cwd });
    const [fromHeader] = jsonOf(['config.h'], { cwd });
    expect(extents(jsonOf(['app', '--type', 'config'], { cwd })[0])).toEqual(extents(fromHeader));
    expect(jsonOf(['app', '--root', 'all'], { cwd })).toMatchObject([{ type: 'all', size: 2 * fromHeader.size }]);
  });

  it('random structs have these sizes, offsets and bits, and their holes are all the other bits', () => {
    const { target } = loadSchema({ file: 'empty.h', source: '' });
    const { header, cases } = randomStructs({ target, seed: 3, count: 60 });
    const cwd = scratch({ 'types.h': header });
    const layouts = jsonOf(['types.h', '--type', cases.map(({ name }) => name).join(', ')], { cwd });
    const [statements, expected] = [[], []];
    const ask = (label, expressions, ...values) => {
      statements.push(`printf("${label} %d %d\\n", (int)${expressions.join(', (int)')});`);
      expected.push(`${label} ${values.join(' ')}`);
    };
    for (const { type, size, align, members } of layouts) {
      ask(type, [`sizeof(${type})`, `__alignof__(${type})`], size, align);
      for (const { path, offset, size, bits } of members) {
        const label = `${type}.${path}`;
        if (bits === undefined)
          ask(label, [`offsetof(${type}, ${path})`, `sizeof(((${type} *)0)->${path})`], offset, size);
        else
          ask(label, [`BITS(${type}, ${path}, 0)`, `BITS(${type}, ${path}, 1)`], offset * 8 + bits.start, bits.width);
      }
    }
    const program = `#include <stddef.h>\n#include <stdio.h>\n#include <string.h>\n#include "types.h"
      static int scan(const unsigned char *bytes, int size, int wants_width) {
        int first = -1, width = 0;
        for (int i = 0; i < size * 8; i++) if (bytes[i / 8] >> i % 8 & 1) if (!width++) first = i;
        return wants_width ? width : first;
      }
      #define BITS(T, m, w) ({ T v; memset(&v, 0, sizeof v); v.m = -1; scan((void *)&v, sizeof v, w); })
      int main(void) { ${statements.join('\n')} }`;
    runTool('gcc', ['-w', '-x', 'c', '-', '-o', 'ask'], { cwd, input: program });
    expect(`${runTool('./ask', [], { cwd })}`.trim().split('\n')).toEqual(expected);

    const widthOf = ({ size, bits }) => bits?.width ?? size * 8;
    const sum = (parts) => parts.reduce((all, part) => all + widthOf(part), 0);
    const flat = layouts.filter((_, index) => !/union|struct[^]*struct/.test(cases[index].declaration));
    expect(flat.length).toBeGreaterThan(5);
    for (const { size, members, holes, unusedBits } of flat)
      expect([sum(holes), sum(members)]).toEqual([unusedBits, size * 8 - unusedBits]);
  });
});

describe('a macro that is not defined, on which a member depends,', () => {
  const member = 'struct s { char a;\n#if HAS_COMPASS\nshort b;\n#endif\nchar c; };';
  const run = (header, ...args) =>
    cli([...args, '--schema', 's.h'], { cwd: scratch({ 's.h': header, 'o.h': '' }), input: 'abc' });

  it.each([member, `#include "o.h"\n${member}`])(
    'is named once by layout, unless -U says that it is meant',
    (header) => {
      expect(run(header, 'layout').errors.match(/^warning: .*HAS_COMPASS/gm)).toHaveLength(1);
      expect(run(header, 'layout', '-UHAS_COMPASS')).toMatchObject({ status: 0, errors: '' });
    },
  );

  it('is named by a size error, which also points to suggest', () => {
    expect(run(`#include "o.h"\n${member}`, 'to-text').errors).toMatch(
      /error\[file-size\][^]*HAS_COMPASS.*structdump suggest/,
    );
  });
});
