import type { Expression } from './expression.js';
import type { EnumType, RecordType, Target } from './types.js';

export interface SequenceItem {
  readonly type: RecordType;
  /** `all` runs to the end of the data. `bare` is a lone type name: `all` in a stream, but one root in an image. */
  readonly count: Expression | 'all' | 'bare';
}

/** The types of one kind of file, with hints applied and every name unique. */
export interface Schema {
  readonly target: Target;
  readonly sequence: readonly SequenceItem[];
  /** All that the sequence reaches, by value or through pointers, in the order first met. */
  readonly records: readonly RecordType[];
  readonly enums: readonly EnumType[];
}

/** The layout of packs: little-endian, no padding, and a reference of 8 bytes for every pointer. */
export const PORTABLE_TARGET: Target = { name: 'portable', endian: 'little', pointerSize: 8 };

/** The bytes at the start of a union in a pack, which say which member is live. */
export const UNION_TAG_SIZE = 2;

export function isPortable(schema: Schema): boolean {
  return schema.target === PORTABLE_TARGET;
}
