import { asBuffer } from '../support/encoding.js';
import type { Cursor } from './cursor.js';
import { PT, SHT } from './constants.js';
import type { ElfFile } from './elf-file.js';

const NT_GNU_BUILD_ID = 3;
const NOTE_HEADER_SIZE = 12;

/** The body of the first note of this owner and type. */
function findNote(notes: Cursor, align: number, owner: string, type: number): Cursor | undefined {
  const step = align === 8 ? 8 : 4;
  const pad = (): Cursor => notes.seek(Math.ceil(notes.position / step) * step);
  while (notes.remaining >= NOTE_HEADER_SIZE) {
    const [nameSize, bodySize, noteType] = [notes.u32(), notes.u32(), notes.u32()];
    const name = asBuffer(notes.take(nameSize)).toString('latin1', 0, owner.length + 1);
    const body = pad().slice(bodySize);
    if (noteType === type && name === `${owner}\0`) return body;
    pad();
  }
  return undefined;
}

/** A separate debug file keeps only its sections whole; a core, and a program in memory, have only segments. */
export function noteOf(elf: ElfFile, owner: string, type: number, from: 'sections' | 'segments'): Cursor | undefined {
  const areas =
    from === 'sections'
      ? elf.sections.filter((section) => section.type === SHT.NOTE)
      : elf.segments.filter((segment) => segment.type === PT.NOTE).map((note) => ({ ...note, size: note.fileSize }));
  for (const { offset, size, align } of areas) {
    const body = findNote(elf.read(offset, size, 'a note'), align, owner, type);
    if (body !== undefined) return body;
  }
  return undefined;
}

export function buildIdOf(elf: ElfFile, from: 'sections' | 'segments'): string | undefined {
  const body = noteOf(elf, 'GNU', NT_GNU_BUILD_ID, from);
  return body && asBuffer(body.bytes).toString('hex', 0, 64);
}
