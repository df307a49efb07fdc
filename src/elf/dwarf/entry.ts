import type { StructdumpError } from '../../support/errors.js';
import { hex } from '../../support/words.js';
import type { Cursor } from '../cursor.js';
import { AT, FORM } from './constants.js';
import type { Unit } from './debug-info.js';
import { type Abbreviation, blockLength, formSize, skipForm, VARIABLE } from './forms.js';

const ABSENT = -1;
const FORMS_OF_OTHER_FILE: readonly number[] = [
  FORM.ref_sup4,
  FORM.ref_sup8,
  FORM.strp_sup,
  FORM.GNU_ref_alt,
  FORM.GNU_strp_alt,
];

/** One debugging information entry. An attribute is decoded only when it is asked for. */
export class Entry {
  readonly tag: number;

  constructor(
    readonly unit: Unit,
    readonly offset: number,
    readonly abbreviation: Abbreviation,
    private readonly attributesAt: number,
  ) {
    this.tag = abbreviation.tag;
  }

  /** Where its first child starts, or else the next entry. */
  get end(): number {
    const { size, forms } = this.abbreviation;
    return size === VARIABLE ? this.skipAttributes(forms.length).position : this.attributesAt + size;
  }

  get name(): string | undefined {
    return this.string(AT.name);
  }

  has(attribute: number): boolean {
    return this.abbreviation.attributes.includes(attribute);
  }

  flag(attribute: number): boolean {
    const form = this.seek(attribute);
    if (form === ABSENT || form === FORM.flag_present) return form !== ABSENT;
    return form === FORM.flag ? this.cursor.u8() !== 0 : this.number(attribute) !== 0;
  }

  /** Undefined if it is absent, or is an expression or a reference. Only the signed forms are sign-extended. */
  constant(attribute: number): bigint | undefined {
    const form = this.seek(attribute);
    switch (form) {
      case FORM.data1:
      case FORM.data2:
      case FORM.data4:
      case FORM.data8:
      case FORM.data16:
      case FORM.sec_offset:
        return this.cursor.bigint(formSize(form, this.unit));
      case FORM.udata:
      case FORM.sdata:
        return this.cursor.bigLeb(form === FORM.sdata);
      case FORM.implicit_const:
        return this.abbreviation.implicit[this.abbreviation.attributes.indexOf(attribute)];
      default:
        return undefined;
    }
  }

  /** A size, an offset or a code. */
  number(attribute: number): number | undefined {
    const form = this.seek(attribute);
    if (form === ABSENT) return undefined;
    if (form === FORM.data1) return this.cursor.u8();
    if (form === FORM.data2) return this.cursor.u16();
    const value = this.constant(attribute);
    if (value === undefined) throw this.unsupportedForm(form);
    if (value < 0n || value > Number.MAX_SAFE_INTEGER) throw this.damaged(`has the size or offset ${value}`);
    return Number(value);
  }

  /** Undefined if it is absent or is no block. */
  block(attribute: number): Cursor | undefined {
    const length = blockLength(this.cursor, this.seek(attribute));
    return length === undefined ? undefined : this.cursor.slice(length);
  }

  string(attribute: number): string | undefined {
    const { info, offsetSize } = this.unit;
    const form = this.seek(attribute);
    if (form === ABSENT) return undefined;
    if (form === FORM.string) return this.cursor.string();
    let offset: number;
    if (form === FORM.strp || form === FORM.line_strp) offset = this.cursor.number(offsetSize);
    else if (form === FORM.strx || (form >= FORM.strx1 && form <= FORM.strx4)) {
      const index = form === FORM.strx ? this.cursor.uleb() : this.cursor.number(formSize(form, this.unit));
      offset = this.tableRow('str_offsets', AT.str_offsets_base, index * offsetSize).number(offsetSize);
    } else throw this.unsupportedForm(form);
    return info.strings(form === FORM.line_strp ? 'line_str' : 'str').at(offset);
  }

  /** The offset of the entry that the attribute refers to. */
  reference(attribute: number): number | undefined {
    const { unit } = this;
    const form = this.seek(attribute);
    if (form === ABSENT) return undefined;
    if (form === FORM.ref_addr) return this.cursor.number(formSize(form, unit));
    if (form === FORM.ref_sig8) return unit.info.offsetOfSignature(this.cursor.bigint(8));
    if (form < FORM.ref1 || form > FORM.ref_udata) throw this.unsupportedForm(form);
    const offset = form === FORM.ref_udata ? this.cursor.uleb() : this.cursor.number(formSize(form, unit));
    if (unit.start + offset >= unit.end) throw this.damaged('refers past the end of its unit');
    return unit.start + offset;
  }

  follow(attribute: number): Entry | undefined {
    const offset = this.reference(attribute);
    return offset === undefined ? undefined : this.unit.info.entry(offset);
  }

  /** The address with this index in the unit's table of addresses. */
  indexedAddress(index: number): bigint {
    const { addressSize } = this.unit;
    return this.tableRow('addr', AT.addr_base, index * addressSize).bigint(addressSize);
  }

  children(): Entry[] {
    const children: Entry[] = [];
    for (let depth = this.abbreviation.hasChildren ? 1 : 0, at = this.end; depth > 0;) {
      const entry = this.unit.entryAt(at);
      if (entry !== undefined && depth === 1) children.push(entry);
      depth += entry === undefined ? -1 : entry.abbreviation.hasChildren ? 1 : 0;
      at = entry?.end ?? at + 1;
    }
    return children;
  }

  /** `problem` completes a sentence about the entry. */
  damaged(problem: string): StructdumpError {
    return this.unit.info.damaged(`the entry at ${hex(this.offset)} ${problem}`);
  }

  private get cursor(): Cursor {
    return this.unit.info.cursor;
  }

  private tableRow(section: 'addr' | 'str_offsets', baseAttribute: number, offset: number): Cursor {
    const base = this.unit.root.number(baseAttribute);
    if (base === undefined) throw this.damaged(`needs .debug_${section}, but its unit has no part in that`);
    return this.unit.info.section(section).seek(base + offset);
  }

  /** Moves the cursor to the attribute's value, and returns its form. */
  private seek(attribute: number): number {
    const index = this.abbreviation.attributes.indexOf(attribute);
    if (index < 0) return ABSENT;
    const cursor = this.skipAttributes(index);
    const form = this.abbreviation.forms[index];
    return form === FORM.indirect ? cursor.uleb() : form;
  }

  private skipAttributes(count: number): Cursor {
    const { forms, sizes } = this.abbreviation;
    const cursor = this.cursor.seek(this.attributesAt);
    for (let i = 0; i < count; i++) {
      if (sizes[i] !== VARIABLE) cursor.position += sizes[i];
      else if (!skipForm(cursor, forms[i], this.unit)) throw this.unsupportedForm(forms[i]);
    }
    return cursor;
  }

  private unsupportedForm(form: number): StructdumpError {
    const { info } = this.unit;
    if (!FORMS_OF_OTHER_FILE.includes(form)) {
      return info.unsupported(`DWARF form ${hex(form)} in the entry at ${hex(this.offset)}`);
    }
    const help = 'give the program as it was before `dwz -m` ran, or the header, as --schema';
    return info.unsupported('a supplementary debug file', help);
  }
}
