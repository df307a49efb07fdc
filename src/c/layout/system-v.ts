/** Layout as GCC and clang do it outside Windows. */
import type { Abi } from '../abi.js';
import { type MemberShape, finish, memberAlign, type Placement, type RecordShape, roundUp } from './shapes.js';

interface Slot {
  readonly position: number;
  /** What the field asks of its record's alignment. */
  readonly align: number;
}

export function placeSystemV(shape: RecordShape, abi: Abi): Placement {
  let end = 0;
  let align = 1;
  const positions = shape.fields.map((field) => {
    const slot = place(field, shape.isUnion ? 0 : end, shape, abi);
    end = Math.max(end, slot.position + (field.width ?? field.type.size * 8));
    const counts = field.named || field.width === undefined || abi.unnamedFieldsAlign || shape.rules === 'unaligned';
    if (counts) align = Math.max(align, slot.align);
    return slot.position;
  });
  return finish(shape, positions, end, align);
}

function place(field: MemberShape, free: number, shape: RecordShape, abi: Abi): Slot {
  const { pack, rules } = shape;
  const aligned = (align: number): Slot => ({ position: roundUp(free, align * 8), align });
  const { width, type } = field;
  if (width === undefined) return aligned(memberAlign(field, pack));
  const typeAlign = rules === 'unaligned' ? 1 : type.align;
  // No packing affects a zero-width field, except GCC's option.
  if (width === 0) {
    return aligned(Math.min(Math.max(typeAlign, field.align ?? 1), (abi.compiler === 'gcc' && abi.pack) || Infinity));
  }
  const asked = field.align === undefined ? undefined : Math.min(field.align, pack);
  const align = Math.max(asked ?? 1, field.packed && pack === Infinity ? 1 : Math.min(typeAlign, pack));
  const mayStraddle = field.packed || pack !== Infinity || rules === 'unaligned';

  if (abi.compiler === 'gcc') {
    const position = asked === undefined ? free : roundUp(free, asked * 8);
    // A field that fills a whole, aligned integer is laid out as that integer.
    if (isWholeInteger(field, free) && rules !== 'unaligned') {
      const own = field.align === undefined && width <= 64 ? Math.min(width / 8, abi.scalarAlign) : width / 8;
      return { position, align: Math.max(align, Math.min(own, pack)) };
    }
    const unit = typeAlign * 8;
    const overruns = roundUp((position % unit) + width, unit) > type.size * 8;
    if (!overruns || mayStraddle) return { position, align };
    const block = blockOf(shape, abi);
    return { position: roundUpInBlock(position, unit, block, (asked ?? 0) * 8 < block ? free : position), align };
  }
  if (!mayStraddle && (free % (align * 8)) + width > type.size * 8) return aligned(align);
  return { position: asked !== undefined && asked === field.align ? roundUp(free, asked * 8) : free, align };
}

/** GCC counts positions as whole blocks of this many bits, and a remainder. */
export function blockOf(shape: RecordShape, abi: Abi): number {
  return Math.max(abi.biggestAlign, shape.align ?? 1) * 8;
}

/** GCC aligns a bit-field by rounding only the remainder, which shows when its type is aligned beyond a block. */
export function roundUpInBlock(position: number, step: number, block: number, inBlock = position): number {
  const start = inBlock - (inBlock % block);
  return start + roundUp(position - start, step);
}

export function isWholeInteger({ width = 0, packed }: MemberShape, position: number): boolean {
  return [8, 16, 32, 64, 128].includes(width) && position % width === 0 && (!packed || width === 8);
}
