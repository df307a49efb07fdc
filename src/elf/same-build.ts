/** Checks that an input comes from the same build as the program that gives its schema. */
import type { Segment } from '../binary/memory.js';
import { StructdumpError } from '../support/errors.js';
import { SHT } from './constants.js';
import { type ElfFile, isDebugOnly, isLoaded, type Section } from './elf-file.js';
import { targetOf } from './machines.js';
import { buildIdOf } from './notes.js';
import { fileSegment } from './segments.js';

const COMPARED_AT_ONCE = 1 << 20;

export function mismatch(input: ElfFile, program: ElfFile, evidence: string): StructdumpError {
  return new StructdumpError('build-mismatch', `${input.name} is not from this build of ${program.name}: ${evidence}`, {
    help: 'give as --schema the very file that it came from, or the separate debug file of that',
  });
}

export function differentIds(inputId: string | undefined, programId: string | undefined): string {
  return `its build ID is ${inputId ?? 'absent'}, and the program's is ${programId ?? 'absent'}`;
}

export function checkSameProcessor(input: ElfFile, program: ElfFile): void {
  if (input.machine === program.machine && input.wordSize === program.wordSize && input.little === program.little)
    return;
  const [ours, theirs] = [input, program].map(targetOf).map(({ name, endian }) => `${endian}-endian ${name}`);
  throw mismatch(input, program, `it is for ${ours}, and the program is for ${theirs}`);
}

/** Whether the bytes agree at every address that both segments have. */
export function agree(a: Segment, b: Segment): boolean {
  const [first, second] = a.address <= b.address ? [a, b] : [b, a];
  const shift = Number(second.address - first.address);
  const size = Math.min(second.size, first.size - shift);
  for (let done = 0; done < size; done += COMPARED_AT_ONCE) {
    const length = Math.min(COMPARED_AT_ONCE, size - done);
    if (Buffer.compare(first.read(shift + done, length), second.read(done, length)) !== 0) return false;
  }
  return true;
}

export function sectionSegment(elf: ElfFile, section: Section, bias = 0n): Segment {
  elf.checkRange(section.offset, section.size, `section ${section.name}`);
  return fileSegment(elf.source, section.offset, { address: section.address + bias, size: section.size });
}

/** For an input that is no core: it may be the program itself, or a stripped copy. */
export function checkSameBuild(input: ElfFile, program: ElfFile): void {
  const inputId = buildIdOf(input, input.sections.length > 0 ? 'sections' : 'segments');
  const programId = buildIdOf(program, 'sections');
  if (inputId !== programId) throw mismatch(input, program, differentIds(inputId, programId));
  if (inputId !== undefined) return;
  const [ours, theirs] = [input, program].map((elf) => elf.sections.filter(isLoaded));
  const isAlike = (a: Section, b: Section): boolean =>
    a.name === b.name && a.address === b.address && a.size === b.size;
  if (ours.length !== theirs.length || !ours.every((section, i) => isAlike(section, theirs[i]))) {
    throw mismatch(input, program, 'their sections differ');
  }
  if (isDebugOnly(program)) return;
  // With no build ID, only equal contents show that nothing has moved within a section.
  const changed = ours.find((section, i) => {
    return section.type !== SHT.NOBITS && !agree(sectionSegment(input, section), sectionSegment(program, theirs[i]));
  });
  if (changed !== undefined) throw mismatch(input, program, `their ${changed.name} sections differ`);
}
