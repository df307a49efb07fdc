import { truncateSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { commandWords } from '../../src/convert/build/command-words.js';
import { layout, loadSchema } from '../../src/index.js';
import { LIMITS } from '../../src/support/limits.js';
import { cli, cliOk } from '../helpers/cli.js';
import { lacks, runTool, scratch, thrownBy } from '../helpers/tools.js';

/** An entry counts its paths from the folder `build`, as CMake's do. */
const entry = (command, file = '../src/main.c') => ({ directory: '.', file, command: `${command} -c ${file}` });
const database = (...entries) => ({ 'build/compile_commands.json': JSON.stringify(entries) });

const FILES = {
  'src/main.c': '#define NAME_LENGTH 5\n#include "app.h"\nchar size[sizeof(struct cfg)] = {1};\n',
  'src/other.c': 'int other;\n',
  'inc/app.h': '#include <cfg.h>\n',
  'inc/cfg.h': `enum mode { OFF, ON };
    struct cfg { char name[NAME_LENGTH]; enum mode mode; long count; long long total; word_t word;
    #if CHANNELS > 1
      short gain[CHANNELS];
    #endif
    };`,
  'forced.h': 'typedef unsigned short word_t;\n',
};
const FLAGS = '-I../inc -include ../forced.h';

function sizeIn(cwd, ...more) {
  const { text, errors } = cliOk(['layout', 'inc/cfg.h', '--compile-commands', 'build', '--json', ...more], { cwd });
  expect(errors).toBe('');
  return JSON.parse(text).size;
}

/** Reads a header that says with `#error` what it was not given. */
function load(command, condition, options = {}) {
  const header = `#if !(${condition})\n#error no\n#endif\nstruct s { char c; enum { A } e; long n; };`;
  const cwd = scratch({ 'src/main.c': '#include "s.h"', 'src/s.h': header, ...database(entry(command)) });
  return layout(loadSchema({ file: `${cwd}/src/s.h`, compileCommands: `${cwd}/build`, ...options }))[0];
}

describe('--compile-commands', () => {
  for (const command of [
    'gcc -DCHANNELS=3',
    'gcc -m32 -DCHANNELS=2 -UCHANNELS',
    'gcc -fpack-struct=2 -fshort-enums -D CHANNELS=3',
    'arm-none-eabi-gcc -mcpu=cortex-m0 -fno-short-enums',
    'avr-gcc -mmcu=atmega328p -fpack-struct -Wp,-DCHANNELS=2',
    'clang --target=arm-none-eabi -ffreestanding',
    'riscv64-linux-gnu-gcc -march=rv32imc -mabi=ilp32',
  ]) {
    it.skipIf(lacks(command.split(' ')[0]))(`gives the size that ${command} does`, () => {
      const cwd = scratch({ ...FILES, ...database(entry('gcc', '../src/other.c'), entry(`${command} ${FLAGS}`)) });
      const [tool, ...args] = `${command} ${FLAGS} -S -o - ../src/main.c`.split(' ');
      const size = /\.size\s+size, ?(\d+)/.exec(runTool(tool, args, { cwd: `${cwd}/build` }))[1];
      expect(sizeIn(cwd)).toBe(Number(size));
    });
  }

  it('stands in structdump.json, and gives way to flags', () => {
    const rule = { schema: '../inc/cfg.h', 'compile-commands': '../build/compile_commands.json' };
    const cwd = scratch({
      ...FILES,
      ...database(entry(`avr-gcc -DCHANNELS=2 ${FLAGS}`)),
      'data/structdump.json': JSON.stringify({ '*.bin': rule }),
      'data/a.bin': Buffer.alloc(25),
    });
    expect(cliOk(['to-text', 'data/a.bin', '--values'], { cwd }).text).toContain('gain = [0, 0]');
    expect([sizeIn(cwd), sizeIn(cwd, '-DCHANNELS=3'), sizeIn(cwd, '--target', 'x86_64-linux')]).toEqual([25, 27, 40]);
  });

  it('takes lists of arguments, launchers and response files', () => {
    const command = { directory: '.', file: '../src/main.c', arguments: ['ccache', '/opt/bin/avr-gcc', '@flags.rsp'] };
    const cwd = scratch({ ...FILES, ...database(command), 'build/flags.rsp': `"-DCHANNELS=(1 + 1)"\n${FLAGS}` });
    expect(sizeIn(cwd)).toBe(25);
  });

  it.each([
    ['C:/VS/bin/Hostx64/x86/cl.exe /nologo /DX=2 /Zp1 /J', 'X == 2', { target: 'i386-windows', size: 9 }],
    ['avr-gcc -mmcu=atmega328p', 'defined __AVR_ATmega328P__', { target: 'avr' }],
    ['xtensa-esp32-elf-gcc -std=gnu99', '__STDC_VERSION__ == 199901L', { target: 'xtensa' }],
    ['arm-none-eabi-gcc -mbig-endian -UX -DX', 'X', { endian: 'big' }],
    ['clang -Xclang -include-pch -Xclang a.pch -MT -Iodd -o a.o -DX=\\"a\\" -arch arm64', 'defined X', { size: 16 }],
  ])('reads %s', (command, condition, expected) => expect(load(command, condition)).toMatchObject(expected));

  it("does not take an unknown compiler for the host's", () => {
    expect(thrownBy(() => load('sdcc -mmcs51', 1))).toMatchObject({ code: 'unknown-target', help: /--cc/ });
    expect(load('iccarm', 1, { target: 'arm-none-eabi' }).size).toBe(8);
  });

  it.each([
    'gcc -m32 -malign-double',
    'gcc -fpack-struct',
    'clang -fpack-struct=2',
    'avr-gcc -mint8',
    'avr-gcc -mdouble=64',
  ])('refuses %s', (command) => {
    const error = thrownBy(() => load(command, 1));
    expect([error.code, error.message]).toEqual(['unsupported', expect.stringContaining(command.split(' ').at(-1))]);
  });

  it('warns if two sources lay the type out differently, and only then', () => {
    const warningsWith = (flag) => {
      const files = { 'a.c': '#include "s.h"', 'b.c': '#include "s.h"', 's.h': 'struct s { char c[N]; };' };
      const cwd = scratch({ ...files, ...database(entry('gcc -DN=1', '../a.c'), entry(`gcc ${flag}`, '../b.c')) });
      const run = (file) => cliOk(['layout', file, '--type', 's', '--compile-commands', 'build'], { cwd });
      expect(run('b.c').errors).toBe('');
      return run('s.h').errors;
    };
    expect(warningsWith('-DN=2')).toMatch(/as \S*a\.c is built, but \S*b\.c has them otherwise/);
    expect(warningsWith('-DN=1 -DOTHER')).toBe('');
  });

  it.each([
    ['[', 'error[config]: this is not a compilation database: it is not valid JSON'],
    ['{}', 'it is not a list'],
    ['[null]', 'entry 1 must have'],
    [JSON.stringify([{ directory: '.', file: 'a.c', arguments: [1] }]), 'entry 1 must have'],
    [JSON.stringify([entry('gcc', '../src/other.c')]), 'no source in build includes inc/cfg.h'],
    [JSON.stringify([entry('gcc', '../gone.c')]), '1 source of it cannot be found'],
    [JSON.stringify([entry('gcc @gone.rsp')]), 'gone.rsp: no such file'],
    [JSON.stringify([entry('gcc @loop.rsp')]), 'error[limit]'],
  ])('explains %s', (text, message) => {
    const cwd = scratch({ ...FILES, 'build/compile_commands.json': text, 'build/loop.rsp': '@loop.rsp' });
    expect(cli(['layout', 'inc/cfg.h', '--compile-commands', 'build'], { cwd }).errors).toContain(message);
  });

  it('refuses a database past the limit', () => {
    const cwd = scratch({ ...FILES, ...database() });
    truncateSync(`${cwd}/build/compile_commands.json`, LIMITS.buildSize.most + 1);
    expect(cli(['layout', 'inc/cfg.h', '--compile-commands', 'build'], { cwd }).errors).toContain('error[limit]');
  });
});

describe('a command line', () => {
  it('is split as sh does', () => {
    const line = String.raw`gcc  -DA="x y" '-DB="q"' -DC=\"z\" "a\"b\\c\d" a\ b "" it"'"s`;
    expect(commandWords(line, false)).toEqual(
      `${runTool('sh', ['-c', `printf '%s\\n' ${line}`])}`.split('\n').slice(0, -1),
    );
  });

  it('keeps the backslashes of Windows', () => {
    const line = String.raw`"C:\Program Files\cl.exe" -IC:\sdk\inc -DA=\"x\"`;
    expect(commandWords(line, true)).toEqual([
      String.raw`C:\Program Files\cl.exe`,
      String.raw`-IC:\sdk\inc`,
      '-DA="x"',
    ]);
  });
});

describe('--preinclude', () => {
  const files = { 'sub/s.h': 'struct s { uint16_t a[N]; };', 'sub/n.h': '#define N 3', 'sub/a.bin': Buffer.alloc(6) };

  it.each(['--preinclude', '-include'])('is spelled %s', (flag) => {
    const args = ['layout', 'sub/s.h', flag, 'stdint.h', flag, 'sub/n.h', '--json'];
    expect(JSON.parse(cliOk(args, { cwd: scratch(files) }).text).size).toBe(6);
  });

  it('counts from structdump.json, or names a header on the include path', () => {
    const rule = { schema: 's.h', preinclude: ['stdint.h', 'n.h'], language: 'c' };
    const cwd = scratch({ ...files, 'sub/structdump.json': JSON.stringify({ '*.bin': rule }) });
    expect(cliOk(['to-text', 'sub/a.bin', '--values'], { cwd }).text).toContain('a = [0, 0, 0]');
  });
});
