/** The ways to name a target, and to say what a header is read with. */
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { includesHeader, readHeader } from '../../src/c/header.js';
import { findTarget } from '../../src/c/target-names.js';
import { scratch, thrownBy } from '../helpers/tools.js';
import { layoutOf, read } from './reading.js';

describe('names of targets', () => {
  it.each(
    Object.entries({
      xtensa: 'esp32 ESP32-S3 esp8266 xtensa-esp32-elf xtensa-lx106-elf-g++',
      riscv32: 'esp32c3 esp32-c6 riscv32-esp-elf riscv32-unknown-elf',
      'arm-none-eabi': 'stm32 STM32F407VG rp2040 nrf52840 thumbv7em-none-eabihf arm-none-eabi-gcc-12.2.exe',
      avr: 'atmega328p attiny85 avr-g++',
      'arm-linux': 'arm-linux-gnueabihf armv7l-unknown-linux-gnueabihf',
      'x86_64-linux': 'x86_64-pc-linux-gnu x86_64-linux-gnu-gcc',
      'x86_64-windows': 'x86_64-pc-windows-msvc',
      'x86_64-mingw': 'x86_64-w64-mingw32 x86_64-w64-mingw32-g++-win32',
      'aarch64-macos': 'arm64-apple-darwin23.1.0',
      mips: 'mips-linux-gnu',
      mipsel: 'mipsel-openwrt-linux-musl',
    }),
  )('%s is also %s', (target, names) => {
    for (const name of names.split(' ')) expect(findTarget(name), name).toBe(target);
  });

  it.each(['gcc', 'x86_64-linux-gnux32', 'mips64-linux-gnuabi64', 'i686-w64-mingw32', 'stm32mp157', 'pic18'])(
    '%s has another ABI, or none',
    (target) => {
      expect(thrownBy(() => read('', { target }))).toMatchObject({
        code: 'unknown-target',
        help: expect.stringContaining('a build with -g'),
      });
    },
  );

  it("gives clang's triple for ARM its long enums", () => {
    const sizeOn = (target, options) => read('enum S { A };', { target, ...options }).find('S').size;
    expect([sizeOn('stm32'), sizeOn('thumbv7em-none-eabi'), sizeOn('stm32', { longEnums: true })]).toEqual([1, 4, 4]);
  });

  it('defines the macro of an AVR chip', () => {
    const text =
      'struct S {\n#if defined __AVR_ATmega2560__\nint a;\n#elif defined __AVR_ATmega328P__\nchar b;\n#endif\n};';
    expect(layoutOf(text, { target: 'atmega328p' })).toEqual({ layout: '1 {b@0 1}', warnings: [] });
  });
});

it('takes the flags of a build', () => {
  expect(read('typedef char S;', { unsignedChar: false }).find('S').signed).toBe(true);
  expect(read('', { defines: ['A'], undefines: ['A'] }).constant('A')).toBeUndefined();
  const bits = 'struct S { char a : 1; int b : 1; };';
  expect(layoutOf(bits, { target: 'x86_64-mingw', msBitfields: false }).layout).toBe('4 {a@0 :1, b@1 :1}');
});

it('takes includes from a map', () => {
  const includes = { 'sdk/a.h': '#include "b.h"\n#include <c.h>', 'sdk/b.h': '#define B 2', 'c.h': '#define C 3' };
  const text = '#include "sdk/a.h"\nstruct S { char v[B * C]; };';
  expect(layoutOf(text, { includes })).toEqual({ layout: '6 {v@0 6}', warnings: [] });
  expect(read('#include <constructor>', { includes }).warnings).toHaveLength(1);
});

describe('a header that needs another first', () => {
  const files = {
    'first.h': '#define N 3',
    'all.h': '#include "first.h"\n#include "types.h"',
    'types.h': '#pragma once\nstruct S { char a[N]; int b; };',
    'main.c': '#include "first.h"\n#pragma pack(1)\n#include "all.h"\n#error not read\nstruct T { int x; };',
    'other.c': '#include "first.h"',
  };
  const optionsIn = (folder) => ({ file: join(folder, 'types.h'), target: 'riscv32', includeDirs: [folder] });

  it.each(['first.h', 'all.h'])('is read after the preinclude %s', (name) => {
    const source = readHeader({ ...optionsIn(scratch(files)), preincludes: [name] });
    expect([source.find('S').size, source.outermost()]).toEqual([8, ['S']]);
  });

  it('refuses a preinclude that is missing', () => {
    expect(thrownBy(() => read('', { preincludes: ['none.h'] })).code).toBe('header-include');
  });

  it('is read as a source file sees it', () => {
    const folder = scratch(files);
    const within = (name) => ({ ...optionsIn(folder), within: join(folder, name) });
    const source = readHeader(within('main.c'));
    expect([source.find('S').size, source.outermost()]).toEqual([7, ['S']]);
    expect([includesHeader(within('main.c')), includesHeader(within('other.c'))]).toEqual([true, false]);
    expect(thrownBy(() => readHeader(within('other.c'))).message).toContain('does not include');
  });
});
