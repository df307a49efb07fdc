/** How many bytes an attribute takes, and the abbreviations that say which attributes an entry has. */
import type { Cursor } from '../cursor.js';
import { FORM } from './constants.js';

export interface Encoding {
  readonly version: number;
  readonly offsetSize: number;
  readonly addressSize: number;
}

export interface Abbreviation {
  readonly tag: number;
  readonly hasChildren: boolean;
  readonly attributes: readonly number[];
  readonly forms: readonly number[];
  /** The size of each attribute, or VARIABLE. */
  readonly sizes: readonly number[];
  /** The size of them all, or VARIABLE. */
  readonly size: number;
  /** Values that the abbreviation itself holds, by the attribute's position. */
  readonly implicit: readonly (bigint | undefined)[];
}

export const VARIABLE = -1;

const FORMS_BY_SIZE: readonly (readonly [number, readonly number[]])[] = [
  [0, [FORM.flag_present, FORM.implicit_const]],
  [1, [FORM.data1, FORM.ref1, FORM.flag, FORM.strx1, FORM.addrx1]],
  [2, [FORM.data2, FORM.ref2, FORM.strx2, FORM.addrx2]],
  [3, [FORM.strx3, FORM.addrx3]],
  [4, [FORM.data4, FORM.ref4, FORM.ref_sup4, FORM.strx4, FORM.addrx4]],
  [8, [FORM.data8, FORM.ref8, FORM.ref_sig8, FORM.ref_sup8]],
  [16, [FORM.data16]],
];
const FIXED_SIZES = new Map(FORMS_BY_SIZE.flatMap(([size, forms]) => forms.map((form) => [form, size] as const)));

export function formSize(form: number, encoding: Encoding): number {
  switch (form) {
    case FORM.addr:
      return encoding.addressSize;
    case FORM.ref_addr:
      return encoding.version === 2 ? encoding.addressSize : encoding.offsetSize;
    case FORM.strp:
    case FORM.line_strp:
    case FORM.sec_offset:
    case FORM.strp_sup:
    case FORM.GNU_ref_alt:
    case FORM.GNU_strp_alt:
      return encoding.offsetSize;
    default:
      return FIXED_SIZES.get(form) ?? VARIABLE;
  }
}

/** Reads the length that starts a block; undefined if the form is no block. */
export function blockLength(cursor: Cursor, form: number): number | undefined {
  if (form === FORM.exprloc || form === FORM.block) return cursor.uleb();
  if (form === FORM.block1) return cursor.u8();
  if (form === FORM.block2) return cursor.u16();
  return form === FORM.block4 ? cursor.u32() : undefined;
}

/** Returns false if the form is unknown. */
export function skipForm(cursor: Cursor, stated: number, encoding: Encoding): boolean {
  const form = stated === FORM.indirect ? cursor.uleb() : stated;
  switch (form) {
    case FORM.string:
      cursor.skipString();
      return true;
    case FORM.sdata:
    case FORM.udata:
    case FORM.ref_udata:
    case FORM.strx:
    case FORM.addrx:
    case FORM.loclistx:
    case FORM.rnglistx:
    case FORM.GNU_addr_index:
    case FORM.GNU_str_index:
      cursor.uleb();
      return true;
  }
  const size = blockLength(cursor, form) ?? formSize(form, encoding);
  if (size !== VARIABLE) cursor.skip(size);
  return size !== VARIABLE;
}

export function readAbbreviations(cursor: Cursor, encoding: Encoding): Map<number, Abbreviation> {
  const table = new Map<number, Abbreviation>();
  for (let code = cursor.uleb(); code !== 0; code = cursor.remaining > 0 ? cursor.uleb() : 0) {
    const tag = cursor.uleb();
    const hasChildren = cursor.u8() !== 0;
    const attributes: number[] = [];
    const forms: number[] = [];
    const implicit: bigint[] = [];
    for (;;) {
      const attribute = cursor.uleb();
      const form = cursor.uleb();
      if (attribute === 0 && form === 0) break;
      if (form === FORM.implicit_const) implicit[forms.length] = cursor.bigLeb(true);
      attributes.push(attribute);
      forms.push(form);
    }
    const sizes = forms.map((form) => formSize(form, encoding));
    const size = sizes.includes(VARIABLE) ? VARIABLE : sizes.reduce((sum, each) => sum + each, 0);
    table.set(code, { tag, hasChildren, attributes, forms, sizes, size, implicit });
  }
  return table;
}
