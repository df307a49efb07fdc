/** The elements of an array, whether they lie a stride apart or are strings one after another. */
import { type Bytes, splitStrings } from '../binary/walk.js';
import { type RunField, usedLength } from '../schema/fields.js';
import type { ArrayShape, Shape } from './shape.js';

/** Where a shape lies: what its offsets count from, and how many bytes its array of varying length has. */
export interface Position {
  readonly base: number;
  readonly extraBytes: number;
}

export function holdsStrings(array: ArrayShape): array is RunField & { form: 'strings' } {
  return array.kind === 'run' && array.form === 'strings';
}

export function elementShapeOf(array: ArrayShape): Shape {
  if (!holdsStrings(array)) return array.element;
  return { kind: 'run', form: 'chars', path: '', offset: 0, stride: 1, length: 'flexible', element: array.element };
}

/** Undefined where the array has fewer elements in use. */
export function elementAt(array: ArrayShape, source: Bytes, from: Position, index: number): Position | undefined {
  const [at, length] = [from.base + array.offset, usedLength(array, source.view, from.base, from.extraBytes)];
  if (!(index >= 0 && index < length)) return undefined;
  if (!holdsStrings(array)) return { base: at + index * array.stride, extraBytes: 0 };
  const found = splitStrings(source, at, length).at(index);
  return found && { base: found.at, extraBytes: found.length };
}

export function forEachElement(
  array: ArrayShape,
  source: Bytes,
  base: number,
  extraBytes: number,
  visit: (base: number, extraBytes: number, index: number) => void,
): void {
  const [at, length] = [base + array.offset, usedLength(array, source.view, base, extraBytes)];
  if (holdsStrings(array)) splitStrings(source, at, length).forEach((each, i) => visit(each.at, each.length, i));
  else for (let i = 0; i < length; i++) visit(at + i * array.stride, 0, i);
}
