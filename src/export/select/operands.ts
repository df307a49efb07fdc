/** The value of a member for `--where`: what the text shows, as a number or a string. */
import { shownLength } from '../../binary/walk.js';
import { integerOperand, type Operand, stringOperand } from '../../schema/evaluate.js';
import { type RunField, type ScalarField, usedLength } from '../../schema/fields.js';
import { readField, storageOf } from '../../schema/integers.js';
import { decodeUnits, unitsAt } from '../../schema/strings.js';
import type { FloatFormat } from '../../schema/types.js';
import { viewOf } from '../../support/byte-buffer.js';
import { asBuffer } from '../../support/encoding.js';
import { putFloat32 } from '../../text/fast/put-floats.js';
import { formatScalar, meaningOf } from '../../text/values/format.js';
import { integerReader, isPlainInteger, isWide, remembering } from '../numbers.js';
import { isOneValue, type Shape } from '../shape.js';
import type { Found } from './routes.js';

export type Kind = 'integer' | 'real' | 'string';

export interface OperandReader {
  readonly kind: Kind;
  read(found: Found): Operand | undefined;
}

type ReadScalar = (view: DataView, base: number) => Operand | undefined;

/** A `float` counts as its shortest digits, so that it equals the 0.1 that it is shown as. */
function floatReader(field: ScalarField, format: FloatFormat): ReadScalar {
  const { offset, little } = field;
  if (format === 'binary64') return (view, base) => ({ real: view.getFloat64(base + offset, little) });
  const digits = Buffer.alloc(64);
  const text = viewOf(digits);
  return (view, base) => {
    const end = format === 'binary32' ? putFloat32(text, 0, view, base + offset, little) : -1;
    const shown =
      end < 0 ? formatScalar(field, view, base).replace('inf', 'Infinity') : digits.toString('latin1', 0, end);
    return { real: Number(shown) };
  };
}

function styledOperand(field: ScalarField, view: DataView, base: number): Operand | undefined {
  const meaning = meaningOf(field, view, base);
  switch (meaning.kind) {
    case 'integer':
      return integerOperand(meaning.value);
    case 'decimal':
      return { real: Number(meaning.digits) };
    case 'text':
      return field.style.names?.values.find(({ name }) => name === meaning.text)?.value;
    case 'names':
      return integerOperand(BigInt.asUintN(storageOf(field).width, readField(field, view, base)));
  }
}

function scalarReader(field: ScalarField): ReadScalar {
  const { type, style } = field;
  if (type.kind === 'float') return floatReader(field, type.format);
  if (style.kind !== 'plain' && !isPlainInteger(field))
    return remembering(field, (view, base) => styledOperand(field, view, base));
  return isWide(field) ? (view, base) => integerOperand(readField(field, view, base)) : integerReader(field);
}

/** As UTF-8, with a character for each byte. */
function stringAt(run: RunField, { instance: { source }, base, extraBytes }: Found): string {
  const { offset, stride, element } = run;
  const at = base + offset;
  const length = shownLength(run, source, at, usedLength(run, source.view, base, extraBytes));
  if (stride === 1) return asBuffer(source.bytes).toString('latin1', at, at + length);
  const parts = decodeUnits(unitsAt(source.view, at, length, stride, element.little), stride);
  return stringOperand(parts.map((part) => (typeof part === 'string' ? part : '\ufffd')));
}

/** Undefined for a struct or a list, which has no one value. */
export function operandReader(shape: Shape): OperandReader | undefined {
  if (shape.kind === 'pointer')
    return {
      kind: 'integer',
      read: ({ instance, base }) => integerOperand(readField(shape, instance.source.view, base)),
    };
  if (!isOneValue(shape)) return undefined;
  if (shape.kind === 'run') return { kind: 'string', read: (found) => stringAt(shape, found) };
  const read = scalarReader(shape);
  const isReal = shape.type.kind === 'float' || shape.style.meanings.includes('decimal');
  return { kind: isReal ? 'real' : 'integer', read: ({ instance, base }) => read(instance.source.view, base) };
}
