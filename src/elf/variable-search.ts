/** Looks through all of a program's variables: for those of one type, and for the array at an address. */
import type { KnownArray } from '../binary/memory.js';
import type { RecordType } from '../schema/types.js';
import { StructdumpError } from '../support/errors.js';
import { AT } from './dwarf/constants.js';
import type { Declarator } from './dwarf/declarators.js';
import type { Entry } from './dwarf/entry.js';
import { locationOf } from './dwarf/location.js';
import { withOrigins } from './dwarf/name-index.js';
import type { Dwarf } from './dwarf/type-source.js';
import type { ElfFile } from './elf-file.js';
import { imageAddress } from './machines.js';
import { STT, type Symbols } from './symbols.js';
import type { Variable, Variables } from './variables.js';

/** A variable that cannot be read is no choice, and no reason to stop. */
function unlessRefused<T>(attempt: () => T): T | undefined {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof StructdumpError && error.code !== 'io') return undefined;
    throw error;
  }
}

export class VariableSearch {
  private sizes?: Map<bigint, number>;
  private arrays?: Map<bigint, KnownArray>;

  constructor(
    private readonly elf: ElfFile,
    private readonly symbols: Symbols,
    private readonly dwarf: Dwarf,
    private readonly variables: Variables,
  ) {}

  /** By what `--root` would call each. With `orArray`, arrays of the type count too. */
  ofType(wanted: RecordType, orArray: boolean): Map<string, Variable> {
    const { index, builder } = this.dwarf;
    const isWanted = (declarator: Declarator, name: string): boolean => {
      if (declarator.kind === 'array') return orArray && isWanted(declarator.inner, name);
      if (declarator.kind !== 'tagged' || (declarator.entry.number(AT.byte_size) ?? wanted.size) !== wanted.size)
        return false;
      const type = builder.build(declarator, name);
      return type.kind === wanted.kind && type.name === wanted.name;
    };
    const byAddress = new Map<bigint, [string, Variable]>();
    for (const [name, entries] of this.all()) {
      const matches = entries.map((entry) => unlessRefused(() => isWanted(this.declaratorOf(entry), name)));
      if (!matches.includes(true)) continue;
      for (const [i, choice] of index.choices(entries).entries()) {
        const variable = matches[i] ? unlessRefused(() => this.variables.find(choice)) : undefined;
        const isPlain = variable && unlessRefused(() => this.variables.find(name))?.address === variable.address;
        if (variable !== undefined) byAddress.set(variable.symbolAddress, [isPlain ? name : choice, variable]);
      }
    }
    return new Map(byAddress.values());
  }

  /** The array of two elements or more that starts where a pointer leads. */
  arrayAt(address: bigint, elementSize: number): KnownArray | undefined {
    // Symbols are far quicker to go through than the debug information, and mostly say no.
    this.sizes ??= new Map(
      this.symbols
        .all()
        .flatMap((each) => (each.type === STT.OBJECT ? [[imageAddress(this.elf, each.address), each.size]] : [])),
    );
    const size = this.sizes.get(address) ?? 0;
    if (size < 2 * elementSize) return undefined;
    const array = (this.arrays ??= this.readArrays()).get(address);
    return array !== undefined && array.length * elementSize === size ? array : undefined;
  }

  private readArrays(): Map<bigint, KnownArray> {
    const arrays = new Map<bigint, KnownArray>();
    for (const [name, entries] of this.all()) {
      for (const entry of entries) {
        const address = unlessRefused(() => locationOf(entry));
        const declarator = typeof address === 'bigint' ? unlessRefused(() => this.declaratorOf(entry)) : undefined;
        if (typeof address === 'bigint' && declarator?.kind === 'array' && declarator.length !== undefined)
          arrays.set(imageAddress(this.elf, address), { name, length: declarator.length });
      }
    }
    return arrays;
  }

  private *all(): Generator<[name: string, entries: Entry[]]> {
    const { index, info } = this.dwarf;
    for (const [name, offsets] of index.variables) yield [name, offsets.map((offset) => info.entry(offset))];
  }

  private declaratorOf(entry: Entry): Declarator {
    return this.dwarf.declarators.typeOf(withOrigins(entry).find((origin) => origin.has(AT.type)) ?? entry);
  }
}
