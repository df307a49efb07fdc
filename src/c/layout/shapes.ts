/** What layout takes and gives. It is a pure function of these; sizes and alignments are in bytes. */
import type { LayoutRules } from '../targets.js';

export interface Measure {
  readonly size: number;
  /** As a member, and as `_Alignof` gives it. */
  readonly align: number;
  /** As `__alignof__` gives it. */
  readonly preferredAlign: number;
  /** Without the attributes of a typedef. */
  readonly naturalAlign: number;
  /** For Microsoft's rules: the alignment that was asked for by name, which no packing lowers. */
  readonly requiredAlign: number;
  /** The part of `requiredAlign` that a typedef of a record cannot take away. */
  readonly innerRequiredAlign?: number;
  /** Whether an alignment is asked for by name, on it or on anything in it. */
  readonly isAligned: boolean;
  /** Whether it and each part of it has the size of an integer, so that GCC can hold it in one. */
  readonly isIntegerLike: boolean;
  /** How many arrays and records deep it is. */
  readonly depth: number;
}

export interface MemberShape {
  readonly type: Measure;
  readonly named: boolean;
  /** In bits, for a bit-field. */
  readonly width: number | undefined;
  /** From `aligned` or `_Alignas` on the member. */
  readonly align: number | undefined;
  /** From `packed` on the member or on its record. */
  readonly packed: boolean;
}

export interface RecordShape {
  readonly isUnion: boolean;
  readonly fields: readonly MemberShape[];
  /** From `aligned` on the record. */
  readonly align: number | undefined;
  /** With MSVC, no packing lowers the alignment that was asked for. With clang, none lowers the whole of it. */
  readonly isAlignedByMsvc?: boolean;
  /** Whether the record itself is `packed`. Its members say so too. */
  readonly isPacked?: boolean;
  /** From `#pragma pack`, else from the option; Infinity for none. */
  readonly pack: number;
  readonly rules: LayoutRules;
}

export interface Placement {
  /** For each field, in bits from the start of the record. */
  readonly positions: readonly number[];
  /** Where the last of them ends, in whole bytes. */
  readonly end: number;
  readonly size: number;
  readonly align: number;
  readonly requiredAlign?: number;
}

export interface RecordLayout {
  /** For each field, in bits from the start of the record. They do not depend on byte order. */
  readonly positions: readonly number[];
  readonly measure: Measure;
}

export function plainMeasure(size: number, align: number, preferredAlign = align): Measure {
  const isIntegerLike = isIntegerSize(size);
  return {
    size,
    align,
    preferredAlign,
    naturalAlign: align,
    requiredAlign: 1,
    isAligned: false,
    isIntegerLike,
    depth: 0,
  };
}

/** A member that only takes up so many bytes. */
export function filler(size: number): MemberShape {
  return { type: plainMeasure(size, 1), named: false, width: undefined, align: undefined, packed: false };
}

export function isIntegerSize(size: number): boolean {
  return size === 1 || size === 2 || size === 4 || size === 8;
}

export function roundUp(value: number, step: number): number {
  return Math.ceil(value / step) * step;
}

/** The alignment that GCC and clang give a member that is not a bit-field. */
export function memberAlign({ type, align = 1, packed }: MemberShape, pack: number): number {
  return Math.min(pack, packed ? align : Math.max(align, type.align));
}

export function finish(shape: RecordShape, positions: number[], endBit: number, fieldAlign: number): Placement {
  const align = Math.max(fieldAlign, shape.align ?? 1);
  return { positions, end: Math.ceil(endBit / 8), size: roundUp(endBit, align * 8) / 8, align };
}
