import { describe, expect, it } from 'vitest';
import { cli, cliOk } from '../helpers/cli.js';
import { lacks } from '../helpers/tools.js';
import { built, programIn } from './helpers.js';

/** One struct with a `bool` of one byte, which has a bit size as IAR writes it, and an offset if one is given. */
const withBool = (bitOffset) => `
  .section .debug_abbrev
  .byte 1,0x11,1, 3,8, 0x13,0xb, 0,0
  .byte 2,0x24,0, 3,8, 0xb,0xb, 0x3e,0xb, 0xd,0xb, ${bitOffset === undefined ? '' : '0xc,0xb,'} 0,0
  .byte 3,0x13,1, 3,8, 0xb,0xb, 0,0
  .byte 4,0xd,0, 3,8, 0x49,0x13, 0x38,0xb, 0,0, 0
  .section .debug_info
  u: .long e-u-4; .short 4; .long 0; .byte 8
  .byte 1; .asciz "a.c"; .byte 0xc
  b: .byte 2; .asciz "bool"; .byte 1,2,1 ${bitOffset === undefined ? '' : `,${bitOffset}`}
  .byte 3; .asciz "cfg"; .byte 1
  .byte 4; .asciz "on"; .long b-u; .byte 0
  .byte 0,0
  e:
`;

const valuesOf = (cwd, schema, type, ...bytes) =>
  cli(['to-text', '--schema', schema, '--type', type, '--values'], { cwd, input: Buffer.from(bytes) });

describe.skipIf(lacks('gcc'))('a bool of one bit', () => {
  const read = (bitOffset) => valuesOf(built({ 'a.s': withBool(bitOffset) }, 'gcc -c a.s'), 'a.o', 'cfg', 1);

  it.each([undefined, 7])('is read where that is its lowest (%s)', (at) =>
    expect(read(at).text).toContain('on = true'),
  );

  it('is refused where that is its highest', () => expect(read(0).errors).toContain('error[unsupported]'));
});

describe.each(['g++', 'clang++'])('from %s', (compiler) => {
  const test = it.skipIf(lacks(compiler));
  const files = {
    'a.cc': `enum class Step : signed char; struct S { Step step; } s;
      namespace net { struct Config { char port; } c; } template <class T> struct Box { T v; }; Box<float> b;`,
    'b.cc': 'enum class Step : signed char { Back = -1 }; Step step; enum K { K_B = 2, K_A = 1, OTHER } k;',
  };

  test('an opaque enum has its sign, or a warning, and its names if any unit lists them', () => {
    const cwd = built(files, `${compiler} -g -c a.cc b.cc`, 'ld -r a.o b.o -o both.o');
    const { text, errors } = valuesOf(cwd, 'a.o', 'S', 0xff);
    expect(text).toContain(errors.includes('is signed') ? 'step = 255' : 'step = -1');
    expect(valuesOf(cwd, 'both.o', 'S', 0xff)).toMatchObject({
      text: expect.stringContaining('step = Back'),
      errors: '',
    });
    expect(programIn(cwd, 'b.o').types.constants('K_')).toEqual([
      { name: 'K_B', value: 2n },
      { name: 'K_A', value: 1n },
    ]);
  });

  test('--type takes a scoped name and a template', () => {
    const cwd = built(files, `${compiler} -g -c a.cc`);
    expect(valuesOf(cwd, 'a.o', 'net::Config, Box<float>', 0x41, 0, 0, 0xc0, 0x3f).text).toMatch(
      /port = .A.[^]*v = 1\.5/,
    );
    expect(cliOk(['layout', 'a.o', '--type', 'Box<float>'], { cwd }).text).toContain('4 bytes');
  });
});

it.skipIf(lacks('avr-gcc'))('says why a type is missing from a build with stabs', () => {
  const source = 'struct cfg { int v; } cfg; int main() { return cfg.v; }';
  const cwd = built({ 'a.c': source }, 'avr-gcc -mmcu=atmega328p -gstabs a.c -o a.elf');
  expect(valuesOf(cwd, 'a.elf', 'cfg', 0, 0).errors).toContain('-gdwarf-4');
});
