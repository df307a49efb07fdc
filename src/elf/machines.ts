/** What differs between processors, one row each. Numbers are those of each processor's ELF supplement. */
import type { FloatFormat, Target } from '../schema/types.js';
import { ET, PT } from './constants.js';
import type { ElfFile } from './elf-file.js';

export interface Machine {
  /** Target names for 32-bit and 64-bit files. */
  readonly names: readonly [string, string];
  /** Where it is not the word size of the file. `int` has this size too. */
  readonly pointerSize?: 2;
  readonly unsignedChar?: true;
  /** Whether its sizes and addresses count units of more than 8 bits. */
  readonly hasWideBytes?: true;
  /** The format of a `long double` of more than 8 bytes. */
  readonly longDouble?: FloatFormat;
  /** The relocation types that store a symbol's address, and how many bytes of it. */
  readonly absolute?: Readonly<Record<number, number>>;
  /** The relocation type that stores an address within the same program. */
  readonly relative?: number;
  /** The relocation type that stores a symbol's address in the global offset table. */
  readonly globalData?: number;
  /** The relocation type that stores a function's address, where code is addressed in 16-bit words. */
  readonly codeWord?: number;
}

export const EM = { MIPS: 8, ARM: 40, AVR: 83, XTENSA: 94 } as const;

// prettier-ignore
const MACHINES: Readonly<Record<number, Machine>> = {
  3: { names: ['i386-linux', 'i386-linux'], longDouble: 'x87', absolute: { 1: 4 }, relative: 8, globalData: 6 },
  [EM.MIPS]: { names: ['mips', 'mips64'], longDouble: 'binary128', absolute: { 2: 4, 18: 8 } },
  20: { names: ['powerpc-linux', 'powerpc-linux'], unsignedChar: true, longDouble: 'ibm128', absolute: { 1: 4, 24: 4 }, relative: 22, globalData: 20 },
  21: { names: ['powerpc64-linux', 'powerpc64-linux'], unsignedChar: true, absolute: { 1: 4, 24: 4, 38: 8, 43: 8 }, relative: 22, globalData: 20 },
  22: { names: ['s390-linux', 's390x-linux'], unsignedChar: true, longDouble: 'binary128', absolute: { 4: 4, 22: 8 }, relative: 12, globalData: 10 },
  [EM.ARM]: { names: ['arm-linux', 'arm-linux'], unsignedChar: true, absolute: { 2: 4, 38: 4 }, relative: 23, globalData: 21 },
  62: { names: ['x32-linux', 'x86_64-linux'], longDouble: 'x87', absolute: { 1: 8, 10: 4 }, relative: 8, globalData: 6 },
  [EM.AVR]: { names: ['avr', 'avr'], pointerSize: 2, absolute: { 1: 4, 4: 2 }, codeWord: 5 },
  [EM.XTENSA]: { names: ['xtensa', 'xtensa'], unsignedChar: true, absolute: { 1: 4 } },
  105: { names: ['msp430', 'msp430'], pointerSize: 2, absolute: { 1: 4, 3: 2, 5: 2 } },
  133: { names: ['sharc', 'sharc'], hasWideBytes: true },
  141: { names: ['ti-c2000', 'ti-c2000'], hasWideBytes: true },
  142: { names: ['ti-c5500', 'ti-c5500'], hasWideBytes: true },
  183: { names: ['aarch64-ilp32', 'aarch64-linux'], unsignedChar: true, longDouble: 'binary128', absolute: { 1: 4, 257: 8, 258: 4 }, relative: 1027, globalData: 1025 },
  243: { names: ['riscv32', 'riscv64-linux'], unsignedChar: true, longDouble: 'binary128', absolute: { 1: 4, 2: 8 }, relative: 3 },
};

export function machineOf(elf: ElfFile): Machine {
  const name = `elf-machine-${elf.machine}`;
  return MACHINES[elf.machine] ?? { names: [name, name] };
}

/** ARM files do not say which system they are for, but Linux tools leave marks that bare-metal ones do not. */
function isForLinux(elf: ElfFile): boolean {
  if (elf.type === ET.CORE || elf.segments.some((segment) => segment.type === PT.DYNAMIC)) return true;
  return elf.section(elf.type === ET.REL ? '.note.GNU-stack' : '.note.ABI-tag') !== undefined;
}

export function targetOf(elf: ElfFile): Target {
  const { names, pointerSize = elf.wordSize } = machineOf(elf);
  let name = names[elf.wordSize === 4 ? 0 : 1];
  if (elf.machine === EM.ARM && !isForLinux(elf)) name = 'arm-none-eabi';
  else if (name === 'mips' && elf.little) name = 'mipsel';
  return { name, endian: elf.little ? 'little' : 'big', pointerSize };
}

/** The AVR linker folds three address spaces into one: flash from 0, RAM from here, then EEPROM and fuses. */
const AVR_RAM = 0x800000n;
const AVR_SPACE_SIZE = 0x10000n;
const AVR_FLASH_IN_IMAGE = 0x1000000n;

function hasAvrSpaces(elf: ElfFile): boolean {
  return elf.machine === EM.AVR && elf.type !== ET.REL;
}

/** Takes an image of AVR flash out of the way of pointers, to where `imageAddress` has it. */
export const AVR_FLASH_MOVE = { from: 0n, to: AVR_FLASH_IN_IMAGE, size: Number(AVR_RAM) };

/** Undefined for a processor with one address space. Fuses count as EEPROM. */
export function avrSpaceOf(elf: ElfFile, linked: bigint): 'flash' | 'ram' | 'eeprom' | undefined {
  if (!hasAvrSpaces(elf)) return undefined;
  return linked < AVR_RAM ? 'flash' : linked < AVR_RAM + AVR_SPACE_SIZE ? 'ram' : 'eeprom';
}

/** A linked address as the program's pointers hold it, and as a dump of its memory is addressed. */
export function pointerValue(elf: ElfFile, linked: bigint): bigint {
  return hasAvrSpaces(elf) && linked >= AVR_RAM ? linked % AVR_SPACE_SIZE : linked;
}

/** Where a linked address lies in the image of the file. On AVR, only RAM is within the reach of pointers. */
export function imageAddress(elf: ElfFile, linked: bigint): bigint {
  if (!hasAvrSpaces(elf) || linked >= AVR_RAM + AVR_SPACE_SIZE) return linked;
  return linked < AVR_RAM ? linked + AVR_FLASH_IN_IMAGE : linked - AVR_RAM;
}
