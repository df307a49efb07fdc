/** The memory of a process, from its core file and its program. */
import type { Segment } from '../binary/memory.js';
import { PF, PT, SHF, SHT } from './constants.js';
import { type ElfFile, isLoaded, loadSegments } from './elf-file.js';
import { cached, fileSegment, overlaps, type Range, without } from './segments.js';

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
