/** The values that a linker or loader would store in a file's bytes. */
import { asBuffer } from '../support/encoding.js';
import type { Cursor } from './cursor.js';
import { SHT } from './constants.js';
import type { ElfFile, Section } from './elf-file.js';
import { EM, machineOf } from './machines.js';
import { type ElfSymbol, STT, type Symbols } from './symbols.js';

export interface Relocation {
  /** An offset in the section for an object file, else an address. */
  readonly place: bigint;
  readonly type: number;
  readonly symbol: ElfSymbol | undefined;
  /** Undefined where the bytes at the place hold it. */
  readonly addend: bigint | undefined;
}

export function isRelocationTable(section: Section): boolean {
  return section.type === SHT.REL || section.type === SHT.RELA;
}

function readInfo(elf: ElfFile, row: Cursor): { index: number; type: number } {
  const first = row.u32();
  if (elf.wordSize === 4) return { index: first >>> 8, type: first & 0xff };
  // 64-bit MIPS has a byte for each of three types, in the same order in both byte orders.
  if (elf.machine === EM.MIPS) return { index: first, type: asBuffer(row.take(4)).readUInt32BE() };
  return elf.little ? { index: row.u32(), type: first } : { index: first, type: row.u32() };
}

export function* readRelocations(elf: ElfFile, symbols: Symbols, section: Section): Generator<Relocation> {
  const word = elf.wordSize;
  const rows = elf.contents(section);
  const table = section.link === 0 ? [] : symbols.table(elf.linked(section.link));
  while (rows.remaining > 0) {
    const place = rows.bigint(word);
    const { index, type } = readInfo(elf, rows);
    const addend = section.type === SHT.RELA ? BigInt.asIntN(8 * word, rows.bigint(word)) : undefined;
    if (type === 0) continue;
    if (machineOf(elf).absolute === undefined) yield { place, type, symbol: undefined, addend };
    else if (index !== 0 && index >= table.length) throw elf.damaged(`${section.name} refers to a missing symbol`);
    else yield { place, type, symbol: index === 0 ? undefined : table[index], addend };
  }
}

/** How many bytes the relocation stores an address in; undefined if it stores something else. */
export function addressSize(elf: ElfFile, { type, symbol }: Relocation): number | undefined {
  const { absolute, relative, globalData, codeWord } = machineOf(elf);
  // The symbol of an indirect function is the code that chooses it at run time.
  if (symbol?.type === STT.GNU_IFUNC && symbol.defined) return undefined;
  if (type === relative || type === globalData) return elf.wordSize;
  return type === codeWord ? 2 : absolute?.[type];
}

/** Stores the address in `field`, which has `addressSize` bytes, as if the file were loaded where it was linked. */
export function relocate(elf: ElfFile, { type, symbol, addend }: Relocation, field: Uint8Array): void {
  // Xtensa adds what the field holds even where the table has an addend.
  const addsField = addend === undefined || elf.machine === EM.XTENSA;
  const held = addsField ? elf.cursor(field, 'a relocation').bigint(field.length) : 0n;
  let value = (symbol?.address ?? 0n) + (addend ?? 0n) + held;
  if (type === machineOf(elf).codeWord) value >>= 1n;
  for (let i = 0; i < field.length; i++, value >>= 8n) {
    field[elf.little ? i : field.length - 1 - i] = Number(value & 0xffn);
  }
}
