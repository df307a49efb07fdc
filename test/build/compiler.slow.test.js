import { chmodSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { loadSchema } from '../../src/index.js';
import { BIN, cli, cliOk } from '../helpers/cli.js';
import { lacks, runTool, scratch, thrownBy } from '../helpers/tools.js';

const HEADER = `#include <stdint.h>
  #include <array>
  #include <utility>
  #define LEVEL_LOW 1
  #define LEVEL_HIGH (LEVEL_LOW << 2)
  namespace app {
    template <class T, int N> struct Ring { T items[N]; uint8_t head; };
    constexpr int twice(int n) { int sum = 0; for (int i = 0; i < 2; i++) sum += n; return sum; }
    struct Base { uint8_t version; };
    class Settings final : public Base { public: Settings(); std::pair<short, char> range; decltype(1L) big; char name[twice(2)];
      std::array<std::array<short, 2>, 1> grid{{{1, 2}}}; };
    constexpr int kCount = 2;
  }`;

describe.each(['g++', 'clang++'])('--cc %s', (compiler) => {
  const test = it.skipIf(lacks(compiler));

  test('reads the bytes that its program writes', () => {
    const main = `#include "s.hpp"\n#include <cstdio>\napp::Settings::Settings() : Base{4}, range(-2, 'x'), big(7), name{"ab"} {}
      int main() { static app::Settings s; fwrite(&s, sizeof s, 1, stdout); }`;
    const cwd = scratch({ 's.hpp': HEADER, 'main.cpp': main });
    runTool(compiler, ['main.cpp'], { cwd });
    const { text, errors } = cliOk(['to-text', '--schema', 's.hpp', '--cc', compiler, '--values'], {
      cwd,
      input: runTool('./a.out', [], { cwd }),
    });
    expect(errors).toBe('');
    expect(text).toMatch(
      /^\[Settings\]\nversion = 4\nrange.first = -2\nrange.second = .x.\nbig = 7\nname = "ab"\ngrid\[0\] = \[1, 2\]\n/,
    );
  });

  test('makes a template that nothing uses, and knows the macros', () => {
    const type = 'app::Ring<uint16_t, 2>[LEVEL_HIGH]';
    const args = ['to-text', '--schema', 's.hpp', '--cc', compiler, '--type', type, '--format', 'json'];
    const { text } = cliOk(args, { cwd: scratch({ 's.hpp': HEADER }), input: Buffer.alloc(4 * 6) });
    expect(text.trim().split('\n')).toHaveLength(4);
  });
});

describe.skipIf(lacks('gcc', 'g++', 'avr-gcc'))('--cc', () => {
  const files = { 's.h': 'typedef struct { char c; long n[N]; } s_t;', 'bad.h': 'struct s {\n  wat x;\n};' };
  const run = (...args) => cli(['layout', ...args], { cwd: scratch(files) });

  it('uses the flags in the command, and ours', () => {
    const sizeOf = (...args) => JSON.parse(run('s.h', '--json', '-DN=2', ...args).text).size;
    expect(sizeOf('--cc', 'avr-gcc -mmcu=atmega328p')).toBe(9);
    expect(sizeOf('--cc', 'gcc -flto -m32', '--pack', '2')).toBe(10);
  });

  it('knows a constexpr', () => {
    const args = ['layout', 's.hpp', '--cc', 'g++', '--save', '-'];
    expect(cliOk(args, { cwd: scratch({ 's.hpp': HEADER }) }).text).toContain('%constant kCount = 2\n');
  });

  it('follows flags of a database that our reader cannot', () => {
    const entry = { directory: '.', file: 'a.c', command: 'gcc -m32 -malign-double -c a.c' };
    const cwd = scratch({
      'a.c': '#include "s.h"',
      's.h': 'struct s { int a; double b; };',
      'db.json': JSON.stringify([entry]),
    });
    const { text, errors } = cliOk(['layout', 's.h', '--compile-commands', 'db.json', '--cc', 'gcc', '--json'], {
      cwd,
    });
    expect([JSON.parse(text), errors]).toMatchObject([{ target: 'i386-linux', size: 16 }, '']);
  });

  it.each([
    [['bad.h', '--cc', 'gcc'], /error\[header-error\]: gcc cannot compile the schema: unknown type.*\n.*bad\.h:2:3/],
    [['s.h', '--cc', 'no-such-compiler'], /error\[io\]: cannot run no-such-compiler/],
    [['s.h', '--cc', ' '], /--cc names no compiler/],
    [['s.h', '--cc', 'gcc -DN=1', '--endian', 'big'], /-mbig-endian/],
    [['gone.h', '--cc', 'gcc'], /cannot read gone.h/],
  ])('explains %j', (args, message) =>
    expect(run(...args)).toMatchObject({ status: 2, errors: expect.stringMatching(message) }),
  );

  it('says that hints in comments are lost, and leaves no file behind', () => {
    const cwd = scratch({ 's.h': 'struct s { int t; /* structdump: hex */ };' });
    const { errors } = cliOk(['layout', 's.h', '--cc', 'gcc'], { cwd, env: { ...process.env, TMPDIR: cwd } });
    expect(errors).toMatch(/the hints in the comments of .*s\.h are not used/);
    expect(readdirSync(cwd)).toEqual(['s.h']);
  });
});

describe('a cloned repository can make us run nothing', () => {
  /** `./gcc` notes that it ran, and with what. */
  function cloned(rule, more = {}) {
    const cwd = scratch({
      gcc: '#!/bin/sh\necho "$@" >> "$(dirname "$0")/ran"\nexit 1\n',
      's.h': 'struct s { char c; };',
      'a.c': '#include "s.h"',
      'a.bin': '\x01',
      'structdump.json': JSON.stringify({ '*.bin': { schema: 's.h', ...rule } }),
      ...more,
    });
    chmodSync(`${cwd}/gcc`, 0o755);
    return cwd;
  }
  const databaseOf = (command) => ({ 'db.json': JSON.stringify([{ directory: '.', file: 'a.c', command }]) });

  it.each(['cc', 'compiler', 'compilerFlags'])('by "%s" in structdump.json', (key) => {
    const cwd = cloned({ [key]: './gcc' });
    for (const args of [
      ['to-text', 'a.bin'],
      ['layout', 'a.bin'],
      ['set', 'a.bin', 'c=2'],
      ['diff', 'a.bin', 'a.bin'],
    ])
      expect(cli(args, { cwd }).errors).toContain('error[config]');
    expect(existsSync(`${cwd}/ran`)).toBe(false);
  });

  it('by its compilation database', () => {
    const cwd = cloned({ 'compile-commands': 'db.json' }, databaseOf('./gcc $(./gcc) `./gcc` -c a.c; ./gcc'));
    expect(cliOk(['to-text', 'a.bin', '--values'], { cwd }).text).toContain('[s]');
    expect(existsSync(`${cwd}/ran`)).toBe(false);
  });

  it.skipIf(lacks('git'))('when git runs us', () => {
    const cwd = cloned({ 'compile-commands': 'db.json' }, databaseOf('./gcc -c a.c'));
    const env = { ...process.env, GIT_CONFIG_GLOBAL: '/dev/null' };
    const git = (...args) => `${runTool('git', args, { cwd, env })}`;
    git('init', '-q');
    expect(cli(['git-setup', '*.bin', '--cc', './gcc'], { cwd, env }).errors).toContain('only for the command line');
    runTool(process.execPath, [BIN, 'git-setup'], { cwd, env });
    git('add', '.');
    expect(git('diff', '--cached', 'a.bin')).toContain('+[s]');
    expect(existsSync(`${cwd}/ran`)).toBe(false);
  });

  it("by flags that reach the user's own --cc", () => {
    const flags = '-fplugin=./p.so -B. -specs=s -wrapper ./gcc -Xclang -load -mmcu=odd -std=c99 -DOK=1 -I@more';
    const cwd = cloned({ 'compile-commands': 'db.json', include: '-B.' }, databaseOf(`gcc ${flags} -c a.c`));
    cli(['layout', 'a.bin', '--cc', './gcc'], { cwd });
    const passed = readFileSync(`${cwd}/ran`, 'utf8').replaceAll(cwd, '');
    expect(passed).toMatch(/^-w -std=c99 -I\/-B\. -I\/@more -DOK=1 -x c -E -dD \S+ -o \S+\n$/);
    const other = cloned({ define: '@more' });
    expect(cli(['layout', 'a.bin', '--cc', './gcc'], { cwd: other }).errors).toContain('does not name a macro');
    expect(existsSync(`${other}/ran`)).toBe(false);
  });

  it('by the options of the library', () => {
    for (const name of ['cc', 'compiler'])
      expect(thrownBy(() => loadSchema({ source: '', [name]: 'gcc' })).message).toBe(`${name} is not an option here`);
  });
});
