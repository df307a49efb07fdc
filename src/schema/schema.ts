import type { SequenceItem } from './sequence.js';
import type { EnumType, RecordType, Target } from './types.js';

/** The types of one kind of file, with hints applied and every name unique. */
export interface Schema {
  readonly target: Target;
  readonly sequence: readonly SequenceItem[];
  /** The sequence as the user wrote it, if it names constants of the header. */
  readonly writtenSequence?: string;
  /** The types that the sequence names, each once, in its order. */
  readonly roots: readonly RecordType[];
  /** All that the sequence reaches, by value or through pointers, in the order first met. */
  readonly records: readonly RecordType[];
  readonly enums: readonly EnumType[];
  /** The value of an enumerator or an integer macro. A dump's own schema knows none. */
  constant(name: string): bigint | undefined;
}

/** The layout of packs: little-endian, no padding, and a reference of 8 bytes for every pointer. */
export const PORTABLE_TARGET: Target = { name: 'portable', endian: 'little', pointerSize: 8 };

/** The bytes at the start of a union in a pack, which say which member is live. */
export const UNION_TAG_SIZE = 2;

/** The bytes after a reference in a pack, which hold the bits that a `mask` hint leaves out of the address. */
export const POINTER_TAG_SIZE = 8;

export function isPortable(schema: Schema): boolean {
  return schema.target === PORTABLE_TARGET;
}
