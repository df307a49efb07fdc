/** Symbols and their addresses. An object file has no addresses, so we lay it out as a linker might. */
import { checkLimit } from '../support/limits.js';
import { ET, EXTENDED, SHF, SHT } from './constants.js';
import { type ElfFile, isLoaded, type Section } from './elf-file.js';
import { machineOf } from './machines.js';
import { isIdentifier } from './names.js';
import { StringTable } from './string-table.js';

export const STT = { NOTYPE: 0, OBJECT: 1, FUNC: 2, TLS: 6, GNU_IFUNC: 10 } as const;
export const STB = { LOCAL: 0, GLOBAL: 1, WEAK: 2 } as const;
const SHN = { UNDEF: 0, LORESERVE: 0xff00, COMMON: 0xfff2 } as const;

/** Low enough for 16-bit pointers, and clear of null. */
const FIRST_ADDRESS = 0x100n;
const GAP = 16n;

export interface ElfSymbol {
  readonly type: number;
  readonly binding: number;
  readonly size: number;
  readonly defined: boolean;
  /** Whether we made up its address, outside every section, because another file defines it. */
  readonly isStandIn: boolean;
  /** Whether it is an uninitialised variable of an object file that has no section yet. */
  readonly isCommon: boolean;
  readonly address: bigint;
  readonly names: StringTable;
  readonly nameOffset: number;
}

export function symbolName({ names, nameOffset }: ElfSymbol): string {
  return names.at(nameOffset);
}

function roundUp(address: bigint): bigint {
  return ((address + GAP - 1n) / GAP) * GAP;
}

export class Symbols {
  private readonly addresses: bigint[];
  private readonly tables = new Map<Section, readonly ElfSymbol[]>();
  private functions?: Map<bigint, ElfSymbol[]>;
  private firstFree = FIRST_ADDRESS;

  constructor(private readonly elf: ElfFile) {
    // Sections that are not loaded are joined by name, so their "address" is an offset in the whole.
    const joinedSizes = new Map<string, bigint>();
    this.addresses = elf.sections.map((section) => {
      const size = BigInt(section.size);
      if (elf.type !== ET.REL) {
        const end = roundUp(section.address + size + GAP);
        if (isLoaded(section) && end > this.firstFree) this.firstFree = end;
        return section.address;
      }
      if (section.flags & SHF.ALLOC) return this.reserve(size);
      const offset = joinedSizes.get(section.name) ?? 0n;
      joinedSizes.set(section.name, offset + size);
      return offset;
    });
  }

  addressOf(section: Section): bigint {
    return this.addresses[section.index];
  }

  table(section: Section): readonly ElfSymbol[] {
    let symbols = this.tables.get(section);
    if (symbols === undefined) this.tables.set(section, (symbols = this.readTable(section)));
    return symbols;
  }

  /** The symbols of the full table and of the dynamic one. */
  all(): ElfSymbol[] {
    const tables = [SHT.DYNSYM, SHT.SYMTAB].map((type) => this.elf.sections.find((section) => section.type === type));
    return tables.flatMap((section) => (section === undefined ? [] : this.table(section)));
  }

  /**
   * The symbol of a Thumb function has its low bit set, as a pointer to it has. Stand-in addresses mean something
   * only in the memory that we make from this file.
   */
  functionName(pointer: bigint, standIns: 'with-stand-ins' | 'real' = 'real'): string | undefined {
    if (this.functions === undefined) {
      const functions = new Map<bigint, ElfSymbol[]>();
      for (const symbol of this.all()) {
        if (symbol.type !== STT.FUNC && (symbol.defined || symbol.type !== STT.NOTYPE)) continue;
        if (!functions.get(symbol.address)?.push(symbol)) functions.set(symbol.address, [symbol]);
      }
      this.functions = functions;
    }
    const address = machineOf(this.elf).codeWord === undefined ? pointer : pointer * 2n;
    // Weak names are mostly aliases, such as each unused interrupt's name for the default handler.
    const rank = (symbol: ElfSymbol): number => (symbol.binding === STB.WEAK ? -1 : symbol.binding);
    const aliases = (pointer !== 0n && this.functions.get(address)) || [];
    const names = aliases
      .filter((symbol) => standIns !== 'real' || !symbol.isStandIn)
      .toSorted((a, b) => rank(b) - rank(a))
      .map(symbolName)
      .filter(isIdentifier);
    return names.find((name) => !name.startsWith('_')) ?? names.at(0);
  }

  private reserve(size: bigint): bigint {
    const address = this.firstFree;
    this.firstFree = roundUp(address + size + 1n);
    return address;
  }

  private readTable(section: Section): ElfSymbol[] {
    const { elf } = this;
    if (section.type !== SHT.SYMTAB && section.type !== SHT.DYNSYM) {
      throw elf.damaged(`section ${section.index} is used as a symbol table, but is none`);
    }
    const wide = elf.wordSize === 8;
    const length = Math.floor(section.size / (wide ? 24 : 16));
    elf.checkRange(section.offset, section.size, `section ${section.name}`);
    checkLimit('objects', length, { file: elf.name, offset: section.offset });
    const rows = elf.contents(section);
    const names = new StringTable(elf.contents(elf.linked(section.link)));
    const extension = elf.sections.find(({ type, link }) => type === SHT.SYMTAB_SHNDX && link === section.index);
    const largeIndices = extension && elf.contents(extension);

    return Array.from({ length }, (_, index) => {
      const nameOffset = rows.u32();
      const narrow = wide ? undefined : { value: rows.bigint(4), size: rows.u32() };
      const info = rows.u8();
      rows.skip(1);
      const home = rows.u16();
      const { value, size } = narrow ?? { value: rows.bigint(8), size: rows.number(8) };

      let address = value;
      // An executable gives a value to an undefined function whose address it takes: that of its stub.
      const isStandIn = home === SHN.UNDEF && index !== 0 && value === 0n;
      if (isStandIn) address = this.reserve(1n);
      else if (home === SHN.COMMON) address = this.reserve(BigInt(size));
      else if (elf.type === ET.REL && ((home !== SHN.UNDEF && home < SHN.LORESERVE) || home === EXTENDED)) {
        const homeIndex = home === EXTENDED ? (largeIndices?.seek(4 * index).u32() ?? home) : home;
        address += this.addressOf(elf.linked(homeIndex));
      }
      const [defined, isCommon] = [home !== SHN.UNDEF, home === SHN.COMMON];
      return { type: info & 15, binding: info >> 4, size, defined, isStandIn, isCommon, address, names, nameOffset };
    });
  }
}
