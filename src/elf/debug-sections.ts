/** The bytes of DWARF sections: inflated, relocated and joined. */
import { StructdumpError } from '../support/errors.js';
import { inflate } from '../support/host.js';
import { checkLimit } from '../support/limits.js';
import { Cursor } from './cursor.js';
import { ET, SHF, SHT } from './constants.js';
import type { ElfFile, Section } from './elf-file.js';
import { machineOf, targetOf } from './machines.js';
import { addressSize, isRelocationTable, readRelocations, relocate } from './relocations.js';
import type { Symbols } from './symbols.js';

const ELFCOMPRESS = { ZLIB: 1, ZSTD: 2 } as const;
/** Deflate cannot do better, so a larger stated size is false. */
const BEST_DEFLATE_RATIO = 1032;

function inflated(elf: ElfFile, section: Section, stream: Uint8Array, size: number): Uint8Array {
  const damaged = elf.damaged(`section ${section.name} does not decompress to its stated ${size} bytes`);
  if (size > stream.length * BEST_DEFLATE_RATIO) throw damaged;
  checkLimit('frameSize', size, { file: elf.name, offset: section.offset });
  let bytes: Uint8Array;
  try {
    bytes = inflate(stream, size);
  } catch {
    throw damaged;
  }
  if (bytes.length !== size) throw damaged;
  return bytes;
}

function decompressed(elf: ElfFile, section: Section): Uint8Array {
  const stored = elf.contents(section);
  if (section.name.startsWith('.zdebug')) {
    const size = new Cursor(stored.take(12), false, stored.complain).seek(4).number(8);
    return inflated(elf, section, stored.take(stored.remaining), size);
  }
  if (!(section.flags & SHF.COMPRESSED)) return stored.bytes;
  const method = stored.u32();
  if (method !== ELFCOMPRESS.ZLIB) {
    const name = method === ELFCOMPRESS.ZSTD ? 'zstd' : `method ${method}`;
    throw new StructdumpError('unsupported', `the debug information of ${elf.name} is compressed with ${name}`, {
      help: 'build with -gz=zlib, or run `objcopy --decompress-debug-sections` on a copy',
    });
  }
  const size = stored.seek(elf.wordSize).number(elf.wordSize);
  stored.skip(elf.wordSize);
  return inflated(elf, section, stored.take(stored.remaining), size);
}

function relocated(elf: ElfFile, symbols: Symbols, bytes: Uint8Array, table: Section): Uint8Array {
  if (machineOf(elf).absolute === undefined) {
    throw new StructdumpError('unsupported', `${elf.name} is an object file for ${targetOf(elf).name}`, {
      help: 'link it first: the relocations of this processor are not supported',
    });
  }
  const copy = elf.cursor(new Uint8Array(bytes), `the section that ${table.name} changes`);
  for (const relocation of readRelocations(elf, symbols, table)) {
    // The other kinds give lengths of code and places of thread-local variables, which we never read.
    const size = addressSize(elf, relocation);
    if (size !== undefined) relocate(elf, relocation, copy.seek(Number(relocation.place)).take(size));
  }
  return copy.bytes;
}

/** `name` is what follows `.debug_`. An object file may have many sections of one name. */
export function readDebugSection(elf: ElfFile, symbols: Symbols, name: string): Uint8Array {
  const names = [`.debug_${name}`, `.zdebug_${name}`];
  const tables = new Map(elf.sections.filter(isRelocationTable).map((table) => [table.info, table]));
  let total = 0;
  const parts = elf.sections
    .filter((section) => names.includes(section.name) && section.type !== SHT.NOBITS)
    .map((section) => {
      const bytes = decompressed(elf, section);
      checkLimit('frameSize', (total += bytes.length), { file: elf.name, offset: section.offset });
      const table = tables.get(section.index);
      return elf.type === ET.REL && table !== undefined ? relocated(elf, symbols, bytes, table) : bytes;
    });
  return parts.length === 1 ? parts[0] : Buffer.concat(parts);
}
