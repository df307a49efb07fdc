/** What the assignment core works on: an object that takes values, a place in it, and a value for that place. */
import type { Bytes } from '../../binary/walk.js';
import type { ArrayField, PointerField, RepeatField, RunField, ScalarField, UnionField } from '../../schema/fields.js';
import type { Step, ValueNode } from '../../schema/syntax.js';
import type { StringLists } from './string-lists.js';

/** A new object (`Draft`), or a change to one that has values already (`Edit`). */
export interface Assignable {
  /** In an edit, a list stands for a whole array. A new object may get the other elements from later lines. */
  readonly isEdit: boolean;
  readonly data: Bytes;
  readonly strings: StringLists;
  /** How many elements the array of varying length has. */
  readonly length: number;
  resize(length: number): void;
  /** Notes that a member of a union is being assigned. `spot` is where the union lies, with the path of the member. */
  useArm(union: UnionField, arm: number, spot: Spot): void;
  /** Throws if those bits were already given another value. */
  put(field: ScalarField | PointerField, spot: Spot, value: bigint): void;
  /** How many units a string of `length` takes over in an array of `room`. Those past its end become NUL. */
  stringExtent(run: RunField, spot: Spot, length: number, room: number): number;
  /** Told of a value for the whole of a fixed array that has a count, which must then agree. */
  noteWholeList?(array: ArrayField, spot: Spot, length: number): void;
}

/** A place in an object. */
export interface Spot<Kind extends Assignable = Assignable> {
  readonly draft: Kind;
  /** What the offsets of the fields here count from. */
  readonly base: number;
  /** What messages call the place. */
  readonly path: string;
  readonly isInUnion: boolean;
}

/** Any field that a path can end at. */
export type NamedField = ScalarField | PointerField | RunField | RepeatField;

export interface Literal {
  readonly node: ValueNode;
  /** The text that the node's span counts in. */
  readonly line: string;
  /** Set for a JavaScript number, which is a double, and so is expected to have more digits than a float. */
  readonly roundsSilently?: boolean;
  /** For a pointer: the bits beside its address, where the node has no place for them. */
  readonly tag?: bigint;
  /** For a list from JSON, whose node only says how long it is: passes on the values of one element. */
  element?(index: number, assign: Assign): void;
}

/** A value is read once its member is known: in a shell argument or a CSV cell, 12 may be a number or a string. */
export type Given = (field: NamedField, spot: Spot) => Literal;

export type Assign = (steps: readonly Step[], given: Given) => void;

export function startOf<Kind extends Assignable>(draft: Kind, path: string): Spot<Kind> {
  return { draft, base: 0, path, isInUnion: false };
}
