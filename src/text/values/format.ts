/** The canonical text of one value. This is the plain route: the compiled writer must agree with it. */
import type { Bytes } from '../../binary/walk.js';
import { shownLength } from '../../binary/walk.js';
import type { PointerField, RunField, ScalarField } from '../../schema/fields.js';
import { pointerTag, readField, storageOf } from '../../schema/integers.js';
import { quoteUnits, unitsAt } from '../../schema/strings.js';
import { enumName, type Meaning } from '../../schema/value-style.js';
import { asBuffer } from '../../support/encoding.js';
import { hex } from '../../support/words.js';
import { formatFloat } from './float-text.js';

/** How many elements go on one line. A string is never wrapped. */
export const ROW_LENGTHS: Readonly<Record<RunField['form'], number>> = {
  string: Infinity,
  strings: Infinity,
  chars: 4096,
  bytes: 16,
  list: 8,
};

/** The number that a style is given. */
function storedOf(field: ScalarField, view: DataView, base: number): bigint {
  const value = readField(field, view, base);
  return field.style.isPattern ? BigInt.asUintN(storageOf(field).width, value) : value;
}

export function formatScalar(field: ScalarField, view: DataView, base: number): string {
  const { type, style } = field;
  const value = storedOf(field, view, base);
  if (type.kind === 'float') return formatFloat(type.format, value);
  const { width } = storageOf(field);
  if (style.kind !== 'plain') return style.show(value, width);
  if (type.kind === 'enum') return enumName(type, value) ?? `${value}`;
  if (type.role === 'char') return quoteUnits([Number(BigInt.asUintN(width, value))], type.size, "'");
  return type.role === 'bool' && value >> 1n === 0n ? `${value === 1n}` : `${value}`;
}

/** What an integer with a style comes to in an export. One that is `plain` is exported as its type says. */
export function meaningOf(field: ScalarField, view: DataView, base: number): Meaning {
  return field.style.meaning(storedOf(field, view, base), storageOf(field).width);
}

/** What follows `count` values on their line, such as a date for each or a unit. `stride` is how far apart they lie. */
export function formatRemark(field: ScalarField, view: DataView, base: number, count = 1, stride = 0): string {
  const { remark, unit } = field.style;
  const each = remark ? Array.from({ length: count }, (_, i) => remark(storedOf(field, view, base + i * stride))) : [];
  const remarks = [...(each.some(Boolean) ? each.map((text) => text ?? '?') : []), ...(unit ? [unit] : [])];
  return remarks.length === 0 ? '' : `  # ${remarks.join(', ')}`;
}

/** A pointer that is not followed. */
export function formatAddress(field: PointerField, view: DataView, base: number): string {
  // A pack has no addresses, but it keeps the bits that a mask leaves out of one.
  const value = field.type.size > 8 ? pointerTag(field, view, base) : readField(field, view, base);
  return value === 0n ? 'null' : hex(value, Math.min(8, field.type.size) * 2);
}

export function formatBytes(bytes: Uint8Array): string {
  const digits = asBuffer(bytes).toString('hex');
  return `x"${digits.replace(/..(?!$)/g, '$& ')}"`;
}

/** `count` elements of a run, the first of which is at `at`. For `strings`, that is one of them. */
export function formatRow(run: RunField, source: Bytes, at: number, count: number): string {
  const { form, element, stride } = run;
  if (form === 'bytes') return formatBytes(source.bytes.subarray(at, at + count));
  if (form === 'list') {
    const values = Array.from({ length: count }, (_, i) => formatScalar(element, source.view, at + i * stride));
    return `[${values.join(', ')}]`;
  }
  const length = shownLength(run, source, at, count);
  return quoteUnits(unitsAt(source.view, at, length, stride, element.little), stride);
}
