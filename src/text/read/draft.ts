/** A new object, whose values come in any order. It knows which of its bits have been given. */
import { markFields } from '../../binary/hidden-bytes.js';
import { shownArm } from '../../binary/walk.js';
import {
  elementFields,
  type Field,
  type ObjectType,
  type Plan,
  type PointerField,
  type RunField,
  type ScalarField,
  type UnionField,
  usedLength,
} from '../../schema/fields.js';
import { readField, storageOf, writeField } from '../../schema/integers.js';
import type { Step } from '../../schema/syntax.js';
import { ByteBuffer } from '../../support/byte-buffer.js';
import { type ErrorCode, StructdumpError } from '../../support/errors.js';
import { checkLimit } from '../../support/limits.js';
import type { Assignable, Spot } from './assignable.js';
import { StringLists } from './string-lists.js';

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

function fault(code: ErrorCode, path: string, complaint: string, help: string): StructdumpError {
  return new StructdumpError(code, `${path} ${complaint}`, { place: { path }, help });
}

export class Draft implements Assignable, InlineObject {
  readonly isEdit = false;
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
  private stringLists: StringLists | undefined;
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

  get strings(): StringLists {
    return (this.stringLists ??= new StringLists());
  }

  layOutStrings(): void {
    this.stringLists?.layOut();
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

  useArm(union: UnionField, arm: number, { base, path, isInUnion }: Spot): void {
    if (!isInUnion) this.recall(union, base);
    if (this.armsOf(union, base).add(arm).size > 1 && union.tagged) {
      const help = 'a pack holds one member of a union';
      throw fault('union-conflict', path, 'is in a union that already has another member', help);
    }
    if (union.tagged) this.data.view.setUint16(base + union.offset, arm, true);
  }

  /** The compiled reader fills unions without saying which member it gave, so that is worked out when it is needed. */
  private recall(union: UnionField, base: number): void {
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
        for (let i = 0; i < usedLength(field, this.data.view, base, 0); i++) {
          if (field.kind === 'repeat' || this.given.bytes[at + i * field.stride] !== 0)
            this.noteShown(inner, at + i * field.stride);
        }
      } else this.basesOf(field).add(base);
    }
  }

  private basesOf(field: Field): Set<number> {
    return entryOf(this.givenInUnions, field, () => new Set<number>());
  }

  private armsOf(union: UnionField, base: number): Set<number> {
    const byBase = entryOf(this.armsUsed, union, () => new Map<number, Set<number>>());
    return entryOf(byBase, base, () => new Set<number>());
  }

  knownArmsOf(union: UnionField, base: number): ReadonlySet<number> | undefined {
    return this.armsUsed.get(union)?.get(base);
  }

  put(field: ScalarField | PointerField, { base, path, isInUnion }: Spot, value: bigint): void {
    const { size, width } = storageOf(field);
    const known = readField(field, this.given.view, base);
    if (isInUnion ? this.basesOf(field).has(base) : known !== 0n)
      throw fault('repeated-member', path, 'is given twice', 'remove one, or start a new record between them');
    if (isInUnion) {
      this.basesOf(field).add(base);
      if (BigInt.asUintN(width, (readField(field, this.data.view, base) ^ value) & known) !== 0n)
        throw fault('union-conflict', path, 'disagrees with another member of its union', 'assign only one of them');
    }
    writeField(field, this.data.view, base, value);
    writeField(field, this.given.view, base, -1n);
    this.reach = Math.max(this.reach, base + field.offset + size);
  }

  stringExtent(_run: RunField, _spot: Spot, length: number, room: number): number {
    return Math.min(room, length + 1);
  }

  /** Notes that fields which end at `end` were written straight into `data`. */
  markGiven(fields: readonly Field[], base: number, end: number): void {
    markFields(fields, this.data, base, 0, this.given.bytes, 0);
    this.reach = end;
  }
}
