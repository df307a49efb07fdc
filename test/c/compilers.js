import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runTool } from '../helpers/tools.js';

const clang = (triple) => ({ command: 'clang', args: [`--target=${triple}`] });

/** The compiler that checks each target: GCC where it is the usual one, else clang. `format` is its object format. */
export const COMPILERS = {
  'x86_64-linux': { command: 'x86_64-linux-gnu-gcc', args: [], format: 'elf' },
  'i386-linux': { command: 'i686-linux-gnu-gcc', args: [], format: 'elf' },
  'aarch64-linux': { command: 'aarch64-linux-gnu-gcc', args: [], format: 'elf' },
  'arm-linux': { command: 'arm-linux-gnueabihf-gcc', args: [], format: 'elf' },
  'arm-none-eabi': { command: 'arm-none-eabi-gcc', args: [], format: 'elf' },
  riscv32: { command: 'riscv64-linux-gnu-gcc', args: ['-march=rv32imac', '-mabi=ilp32'], format: 'elf' },
  'riscv64-linux': { command: 'riscv64-linux-gnu-gcc', args: [], format: 'elf' },
  'powerpc-linux': { command: 'powerpc-linux-gnu-gcc', args: [], format: 'elf' },
  'x86_64-windows': { ...clang('x86_64-pc-windows-msvc'), format: 'coff' },
  'i386-windows': { ...clang('i686-pc-windows-msvc'), format: 'coff' },
  'x86_64-mingw': { command: 'x86_64-w64-mingw32-gcc', args: [], format: 'coff' },
  'x86_64-macos': { ...clang('x86_64-apple-macos11'), format: 'mach-o' },
  'aarch64-macos': { ...clang('arm64-apple-macos11'), format: 'mach-o' },
  avr: { command: 'avr-gcc', args: [], format: 'elf' },
  msp430: { ...clang('msp430'), format: 'elf' },
  wasm32: { ...clang('wasm32'), format: 'wasm' },
  xtensa: { command: 'xtensa-lx106-elf-gcc', args: [], format: 'elf' },
  mips: { command: 'mips-linux-gnu-gcc', args: [], format: 'elf' },
  mipsel: { command: 'mipsel-linux-gnu-gcc', args: [], format: 'elf' },
};

/** Compiles `file` in `folder` with no C library, and returns the bytes of the object file, which is `file`.o. */
export function compile(target, folder, file, flags = [], standard = 'gnu11') {
  const { command, args } = COMPILERS[target];
  runTool(command, [...args, `-std=${standard}`, '-ffreestanding', '-w', ...flags, '-c', file, '-o', `${file}.o`], {
    cwd: folder,
  });
  return readFileSync(join(folder, `${file}.o`));
}
