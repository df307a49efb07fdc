/** Finds a global or static variable: its type from the debug information, its address from that or the symbols. */
import { arrayOf, isRecord, type Type } from '../schema/types.js';
import { StructdumpError, type Warn } from '../support/errors.js';
import { listSome, suggest } from '../support/suggest.js';
import { AT } from './dwarf/constants.js';
import type { Entry } from './dwarf/entry.js';
import { CURES, ELSEWHERE, type Location, locationOf, OPTIMISED_AWAY, THREAD_LOCAL } from './dwarf/location.js';
import { withOrigins } from './dwarf/name-index.js';
import type { Dwarf } from './dwarf/type-source.js';
import { type ElfFile, isLoaded } from './elf-file.js';
import { pointerValue } from './machines.js';
import { parseQualified } from './names.js';
import { type ElfSymbol, STB, STT, symbolName, type Symbols } from './symbols.js';

export interface Variable {
  readonly type: Type;
  /** As the program's own pointers would hold it, if it were loaded where it was linked. */
  readonly address: bigint;
  /** As the symbol table has it. It differs only on AVR, where it also tells RAM from flash and EEPROM. */
  readonly symbolAddress: bigint;
}

/** Entries that share one location. There are several where a weak or common definition gave way to another. */
interface Namesakes {
  readonly location: Location;
  readonly entries: Entry[];
}

/** Whether it has a flexible array, which an initialiser may fill. */
function isOpenEnded(type: Type): boolean {
  if (type.kind === 'array') return !type.length;
  return isRecord(type) && type.members.some((member) => isOpenEnded(member.type));
}

export class Variables {
  private named?: Map<string, ElfSymbol[]>;

  constructor(
    private readonly elf: ElfFile,
    private readonly symbols: Symbols,
    private readonly dwarf: Dwarf,
    private readonly warn: Warn,
  ) {}

  find(text: string): Variable {
    const { index } = this.dwarf;
    const named = index.lookUp(index.variables, parseQualified(text));
    if (named.length === 0) throw this.unknown(text);
    const [address, entries] = this.choose(text, named);
    const size = this.symbolsOf(entries[0]).find((symbol) => symbol.address === address)?.size ?? 0;
    const type = this.typeOf(text, entries, size);
    if (size > 0 && size !== type.size && !isOpenEnded(type)) {
      this.warn({
        message: `${text} has ${size} bytes in ${this.elf.name}, but the type recorded for it has ${type.size}`,
        help: 'if another definition replaced this one, build that with -g, or give its type as --type',
      });
    }
    return { type, address: pointerValue(this.elf, address), symbolAddress: address };
  }

  /** `size` is that of the symbol, which tells whose definition the linker kept; 0 if it is not known. */
  private typeOf(text: string, entries: readonly Entry[], size: number): Type {
    const { declarators, builder } = this.dwarf;
    const offsets = new Map<number, Entry>();
    for (const entry of entries) {
      const offset = withOrigins(entry)
        .find((origin) => origin.has(AT.type))
        ?.reference(AT.type);
      if (offset !== undefined) offsets.set(offset, entry);
    }
    if (offsets.size === 0) {
      throw new StructdumpError('no-debug-info', `${this.elf.name} does not say what type ${text} has`, {
        help: 'build it with -g rather than -g1',
      });
    }
    const all = builder.distinct([...offsets.keys()]).map((offset) => {
      return { entry: offsets.get(offset)!, type: builder.build(declarators.at(offset), text) };
    });
    const fitting = all.filter(({ type }) => type.size === size);
    const candidates = fitting.length > 0 ? fitting : all;
    if (candidates.length > 1)
      throw this.ambiguous(
        text,
        candidates.map(({ entry }) => entry),
      );
    const [{ type }] = candidates;
    const isUnsized = type.kind === 'array' && type.length === undefined;
    return isUnsized && size > 0 && size % type.element.size === 0
      ? arrayOf(type.element, size / type.element.size)
      : type;
  }

  private choose(text: string, entries: readonly Entry[]): [bigint, Entry[]] {
    // An entry that another one completes is no variable of its own.
    const completed = new Set(entries.flatMap((entry) => withOrigins(entry).slice(1)).map(({ offset }) => offset));
    const external = (entry: Entry): boolean => withOrigins(entry).some((origin) => origin.flag(AT.external));
    const located = entries
      .filter(({ offset }) => !completed.has(offset))
      .map((entry) => ({ entry, location: this.locate(entry, external(entry)) }));
    const hasGlobal = located.some(({ entry, location }) => typeof location === 'bigint' && external(entry));

    // A static variable that has no address is still a rival: the user may mean that one.
    const rivals = new Map<bigint | string, Namesakes>();
    for (const { entry, location } of located) {
      if (typeof location === 'string' && external(entry) && hasGlobal) continue;
      const key = typeof location === 'bigint' ? location : external(entry) ? 'global' : `${entry.offset}`;
      if (!rivals.get(key)?.entries.push(entry)) rivals.set(key, { location, entries: [entry] });
    }
    const found = [...rivals.values()].map(({ location, entries }) => {
      // A definition may know more than a declaration, such as the length of an array.
      const definitions = entries.filter((entry) => entry.has(AT.location));
      return { location, entries: definitions.length > 0 ? definitions : entries };
    });
    if (found.length > 1 && found.some(({ location }) => typeof location === 'bigint')) {
      throw this.ambiguous(
        text,
        found.map(({ entries }) => entries[0]),
      );
    }
    const { location } = found[0];
    if (typeof location === 'bigint') return [location, found[0].entries];
    throw new StructdumpError('unknown-symbol', `${text} has no address in ${this.elf.name}: it ${location}`, {
      help: CURES[location],
    });
  }

  private ambiguous(text: string, entries: readonly Entry[]): StructdumpError {
    return new StructdumpError('ambiguous-symbol', `${this.elf.name} has ${entries.length} variables named ${text}`, {
      help: `choose one: ${listSome(this.dwarf.index.choices(entries))}`,
    });
  }

  private locate(entry: Entry, isExternal: boolean): Location {
    const globalSymbol = (): ElfSymbol | undefined =>
      this.symbolsOf(entry).find(({ binding }) => binding !== STB.LOCAL);
    if (!entry.has(AT.location)) {
      const symbol = isExternal ? globalSymbol() : undefined;
      if (symbol !== undefined) return symbol.type === STT.TLS ? THREAD_LOCAL : symbol.address;
      return entry.flag(AT.declaration) ? ELSEWHERE : OPTIMISED_AWAY;
    }
    const address = locationOf(entry);
    if (typeof address === 'string' || this.isSurelyKept(address)) return address;
    return this.symbolsOf(entry).some((symbol) => symbol.address === address) ? address : OPTIMISED_AWAY;
  }

  /** A linker that drops a variable leaves 0 or -1 as its address, but firmware has real ones at 0. */
  private isSurelyKept(address: bigint): boolean {
    const holds = (start: bigint, size: number): boolean => address >= start && address <= start + BigInt(size);
    const isInSection = this.elf.sections.some(
      (each) => isLoaded(each) && holds(this.symbols.addressOf(each), each.size),
    );
    return address !== 0n && isInSection;
  }

  private dataSymbols(name: string): readonly ElfSymbol[] {
    if (this.named === undefined) {
      const named = new Map<string, ElfSymbol[]>();
      for (const symbol of this.symbols.all()) {
        if (!symbol.defined || symbol.type === STT.FUNC) continue;
        const key = symbolName(symbol);
        if (!named.get(key)?.push(symbol)) named.set(key, [symbol]);
      }
      this.named = named;
    }
    return this.named.get(name) ?? [];
  }

  private symbolsOf(variable: Entry): readonly ElfSymbol[] {
    const origins = withOrigins(variable);
    const stated = (attribute: number): string | undefined =>
      origins.find((each) => each.has(attribute))?.string(attribute);
    return this.dataSymbols(stated(AT.linkage_name) ?? stated(AT.MIPS_linkage_name) ?? stated(AT.name) ?? '');
  }

  private unknown(text: string): StructdumpError {
    const { index } = this.dwarf;
    const { name } = parseQualified(text);
    const namesakes = index.lookUp(index.variables, { name, file: undefined, scope: undefined });
    let help = suggest(name, index.variables.keys());
    if (namesakes.length > 0) help = `did you mean ${listSome([...new Set(index.choices(namesakes))])}?`;
    else if (this.dataSymbols(name).length > 0) {
      const cure = this.elf.section('.stab')
        ? 'plain -g gives stabs with this compiler, so build its source file with -gdwarf-4'
        : 'build its source file with -g';
      help = `its symbol is there, but not its type: ${cure}, or give its address and --type`;
    }
    return new StructdumpError('unknown-symbol', `${this.elf.name} has no global or static variable ${text}`, { help });
  }
}
