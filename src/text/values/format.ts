/** The canonical text of one value. This is the plain route: the compiled writer must agree with it. */
import type { Bytes } from '../../binary/walk.js';
import { stringLength } from '../../binary/walk.js';
import type { PointerField, RunField, ScalarField } from '../../schema/fields.js';
import { readField, storageOf } from '../../schema/integers.js';
import type { EnumType } from '../../schema/types.js';
import { asBuffer } from '../../support/encoding.js';
import { hex } from '../../support/words.js';
import { formatFloat } from './float-text.js';
import { quoteUnits, unitsAt } from './strings.js';

/** How many elements go on one line. A string is never wrapped. */
export const ROW_LENGTHS: Readonly<Record<RunField['form'], number>> = {
  string: Infinity,
  chars: 4096,
  bytes: 16,
  list: 8,
};

/** The seconds of the years 1 to 9999. */
export const [FIRST_TIME, LAST_TIME] = [-62_135_596_800, 253_402_300_799];

const namesByValue = new WeakMap<EnumType, ReadonlyMap<bigint, string>>();

/** Of several names for one value, the first declared. */
export function enumName(type: EnumType, value: bigint): string | undefined {
  const names = namesByValue.get(type) ?? new Map(type.values.toReversed().map((each) => [each.value, each.name]));
  namesByValue.set(type, names);
  return names.get(value);
}

/** Names are taken in order of declaration, single bits before masks, and each only where all its bits are left. */
function formatFlags(flags: EnumType, value: bigint, width: number): string {
  let left = BigInt.asUintN(width, value);
  const exact = enumName(flags, left);
  if (exact !== undefined || left === 0n) return exact ?? '0';
  const names: string[] = [];
  for (const wantsSingle of [true, false]) {
    for (const { name, value: bits } of flags.values) {
      if (bits <= 0n || ((bits & (bits - 1n)) === 0n) !== wantsSingle || (left & bits) !== bits) continue;
      names.push(name);
      left &= ~bits;
    }
  }
  return [...names, ...(left === 0n ? [] : [hex(left)])].join(' | ');
}

export function formatScalar(field: ScalarField, view: DataView, base: number): string {
  const { type, style } = field;
  const value = readField(field, view, base);
  if (type.kind === 'float') return formatFloat(type.format, value);
  const { width } = storageOf(field);
  if (style === 'hex') return hex(value, Math.ceil(width / 4));
  if (style === 'time') return `${value}`;
  if (style !== 'plain') return formatFlags(style, value, width);
  if (type.kind === 'enum') return enumName(type, value) ?? `${value}`;
  if (type.role === 'char') return quoteUnits([Number(BigInt.asUintN(width, value))], type.size, "'");
  return type.role === 'bool' && value >> 1n === 0n ? `${value === 1n}` : `${value}`;
}

/** What follows the value on its line: the date, for a member with the `time` hint. */
export function formatRemark(field: ScalarField, view: DataView, base: number): string {
  const seconds = field.style === 'time' ? Number(readField(field, view, base)) : NaN;
  if (!(seconds >= FIRST_TIME && seconds <= LAST_TIME)) return '';
  return `  # ${new Date(seconds * 1000).toISOString().slice(0, 19)}Z`;
}

/** A pointer that is not followed. */
export function formatAddress(field: PointerField, view: DataView, base: number): string {
  const value = readField(field, view, base);
  return value === 0n ? 'null' : hex(value, field.type.size * 2);
}

export function formatBytes(bytes: Uint8Array): string {
  const digits = asBuffer(bytes).toString('hex');
  return `x"${digits.replace(/..(?!$)/g, '$& ')}"`;
}

/** `count` elements of a run, the first of which is at `at`. */
export function formatRow({ form, element, stride }: RunField, source: Bytes, at: number, count: number): string {
  if (form === 'bytes') return formatBytes(source.bytes.subarray(at, at + count));
  if (form === 'list') {
    const values = Array.from({ length: count }, (_, i) => formatScalar(element, source.view, at + i * stride));
    return `[${values.join(', ')}]`;
  }
  const length = form === 'string' ? stringLength(source, at, stride, count) : count;
  return quoteUnits(unitsAt(source.view, at, length, stride, element.little), stride);
}
