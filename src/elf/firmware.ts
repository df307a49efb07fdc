/** Where a program's variables lie in an image of its flash, RAM or EEPROM, and whether the image is of this build. */
import type { Move } from '../binary/image/moves.js';
import { bytesAt } from '../binary/image/segments.js';
import type { LoadedSegment } from '../binary/record-sink.js';
import { viewOf } from '../support/byte-buffer.js';
import type { ByteSource } from '../support/byte-source.js';
import { SHF, SHT } from './constants.js';
import { type ElfFile, isLoaded, loadSegments, type Section } from './elf-file.js';
import { AVR_FLASH_MOVE, avrSpaceOf, EM, imageAddress } from './machines.js';
import type { Program } from './program.js';
import { cached, endOf, inAddressOrder, overlaps } from './segments.js';
import { STT } from './symbols.js';
import type { Variable } from './variables.js';

export interface VariablePlace {
  /** In the image, after the moves. */
  readonly address: bigint;
  readonly moves: readonly Move[];
}

/** What lies at the addresses of the program's functions: all of them, some, other bytes, or nothing. */
export type CodeMatch = 'same' | 'other-build' | 'unrelated' | 'absent';

interface StoredSection extends Section {
  /** Where it is in flash, which `objcopy` goes by. For variables that have first values, this is not `address`. */
  readonly loadAddress: bigint;
}

/** More sections than this are never copied to RAM one by one. */
const MOST_COPIED = 500;

function storedSections(elf: ElfFile): StoredSection[] {
  const segments = loadSegments(elf).slice(0, MOST_COPIED);
  const sections = elf.sections.filter((section) => isLoaded(section) && section.type !== SHT.NOBITS);
  return sections.map((section) => {
    const home = segments.find(
      ({ offset, fileSize }) => section.offset >= offset && section.offset < offset + fileSize,
    );
    return {
      ...section,
      loadAddress: home ? home.loadAddress + BigInt(section.offset - home.offset) : section.address,
    };
  });
}

function contains(section: Section, address: bigint): boolean {
  return address >= section.address && address < endOf(section);
}

/** Where a file from `objcopy -O binary` belongs, if it starts as this program does. */
export function baseOfBinary({ elf, hasFixedAddresses }: Program, start: Uint8Array): bigint | undefined {
  const sections = hasFixedAddresses ? storedSections(elf) : [];
  const [first] = inAddressOrder(sections.map((section) => ({ ...section, address: section.loadAddress })));
  const length = Math.min(first?.size ?? 0, 64);
  const expected = elf.source.read(first?.offset ?? 0, length);
  // One section of data alone is more likely a file of records.
  const isProgram = first !== undefined && (start.length > first.size || (first.flags & SHF.EXECINSTR) !== 0);
  const isTelling = isProgram && length >= 8 && new Set(expected).size > 3;
  return isTelling && Buffer.compare(expected, start.subarray(0, length)) === 0 ? first.address : undefined;
}

export class Firmware {
  readonly code: CodeMatch;
  private readonly sections: readonly StoredSection[];

  constructor(
    private readonly program: Program,
    private readonly segments: readonly LoadedSegment[],
  ) {
    this.sections = storedSections(program.elf);
    this.code = this.compareCode(cached(program.elf.source));
  }

  /** Whether flash, RAM and EEPROM each count their addresses from 0, as on AVR. */
  get hasSeparateMemories(): boolean {
    return this.program.elf.machine === EM.AVR;
  }

  /** Whether it is known to hold code of this program, of whatever build. */
  get isFlash(): boolean {
    return this.code === 'same' || this.code === 'other-build' || this.startsWithAvrVectors();
  }

  /** For a variable that nobody named: false if the image is likely of another memory that has the same addresses. */
  mayHold({ symbolAddress }: Variable): boolean {
    if (this.isFlash) return true;
    if (!this.hasSeparateMemories) return this.code === 'absent';
    return this.segments.at(0)?.address !== 0n || avrSpaceOf(this.program.elf, symbolAddress) === 'eeprom';
  }

  /** Undefined if the image does not hold it. */
  placeOf(variable: Variable): VariablePlace | undefined {
    const { address, symbolAddress } = variable;
    const space = avrSpaceOf(this.program.elf, symbolAddress);
    if (space === undefined) return this.inPlace(address) ?? this.inFlash(symbolAddress, []);
    // Each of AVR's memories starts at 0, so an address alone does not tell which of them an image is.
    if (space === 'flash') return this.isFlash || this.code === 'absent' ? this.inPlace(address) : undefined;
    if (this.isFlash) return this.inFlash(symbolAddress, [AVR_FLASH_MOVE]);
    if (space === 'ram' && this.isJustEeprom()) return undefined;
    return this.inPlace(symbolAddress) ?? this.inPlace(address);
  }

  /** Why an image of the flash lacks a variable, where there is more to say than that its address is outside. */
  explainAbsence({ symbolAddress }: Variable): [reason: string, help: string] | undefined {
    const space = avrSpaceOf(this.program.elf, symbolAddress);
    if (space === 'eeprom' && this.isFlash)
      return ['is in EEPROM, and this is an image of the flash', 'give the .eep file, or a dump of the EEPROM'];
    if (space === 'flash' && this.code === 'unrelated' && !this.isFlash)
      return ['is in flash, and this image is not that of the flash', 'give the image that holds the program'];
    if (space === 'ram' && this.isJustEeprom())
      return ['is in RAM, and this is an image of the EEPROM', 'give the image of the flash, or a dump of the RAM'];
    if (this.isFlash && !this.sections.some((section) => contains(section, symbolAddress)))
      return [
        'has no first value in flash, as it starts as zero',
        'give a dump of the RAM, or an initialiser that is not zero',
      ];
    return undefined;
  }

  /** Whether an AVR pointer with this value could as well lead to a variable in RAM. */
  isAlsoRam(pointer: bigint): boolean {
    const { elf } = this.program;
    const inRam = elf.sections.filter((section) => isLoaded(section) && avrSpaceOf(elf, section.address) === 'ram');
    return inRam.some((section) => contains({ ...section, address: imageAddress(elf, section.address) }, pointer));
  }

  private holds(address: bigint): boolean {
    return bytesAt(this.segments, address, 1) !== undefined;
  }

  private inPlace(address: bigint): VariablePlace | undefined {
    return this.holds(address) ? { address, moves: [] } : undefined;
  }

  /** Sees the image as start-up code leaves it, with each section that it copies at the address where it is used. */
  private inFlash(linked: bigint, otherMoves: readonly Move[]): VariablePlace | undefined {
    const { elf } = this.program;
    const own = this.sections.find((section) => contains(section, linked));
    if (own === undefined || !this.holds(own.loadAddress + linked - own.address)) return undefined;
    // On AVR the flash itself moves out of the way.
    const taken =
      otherMoves.length > 0 ? [] : this.segments.map(({ address, bytes }) => ({ address, size: bytes.length }));
    const moves: Move[] = [];
    const copied = this.sections.filter((section) => section !== own && section.loadAddress !== section.address);
    for (const { address, loadAddress, size } of [own, ...copied.slice(0, MOST_COPIED)]) {
      const to = imageAddress(elf, address);
      // Overlays share addresses, and the variable's own section comes first.
      if (to === loadAddress || overlaps([...taken, { address: to, size }]).length > 0) continue;
      taken.push({ address: to, size });
      moves.push({ from: loadAddress, to, size });
    }
    const isReachable = own.loadAddress === imageAddress(elf, own.address) || moves[0]?.from === own.loadAddress;
    return isReachable ? { address: imageAddress(elf, linked), moves: [...moves, ...otherMoves] } : undefined;
  }

  /** Only functions are compared, since constants lie among them and may have been edited. */
  private compareCode(source: ByteSource): CodeMatch {
    const { elf, symbols } = this.program;
    const code = this.sections
      .filter(({ flags }) => flags & SHF.EXECINSTR && !(flags & SHF.WRITE))
      .slice(0, MOST_COPIED);
    let [same, different] = [0, 0];
    for (const { type, address: value, size } of symbols.all()) {
      // The symbol of a Thumb function has its low bit set.
      const address = elf.machine === EM.ARM ? value & ~1n : value;
      const home = type === STT.FUNC && size > 0 ? code.find((section) => contains(section, address)) : undefined;
      const found = home && bytesAt(this.segments, home.loadAddress + address - home.address, size);
      if (home === undefined || found === undefined || found.every((byte) => byte === 0xff)) continue;
      if (Buffer.compare(found, source.read(home.offset + Number(address - home.address), size)) === 0) same++;
      else different++;
    }
    if (different === 0) return same === 0 ? 'absent' : 'same';
    return same === 0 ? 'unrelated' : 'other-build';
  }

  /** Every AVR program starts with a table of jumps: `jmp` in two words, or `rjmp` in one that may be padded to two. */
  private startsWithAvrVectors(): boolean {
    const bytes = this.hasSeparateMemories ? bytesAt(this.segments, 0n, 16) : undefined;
    const isJump = (word: number): boolean => word === 0x940c || word >> 12 === 0xc;
    return bytes !== undefined && [0, 4, 8, 12].every((at) => isJump(viewOf(bytes).getUint16(at, true)));
  }

  /** As `objcopy -j .eeprom` makes it. */
  private isJustEeprom(): boolean {
    const [only] = this.segments;
    const size = this.program.elf.section('.eeprom')?.size;
    return this.segments.length === 1 && only.address === 0n && only.bytes.length === size;
  }
}
