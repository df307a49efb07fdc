/** Layout as GCC does it with `-mms-bitfields`: Microsoft's units for bit-fields, but GCC's packing and unions. */
import type { Abi } from '../abi.js';
import { type MemberShape, finish, memberAlign, type Placement, type RecordShape, roundUp } from './shapes.js';
import { blockOf, isWholeInteger, roundUpInBlock } from './system-v.js';

export function placeMingw(shape: RecordShape, abi: Abi): Placement {
  const { pack, isUnion } = shape;
  let end = 0;
  let align = 1;
  /** The unit that the last field left open, if that was a bit-field. A zero-width one leaves no room in it. */
  let unit: { readonly size: number; readonly end: number; readonly isEmpty: boolean } | undefined;

  const positions = shape.fields.map((field) => {
    const { type, width } = field;
    const free = isUnion ? 0 : end;
    const ownAlign = width === undefined ? memberAlign(field, pack) : bitFieldAlign(field, free, pack);
    const inRun = unit !== undefined && !unit.isEmpty;
    if (width === undefined) align = Math.max(align, ownAlign);
    else if (width === 0 ? inRun : !field.packed) align = Math.max(align, ownAlign, Math.min(type.align, pack));
    if (isUnion) {
      end = Math.max(end, width ?? type.size * 8);
      return 0;
    }

    const sameSize = inRun && unit?.size === type.size;
    if (width && sameSize && unit && end + width <= unit.end) return (end += width) - width;
    let position = unit?.end ?? end;
    if (ownAlign > 0 && free % (ownAlign * 8) !== 0) position = roundUp(position, ownAlign * 8);
    const startsUnit = width === undefined || (inRun ? !sameSize : width > 0);
    if (startsUnit)
      position = roundUpInBlock(position, (field.packed ? 1 : Math.min(type.align, pack)) * 8, blockOf(shape, abi));
    end = position + (width ?? type.size * 8);
    unit =
      width === undefined ? undefined : { size: type.size, end: position + (width && type.size * 8), isEmpty: !width };
    return position;
  });
  return finish(shape, positions, unit?.end ?? end, align);
}

/** 0 if it may start at any bit. */
function bitFieldAlign(field: MemberShape, position: number, pack: number): number {
  return Math.min(pack, Math.max(field.align ?? 0, isWholeInteger(field, position) ? (field.width ?? 0) / 8 : 0));
}
