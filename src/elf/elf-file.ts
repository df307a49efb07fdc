/** The header of an ELF file, and its tables of sections and segments. */
import type { ByteSource } from '../support/byte-source.js';
import { StructdumpError } from '../support/errors.js';
import { checkLimit } from '../support/limits.js';
import { ET, EXTENDED, PT, SHF, SHT } from './constants.js';
import { Cursor } from './cursor.js';
import { isElf } from './magic.js';
import { StringTable } from './string-table.js';

export interface Section {
  readonly index: number;
  readonly name: string;
  readonly type: number;
  readonly flags: number;
  readonly address: bigint;
  readonly offset: number;
  readonly size: number;
  readonly link: number;
  readonly info: number;
  readonly align: number;
}

export interface ProgramHeader {
  readonly type: number;
  readonly flags: number;
  readonly offset: number;
  readonly address: bigint;
  /** Where it is stored, if that is not where it is used. */
  readonly loadAddress: bigint;
  readonly fileSize: number;
  readonly memorySize: number;
  readonly align: number;
}

interface Table {
  readonly offset: number;
  readonly entrySize: number;
  readonly count: number;
}

export class ElfFile {
  readonly name: string;
  readonly wordSize: 4 | 8;
  readonly little: boolean;
  readonly type: number;
  readonly machine: number;
  readonly entry: bigint;
  readonly segmentTable: Table;
  private readonly sectionTable: Table;
  private readonly namesIndex: number;
  private knownSections?: readonly Section[];
  private knownSegments?: readonly ProgramHeader[];

  constructor(readonly source: ByteSource) {
    this.name = source.name;
    const start = source.read(0, 6);
    if (!isElf(start)) throw new StructdumpError('wrong-input', `${this.name} is not an ELF file`);
    this.checkRange(0, 16, 'the ELF header');
    const [wordClass, byteOrder] = start.subarray(4);
    if (![1, 2].includes(wordClass) || ![1, 2].includes(byteOrder)) {
      throw this.damaged('its header names no known word size and byte order');
    }
    this.wordSize = wordClass === 1 ? 4 : 8;
    this.little = byteOrder === 1;
    const header = this.read(0, 40 + 3 * this.wordSize, 'the ELF header').seek(16);
    this.type = header.u16();
    this.machine = header.u16();
    header.skip(4);
    this.entry = header.bigint(this.wordSize);
    const segmentsAt = header.number(this.wordSize);
    const sectionsAt = header.number(this.wordSize);
    header.skip(6);
    this.segmentTable = { offset: segmentsAt, entrySize: header.u16(), count: header.u16() };
    this.sectionTable = { offset: sectionsAt, entrySize: header.u16(), count: header.u16() };
    this.namesIndex = header.u16();
    if (this.type < ET.REL || this.type > ET.CORE) throw this.damaged(`its file type ${this.type} is unknown`);
  }

  get sections(): readonly Section[] {
    return (this.knownSections ??= this.readSections());
  }

  get segments(): readonly ProgramHeader[] {
    return (this.knownSegments ??= this.readSegments());
  }

  section(name: string): Section | undefined {
    return this.sections.find((section) => section.name === name);
  }

  /** The section that another one names by its index. */
  linked(index: number): Section {
    if (index >= this.sections.length) throw this.damaged(`it refers to section ${index}, which it does not have`);
    return this.sections[index];
  }

  damaged(problem: string): StructdumpError {
    return new StructdumpError('bad-elf', `${this.name} is damaged: ${problem}`, {
      help: 'build it again, or copy it again as a binary file',
    });
  }

  checkRange(offset: number, size: number, what: string): void {
    if (offset + size <= this.source.size) return;
    const cause = this.type === ET.CORE ? '`ulimit -c`, a full disk or a broken copy' : 'a full disk or a broken copy';
    throw new StructdumpError(
      'cut-short',
      `${this.name} is cut short: it has ${this.source.size} bytes, but ${what} ends at byte ${offset + size}`,
      { help: `get the whole file; the usual cause is ${cause}` },
    );
  }

  read(offset: number, size: number, what: string): Cursor {
    this.checkRange(offset, size, what);
    checkLimit('frameSize', size, { file: this.name, offset });
    return this.cursor(this.source.read(offset, size), what);
  }

  contents(section: Section): Cursor {
    return this.read(section.offset, section.size, `section ${section.name || section.index}`);
  }

  cursor(bytes: Uint8Array, what: string): Cursor {
    return new Cursor(bytes, this.little, (problem) => this.damaged(`${what} ${problem}`));
  }

  private readTable<T>(table: Table, leastSize: number, what: string, readRow: (row: Cursor, index: number) => T): T[] {
    const { offset, entrySize, count } = table;
    if (offset === 0 || count === 0) return [];
    if (entrySize < leastSize) throw this.damaged(`${what} has entries of ${entrySize} bytes`);
    this.checkRange(offset, entrySize * count, what);
    checkLimit('elfParts', count, { file: this.name, offset });
    const rows = this.read(offset, entrySize * count, what);
    return Array.from({ length: count }, (_, index) => readRow(rows.seek(index * entrySize), index));
  }

  private readSectionRows(count: number): (Section & { name: string; nameOffset: number })[] {
    const word = this.wordSize;
    return this.readTable({ ...this.sectionTable, count }, 16 + 6 * word, 'the section table', (row, index) => ({
      index,
      name: '',
      nameOffset: row.u32(),
      type: row.u32(),
      flags: row.number(word),
      address: row.bigint(word),
      offset: row.number(word),
      size: row.number(word),
      link: row.u32(),
      info: row.u32(),
      align: row.number(word),
    }));
  }

  private readSections(): Section[] {
    // Section 0 holds the numbers that are too large for the header.
    const [first] = this.readSectionRows(1);
    if (first === undefined) return [];
    const rows = this.readSectionRows(this.sectionTable.count || first.size);
    // Sections that shared their bytes would let a small file cost any amount of time and memory.
    const stored = rows.filter(
      ({ type, offset, size }, i) => i > 0 && type !== SHT.NOBITS && offset + size <= this.source.size,
    );
    if (stored.reduce((sum, { size }) => sum + size, 0) > this.source.size) throw this.damaged('its sections overlap');
    const namesIndex = this.namesIndex === EXTENDED ? first.link : this.namesIndex;
    if (namesIndex === 0) return rows;
    if (namesIndex >= rows.length) throw this.damaged('it has no table of section names');
    const { offset, size } = rows[namesIndex];
    const names = new StringTable(this.read(offset, size, 'the table of section names'));
    for (const row of rows) row.name = names.at(row.nameOffset);
    return rows;
  }

  private readSegments(): ProgramHeader[] {
    const word = this.wordSize;
    const stated = this.segmentTable.count;
    const count = stated === EXTENDED ? (this.readSectionRows(1).at(0)?.info ?? stated) : stated;
    return this.readTable({ ...this.segmentTable, count }, 8 + 6 * word, 'the segment table', (row) => {
      const type = row.u32();
      const earlyFlags = word === 8 ? row.u32() : undefined;
      const offset = row.number(word);
      const address = row.bigint(word);
      const loadAddress = row.bigint(word);
      const fileSize = row.number(word);
      const memorySize = row.number(word);
      const flags = earlyFlags ?? row.u32();
      return { type, offset, address, loadAddress, fileSize, memorySize, flags, align: row.number(word) };
    });
  }
}

/** Whether the section takes up addresses of its own when the program runs. */
export function isLoaded(section: Section): boolean {
  return (section.flags & (SHF.ALLOC | SHF.TLS)) === SHF.ALLOC && section.size > 0;
}

export function loadSegments(elf: ElfFile): ProgramHeader[] {
  return elf.segments.filter((segment) => segment.type === PT.LOAD);
}

/** A file from `objcopy --only-keep-debug` lists code and data as if they were `.bss`, but they are not zeros. */
export function isDebugOnly(elf: ElfFile): boolean {
  const loaded = elf.sections.filter((section) => section.flags & SHF.ALLOC && section.type !== SHT.NOTE);
  return loaded.length > 0 && loaded.every((section) => section.type === SHT.NOBITS);
}
