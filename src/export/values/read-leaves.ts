/** Scalars, strings and bytes as JavaScript values. */
import { decodeFloat } from '../../binary/floats.js';
import { type Bytes, shownLength } from '../../binary/walk.js';
import { type RunField, type ScalarField, usedLength } from '../../schema/fields.js';
import { readField } from '../../schema/integers.js';
import type { FloatFormat } from '../../schema/types.js';
import { enumName } from '../../schema/value-style.js';
import { formatScalar, meaningOf } from '../../text/values/format.js';
import { unitsAt } from '../../schema/strings.js';
import { characterUnits, fitsNumber, integerReader, isPlainInteger, isWide, remembering } from '../numbers.js';
import { stringOf } from './strings.js';

/** `base` is what the field's offset counts from, and `extraBytes` the size of the array whose length varies. */
export type Read = (source: Bytes, base: number, extraBytes: number) => unknown;

/** Up to this length, a loop makes a string of ASCII sooner than the general route. */
const SHORT_STRING = 256;

function halfFloat(format: FloatFormat, bits: bigint): number {
  const value = decodeFloat(format, bits);
  if (value === undefined || value.kind === 'nan') return NaN;
  const magnitude = value.kind === 'finite' ? Number(value.significand) * 2 ** value.exponent : Infinity;
  return value.negative ? -magnitude : magnitude;
}

function floatReader(field: ScalarField, format: FloatFormat): Read {
  const { offset, little } = field;
  if (format === 'binary32') return ({ view }, base) => view.getFloat32(base + offset, little);
  if (format === 'binary64') return ({ view }, base) => view.getFloat64(base + offset, little);
  if (isWide(field)) return ({ view }, base) => formatScalar(field, view, base);
  return ({ view }, base) => halfFloat(format, readField(field, view, base));
}

/** Flags stay a number, which JavaScript tests as C does. */
function styledValue(field: ScalarField, view: DataView, base: number): unknown {
  const meaning = meaningOf(field, view, base);
  switch (meaning.kind) {
    case 'integer':
      return fitsNumber(field, meaning.value) ? Number(meaning.value) : meaning.value;
    case 'decimal':
      return isWide(field) ? meaning.digits : Number(meaning.digits);
    case 'text':
      return meaning.text;
    case 'names':
      return isWide(field) ? readField(field, view, base) : Number(readField(field, view, base));
  }
}

export function scalarReader(field: ScalarField): Read {
  const { type, style } = field;
  if (type.kind === 'float') return floatReader(field, type.format);
  const read = isWide(field) ? (view: DataView, base: number) => readField(field, view, base) : integerReader(field);
  if (isPlainInteger(field)) return ({ view }, base) => read(view, base);
  if (style.kind !== 'plain') {
    const styled = remembering(field, (view, base) => styledValue(field, view, base));
    return ({ view }, base) => styled(view, base);
  }
  return ({ view }, base) => {
    const value = read(view, base);
    if (type.kind === 'enum') return enumName(type, BigInt(value)) ?? value;
    if (type.role === 'bool') return value === 0 || value === 1 ? value === 1 : value;
    const text = stringOf(characterUnits(field, view, base), type.size);
    return typeof text === 'string' ? text : value;
  };
}

function asciiAt(bytes: Uint8Array, at: number, length: number): string | undefined {
  let text = '';
  for (const end = at + length; at < end; at++) {
    if (bytes[at] >= 0x80) return undefined;
    text += String.fromCharCode(bytes[at]);
  }
  return text;
}

/** For a string or bytes. */
export function runReader(run: RunField): Read {
  const { form, offset, stride, element } = run;
  return (source, base, extraBytes) => {
    const [at, count] = [base + offset, usedLength(run, source.view, base, extraBytes)];
    if (form === 'bytes') return new Uint8Array(source.bytes.subarray(at, at + count));
    const length = shownLength(run, source, at, count);
    const ascii = stride === 1 && length <= SHORT_STRING ? asciiAt(source.bytes, at, length) : undefined;
    return ascii ?? stringOf(unitsAt(source.view, at, length, stride, element.little), stride);
  };
}
