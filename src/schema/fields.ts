/**
 * A type flattened into what the text shows: nested structs become paths, and hints are folded in.
 * Every reader and writer works from this. Offsets count from the start of the object, or of one element in a repeat.
 */
import type { ChecksumAlgorithm } from './checksum-algorithms.js';
import type { Evaluate } from './evaluate.js';
import type { Expression } from './expression.js';
import type { Style } from './hints.js';
import type { BitRange, PointerType, RecordType, ScalarType, Type } from './types.js';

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
  readonly style: Style;
  readonly checksum?: ChecksumRange;
  /** A checksum that only the framer can work out. Its range starts in a record of `from`, and ends in one of `to`. */
  readonly framedChecksum?: ChecksumRange & { readonly from?: RecordType; readonly to?: RecordType };
  readonly expect?: Expectation;
}

/** Covers the bytes from `start` up to `end`, which is `flexible` for the end of the record. */
export interface ChecksumRange {
  readonly algorithm: ChecksumAlgorithm;
  readonly start: number;
  readonly end: number | 'flexible';
}

export interface Expectation {
  /** A number or a string. */
  readonly value: Expression;
  readonly actual: Evaluate<DataView>;
  holds(view: DataView, base: number): boolean;
}

export interface PointerField extends Located {
  readonly kind: 'pointer';
  readonly type: PointerType;
  readonly little: boolean;
  /** Undefined where there is nothing to follow it to. */
  readonly follow?: Follow;
  /** The offset of the struct that declares it; undefined for an element of an array. */
  readonly parent?: number;
  /** The bits that are its address, where it has others too: see `pointerAddress` and `pointerTag`. */
  readonly mask?: bigint;
}

/** `flexible` fills the object, whose size varies. Only the last field of a plan can have it. */
export type Length = number | 'flexible';

interface Elements extends Located {
  readonly stride: number;
  readonly length: Length;
  /** How many of a fixed `length` are in use. The others are hidden bytes. */
  readonly count?: Count;
}

/**
 * An array of scalars. A `string` ends at its first NUL. In `chars` every element counts, but for `pad` bytes at the
 * end. `strings` are one after another, up to an empty one.
 */
export interface RunField extends Elements {
  readonly kind: 'run';
  readonly form: 'string' | 'chars' | 'strings' | 'bytes' | 'list';
  readonly element: ScalarField;
  readonly pad?: number;
  readonly expect?: Expectation;
}

/** An array of anything else. */
export interface RepeatField extends Elements {
  readonly kind: 'repeat';
  readonly fields: readonly Field[];
  readonly parent?: number;
}

export type ArrayField = RunField | RepeatField;

export interface UnionField extends Located {
  readonly kind: 'union';
  readonly size: number;
  /**
   * The fields of each member, whose paths and offsets start where the union's own do. In a record whose size varies,
   * one more with no fields stands for a member that no selector names.
   */
  readonly arms: readonly (readonly Field[])[];
  /** The member shown when none is selected. */
  readonly widest: number;
  /** The member a pack keeps when none is selected. */
  readonly fullest: number;
  /** Set where those two may leave out bytes that another member would show. */
  readonly isPartial?: boolean;
  readonly tagged: boolean;
  readonly select?: {
    readonly selector: ScalarField;
    readonly arms: ReadonlyMap<bigint, number>;
    armAt(view: DataView, base: number): number | undefined;
  };
}

export type Field = ScalarField | PointerField | RunField | RepeatField | UnionField;

export interface Count {
  readonly text: string;
  /** Whether all that it reads comes before the array. */
  readonly comesFirst: boolean;
  /** Undefined where the arithmetic has no result. */
  evaluate(view: DataView, base: number): bigint | undefined;
}

/** The test for the element that ends an array. */
export interface Sentinel {
  readonly text: string;
  holds(view: DataView, element: number): boolean;
}

/** The last field of a plan, whose length varies. With no rule here, it fills the size that the object is given. */
export interface Flexible {
  readonly field: ArrayField;
  readonly count?: Count;
  readonly until?: Sentinel;
  /** A count that reads earlier records, so that only the framer can work it out. */
  readonly framedCount?: Expression;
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
  readonly until?: Sentinel;
}

export interface Plan {
  readonly fields: readonly Field[];
  /** Without the field of varying length. It counts a string's terminator. */
  readonly size: number;
  readonly flexible?: Flexible;
  readonly key?: Field;
  /** The fields, less all that lead to no pointer. */
  readonly pointers: readonly Field[];
  /** The fields, less all that lead to no checksum. */
  readonly checksums: readonly Field[];
  /** The fields, less all that lead to no expected value and no fixed array with a count. */
  readonly checked: readonly Field[];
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

/** How many elements an array has room for, in an object that has `extraBytes` beyond its plan's size. */
export function lengthOf(field: ArrayField, extraBytes: number): number {
  return field.length === 'flexible' ? extraBytes / field.stride : field.length;
}

/** How many of them are in use. A count that cannot be right is held to the array's bounds. */
export function usedLength(field: ArrayField, view: DataView, base: number, extraBytes: number): number {
  const room = lengthOf(field, extraBytes);
  return field.count === undefined
    ? room
    : Math.max(0, Math.min(room, Number(field.count.evaluate(view, base) ?? room)));
}

export function isChecksum(field: Field): boolean {
  return field.kind === 'scalar' && (field.checksum ?? field.framedChecksum) !== undefined;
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

/** Keeps the fields that pass, and the repeats and unions on the way to them. */
export function pruneFields(fields: readonly Field[], keep: (leaf: Field) => boolean): Field[] {
  return fields.flatMap((field): Field[] => {
    if (field.kind === 'repeat') {
      const inner = pruneFields(field.fields, keep);
      return inner.length > 0 || keep(field) ? [{ ...field, fields: inner }] : [];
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
