/** The resolved type model: C types with every size and offset decided. Sizes and offsets are in bytes. */
import type { Place } from '../support/errors.js';
import type { MemberHints, TypeHints } from './hints.js';

export type Endian = 'little' | 'big';

export interface Target {
  /** As `--target` takes it. It is a label: nothing is derived from it once types are resolved. */
  readonly name: string;
  readonly endian: Endian;
  readonly pointerSize: number;
}

export interface IntType {
  readonly kind: 'int';
  readonly size: number;
  readonly signed: boolean;
  /** `char` is plain `char` and the wide character types; `signed char` and `unsigned char` are numbers. */
  readonly role: 'number' | 'char' | 'bool';
  /** The size in a pack, which is the same on every ABI: 8 for `long`, whatever `size` is. */
  readonly portableSize: number;
}

export interface EnumValue {
  readonly name: string;
  readonly value: bigint;
}

export interface EnumType {
  readonly kind: 'enum';
  /** The tag, else the first typedef name, else empty. In a `Schema` it is unique and never empty. */
  readonly name: string;
  readonly size: number;
  readonly signed: boolean;
  readonly values: readonly EnumValue[];
  /** How C code names the type, where it can. Known only from a header. */
  readonly cName?: string;
}

/** `x87` is the 80-bit format, whose type may be padded; `ibm128` is PowerPC's pair of doubles. */
export type FloatFormat = 'binary16' | 'bfloat16' | 'binary32' | 'binary64' | 'x87' | 'binary128' | 'ibm128';

export interface FloatType {
  readonly kind: 'float';
  readonly size: number;
  readonly format: FloatFormat;
  /** The format in a pack: `binary64` for `double` and `binary128` for `long double`, on every ABI. */
  readonly portableFormat: FloatFormat;
}

export type OffsetOrigin = 'file' | 'self' | 'parent';

export interface PointerType {
  readonly kind: 'pointer';
  readonly size: number;
  /** `void` also stands for a type that is incomplete or not understood. A source may compute it in a getter. */
  readonly target: Type | 'void' | 'function';
  /** Set where the `offset` hint has made a reference of an integer. */
  readonly offset?: { readonly origin: OffsetOrigin; readonly integer: IntType };
}

/** Also models vectors, and `_Complex` as two elements. */
export interface ArrayType {
  readonly kind: 'array';
  readonly size: number;
  readonly element: Type;
  /** Undefined for a flexible array, whose `size` is 0. */
  readonly length: number | undefined;
}

export interface BitRange {
  /** 0 to 7, counted in the byte at the member's offset: from its low bit if little-endian, else from its high bit. */
  readonly start: number;
  readonly width: number;
}

export interface ImpliedHint {
  /** One hint word or more, as in `scale=0.1 unit=degC`. */
  readonly words: string;
  /** Where they stand, in a comment or a dump. Words with no place come from an attribute, which `plain` leaves. */
  readonly place?: Place;
}

/**
 * An initialiser with its constants worked out. A list has an item for each element or member, in order: a hole takes
 * the member's own default, else zero. `unknown` is one that cannot be worked out, such as a call.
 */
export type Initial =
  | { readonly kind: 'integer'; readonly value: bigint }
  | { readonly kind: 'float'; readonly value: number }
  | { readonly kind: 'string'; readonly units: readonly number[] }
  | { readonly kind: 'list'; readonly items: readonly (Initial | undefined)[] }
  | { readonly kind: 'unknown'; readonly source: string };

/** Unnamed bit-fields are padding, not members. */
export interface Member {
  /** Undefined for an anonymous struct or union. */
  readonly name: string | undefined;
  readonly type: Type;
  readonly offset: number;
  readonly bits?: BitRange;
  /** The type as its author spelled it, such as `unsigned long[4]`. Only for display; dumps do not keep it. */
  readonly declaredType?: string;
  /** Hint words that the source itself gives: a `structdump:` comment, or `count=n` for a `counted_by` attribute. */
  readonly impliedHints?: readonly ImpliedHint[];
  /** What the header says about it, without comment marks and hints. */
  readonly comment?: string;
  /** Its C++ default initialiser. */
  readonly initial?: Initial;
  /** Set only in a `Schema`. */
  readonly hints?: MemberHints;
  /** Those of its hints that named constants of the header, as they were written. */
  readonly writtenHints?: string;
}

export interface RecordType {
  readonly kind: 'struct' | 'union';
  /** The tag, else the first typedef name, else empty. In a `Schema` it is unique and never empty. */
  readonly name: string;
  readonly size: number;
  readonly members: readonly Member[];
  /** Known only from a header. */
  readonly align?: number;
  /** How C code names the type, such as `struct node` or `Node`, where it can. Known only from a header. */
  readonly cName?: string;
  /** Hints on the type itself, from a `structdump:` comment or a dump. */
  readonly impliedHints?: readonly ImpliedHint[];
  /** What the header says about it, without comment marks and hints. */
  readonly comment?: string;
  /** Set only in a `Schema`. */
  readonly hints?: TypeHints;
  readonly writtenHints?: string;
  /** Set on a copy that carries hints for one use of a type: the type it is a copy of. */
  readonly like?: RecordType;
  /** Set on a union of a pack, which starts with the index of its live member. */
  readonly tagged?: boolean;
}

export type ScalarType = IntType | EnumType | FloatType;
export type Type = ScalarType | PointerType | ArrayType | RecordType;

/**
 * Where types come from: a header, debug information, or the preamble of a dump.
 * One struct, union or enum is always the same object, however it is reached.
 */
export interface TypeSource {
  readonly target: Target;
  /**
   * Looks up a typedef name, a tag (bare, or as `struct x`) or a built-in type such as `unsigned long`.
   * Undefined if there is none; throws if it exists but is incomplete, or holds by value something not understood.
   */
  find(name: string): Type | undefined;
  /** The value of an enumerator or an integer macro. */
  constant(name: string): bigint | undefined;
  /** The integer macros and enumerators whose names start with `prefix`, in the order declared. */
  constants?(prefix: string): readonly EnumValue[];
  /** Set where a header was read as C++. */
  readonly language?: 'c++';
  /** The macros that were undefined when an `#if` shaped the types that `find` has given so far. */
  undefinedMacros?(): readonly string[];
  /** The standard headers whose names, such as `bool` and `uint8_t`, the schema uses with no declaration. */
  impliedIncludes?(): readonly string[];
  /** Names that `find` knows, for suggestions. */
  names(): readonly string[];
  /** The structs and unions of the schema file itself that no other one there contains or points to. */
  outermost(): readonly string[];
}

export function isRecord(type: Type): type is RecordType {
  return type.kind === 'struct' || type.kind === 'union';
}

export function arrayOf(element: Type, length: number | undefined): ArrayType {
  return { kind: 'array', size: element.size * (length ?? 0), element, length };
}

/** The element of an array of any rank, or the type itself. */
export function innermost(type: Type): Exclude<Type, ArrayType> {
  while (type.kind === 'array') type = type.element;
  return type;
}

export function replaceInnermost(type: Type, replacement: Type): Type {
  return type.kind === 'array' ? { ...type, element: replaceInnermost(type.element, replacement) } : replacement;
}

/** Whether it is an array of one-byte integers, which can hold a string. */
export function isByteArray(type: Type): type is ArrayType & { readonly element: IntType } {
  return type.kind === 'array' && type.element.kind === 'int' && type.element.size === 1;
}

/** The offset after the member's last byte. */
export function endOf({ offset, type, bits }: Member): number {
  return offset + (bits === undefined ? type.size : Math.ceil((bits.start + bits.width) / 8));
}
