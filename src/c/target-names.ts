/** The other names that people have for a target: a compiler's triple, or a chip. */
import { type TargetRow, TARGETS } from './targets.js';

type Changes = Partial<Pick<TargetRow, 'endian' | 'shortEnums'>>;

const BIG = { endian: 'big' } as const;
const X86_64 = '(?:x86_64|amd64)';
const X86_32 = 'i[3-6]86';
const ARM64 = '(?:aarch64|arm64)';
/** A vendor such as `pc` or `unknown`, which may be left out. */
const VENDOR = '-(?:\\w+-)?';

/** The first pattern that matches the whole name wins. An ABI that differs from every row, such as x32, is left out. */
// prettier-ignore
const ALIASES: readonly (readonly [pattern: string, target: string, changes?: Changes])[] = [
  [`${X86_64}${VENDOR}linux(?:-gnu|-musl)?`, 'x86_64-linux'],
  [`${X86_32}${VENDOR}linux(?:-gnu|-musl)?`, 'i386-linux'],
  [`${ARM64}${VENDOR}linux(?:-gnu|-musl|-android\\d*)?`, 'aarch64-linux'],
  [`aarch64_be${VENDOR}linux(?:-gnu|-musl)?`, 'aarch64-linux', BIG],
  [`armeb${VENDOR}linux-\\w*eabi(?:hf)?`, 'arm-linux', BIG],
  [`(?:arm|(?:arm|thumb)v\\d\\w*)${VENDOR}linux-\\w*eabi(?:hf|\\d*)`, 'arm-linux'],
  [`arm${VENDOR}eabi(?:hf)?`, 'arm-none-eabi'],
  [`armeb${VENDOR}eabi(?:hf)?`, 'arm-none-eabi', BIG],
  // Only clang spells a triple so, and unlike GCC it gives an enum the size of an int.
  [`(?:arm|thumb)v\\d[\\w.]*${VENDOR}none-eabi(?:hf)?`, 'arm-none-eabi', { shortEnums: false }],
  [`riscv32\\w*${VENDOR}(?:none-)?(?:elf|none)|riscv-none-(?:elf|embed)`, 'riscv32'],
  [`riscv64\\w*${VENDOR}linux(?:-gnu|-musl)?`, 'riscv64-linux'],
  [`(?:powerpc|ppc)${VENDOR}linux(?:-gnu)?`, 'powerpc-linux'],
  [`${X86_64}${VENDOR}(?:mingw32|windows-gnu)`, 'x86_64-mingw'],
  [`${X86_64}${VENDOR}windows(?:-msvc[\\d.]*)?`, 'x86_64-windows'],
  [`${X86_32}${VENDOR}windows(?:-msvc[\\d.]*)?`, 'i386-windows'],
  [`${X86_64}-apple-(?:darwin|macosx?)[\\d.]*`, 'x86_64-macos'],
  [`${ARM64}-apple-(?:darwin|macosx?)[\\d.]*`, 'aarch64-macos'],
  [`mips${VENDOR}linux(?:-gnu|-musl|-uclibc)?`, 'mips'],
  [`mipsel${VENDOR}linux(?:-gnu|-musl|-uclibc)?`, 'mipsel'],
  ['xtensa-[\\w-]*elf|esp8266|esp8285|esp32(?:-?s[23])?', 'xtensa'],
  ['esp32-?[chp]\\d+|ch32v\\w+|gd32vf?\\w+', 'riscv32'],
  ['stm32(?!mp)\\w*|rp2040|rp2350|nrf5\\w+|(?:at)?sam[cdelr3-5]\\w+|lpc\\d\\w+|teensy[34]\\w*|gd32[ef]\\w+|ef[mr]32\\w*|cortex-m\\d+\\w*\\+?',
    'arm-none-eabi'],
  ['avr-(?:\\w+-)?(?:none|unknown|elf)|at(?:x?mega|tiny|90)\\w+|avr\\d+[de][a-z]\\d+', 'avr'],
  ['msp430-(?:\\w+-)?elf|msp430[a-z]+\\d\\w+', 'msp430'],
  ['wasm32-[\\w-]+', 'wasm32'],
];

/** What a triple has after it in the name of a compiler, as in `avr-g++` and `arm-none-eabi-gcc-12.2.exe`. */
const PROGRAM = /-(?:g?cc|[gc]\+\+|clang(?:\+\+)?)(?:-[\w.]+)?(?:\.exe)?$/;

export interface NamedTarget {
  readonly row: TargetRow;
  /** How this variant differs from its row. */
  readonly changes: Changes;
  /** What the compiler defines for the chip, as `-D` takes it. */
  readonly chipMacro: string;
}

/** avr-gcc's macro for a chip: `atmega328p` is `__AVR_ATmega328P__`. */
function avrMacro(chip: string): string {
  const family = /^(?:at(?:x?mega|tiny|90)|avr(?=\d))/.exec(chip)?.[0];
  if (family === undefined) return '';
  return `__AVR_${family.replace(/^avr|^at/, (start) => start.toUpperCase())}${chip.slice(family.length).toUpperCase()}__`;
}

export function targetNamed(written: string): NamedTarget | undefined {
  const word = written.toLowerCase().replace(PROGRAM, '');
  const own = TARGETS.find(({ name }) => name === word);
  if (own) return { row: own, changes: {}, chipMacro: '' };
  const [, target, changes = {}] = ALIASES.find(([pattern]) => new RegExp(`^(?:${pattern})$`).test(word)) ?? [];
  const row = TARGETS.find(({ name }) => name === target);
  return row && { row, changes, chipMacro: avrMacro(word) };
}

/** The name of the row for a target, a triple, a chip or the file name of a cross compiler. */
export function findTarget(written: string): string | undefined {
  return targetNamed(written)?.row.name;
}
