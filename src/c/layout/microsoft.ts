/** Layout as MSVC does it: bit-fields share a unit only among types of one size, and explicit alignment beats packing. */
import type { Abi } from '../abi.js';
import { type Placement, type RecordShape, roundUp } from './shapes.js';

const EMPTY_RECORD_SIZE = 4;

/** A packing above the size of a pointer is ignored. */
export function packingOf({ pack }: RecordShape, abi: Abi): number {
  return pack > abi.pointerSize ? (abi.pack ?? Infinity) : pack;
}

export function placeMicrosoft(shape: RecordShape, abi: Abi): Placement {
  const pack = packingOf(shape, abi);
  let size = 0;
  let align = 1;
  let requiredAlign = shape.align ?? 1;
  /** The unit that the last field left open, if that was a bit-field. */
  let unit: { readonly size: number; freeBits: number } | undefined;

  const positions = shape.fields.map(({ type, width, packed, align: asked = 1 }) => {
    const required = Math.max(asked, type.requiredAlign);
    const fieldAlign = Math.max(required, packed ? 1 : Math.min(type.naturalAlign, pack));
    if (width === undefined) requiredAlign = Math.max(requiredAlign, required);
    if (width === 0 && !unit) return size * 8;
    if (width && !shape.isUnion && unit?.size === type.size && width <= unit.freeBits) {
      unit.freeBits -= width;
      return size * 8 - unit.freeBits - width;
    }
    unit = width ? { size: type.size, freeBits: type.size * 8 - width } : undefined;
    if (width === undefined || !shape.isUnion) align = Math.max(align, fieldAlign);
    const offset = shape.isUnion ? 0 : roundUp(size, fieldAlign);
    size = Math.max(size, offset + (width === 0 && !shape.isUnion ? 0 : type.size));
    return offset * 8;
  });

  const end = size;
  align = Math.max(align, requiredAlign);
  // Here MSVC and clang differ, and this follows MSVC.
  const isUnionOfEmptyArrays = shape.isUnion && shape.fields.some(({ width }) => width === undefined);
  size = roundUp(size, align) || (isUnionOfEmptyArrays ? align : Math.max(requiredAlign, EMPTY_RECORD_SIZE));
  return { positions, end, size, align, requiredAlign };
}
