/** What the loader bound a program's symbols to in one process, from the slots that it filled. */
import type { Segment } from '../binary/memory.js';
import { SHF } from './constants.js';
import type { ElfFile } from './elf-file.js';
import { machineOf } from './machines.js';
import { isIdentifier } from './names.js';
import type { Program } from './program.js';
import { isRelocationTable, readRelocations } from './relocations.js';
import { endOf, firstEndingAfter } from './segments.js';
import { type ElfSymbol, STT, symbolName } from './symbols.js';

/** The program itself never writes to these. */
const LOADER_SECTIONS = ['.got', '.got.plt', '.data.rel.ro'];

interface Binding {
  readonly symbol: ElfSymbol;
  readonly address: bigint;
}

function readWord(elf: ElfFile, memory: readonly Segment[], address: bigint): bigint | undefined {
  const size = elf.wordSize;
  const segment = memory.at(firstEndingAfter(memory, address));
  if (segment === undefined || address < segment.address || endOf({ address, size }) > endOf(segment)) return undefined;
  return elf.cursor(segment.read(Number(address - segment.address), size), 'a slot').bigint(size);
}

export class Bindings {
  private functions?: Map<bigint, string>;

  /** `memory` is in address order. */
  constructor(
    private readonly memory: readonly Segment[],
    private readonly program: Program,
    private readonly bias: bigint,
  ) {}

  /**
   * Where a shared object's variable really is. An executable that uses it gets a copy, after which the original is
   * dead; the object's own offset table says which one its code uses.
   */
  liveAddress(linked: bigint): bigint {
    const { globalData, absolute } = machineOf(this.program.elf);
    const isDataSlot = (type: number): boolean => (globalData === undefined ? !!absolute?.[type] : type === globalData);
    for (const { symbol, address } of this.slots(['.got'], isDataSlot)) {
      if (symbol.defined && symbol.address === linked) return address;
    }
    return linked + this.bias;
  }

  /** The name under which the program imports the library function at this address. */
  importedFunction(address: bigint): string | undefined {
    if (this.functions === undefined) {
      const slots = [...this.slots(LOADER_SECTIONS, () => true)];
      const imported = slots.filter(({ symbol, address }) => symbol.type === STT.FUNC && address !== 0n);
      this.functions = new Map(imported.map(({ symbol, address }) => [address, symbolName(symbol)]));
    }
    const name = this.functions.get(address);
    return name !== undefined && isIdentifier(name) ? name : undefined;
  }

  private *slots(sectionNames: readonly string[], wanted: (type: number) => boolean): Generator<Binding> {
    const { elf, symbols } = this.program;
    const homes = sectionNames.flatMap((name) => elf.section(name) ?? []);
    for (const table of elf.sections.filter((section) => isRelocationTable(section) && section.flags & SHF.ALLOC)) {
      for (const { place, type, symbol, addend } of readRelocations(elf, symbols, table)) {
        if (symbol === undefined || addend || !wanted(type)) continue;
        if (!homes.some((home) => home.address <= place && place < endOf(home))) continue;
        const address = readWord(elf, this.memory, place + this.bias);
        if (address !== undefined) yield { symbol, address };
      }
    }
  }
}
