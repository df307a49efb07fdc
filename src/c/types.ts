/** C types as declared, with what layout needs and the resolved model does not keep. */
import type { IntegerRank } from '../schema/c-scalars.js';
import type { BitRange, EnumValue, FloatType, Initial, IntType } from '../schema/types.js';
import { StructdumpError } from '../support/errors.js';
import { type Doubt, mergeDoubts } from './doubts.js';
import type { Measure } from './layout/shapes.js';
import type { Attribute } from './parse/syntax.js';
import { attempt, type Token } from './tokens.js';

interface Traits {
  /** The alignment that an attribute on a typedef gives; it may be less than the natural one. */
  readonly align?: number;
  /** A typedef cannot lower the alignment with MSVC, nor with GCC if it is made before its struct is defined. */
  readonly keepsNaturalAlign?: boolean;
  /** Whether a typedef has made it const or volatile. */
  readonly qualified?: boolean;
  readonly atomic?: boolean;
  readonly doubts?: readonly Doubt[];
}

export interface IntCType extends Traits {
  readonly kind: 'int';
  readonly rank: IntegerRank;
  readonly model: IntType;
  /** Set for `int32_t` and its kin, whose rank is only our guess among those of that size. */
  readonly standardName?: string;
}

export interface FloatCType extends Traits {
  readonly kind: 'float';
  readonly model: FloatType;
}

export interface PointerCType extends Traits {
  readonly kind: 'pointer';
  readonly target: CType;
  readonly isReference?: boolean;
}

export interface ArrayCType extends Traits {
  readonly kind: 'array';
  readonly element: CType;
  readonly length: number | undefined;
  readonly measure: Measure;
  readonly isVector?: boolean;
  readonly isStdArray?: boolean;
}

export interface TaggedCType extends Traits {
  readonly kind: 'tagged';
  readonly tag: Tag;
}

/** A type we do not understand. Its error is raised only if something wanted needs its size. */
export interface BrokenCType extends Traits {
  readonly kind: 'broken';
  readonly error: StructdumpError;
}

export interface SizelessCType extends Traits {
  readonly kind: 'void' | 'function';
}

export type CType = IntCType | FloatCType | PointerCType | ArrayCType | TaggedCType | BrokenCType | SizelessCType;

/** The braces around the members of a struct or union. */
export type Braces = readonly [open: Token, close: Token];

/** Where a member's declaration stands, so that its comments can be found. */
export interface Written {
  /** The first word of its type. */
  readonly type: Token;
  /** Set if it defines a struct or union. */
  readonly braces: Braces | undefined;
}

export interface PlacedMember {
  readonly at: Token;
  readonly written: Written;
  readonly name: string | undefined;
  readonly type: CType;
  readonly offset: number;
  readonly bits: BitRange | undefined;
  readonly declaredType: string;
  readonly hints: readonly string[];
  /** Its alignment in this record. */
  readonly align: number;
  /** Works out its C++ default initialiser, which may name what is declared after it. */
  readonly initial?: () => Initial;
}

export interface RecordBody {
  readonly kind: 'record';
  readonly members: readonly PlacedMember[];
  /** The members that C lets you name, through anonymous ones, with offsets from the start of this record. */
  readonly named: ReadonlyMap<string, PlacedMember>;
  readonly measure: Measure;
  readonly keyword: Token;
  readonly braces: Braces;
}

export interface EnumBody {
  readonly kind: 'enum';
  readonly integer: IntCType;
  readonly values: readonly EnumValue[];
}

/** One struct, union or enum. It is shared by all that name it, so a later definition reaches earlier uses. */
export interface Tag {
  readonly keyword: 'struct' | 'union' | 'enum';
  readonly name: string | undefined;
  /** Where it is defined, else where it was first named. */
  at: Token;
  typedefName?: string;
  /** In C++, with the namespaces and classes around it. */
  qualifiedName?: string;
  /** Whether it is an instance of a template. */
  readonly isInstance?: boolean;
  /** Whether it is defined in the declaration of a member, which then takes its comments. */
  isInMember?: boolean;
  /** From a declaration before the definition. */
  earlyAttributes?: readonly Attribute[];
  /** Undefined while it is incomplete. */
  body?: RecordBody | EnumBody | BrokenCType;
  doubts: readonly Doubt[];
  /** The tags that its members contain or point to. */
  readonly uses: Set<Tag>;
}

export function broken(error: StructdumpError): BrokenCType {
  return { kind: 'broken', error };
}

export function newTag(keyword: Tag['keyword'], name: string | undefined, at: Token): Tag {
  return { keyword, name, at, doubts: [], uses: new Set() };
}

export function withDoubts<T extends CType>(type: T, doubts: readonly Doubt[]): T {
  return doubts.length === 0 ? type : { ...type, doubts: mergeDoubts(type.doubts, doubts) };
}

/** The integer that an integer or enum type is held in. */
export function asInteger(type: CType): IntCType | undefined {
  if (type.kind === 'int') return type;
  return type.kind === 'tagged' && type.tag.body?.kind === 'enum' ? type.tag.body.integer : undefined;
}

/** What a pointer points to, or an array holds. */
export function innerType(type: CType): CType | undefined {
  return type.kind === 'pointer' ? type.target : type.kind === 'array' ? type.element : undefined;
}

/** The struct, union or enum that a type is, holds or points to. */
export function reachedTag(type: CType): Tag | undefined {
  for (let inner; (inner = innerType(type));) type = inner;
  return type.kind === 'tagged' ? type.tag : undefined;
}

/** What `make` returns, or a broken type that holds the error it raises. */
export function orBroken<T>(make: () => T): T | BrokenCType {
  const result = attempt(make);
  return result instanceof StructdumpError ? broken(result) : result;
}
