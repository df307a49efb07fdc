/** The units of a file's DWARF, and the sections that their entries refer to. */
import { StructdumpError } from '../../support/errors.js';
import { checkLimit } from '../../support/limits.js';
import { firstPassing } from '../../support/search.js';
import { hex } from '../../support/words.js';
import { Cursor } from '../cursor.js';
import { StringTable } from '../string-table.js';
import { AT, UT } from './constants.js';
import { Entry } from './entry.js';
import { type Abbreviation, type Encoding, readAbbreviations } from './forms.js';

const DWARF64_MARK = 0xffffffff;
/** Each unit may have a table of its own, and a large program has thousands of units. */
const KEPT_ABBREVIATION_TABLES = 256;

/** Offsets count in `.debug_info`, and go on through `.debug_types`. */
export class Unit implements Encoding {
  readonly end: number;
  readonly version: number;
  readonly offsetSize: number;
  readonly addressSize: number;
  readonly firstEntry: number;
  readonly abbreviationOffset: number;
  /** The type that a type unit defines. */
  readonly defines?: { readonly signature: bigint; readonly offset: number };
  abbreviations?: ReadonlyMap<number, Abbreviation>;
  private knownRoot?: Entry;
  private knownLanguage?: number;

  constructor(
    readonly info: DebugInfo,
    readonly start: number,
    inTypesSection: boolean,
  ) {
    const cursor = info.cursor.seek(start);
    const shortLength = cursor.u32();
    this.offsetSize = shortLength === DWARF64_MARK ? 8 : 4;
    const length = shortLength === DWARF64_MARK ? cursor.number(8) : shortLength;
    this.end = cursor.position + length;
    if (length > cursor.remaining) throw info.damaged(`the unit at ${hex(start)} is longer than its section`);
    this.version = cursor.u16();
    if (this.version < 2 || this.version > 5) throw info.unsupported(`DWARF version ${this.version}`);
    const kind = this.version === 5 ? cursor.u8() : inTypesSection ? UT.type : UT.compile;
    const earlyAddressSize = this.version === 5 ? cursor.u8() : undefined;
    this.abbreviationOffset = cursor.number(this.offsetSize);
    this.addressSize = earlyAddressSize ?? cursor.u8();
    if (kind < UT.compile || kind > UT.split_type) throw info.unsupported(`DWARF unit type ${hex(kind)}`);
    if (kind === UT.skeleton || kind === UT.split_compile) cursor.skip(8);
    if (kind === UT.type || kind === UT.split_type) {
      this.defines = { signature: cursor.bigint(8), offset: start + cursor.number(this.offsetSize) };
    }
    this.firstEntry = cursor.position;
    if (this.firstEntry > this.end || ![2, 4, 8].includes(this.addressSize)) {
      throw info.damaged(`the unit at ${hex(start)} has a bad header`);
    }
  }

  get root(): Entry {
    return (this.knownRoot ??= this.info.entry(this.firstEntry));
  }

  /** The source file that was compiled; empty for a type unit. */
  get path(): string {
    const name = this.root.name ?? '';
    const folder = this.root.string(AT.comp_dir);
    return name === '' || folder === undefined || /^([a-z]:)?[\\/]/i.test(name) ? name : `${folder}/${name}`;
  }

  /** A code of the standard; 0 if it names none. */
  get language(): number {
    return (this.knownLanguage ??= this.root.number(AT.language) ?? 0);
  }

  /** Whether its entries are in a `.dwo` file. */
  get isSplit(): boolean {
    return this.root.has(AT.dwo_name) || this.root.has(AT.GNU_dwo_name);
  }

  /** Undefined at the null entry that ends a list of children. */
  entryAt(offset: number): Entry | undefined {
    const { info } = this;
    if (offset >= this.end) throw info.damaged(`the unit at ${hex(this.start)} ends inside an entry`);
    const code = info.cursor.seek(offset).uleb();
    if (code === 0) return undefined;
    const attributesAt = info.cursor.position;
    const abbreviation = (this.abbreviations ?? info.loadAbbreviations(this)).get(code);
    if (abbreviation === undefined) throw info.damaged(`the entry at ${hex(offset)} has an undefined abbreviation`);
    return new Entry(this, offset, abbreviation, attributesAt);
  }
}

export class DebugInfo {
  readonly cursor: Cursor;
  readonly units: Unit[] = [];
  private readonly sections = new Map<string, Cursor>();
  private readonly stringTables: { str?: StringTable; line_str?: StringTable } = {};
  private readonly signatures = new Map<bigint, number>();
  private readonly tables = new Map<string, ReadonlyMap<number, Abbreviation>>();
  private unitsWithTables: Unit[] = [];

  /** `readSection` takes what follows `.debug_` in a section's name, and gives no bytes if there is none. */
  constructor(
    readonly file: string,
    readonly little: boolean,
    private readonly readSection: (name: string) => Uint8Array,
  ) {
    const [main, types] = [readSection('info'), readSection('types')];
    this.cursor = this.cursorOver('info', types.length === 0 ? main : Buffer.concat([main, types]));
    for (let start = 0; start < this.cursor.bytes.length;) {
      // Some linkers pad between units.
      if (this.cursor.seek(start).u32() === 0) {
        start += 4;
        continue;
      }
      const unit = new Unit(this, start, start >= main.length);
      start = unit.end;
      if (unit.firstEntry === unit.end) continue;
      checkLimit('elfParts', this.units.push(unit), { file });
      if (unit.defines !== undefined) this.signatures.set(unit.defines.signature, unit.defines.offset);
    }
  }

  strings(name: 'str' | 'line_str'): StringTable {
    return (this.stringTables[name] ??= new StringTable(this.cursorOver(name, this.readSection(name))));
  }

  section(name: 'abbrev' | 'addr' | 'str_offsets'): Cursor {
    let cursor = this.sections.get(name);
    if (cursor === undefined) this.sections.set(name, (cursor = this.cursorOver(name, this.readSection(name))));
    return cursor;
  }

  entry(offset: number): Entry {
    const unit = this.units.at(firstPassing(this.units, ({ end }) => end > offset));
    const entry = unit !== undefined && offset >= unit.firstEntry ? unit.entryAt(offset) : undefined;
    if (entry === undefined) throw this.damaged(`it refers to ${hex(offset)}, where there is no entry`);
    return entry;
  }

  offsetOfSignature(signature: bigint): number {
    const offset = this.signatures.get(signature);
    if (offset === undefined) throw this.damaged(`it has no type unit with the signature ${hex(signature)}`);
    return offset;
  }

  loadAbbreviations(unit: Unit): ReadonlyMap<number, Abbreviation> {
    const key = `${unit.abbreviationOffset} ${unit.version} ${unit.offsetSize} ${unit.addressSize}`;
    let table = this.tables.get(key);
    if (table === undefined) {
      if (this.tables.size === KEPT_ABBREVIATION_TABLES) {
        for (const other of this.unitsWithTables) other.abbreviations = undefined;
        this.unitsWithTables = [];
        this.tables.clear();
      }
      table = readAbbreviations(this.section('abbrev').seek(unit.abbreviationOffset), unit);
      this.tables.set(key, table);
    }
    this.unitsWithTables.push(unit);
    return (unit.abbreviations = table);
  }

  damaged(problem: string): StructdumpError {
    return new StructdumpError('bad-dwarf', `the debug information of ${this.file} is damaged: ${problem}`, {
      help: 'build it again, or give the header as --schema',
    });
  }

  unsupported(
    what: string,
    help = 'build with -gdwarf-4 or -gdwarf-5, or give the header as --schema',
  ): StructdumpError {
    return new StructdumpError('unsupported', `${this.file} uses ${what}, which is not supported`, { help });
  }

  private cursorOver(name: string, bytes: Uint8Array): Cursor {
    return new Cursor(bytes, this.little, (problem) => this.damaged(`.debug_${name} ${problem}`));
  }
}
