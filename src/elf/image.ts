/** A core, executable, shared object or object file, as memory to read values from. */
import type { Memory } from '../binary/memory.js';
import type { ByteSource } from '../support/byte-source.js';
import { StructdumpError, type Warn } from '../support/errors.js';
import { Bindings } from './bindings.js';
import { dumpedMappings, omittedConstants } from './core-memory.js';
import { ET } from './constants.js';
import { ElfFile } from './elf-file.js';
import { initialMemory } from './initial-memory.js';
import { findBias } from './load-address.js';
import { imageAddress } from './machines.js';
import type { Program } from './program.js';
import { checkSameBuild, checkSameProcessor } from './same-build.js';
import { joined } from './segments.js';
import { Symbols } from './symbols.js';
import type { Variable } from './variables.js';

export interface ElfImage {
  readonly kind: 'core' | 'elf';
  readonly memory: Memory;
  /** How far from its linked addresses the program was loaded. */
  readonly bias: bigint;
  /** Where a variable of the program is in `memory`. */
  locate(variable: Variable): bigint;
}

function refuseToLocate(input: ElfFile): never {
  throw new StructdumpError('build-mismatch', `an object file does not say where its variables are in ${input.name}`, {
    help: 'give the linked program as --schema, or an address as --root',
  });
}

function openCore(core: ElfFile, program: Program | undefined, warn: Warn): ElfImage {
  const mappings = dumpedMappings(core);
  if (program === undefined || program.elf.type === ET.REL) {
    return { kind: 'core', memory: { segments: joined(mappings) }, bias: 0n, locate: () => refuseToLocate(core) };
  }
  const bias = findBias(core, mappings, program.elf, warn);
  const segments = joined([...mappings, ...omittedConstants(core, mappings, program.elf, bias)]);
  const bindings = new Bindings(segments, program, bias);
  const functionName = (address: bigint): string | undefined =>
    program.functionName(address - bias) ?? bindings.importedFunction(address);
  return {
    kind: 'core',
    memory: { segments, functionName, arrayAt: (address, size) => program.arrayAt(address - bias, size) },
    bias,
    locate: ({ symbolAddress }) => bindings.liveAddress(symbolAddress),
  };
}

function openFile(elf: ElfFile, program: Program | undefined): ElfImage {
  const givesOnlyTypes = program?.elf.type === ET.REL && elf.type !== ET.REL;
  if (program !== undefined && !givesOnlyTypes) checkSameBuild(elf, program.elf);
  const symbols = new Symbols(elf);
  // A stripped input has fewer names than its debug file.
  const functionName = (address: bigint): string | undefined =>
    symbols.functionName(address, 'with-stand-ins') ?? (givesOnlyTypes ? undefined : program?.functionName(address));
  return {
    kind: 'elf',
    memory: {
      segments: initialMemory(elf, symbols),
      functionName,
      arrayAt: givesOnlyTypes ? undefined : program?.arrayAt,
    },
    bias: 0n,
    locate: ({ symbolAddress }) => (givesOnlyTypes ? refuseToLocate(elf) : imageAddress(elf, symbolAddress)),
  };
}

export function openElfImage(file: ByteSource, program: Program | undefined, warn: Warn): ElfImage {
  const elf = new ElfFile(file);
  if (program !== undefined) checkSameProcessor(elf, program.elf);
  return elf.type === ET.CORE ? openCore(elf, program, warn) : openFile(elf, program);
}
