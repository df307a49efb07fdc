/** An object being put together from lines in any order. It knows which of its bits have been given. */
import { markFields } from '../../binary/hidden-bytes.js';
import { shownArm } from '../../binary/walk.js';
import {
  elementFields,
  type Field,
  lengthOf,
  type ObjectType,
  type Plan,
  type PointerField,
  type ScalarField,
  type UnionField,
} from '../../schema/fields.js';
import { readField, storageOf, writeField } from '../../schema/integers.js';
import type { Step } from '../../schema/syntax.js';
import { ByteBuffer } from '../../support/byte-buffer.js';
import { checkLimit } from '../../support/limits.js';

/** An object that the text gives in the place of the pointer to it. */
export interface InlineObject {
  readonly type: ObjectType;
  readonly pointers: readonly PendingPointer[];
  contents(): Uint8Array;
}

/** A pointer whose value is not known until the whole graph has been read. */
export interface PendingPointer {
  readonly field: PointerField;
  /** What the field's offset counts from, in its object. */
  readonly base: number;
  readonly line: number;
  /** An ID, or for a function pointer, a symbol. */
  readonly target: string | InlineObject;
  readonly steps: readonly Step[];
}

export const NO_STEPS: readonly Step[] = [];

function entryOf<K, V>(map: Map<K, V>, key: K, make: () => V): V {
  const value = map.get(key) ?? make();
  map.set(key, value);
  return value;
}

export class Draft implements InlineObject {
  readonly data: ByteBuffer;
  /** A 1 for each bit of `data` that has been given. */
  readonly given: ByteBuffer;
  readonly pointers: PendingPointer[] = [];
  /** By slot: the objects written in line. */
  readonly children = new Map<number, Draft>();
  /** Of the field whose length varies. */
  length = 0;
  /** No byte from here on has been given. */
  reach = 0;
  private readonly armsUsed = new Map<UnionField, Map<number, Set<number>>>();
  /** Members of a union share bits, so there the bits cannot say which was given. */
  private readonly givenInUnions = new Map<Field, Set<number>>();

  /** `path` is what the text calls the object itself. */
  constructor(
    readonly type: ObjectType,
    readonly plan: Plan,
    readonly path: string,
  ) {
    [this.data, this.given] = [new ByteBuffer(plan.size), new ByteBuffer(plan.size)];
    this.resize(0);
  }

  contents(): Uint8Array {
    return this.data.contents();
  }

  resize(length: number): void {
    const size = this.plan.size + length * (this.plan.flexible?.field.stride ?? 0);
    checkLimit('recordSize', size);
    for (const buffer of [this.data, this.given]) {
      if (size < buffer.length) buffer.truncate(size);
      else buffer.extend(size - buffer.length);
    }
    this.length = length;
  }

  /** Before a line assigns to an outermost union: if `markGiven` has been over it, notes what it was given. */
  recall(union: UnionField, base: number): void {
    const at = base + union.offset;
    if (at >= this.reach || this.knownArmsOf(union, base) !== undefined) return;
    if (this.given.bytes.subarray(at, at + union.size).some((bits) => bits !== 0)) this.noteShown([union], base);
  }

  private noteShown(fields: readonly Field[], base: number): void {
    for (const field of fields) {
      const at = base + field.offset;
      if (field.kind === 'union') {
        const arm = shownArm(field, this.data.view, base);
        this.armsOf(field, base).add(arm);
        this.noteShown(field.arms[arm], base);
      } else if ('stride' in field) {
        const inner = elementFields(field);
        for (let i = 0; i < lengthOf(field, 0); i++) {
          if (field.kind === 'repeat' || this.given.bytes[at + i * field.stride] !== 0)
            this.noteShown(inner, at + i * field.stride);
        }
      } else this.basesOf(field).add(base);
    }
  }

  private basesOf(field: Field): Set<number> {
    return entryOf(this.givenInUnions, field, () => new Set<number>());
  }

  armsOf(union: UnionField, base: number): Set<number> {
    const byBase = entryOf(this.armsUsed, union, () => new Map<number, Set<number>>());
    return entryOf(byBase, base, () => new Set<number>());
  }

  knownArmsOf(union: UnionField, base: number): ReadonlySet<number> | undefined {
    return this.armsUsed.get(union)?.get(base);
  }

  /** Stores a value, unless the member already has one or the value disagrees with another member of its union. */
  put(
    field: ScalarField | PointerField,
    base: number,
    value: bigint,
    isInUnion: boolean,
  ): 'repeated' | 'conflict' | undefined {
    const { size, width } = storageOf(field);
    const known = readField(field, this.given.view, base);
    if (isInUnion) {
      const bases = this.basesOf(field);
      if (bases.size === bases.add(base).size) return 'repeated';
      if (BigInt.asUintN(width, (readField(field, this.data.view, base) ^ value) & known) !== 0n) return 'conflict';
    } else if (known !== 0n) return 'repeated';
    writeField(field, this.data.view, base, value);
    writeField(field, this.given.view, base, -1n);
    this.reach = Math.max(this.reach, base + field.offset + size);
    return undefined;
  }

  /** Notes that fields which end at `end` were written straight into `data`. */
  markGiven(fields: readonly Field[], base: number, end: number): void {
    markFields(fields, this.data, base, 0, this.given.bytes, 0);
    this.reach = end;
  }
}
