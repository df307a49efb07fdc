/**
 * A type flattened into what the text shows: nested structs become paths, and hints are folded in.
 * Every reader and writer works from this. Offsets count from the start of the object, or of one element in a repeat.
 */
import type { ChecksumAlgorithm } from './checksum-algorithms.js';
import type { BitRange, EnumType, PointerType, ScalarType, Type } from './types.js';

export type Style = 'plain' | 'hex' | 'time' | EnumType;

interface Located {
  /** Empty for an element itself. It holds no index: those come from runs and repeats. */
  readonly path: string;
  readonly offset: number;
}

export interface ScalarField extends Located {
  readonly kind: 'scalar';
  readonly type: ScalarType;
  readonly little: boolean;
  readonly bits?: BitRange;
  /** An enum here gives names to flag bits. */
  readonly style: Style;
  /** Covers the bytes from `start` up to `end`. */
  readonly checksum?: {
    readonly algorithm: ChecksumAlgorithm;
    readonly start: number;
    readonly end: number | 'flexible';
  };
}

export interface PointerField extends Located {
  readonly kind: 'pointer';
  readonly type: PointerType;
  readonly little: boolean;
  /** Undefined where there is nothing to follow it to. */
  readonly follow?: Follow;
  /** The offset of the struct that declares it; undefined for an element of an array. */
  readonly parent?: number;
}

/** `rest` fills the object, whose size varies. Only the last field of a plan can have it. */
export type Length = number | 'flexible';

/** An array of scalars. A `string` ends at its first NUL; in `chars` every element counts. */
export interface RunField extends Located {
  readonly kind: 'run';
  readonly form: 'string' | 'chars' | 'bytes' | 'list';
  readonly element: ScalarField;
  readonly stride: number;
  readonly length: Length;
}

/** An array of anything else. */
export interface RepeatField extends Located {
  readonly kind: 'repeat';
  readonly fields: readonly Field[];
  readonly stride: number;
  readonly length: Length;
  readonly parent?: number;
}

export interface UnionField extends Located {
  readonly kind: 'union';
  readonly size: number;
  /** The fields of each member, whose paths and offsets start where the union's own do. */
  readonly arms: readonly (readonly Field[])[];
  /** The member shown when none is selected. */
  readonly widest: number;
  /** The member a pack keeps when none is selected. */
  readonly fullest: number;
  readonly tagged: boolean;
  readonly select?: { readonly selector: ScalarField; readonly arms: ReadonlyMap<bigint, number> };
}

export type Field = ScalarField | PointerField | RunField | RepeatField | UnionField;

export interface Count {
  readonly text: string;
  /** Undefined where the arithmetic has no result. */
  evaluate(view: DataView, base: number): bigint | undefined;
}

export interface Follow {
  readonly object: ObjectType;
  /** The object's plan, in the style that this pointer's hints ask for. */
  readonly plan: Plan;
  /** What the pointer itself points at: the object's element, or a member inside it. */
  readonly pointee: Type;
  /** How far into the object it points, under a `container` hint. */
  readonly inset: number;
  readonly count?: Count;
}

export interface Plan {
  readonly fields: readonly Field[];
  /** Without the field of varying length. It counts a string's terminator. */
  readonly size: number;
  /** The field of varying length; `count` is set where it is a flexible array. */
  readonly flexible?: { readonly field: RunField | RepeatField; readonly count?: Count };
  readonly key?: Field;
  /** The fields, less all that lead to no pointer. */
  readonly pointers: readonly Field[];
  /** The fields, less all that lead to no checksum. */
  readonly checksums: readonly Field[];
}

/** What a root or a pointer can lead to: one value, a counted array, or characters up to a NUL. */
export interface ObjectType {
  readonly shape: 'single' | 'array' | 'string';
  readonly element: Type;
  /** Its name in a section header. */
  readonly label: string;
  /** Its name in a pack, which two types may share if only their widths on one ABI differ. */
  readonly portableLabel: string;
  readonly plan: Plan;
}

/** How many elements a run or repeat has, in an object that has `rest` bytes beyond its plan's size. */
export function lengthOf(field: RunField | RepeatField, rest: number): number {
  return field.length === 'flexible' ? rest / field.stride : field.length;
}

/** The fields of one element, whose offsets count from its start. */
export function elementFields(field: RunField | RepeatField): readonly Field[] {
  return field.kind === 'run' ? [field.element] : field.fields;
}

/** All but the field whose length varies. */
export function fixedFields({ fields, flexible }: Plan): readonly Field[] {
  return flexible === undefined ? fields : fields.slice(0, -1);
}

export function holdsUnions(fields: readonly Field[]): boolean {
  return fields.some((field) => field.kind === 'union' || (field.kind === 'repeat' && holdsUnions(field.fields)));
}

/** Keeps the leaves that pass, and the repeats and unions on the way to them. */
export function pruneFields(fields: readonly Field[], keep: (leaf: Field) => boolean): Field[] {
  return fields.flatMap((field): Field[] => {
    if (field.kind === 'repeat') {
      const inner = pruneFields(field.fields, keep);
      return inner.length > 0 ? [{ ...field, fields: inner }] : [];
    }
    if (field.kind !== 'union') return keep(field) ? [field] : [];
    const arms = field.arms.map((arm) => pruneFields(arm, keep));
    return arms.some((arm) => arm.length > 0) ? [{ ...field, arms }] : [];
  });
}

/** Every leaf, those in each member of a union included. */
export function allLeaves(fields: readonly Field[]): Exclude<Field, RepeatField | UnionField>[] {
  return fields.flatMap((field) => {
    if (field.kind === 'repeat') return allLeaves(field.fields);
    return field.kind === 'union' ? allLeaves(field.arms.flat()) : [field];
  });
}
