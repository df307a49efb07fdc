/** An ELF file with DWARF, as a schema. */
import type { KnownArray } from '../binary/memory.js';
import type { RecordType, TypeSource } from '../schema/types.js';
import type { ByteSource } from '../support/byte-source.js';
import { StructdumpError, type Warn } from '../support/errors.js';
import { readDebugSection } from './debug-sections.js';
import { DebugInfo } from './dwarf/debug-info.js';
import { Declarators } from './dwarf/declarators.js';
import { NameIndex } from './dwarf/name-index.js';
import { TypeBuilder } from './dwarf/type-builder.js';
import { typeSource } from './dwarf/type-source.js';
import { ET } from './constants.js';
import { ElfFile } from './elf-file.js';
import { machineOf, targetOf } from './machines.js';
import { Symbols } from './symbols.js';
import { VariableSearch } from './variable-search.js';
import { type Variable, Variables } from './variables.js';

export interface Program {
  readonly types: TypeSource;
  /** False for an object file, a shared object or a PIE, whose addresses say nothing of a flat dump. */
  readonly hasFixedAddresses: boolean;
  /** Takes `name`, `file.c:name` or `function::name`. */
  variable(name: string): Variable;
  /** By what `variable` takes. With `orArray`, arrays of the type count too. */
  variablesOfType(type: RecordType, orArray: boolean): Map<string, Variable>;
  /** The array that starts at this address, if the program is loaded where it was linked. */
  arrayAt(address: bigint, elementSize: number): KnownArray | undefined;
  /** The function that a pointer with this value calls, if the program is loaded where it was linked. */
  functionName(address: bigint): string | undefined;
  readonly elf: ElfFile;
  readonly symbols: Symbols;
}

function noDebugInfo(elf: ElfFile): StructdumpError {
  const link = elf.section('.gnu_debuglink');
  let help = 'build it with -g, and do not strip it';
  if (link !== undefined) help = `give its separate debug file, ${elf.contents(link).string()}, as --schema`;
  else if (elf.section('.gnu.debuglto_.debug_info')) help = 'link it first, or build it without -flto';
  else if (elf.section('.stab')) help = 'build it with -gdwarf-4, and do not strip it';
  return new StructdumpError('no-debug-info', `${elf.name} has no DWARF debug information`, { help });
}

function openDebugInfo(elf: ElfFile, symbols: Symbols, warn: Warn): DebugInfo {
  const info = new DebugInfo(elf.name, elf.little, (name) => readDebugSection(elf, symbols, name));
  if (info.units.length === 0) throw noDebugInfo(elf);
  const split = info.units.filter((unit) => unit.isSplit).length;
  const help = 'build it without -gsplit-dwarf';
  if (split === info.units.length) throw info.unsupported('split DWARF (.dwo files)', help);
  if (split > 0) warn({ message: `${elf.name} keeps ${split} of its units in .dwo files, which are not read`, help });
  return info;
}

export function openProgram(file: ByteSource, warn: Warn): Program {
  const elf = new ElfFile(file);
  if (elf.type === ET.CORE) {
    throw new StructdumpError('no-debug-info', `${elf.name} is a core file, which holds no types`, {
      help: 'give the program that it came from as --schema',
    });
  }
  const machine = machineOf(elf);
  if (machine.hasWideBytes) {
    throw new StructdumpError('unsupported', `${elf.name} is for a processor whose bytes have more than 8 bits`, {
      help: 'describe the data with 8-bit bytes in a header, and give that as --schema',
    });
  }
  const target = targetOf(elf);
  const symbols = new Symbols(elf);
  const info = openDebugInfo(elf, symbols, warn);
  const index = new NameIndex(info);
  const declarators = new Declarators(info, target, machine);
  const dwarf = { info, index, declarators, builder: new TypeBuilder(info, index, declarators, warn) };
  const variables = new Variables(elf, symbols, dwarf, warn);
  const search = new VariableSearch(elf, symbols, dwarf, variables);
  return {
    types: typeSource(dwarf, target, machine),
    hasFixedAddresses: elf.type === ET.EXEC,
    variable: (name) => variables.find(name),
    variablesOfType: (type, orArray) => search.ofType(type, orArray),
    arrayAt: (address, elementSize) => search.arrayAt(address, elementSize),
    functionName: (address) => symbols.functionName(address),
    elf,
    symbols,
  };
}
