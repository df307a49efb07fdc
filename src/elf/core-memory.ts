/** The memory of a process, from its core file and its program. */
import type { Segment } from '../binary/memory.js';
import { type ElfFile, isLoaded, loadSegments, PF, PT, SHF, SHT } from './elf-file.js';
import { machineOf } from './machines.js';
import type { Program } from './program.js';
import { isRelocationTable, readRelocations, type Relocation } from './relocations.js';
import { cached, endOf, fileSegment, overlaps, type Range, without } from './segments.js';

/** The mappings whose bytes the core holds. The rest of a mapping is unknown, not zero. */
export function dumpedMappings(core: ElfFile): Segment[] {
  const stored = core.segments.filter(({ type, fileSize }) => (type === PT.LOAD || type === PT.NOTE) && fileSize > 0);
  const end = stored.reduce((most, { offset, fileSize }) => Math.max(most, offset + fileSize), 0);
  core.checkRange(0, end, 'its last segment');
  const source = cached(core.source);
  const mappings = stored
    .filter(({ type }) => type === PT.LOAD)
    .map(({ offset, address, fileSize }) => fileSegment(source, offset, { address, size: fileSize }));
  if (overlaps(mappings).length > 0) throw core.damaged('its segments overlap');
  return mappings;
}

function* dynamicRelocations({ elf, symbols }: Program): Generator<Relocation> {
  for (const section of elf.sections) {
    if (isRelocationTable(section) && section.flags & SHF.ALLOC) yield* readRelocations(elf, symbols, section);
  }
}

/** Whether the loader is told to write into read-only segments. */
function hasTextRelocations(elf: ElfFile): boolean {
  const [DT_TEXTREL, DT_FLAGS, DF_TEXTREL] = [22, 30, 4];
  const dynamic = elf.section('.dynamic');
  const rows = dynamic === undefined || dynamic.type === SHT.NOBITS ? undefined : elf.contents(dynamic);
  while (rows !== undefined && rows.remaining > 0) {
    const [tag, value] = [rows.number(elf.wordSize), rows.number(elf.wordSize)];
    if (tag === DT_TEXTREL || (tag === DT_FLAGS && value & DF_TEXTREL)) return true;
  }
  return false;
}

/** The parts of the program that the core leaves out, and that the process cannot have changed. */
export function omittedConstants(
  core: ElfFile,
  mappings: readonly Segment[],
  program: ElfFile,
  bias: bigint,
): Segment[] {
  if (hasTextRelocations(program)) return [];
  const source = cached(program.source);
  const constants = program.sections
    .filter((section) => isLoaded(section) && !(section.flags & SHF.WRITE) && section.type !== SHT.NOBITS)
    .map(({ name, offset, address, size }) => {
      program.checkRange(offset, size, `section ${name}`);
      return fileSegment(source, offset, { address: address + bias, size });
    });
  const writable = (elf: ElfFile, shift: bigint): Range[] =>
    loadSegments(elf)
      .filter(({ flags }) => flags & PF.W)
      .map(({ address, memorySize }) => ({ address: address + shift, size: memorySize }));
  return without(constants, [...mappings, ...overlaps(constants), ...writable(core, 0n), ...writable(program, bias)]);
}

/**
 * Where a shared object's variable really is. An executable that uses it gets a copy, after which the original is
 * dead; the object's own offset table says which one its code uses.
 */
export function liveAddress(memory: readonly Segment[], program: Program, linked: bigint, bias: bigint): bigint {
  const { elf } = program;
  const { globalData, absolute } = machineOf(elf);
  for (const { place, type, symbol, addend } of dynamicRelocations(program)) {
    const isSlot =
      globalData === undefined ? absolute?.[type] === elf.wordSize && isInOffsetTable(elf, place) : type === globalData;
    if (!isSlot || addend || !symbol?.defined || symbol.address !== linked) continue;
    const slot = { address: place + bias, size: elf.wordSize };
    const segment = memory.find((each) => each.address <= slot.address && endOf(slot) <= endOf(each));
    if (segment === undefined) continue;
    return elf.cursor(segment.read(Number(slot.address - segment.address), slot.size), 'a slot').bigint(slot.size);
  }
  return linked + bias;
}

function isInOffsetTable(elf: ElfFile, address: bigint): boolean {
  const table = elf.section('.got');
  return table !== undefined && table.address <= address && address < endOf(table);
}
