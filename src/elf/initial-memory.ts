/** The memory of an executable, shared object or object file before any of its code has run. */
import type { Segment } from '../binary/memory.js';
import { StructdumpError } from '../support/errors.js';
import { checkLimit } from '../support/limits.js';
import { ET, PT, SHF, SHT } from './constants.js';
import { type ElfFile, isDebugOnly, isLoaded, loadSegments, type Section } from './elf-file.js';
import { imageAddress } from './machines.js';
import { addressSize, isRelocationTable, readRelocations, relocate, type Relocation } from './relocations.js';
import { cached, endOf, fileSegment, firstEndingAfter, inAddressOrder, joined, overlaps } from './segments.js';
import { type Range, without, zeroSegment } from './segments.js';
import type { Symbols } from './symbols.js';

/** Android's packed tables, and the compact ones of newer LLVM. */
const PACKED_RELOCATIONS: readonly number[] = [0x60000001, 0x60000002, 0x40000014];
/** No machine has more, and sizes stay exact as numbers. */
const LARGEST_AREA = 2 ** 48;

interface Patch extends Range {
  readonly relocation: Relocation;
}

/** `offset` is undefined for zeros that the file does not store. */
interface Area extends Range {
  readonly offset: number | undefined;
}

function areasOf(elf: ElfFile, symbols: Symbols): Area[] {
  if (elf.sections.length === 0) {
    return loadSegments(elf).flatMap(({ address, offset, fileSize, memorySize }) => [
      { address, size: fileSize, offset },
      { address: address + BigInt(fileSize), size: Math.max(0, memorySize - fileSize), offset: undefined },
    ]);
  }
  const sections = elf.sections.filter(isLoaded).map((section) => {
    const offset = section.type === SHT.NOBITS ? undefined : section.offset;
    return { address: symbols.addressOf(section), size: section.size, offset };
  });
  const commons = elf.type === ET.REL ? symbols.all().filter((symbol) => symbol.isCommon) : [];
  return [...sections, ...commons.map(({ address, size }) => ({ address, size, offset: undefined }))];
}

/** The address that the places in a table count from; undefined if it changes nothing that is data in memory. */
function originOf(elf: ElfFile, symbols: Symbols, table: Section): bigint | undefined {
  if (elf.type !== ET.REL) return table.flags & SHF.ALLOC ? 0n : undefined;
  const changed = elf.linked(table.info);
  return isLoaded(changed) ? symbols.addressOf(changed) : undefined;
}

/** Where we cannot tell what would be stored, the first byte becomes a hole, so that no object there can be read. */
function readPatches(elf: ElfFile, symbols: Symbols): { patches: Patch[]; holes: Range[] } {
  const patches: Patch[] = [];
  const holes: Range[] = [];
  for (const table of elf.sections.filter(isRelocationTable)) {
    const origin = originOf(elf, symbols, table);
    if (origin === undefined) continue;
    for (const relocation of readRelocations(elf, symbols, table)) {
      const address = origin + relocation.place;
      const size = addressSize(elf, relocation);
      const fits = size !== undefined && (relocation.symbol?.address ?? 0n) >> BigInt(8 * size) === 0n;
      if (fits) patches.push({ address, size, relocation });
      else holes.push({ address, size: 1 });
      checkLimit('objects', patches.length + holes.length, { file: elf.name, offset: table.offset });
    }
  }
  return { patches: inAddressOrder(patches), holes };
}

function patched(elf: ElfFile, segment: Segment, patches: readonly Patch[]): Segment {
  const read = (offset: number, length: number): Uint8Array => {
    const start = segment.address + BigInt(offset);
    const bytes = new Uint8Array(segment.read(offset, length));
    const end = start + BigInt(bytes.length);
    for (let i = firstEndingAfter(patches, start); i < patches.length && patches[i].address < end; i++) {
      const { address, size, relocation } = patches[i];
      if (address < segment.address || endOf(patches[i]) > endOf(segment)) {
        throw elf.damaged('a relocation lies across the end of a section');
      }
      const field = new Uint8Array(segment.read(Number(address - segment.address), size));
      relocate(elf, relocation, field);
      const at = Number(address - start);
      bytes.set(field.subarray(Math.max(0, -at), Math.max(0, bytes.length - at)), Math.max(0, at));
    }
    return bytes;
  };
  return { ...segment, read };
}

function checkReadable(elf: ElfFile): void {
  if (isDebugOnly(elf)) {
    throw new StructdumpError('wrong-input', `${elf.name} holds only debug information, and no data`, {
      help: 'give the program as the input, and this file as --schema',
    });
  }
  const lacksSections = elf.sections.length === 0 && elf.segments.some(({ type }) => type === PT.DYNAMIC);
  if (lacksSections || elf.sections.some(({ type }) => PACKED_RELOCATIONS.includes(type))) {
    const cause = lacksSections ? 'it has no section table' : 'its relocations are packed';
    throw new StructdumpError('unsupported', `the pointers in ${elf.name} cannot be read: ${cause}`, {
      help: 'give the file as a plain link makes it, or a core of the running program',
    });
  }
}

export function initialMemory(elf: ElfFile, symbols: Symbols): Segment[] {
  checkReadable(elf);
  const source = cached(elf.source);
  const { patches, holes } = readPatches(elf, symbols);
  const stored: Segment[] = [];
  const zeros: Segment[] = [];
  for (const area of areasOf(elf, symbols)) {
    if (area.size > LARGEST_AREA) throw elf.damaged(`it claims ${area.size} bytes of memory`);
    if (area.offset !== undefined) elf.checkRange(area.offset, area.size, 'its data');
    const segment = area.offset === undefined ? zeroSegment(area) : fileSegment(source, area.offset, area);
    (area.offset === undefined ? zeros : stored).push(patches.length === 0 ? segment : patched(elf, segment, patches));
  }
  // Overlays share addresses, and which one is loaded is not known. Empty sections often only reserve space.
  const all = [...stored, ...without(zeros, stored)];
  const placed = without(all, [...overlaps(all), ...holes]).map((segment) => {
    return { ...segment, address: imageAddress(elf, segment.address) };
  });
  return joined(without(placed, overlaps(placed)));
}
