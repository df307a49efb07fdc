/** Members as JavaScript numbers, which are also what most readers of JSON use. */
import type { ScalarField } from '../schema/fields.js';
import { isSigned, readField, readUnit, storageOf } from '../schema/integers.js';

const DOUBLE_PRECISION = 53;

/** How many results are remembered for one member. */
const MOST_REMEMBERED = 4096;

/** Whether the member can have a value that a double cannot hold. */
export function isWide(field: ScalarField): boolean {
  return storageOf(field).width > (field.type.kind === 'float' ? 64 : DOUBLE_PRECISION);
}

/** For an integer that is not wide. */
export function integerReader(field: ScalarField): (view: DataView, base: number) => number {
  const { offset, little } = field;
  const { size, shift, width } = storageOf(field);
  if (size === 3 || size > 4) return (view, base) => Number(readField(field, view, base));
  const [up, down] = [32 - width - shift, 32 - width];
  return isSigned(field)
    ? (view, base) => (readUnit(view, base + offset, size, little) << up) >> down
    : (view, base) => (readUnit(view, base + offset, size, little) << up) >>> down;
}

/** A lone character as the string that it would make, in which a NUL is the end. */
export function characterUnits(field: ScalarField, view: DataView, base: number): number[] {
  const unit = Number(BigInt.asUintN(storageOf(field).width, readField(field, view, base)));
  return unit === 0 ? [] : [unit];
}

/** Whether a member is exported as the integer that is stored. */
export function isPlainInteger({ type, style }: ScalarField): boolean {
  if (style.kind === 'plain') return type.kind === 'int' && type.role === 'number';
  return style.meanings.every((kind) => kind === 'integer') && style.decode === undefined;
}

/** Whether the integer that a style gives may be a number. That goes by the type where it can, so that it never varies. */
export function fitsNumber(field: ScalarField, value: bigint): boolean {
  return field.style.decode === undefined ? !isWide(field) : Number.isSafeInteger(Number(value));
}

/** Remembers what `read` gives for each value of an integer member, as names and scaled numbers are slow to work out. */
export function remembering<Result>(
  field: ScalarField,
  read: (view: DataView, base: number) => Result,
): (view: DataView, base: number) => Result {
  if (isWide(field)) return read;
  const storedAt = integerReader(field);
  const results = new Map<number, Result>();
  return (view, base) => {
    const stored = storedAt(view, base);
    const known = results.get(stored);
    if (known !== undefined) return known;
    const result = read(view, base);
    if (results.size < MOST_REMEMBERED) results.set(stored, result);
    return result;
  };
}
