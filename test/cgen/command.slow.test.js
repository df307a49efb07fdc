import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { identifier, stringLiteral, stringPieces } from '../../src/cgen/c-text.js';
import { BIN, cli, cliOk, ROOT } from '../helpers/cli.js';
import { blocksOf } from '../helpers/docs.js';
import { lacks, runTool, scratch } from '../helpers/tools.js';
import { STRICT } from './harness.js';

const POINT = 'struct point { int x, y; };';
const genC = (cwd, ...args) => cli(['gen-c', '--schema', 'types.h', '-o', 'gen', ...args], { cwd });

function compileAndRun(cwd, main, ...flags) {
  writeFileSync(`${cwd}/main.c`, main);
  const sources = readdirSync(`${cwd}/gen`).flatMap((file) => (file.endsWith('.c') ? `gen/${file}` : []));
  runTool('cc', [...STRICT, ...flags, '-Igen', 'main.c', ...sources], { cwd });
  return runTool('./a.out', [], { cwd });
}

describe('gen-c', () => {
  it('writes four files, and replaces only its own', () => {
    const cwd = scratch({ 'types.h': POINT, 'gen/mine_dump.c': 'int mine;' });
    for (let run = 0; run < 2; run++) expect(genC(cwd)).toMatchObject({ status: 0, text: '', errors: '' });
    expect(genC(cwd, '--prefix', 'mine')).toMatchObject({ status: 2, errors: expect.stringContaining('left alone') });
    expect(readFileSync(`${cwd}/gen/mine_dump.c`, 'utf8')).toBe('int mine;');
    expect(readdirSync(`${cwd}/gen`).join(' ')).toBe('mine_dump.c point_dump.c point_dump.h structdump.c structdump.h');
  });

  it.each([
    ['struct s { unsigned at; };', ['--hint', 's.at offset=file as=s'], 'offset= hint'],
    ['struct s { union { char *text; int n; } u; };', [], 'select= hint'],
    ['struct s { const unsigned bit : 1; };', [], 'is const'],
    ['struct s { char n, v[]; };', ['--hint', 's size=n'], 'size= hint'],
    ['struct s { char n; };', ['--hint', 's when=n'], 'when= hint'],
    ['struct s { char a[2], b[2], v[2]; };', ['--hint', 's.v count=a<b'], 'the count= of s.v compares strings'],
    ['struct s { char *name; };', ['--small'], 'the pointer s.name, since it has no heap'],
    ['struct s { int n, v[]; };', ['--small', '--hint', 's.v until=zero'], 'flexible array s.v with its until='],
    ['struct s { long double x; };', ['--small', '--target', 'x86_64-linux'], 'neither a float nor a double'],
    ['struct s { char x[32672]; };', ['--small'], 'whose pack has 32768 bytes'],
    ['namespace net { struct s { int x; }; }', [], 'move s into a header in plain C'],
    ['typedef int s;', ['--type', 's'], 'not a struct'],
    [POINT, ['--type', 'point, point[]'], 'not a sequence'],
    [POINT, ['--prefix', 'a(void); int b'], 'cannot start with'],
    [POINT, ['--prefix', '../up'], 'cannot start with'],
  ])('refuses %s %j, and writes nothing', (source, args, cause) => {
    const cwd = scratch({ 'types.h': source });
    expect(genC(cwd, ...args)).toMatchObject({ status: 2, errors: expect.stringContaining(cause) });
    expect(readdirSync(cwd)).toEqual(['types.h']);
  });

  it('takes a pack of 32,767 bytes with --small', () => {
    const cwd = scratch({ 'types.h': 'struct s { char x[32671]; };' });
    expect(genC(cwd, '--small').status).toBe(0);
    expect(readFileSync(`${cwd}/gen/s_dump.h`, 'utf8')).toContain('#define S_PACK_SIZE 32767\n');
  });

  it.each([
    ['struct s { void *user; };', 'saved as null: s.user', 's.user opaque'],
    ['struct s { int *v; int count; };', 'one element, but count looks like its count', 's.v count=count'],
    ['struct s { int *v; int count; };', "--hint 's.v count=count'", 's.v count=1'],
    ['struct s { char *text; int len; };', 'up to its NUL, but len looks like', 's.text string'],
    ['struct s { int magic; /* structdump: expect=7 */\n};', 'does not check expect=', 's.magic plain'],
    ['struct s { int n, tail[]; };', 'not saved: s.tail', 's.tail count=n'],
    ['struct s { int k; union { char text[8]; int n; } u; };', 'does not cover all of n', 's.u select=k:0=text,1=n'],
  ])('warns of what %s would lose, until a hint settles it', (source, warning, hint) => {
    const cwd = scratch({ 'types.h': source });
    expect(genC(cwd)).toMatchObject({ status: 0, errors: expect.stringContaining(warning) });
    expect(genC(cwd, '--hint', hint)).toMatchObject({ status: 0, errors: '' });
  });
});

describe('gen-c --reads', () => {
  const OLD = 'enum e { A, B }; struct s { short x; enum e mode; };';

  it('takes the same version from a header, a pack, a dump or a saved schema', () => {
    const cwd = scratch({
      'old.h': OLD,
      'types.h': OLD.replace('short x;', 'int x, added;'),
      'old.bin': Buffer.alloc(8),
    });
    const dump = cliOk(['to-text', 'old.bin', '--schema', 'old.h'], { cwd }).text;
    const pack = cliOk(['from-text', '--kind', 'pack'], { input: dump }).bytes;
    const files = {
      'old.txt': dump,
      'slot.bin': Buffer.concat([pack, Buffer.alloc(9, 0xff)]),
      'pack.txt': cliOk(['to-text'], { input: pack }).text,
    };
    for (const [name, content] of Object.entries(files)) writeFileSync(`${cwd}/${name}`, content);
    cliOk(['layout', '--schema', 'old.h', '--save', 'saved'], { cwd });
    const codeFor = (...olds) => {
      const reads = olds.flatMap((old) => ['--reads', old]);
      expect(genC(cwd, '--small', '--hint', 's.added hex', ...reads)).toMatchObject({ status: 0, errors: '' });
      return readFileSync(`${cwd}/gen/s_dump.c`, 'utf8');
    };
    const expected = codeFor('old.h', 'old.txt', 'types.h');
    expect(expected).toMatch(/structdump_load\(\w+, 2,/);
    for (const old of [...Object.keys(files), 'saved']) expect(codeFor(old)).toBe(expected);
  });

  it.each([
    ['short x;', '', 0, 'gone, so their values are not loaded: s.x'],
    ['A, B', 'A', 0, 'a pack that holds one does not load: B'],
    ['short x;', 'short x[2];', 2, 's.x cannot be loaded from old.h, because it was an integer and is now an array'],
    ['short x;', 'union { short x; int y; };', 2, 'moved into a union'],
  ])('says what is lost if %s becomes %j', (old, text, status, cause) => {
    const cwd = scratch({ 'old.h': OLD, 'types.h': OLD.replace(old, text) });
    expect(genC(cwd, '--reads', 'old.h')).toMatchObject({ status, errors: expect.stringContaining(cause) });
  });

  it('refuses a version whose packs would pass for those of today', () => {
    const [old, now] = [1, 2].map(
      (value) => `#define M_ON ${value}\nstruct s { char x; /* structdump: enum=M_* */\n};`,
    );
    expect(genC(scratch({ 'old.h': old, 'types.h': now }), '--reads', 'old.h').errors).toContain(
      'only in the values of the names',
    );
  });

  it('refuses another scale', () => {
    const [old, now] = ['0.1', '0.01'].map((scale) => `struct s { short x; /* structdump: scale=${scale} */\n};`);
    expect(genC(scratch({ 'old.h': old, 'types.h': now }), '--reads', 'old.h').errors).toContain('it had scale=0.1 ');
  });
});

describe('a first use', () => {
  it('with a source file is told what to move', () => {
    const cwd = scratch({ 'main.c': 'enum e { A }; struct s { enum e x; }; int main(void) { return 0; }' });
    const { status, errors } = cli(['gen-c', '--schema', 'main.c'], { cwd });
    expect([status, errors]).toEqual([2, expect.stringContaining('move struct s, enum e into a header')]);
  });

  it.skipIf(lacks('cc'))('with bool and no include compiles, in both modes at once', () => {
    const cwd = scratch({ 'types.h': '#pragma once\nstruct s { bool on; uint8_t n; };' });
    for (const args of [[], ['--small', '--prefix', 'tiny']]) expect(genC(cwd, ...args).status).toBe(0);
    writeFileSync(`${cwd}/main.c`, '#include "s_dump.h"\n#include "tiny_dump.h"\n');
    const sources = ['main.c', 'gen/s_dump.c', 'gen/tiny_dump.c'];
    expect(() => runTool('cc', [...STRICT, '-Igen', '-fsyntax-only', ...sources], { cwd })).not.toThrow();
  });
});

describe.skipIf(lacks('cc'))('text stays text', () => {
  const NASTY = [
    '"',
    "'",
    '*/',
    '/*',
    '//',
    '\n',
    '\r',
    '\\',
    '\\\n',
    '??/',
    '%s%n',
    '\x1b[2J',
    '\x017',
    '\u202e',
    'é',
  ];

  it('in string literals', () => {
    const text = NASTY.join('') + NASTY.join(' ').repeat(100);
    const pieces = [...NASTY.map(stringLiteral), ...stringPieces(text)];
    const main = `#include <stdio.h>\nint main(void) { ${pieces.map((each) => `fputs(${each}, stdout);`).join('\n')} }`;
    expect(main).toMatch(/^[ -~\n]*$/);
    expect(`${compileAndRun(scratch({ 'gen/empty': '' }), main)}`).toBe(NASTY.join('') + text);
  });

  it('in names', () => {
    for (const text of NASTY.slice(0, -1)) expect(() => identifier(`a${text}b`)).toThrow('not a name in C');
  });

  it('from a header and its hints to the pack, the text and the member table', () => {
    const source = `enum mark { QUOTE = '"', STAR = '*' };
      struct größe {
        char __proto__[sizeof "*/\\"\\n\\033"], constructor;
        enum /* " */ mark sd_io; int $x;
        union { int a; float b; } u;
      };`;
    const cwd = scratch({ 'types.h': source });
    const hint = ['--hint', `größe.u select=constructor:'"'=a,'\\'=b`];
    expect(genC(cwd, ...hint)).toMatchObject({ status: 0, errors: '' });
    const main = `#include "größe_dump.h"
      int main(void) {
        struct größe value = {"*/\\"\\n\\033", '\\\\', QUOTE, 1, {.b = 2}};
        return größe_write_text(stdout, &value) || printf("# %s\\n", größe_members[0].name) < 0;
      }`;
    const text = compileAndRun(cwd, main);
    const values = `[größe]\n__proto__ = "*/\\"\\n\\x1b"\nconstructor = '\\\\'\nsd_io = QUOTE\n$x = 1\nu.b = 2.0\n`;
    expect(`${text}`).toContain(`${values}\n%end\n# __proto__\n`);
    const expected = cliOk(['from-text', '--schema', 'types.h', '--kind', 'pack', ...hint], { cwd, input: values });
    expect(cliOk(['from-text'], { input: text }).bytes).toEqual(expected.bytes);
  });

  it('in the path of the header', () => {
    for (const folder of ['a"b', '*/x', 'a\n#error', 'a??/b', '\x1b[2J', 'a\\b', "it's é"]) {
      const cwd = scratch({ [`${folder}/point.h`]: POINT });
      const { errors } = cliOk(['gen-c', '--schema', `${folder}/point.h`, '-o', 'gen'], { cwd });
      const isPlain = folder === "it's é";
      expect(errors).toMatch(isPlain ? /^$/ : /^warning: C cannot #include \P{Cc}*\nhelp: .*\n$/u);
      runTool('cc', [...STRICT, ...(isPlain ? [] : ['-I', folder]), '-fsyntax-only', 'gen/point_dump.c'], { cwd });
    }
    const cwd = scratch({ 'a".h': POINT });
    expect(cli(['gen-c', '--schema', 'a".h'], { cwd })).toMatchObject({
      status: 2,
      errors: expect.stringContaining('rename'),
    });
  });
});

describe('the manual', () => {
  const env = { ...process.env, BIN };
  const shellIn = (cwd) => (script) =>
    `${runTool('bash', ['--norc', '-eo', 'pipefail', '-c', `structdump() { "$BIN" "$@"; }\n${script}`], { cwd, env })}`;
  const page = readFileSync(`${ROOT}docs/c-code.md`, 'utf8');
  const [header, main, commands, printed, , migration] = blocksOf('docs/c-code.md').map(({ text }) => text);

  it.skipIf(lacks('cc'))('has an example that runs, and a migration that a new reader takes', () => {
    const cwd = scratch({ 'shop.h': header, 'main.c': main });
    const shell = shellIn(cwd);
    const output = shell(commands);
    for (const part of printed.split('…\n')) expect(output).toContain(part);

    writeFileSync(`${cwd}/shop.h`, header.replace('int quantity;', 'long quantity, price;'));
    shell(`mv shop.pack old.pack\n${commands.split('\n')[0]}\n${migration}`);
    const reader = `#include "shop_dump.h"
      int main(void) {
        struct shop *shop;
        puts(structdump_strerror(shop_read(fopen("old.pack", "rb"), &shop)));
        return shop_read(fopen("new.pack", "rb"), &shop) || printf("%ld %g", shop->items->quantity, shop->takings[1]) < 0;
      }`;
    expect(`${compileAndRun(cwd, reader)}`).toMatch(/another schema; migrate .*\n12 40$/);
  });

  it.skipIf(lacks('cc'))('has an example for microcontrollers that runs', () => {
    const [small, firmware, script, text] = blocksOf('docs/microcontrollers.md').map((block) => block.text);
    expect(shellIn(scratch({ 'cfg.h': small, 'main.c': firmware }))(script)).toBe(`${text}\n`);
  });

  it('lists every status', () => {
    const declared = readFileSync(`${ROOT}src/cgen/runtime/shared/common.h`, 'utf8').match(
      /(?<=^ {2})STRUCTDUMP_\w+(?= = )/gm,
    );
    expect(page.match(/(?<=^\| `)STRUCTDUMP_\w+/gm)).toEqual(declared);
  });
});
