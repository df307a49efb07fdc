/** How a number is shown, read and exported. A hint that changes this gives a style; see hints/bcd.ts for a short one. */
import type { ErrorCode } from '../support/errors.js';
import type { ValueNode } from './syntax.js';
import type { ArrayType, EnumType, IntType } from './types.js';

/** A value as JSON, CSV and JavaScript see it. */
export type Meaning =
  | { readonly kind: 'integer'; readonly value: bigint }
  /** Digits with a point, which a double may not hold exactly. */
  | { readonly kind: 'decimal'; readonly digits: string }
  /** A name, or the text of bytes that are no number. Given as a string, it reads back. */
  | { readonly kind: 'text'; readonly text: string }
  | { readonly kind: 'names'; readonly names: readonly string[] };

/** The member that a style reads a value for. */
export interface Reading {
  readonly path: string;
  readonly width: number;
  /** The least and the most that can be stored. */
  readonly range: readonly [bigint, bigint];
  /** What the member holds now, in an edit. */
  readonly current?: bigint;
  /** `complaint` follows the value as it was written. */
  refuse(code: ErrorCode, complaint: string, help?: string): never;
  rounded(): void;
  /** Something that the user should know, where the text may have been written before the hint was given. */
  doubt(message: string): void;
}

/** Shown as `(stored × multiplier + offset) / 10^places`, all in safe integers. The compiled routes do that themselves. */
export interface FixedPoint {
  readonly multiplier: number;
  readonly offset: number;
  readonly places: number;
}

export interface ValueStyle<Kind extends string = string> {
  readonly kind: Kind;
  /** What `meaning` can give. */
  readonly meanings: readonly Meaning['kind'][];
  /** `stored` has `width` bits, and its type's sign unless `isPattern`. */
  show(stored: bigint, width: number): string;
  meaning(stored: bigint, width: number): Meaning;
  /** The number to store; undefined leaves the value to be read as any integer is. */
  read?(node: ValueNode, reading: Reading): bigint | undefined;
  /** The number that an expression sees, where that is not the one stored; undefined if the bits spell none. */
  readonly decode?: (stored: bigint, width: number) => bigint | undefined;
  /** A comment for the end of the line. */
  readonly remark?: (stored: bigint) => string | undefined;
  /** A comment that is the same for every value. */
  readonly unit?: string;
  /** Names that the text may use. */
  readonly names?: EnumType;
  /** Whether the value is a pattern of bits, whatever the sign of its type. */
  readonly isPattern?: boolean;
  /** Whether a whole array of bytes holds the one number. It then counts as a big-endian integer. */
  readonly isInArray?: boolean;
  readonly fixedPoint?: FixedPoint;
}

export const AS_INTEGER = {
  meanings: ['integer'],
  show: (stored: bigint): string => `${stored}`,
  meaning: (value: bigint): Meaning => ({ kind: 'integer', value }),
} as const;

/** No hint: the member's type says how it is shown, so these functions serve only a plain integer. */
export const PLAIN: ValueStyle<'plain'> = { kind: 'plain', ...AS_INTEGER };

export function storedAsNumber({ size }: ArrayType): { type: IntType; little: false } {
  return { type: { kind: 'int', size, signed: false, role: 'number', portableSize: size }, little: false };
}

const namesByValue = new WeakMap<EnumType, ReadonlyMap<bigint, string>>();

/** Of several names for one value, the first declared. */
export function enumName(type: EnumType, value: bigint): string | undefined {
  const names = namesByValue.get(type) ?? new Map(type.values.toReversed().map((each) => [each.value, each.name]));
  namesByValue.set(type, names);
  return names.get(value);
}
