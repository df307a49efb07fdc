/** Finds a global or static variable: its type from the debug information, its address from that or the symbols. */
import { arrayOf, type Type } from '../schema/types.js';
import { StructdumpError } from '../support/errors.js';
import { listSome, suggest } from '../support/suggest.js';
import { AT, OP } from './dwarf/constants.js';
import type { Entry } from './dwarf/entry.js';
import { isThreadLocal, withOrigins } from './dwarf/name-index.js';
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

/** An address, or why there is none: that completes a sentence about the variable. */
type Location = bigint | string;

const OPTIMISED_AWAY = 'was optimised away, in whole or in part';
const THREAD_LOCAL = 'is thread-local';
const ELSEWHERE = 'is only declared here, and defined in another file';

const CURES: Readonly<Record<string, string>> = {
  [OPTIMISED_AWAY]: 'mark it __attribute__((used)), or build with less optimisation',
  [THREAD_LOCAL]: "give one thread's address of it as --root, with --type",
  [ELSEWHERE]: 'give the library or program that defines it as --schema',
};

function evaluate(variable: Entry): Location {
  const expression = variable.block(AT.location);
  if (expression === undefined || expression.remaining === 0) return OPTIMISED_AWAY;
  if (isThreadLocal(expression.bytes)) return THREAD_LOCAL;
  const first = expression.u8();
  if (first !== OP.addr && first !== OP.addrx) return OPTIMISED_AWAY;
  let address =
    first === OP.addr ? expression.bigint(variable.unit.addressSize) : variable.indexedAddress(expression.uleb());
  // clang merges neighbouring globals, and then gives each as an offset from the first.
  while (expression.remaining > 0) {
    const operation = expression.u8();
    if (operation !== OP.plus_uconst && operation !== OP.constu) return OPTIMISED_AWAY;
    address += expression.bigLeb(false);
    if (operation === OP.constu && (expression.remaining === 0 || expression.u8() !== OP.plus)) return OPTIMISED_AWAY;
  }
  return address;
}

export class Variables {
  private named?: Map<string, ElfSymbol[]>;

  constructor(
    private readonly elf: ElfFile,
    private readonly symbols: Symbols,
    private readonly dwarf: Dwarf,
  ) {}

  find(text: string): Variable {
    const { index, declarators, builder } = this.dwarf;
    const entries = index.lookUp(index.variables, parseQualified(text));
    if (entries.length === 0) throw this.unknown(text);
    const [address, entry] = this.choose(text, entries);
    const typed = withOrigins(entry).find((origin) => origin.has(AT.type));
    if (typed === undefined) {
      throw new StructdumpError('no-debug-info', `${this.elf.name} does not say what type ${text} has`, {
        help: 'build it with -g rather than -g1',
      });
    }
    let type = builder.build(declarators.typeOf(typed), text);
    if (type.kind === 'array' && type.length === undefined && type.element.size > 0) {
      const size = this.symbolsOf(entry).find((symbol) => symbol.address === address)?.size ?? 0;
      if (size > 0 && size % type.element.size === 0) type = arrayOf(type.element, size / type.element.size);
    }
    return { type, address: pointerValue(this.elf, address), symbolAddress: address };
  }

  private choose(text: string, entries: readonly Entry[]): [bigint, Entry] {
    // An entry that another one completes is no variable of its own.
    const completed = new Set(entries.flatMap((entry) => withOrigins(entry).slice(1)).map(({ offset }) => offset));
    const external = (entry: Entry): boolean => withOrigins(entry).some((origin) => origin.flag(AT.external));
    const located = entries
      .filter(({ offset }) => !completed.has(offset))
      .map((entry) => ({ entry, location: this.locate(entry, external(entry)) }));
    const hasGlobal = located.some(({ entry, location }) => typeof location === 'bigint' && external(entry));

    // A static variable that has no address is still a rival: the user may mean that one.
    const rivals = new Map<bigint | string, { entry: Entry; location: Location }>();
    for (const { entry, location } of located) {
      if (typeof location === 'string' && external(entry) && hasGlobal) continue;
      const key = typeof location === 'bigint' ? location : external(entry) ? 'global' : `${entry.offset}`;
      // A definition may know more than a declaration, such as the length of an array.
      if (!rivals.get(key)?.entry.has(AT.location)) rivals.set(key, { entry, location });
    }
    const found = [...rivals.values()];
    if (found.length > 1 && found.some(({ location }) => typeof location === 'bigint')) {
      const choices = this.dwarf.index.choices(found.map(({ entry }) => entry));
      throw new StructdumpError('ambiguous-symbol', `${this.elf.name} has ${found.length} variables named ${text}`, {
        help: `choose one: ${listSome(choices)}`,
      });
    }
    const [{ entry, location }] = found;
    if (typeof location === 'bigint') return [location, entry];
    throw new StructdumpError('unknown-symbol', `${text} has no address in ${this.elf.name}: it ${location}`, {
      help: CURES[location],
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
    const address = evaluate(entry);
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
    return this.dataSymbols(stated(AT.linkage_name) ?? stated(AT.name) ?? '');
  }

  private unknown(text: string): StructdumpError {
    const { index } = this.dwarf;
    const { name } = parseQualified(text);
    const namesakes = index.lookUp(index.variables, { name, file: undefined, scope: undefined });
    let help = suggest(name, index.variables.keys());
    if (namesakes.length > 0) help = `did you mean ${listSome([...new Set(index.choices(namesakes))])}?`;
    else if (this.dataSymbols(name).length > 0) {
      help = `its symbol is there, but not its type: build its source file with -g, or give its address and --type`;
    }
    return new StructdumpError('unknown-symbol', `${this.elf.name} has no global or static variable ${text}`, { help });
  }
}
