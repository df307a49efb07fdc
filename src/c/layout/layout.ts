import type { Abi } from '../abi.js';
import { isIntegerSize, type MemberShape, type RecordLayout, type RecordShape } from './shapes.js';
import { placeMicrosoft } from './microsoft.js';
import { placeMingw } from './mingw.js';
import { placeSystemV } from './system-v.js';

const PLACERS = { 'system-v': placeSystemV, unaligned: placeSystemV, mingw: placeMingw, microsoft: placeMicrosoft };

function asksAlignment({ type, align, packed, named, width }: MemberShape): boolean {
  return (
    (type.isAligned && (named || width === undefined)) ||
    (align !== undefined && (packed || align >= type.preferredAlign))
  );
}

/** Places the fields of a struct or union. */
export function layOut(shape: RecordShape, abi: Abi): RecordLayout & { readonly end: number } {
  const { positions, end, size, align, requiredAlign = 1 } = PLACERS[shape.rules](shape, abi);
  const { fields } = shape;
  const isAligned = shape.align !== undefined || fields.some(asksAlignment);
  const isIntegerLike = isIntegerSize(size) && fields.every(({ type }) => type.isIntegerLike || type.size === 0);
  const measure = {
    size,
    // On i386 this aligns a struct that holds just an atomic long long as a plain long long.
    align: isIntegerLike && !isAligned && abi.scalarAlign === 4 ? Math.min(align, 4) : align,
    isAligned,
    isIntegerLike,
    preferredAlign: align,
    naturalAlign: align,
    requiredAlign: shape.align === undefined || shape.isAlignedByMsvc ? requiredAlign : align,
    innerRequiredAlign: requiredAlign,
    depth: 1 + fields.reduce((most, field) => Math.max(most, field.type.depth), 0),
  };
  return { positions, measure, end };
}
