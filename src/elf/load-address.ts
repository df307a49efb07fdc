/** Finds where a core's process had loaded the program, and makes sure that it was this build of it. */
import type { Segment } from '../binary/memory.js';
import { StructdumpError, type Warn } from '../support/errors.js';
import { ET, PF, PT, SHF, SHT } from './constants.js';
import { ElfFile, isLoaded, loadSegments } from './elf-file.js';
import { isElf } from './magic.js';
import { buildIdOf, noteOf } from './notes.js';
import { agree, differentIds, mismatch, sectionSegment } from './same-build.js';
import { endOf } from './segments.js';

const NT_AUXV = 6;
const AUXV = { PHDR: 3, ENTRY: 9 } as const;

/** An executable or library whose first page the core holds. */
interface Module {
  readonly bias: bigint;
  readonly layout: string;
  readonly id: string | undefined;
  /** False if its notes lie beyond what the core holds. */
  readonly isIdKnown: boolean;
  readonly isMain: boolean;
}

/** What the kernel told the process about itself. */
function auxiliaryVector(core: ElfFile): Map<number, bigint> {
  const vector = new Map<number, bigint>();
  const note = noteOf(core, 'CORE', NT_AUXV, 'segments');
  while (note !== undefined && note.remaining >= 2 * core.wordSize) {
    vector.set(note.number(core.wordSize), note.bigint(core.wordSize));
  }
  return vector;
}

function layoutOf(elf: ElfFile): string {
  return [elf.entry, ...loadSegments(elf).flatMap(({ address, memorySize }) => [address, memorySize])].join();
}

function moduleAt(mapping: Segment, mainHeaders: bigint | undefined): Module | undefined {
  if (!isElf(mapping.read(0, 4))) return undefined;
  try {
    const elf = new ElfFile({ name: 'a mapped file', size: mapping.size, read: mapping.read });
    const first = loadSegments(elf).at(0);
    if (first === undefined) return undefined;
    const isIdKnown = elf.segments.every(
      ({ type, offset, fileSize }) => type !== PT.NOTE || offset + fileSize <= mapping.size,
    );
    return {
      bias: mapping.address - first.address + BigInt(first.offset),
      layout: layoutOf(elf),
      id: isIdKnown ? buildIdOf(elf, 'segments') : undefined,
      isIdKnown,
      isMain: mainHeaders === mapping.address + BigInt(elf.segmentTable.offset),
    };
  } catch (error) {
    // Any data may start like an ELF file.
    if (error instanceof StructdumpError && error.code !== 'io') return undefined;
    throw error;
  }
}

/** A file that the process mapped only to read it has no writable memory where its variables would be. */
function isRunning(core: ElfFile, program: ElfFile, bias: bigint): boolean {
  const data = loadSegments(program).findLast(({ flags, memorySize }) => flags & PF.W && memorySize > 0);
  if (data === undefined) return true;
  const lastByte = bias + data.address + BigInt(data.memorySize - 1);
  return loadSegments(core).some(({ flags, address, memorySize }) => {
    return flags & PF.W && address <= lastByte && lastByte < endOf({ address, size: memorySize });
  });
}

/** For a core without the program's first page, such as one from an emulator or a debug probe. */
function biasFromEntry(core: ElfFile, program: ElfFile, vector: ReadonlyMap<number, bigint>): bigint {
  const entry = vector.get(AUXV.ENTRY);
  if (entry === undefined && program.type === ET.EXEC) return 0n;
  const bias = (entry ?? 0n) - program.entry;
  const headers = program.segments.find(({ type }) => type === PT.PHDR)?.address;
  const fits =
    program.type === ET.EXEC ? bias === 0n : headers !== undefined && headers + bias === vector.get(AUXV.PHDR);
  if (entry === undefined || !fits) throw mismatch(core, program, 'it does not show that program as loaded');
  return bias;
}

/** Code is left out, because debuggers write breakpoints into it. */
function checkConstants(core: ElfFile, mappings: readonly Segment[], program: ElfFile, bias: bigint): void {
  for (const section of program.sections.filter(isLoaded)) {
    if (section.flags & (SHF.WRITE | SHF.EXECINSTR) || section.type === SHT.NOBITS) continue;
    const expected = sectionSegment(program, section, bias);
    if (!mappings.every((mapping) => agree(mapping, expected))) {
      throw mismatch(core, program, `their ${section.name} sections differ`);
    }
  }
}

/** What to add to an address as linked, to get the address in the process. */
export function findBias(core: ElfFile, mappings: readonly Segment[], program: ElfFile, warn: Warn): bigint {
  const vector = auxiliaryVector(core);
  const modules = mappings.flatMap((mapping) => moduleAt(mapping, vector.get(AUXV.PHDR)) ?? []);
  const main = modules.find((module) => module.isMain);
  const [id, layout] = [buildIdOf(program, 'sections'), layoutOf(program)];
  const matches = modules.filter((module) => {
    if (module.isIdKnown && module.id !== id) return false;
    return (
      (module.id !== undefined || module.layout === layout) && (module.isMain || isRunning(core, program, module.bias))
    );
  });
  const match = matches.find((module) => module.isMain) ?? matches.at(0);
  if (match === undefined && main !== undefined) {
    throw mismatch(
      core,
      program,
      main.isIdKnown && main.id !== id ? differentIds(main.id, id) : 'their segments differ',
    );
  }
  if (matches.length > 1 && !match?.isMain) {
    throw new StructdumpError('unsupported', `${core.name} shows ${program.name} loaded more than once`, {
      help: 'give the header as --schema, and an address as --root',
    });
  }
  const bias = match?.bias ?? biasFromEntry(core, program, vector);
  if (match?.id === undefined) {
    checkConstants(core, mappings, program, bias);
    warn({
      message: `no build ID confirms that ${core.name} is from this build of ${program.name}`,
      help: id === undefined ? 'link with -Wl,--build-id' : 'if it is from another build, the values are wrong',
    });
  }
  return bias;
}
