/** Members as JavaScript numbers, which are also what most readers of JSON use. */
import type { ScalarField } from '../schema/fields.js';
import { isSigned, readField, readUnit, storageOf } from '../schema/integers.js';

const DOUBLE_PRECISION = 53;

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
