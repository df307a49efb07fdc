import type { Abi } from '../abi.js';
import type { Measure, RecordShape } from './fields.js';
import { placeMicrosoft } from './microsoft.js';
import { placeMingw } from './mingw.js';
import { placeSystemV } from './system-v.js';

const PLACERS = { 'system-v': placeSystemV, unaligned: placeSystemV, mingw: placeMingw, microsoft: placeMicrosoft };

/** Places the fields of a struct or union. Positions are in bits, and do not depend on byte order. */
export function layOut(shape: RecordShape, abi: Abi): { positions: readonly number[]; measure: Measure } {
  const { positions, size, align, requiredAlign = 1 } = PLACERS[shape.rules](shape, abi);
  const measure = {
    size,
    align,
    preferredAlign: align,
    naturalAlign: align,
    requiredAlign: shape.align === undefined ? requiredAlign : align,
    innerRequiredAlign: requiredAlign,
    depth: 1 + shape.fields.reduce((most, field) => Math.max(most, field.type.depth), 0),
  };
  return { positions, measure };
}
