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
    ['typedef int s;', ['--type', 's'], 'not a struct'],
    [POINT, ['--type', 'point, point[]'], 'not a sequence'],
    [POINT, ['--prefix', 'a(void); int b'], 'cannot start with'],
    [POINT, ['--prefix', '../up'], 'cannot start with'],
  ])('refuses %s %j, and writes nothing', (source, args, cause) => {
    const cwd = scratch({ 'types.h': source });
    expect(genC(cwd, ...args)).toMatchObject({ status: 2, errors: expect.stringContaining(cause) });
    expect(readdirSync(cwd)).toEqual(['types.h']);
  });

  it.each([
    ['struct s { void *user; };', 'saved as null: s.user', 's.user opaque'],
    ['struct s { int *v; int count; };', 'one element, but count looks like its count', 's.v count=count'],
    ['struct s { int *v; int count; };', "--hint 's.v count=count'", 's.v count=1'],
    ['struct s { char *text; int len; };', 'up to its NUL, but len looks like', 's.text string'],
    ['struct s { int n, tail[]; };', 'not saved: s.tail', 's.tail count=n'],
    ['struct s { int k; union { char text[8]; int n; } u; };', 'does not cover all of n', 's.u select=k:0=text,1=n'],
  ])('warns of what %s would lose, until a hint settles it', (source, warning, hint) => {
    const cwd = scratch({ 'types.h': source });
    expect(genC(cwd)).toMatchObject({ status: 0, errors: expect.stringContaining(warning) });
    expect(genC(cwd, '--hint', hint)).toMatchObject({ status: 0, errors: '' });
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
  const page = readFileSync(`${ROOT}docs/c-code.md`, 'utf8');
  const [header, main, commands, printed, , migration] = blocksOf('docs/c-code.md').map(({ text }) => text);

  it.skipIf(lacks('cc'))('has an example that runs, and a migration that a new reader takes', () => {
    const cwd = scratch({ 'shop.h': header, 'main.c': main });
    const env = { ...process.env, BIN };
    const shell = (script) =>
      `${runTool('bash', ['--norc', '-eo', 'pipefail', '-c', `structdump() { "$BIN" "$@"; }\n${script}`], { cwd, env })}`;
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

  it('lists every status', () => {
    const declared = readFileSync(`${ROOT}src/cgen/runtime/shared/common.h`, 'utf8').match(/STRUCTDUMP_\w+(?= = )/g);
    expect(page.match(/(?<=^\| `)STRUCTDUMP_\w+/gm)).toEqual(declared);
  });
});
