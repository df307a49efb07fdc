/** Follows pointers through a memory, and notes each stretch of it that one leads to. */
import type { Follow, ObjectType, PointerField } from '../../schema/fields.js';
import { readField } from '../../schema/integers.js';
import { findSubobject } from '../../schema/subobjects.js';
import { ByteBuffer } from '../../support/byte-buffer.js';
import { StructdumpError, type Warn } from '../../support/errors.js';
import { checkGraphSize } from '../../support/graph-size.js';
import { LIMITS } from '../../support/limits.js';
import type { Memory } from '../memory.js';
import { measure, stringLength, walkLeaves } from '../walk.js';
import type { AddressSpace } from './address-space.js';
import { PointerDoubts } from './pointer-doubts.js';
import { originOf } from './pointer-values.js';

export interface Pointer {
  readonly slot: number;
  readonly follow: Follow;
  readonly target: Region;
  readonly offset: number;
}

/** Memory seen as one object. Regions may overlap, until those inside others are merged into them. */
export interface Region {
  readonly type: ObjectType;
  readonly position: number;
  readonly size: number;
  /** Where its copy is in the heap. */
  readonly at: number;
  pointers: readonly Pointer[];
  /** Another region that starts at the same position. */
  readonly twin: Region | undefined;
  /** The region that it turned out to be a part of. */
  outer: Region | undefined;
  /** Its index among the objects of the graph, or -1. */
  index: number;
}

const NO_POINTERS: readonly Pointer[] = [];

export class Discovery {
  readonly heap = new ByteBuffer(1 << 12);
  readonly regions: Region[] = [];
  private readonly doubts: PointerDoubts;
  private pointerCount = 0;
  private readonly byPosition = new Map<number, Region>();
  /** Where intrusive links lie in regions already met, so that a list's head is not taken for one of its items. */
  private readonly linkOwners = new Map<number, Region>();

  constructor(
    private readonly space: AddressSpace,
    memory: Memory,
    pointerSize: number,
  ) {
    this.doubts = new PointerDoubts(memory, pointerSize);
  }

  /** Undefined if the memory does not hold all of it. `count` is for an array. */
  regionAt(type: ObjectType, position: number, count = 1): Region | undefined {
    const { heap } = this;
    const size = type.shape === 'array' ? count * type.element.size : undefined;
    const twin = this.byPosition.get(position);
    for (let known = twin; known !== undefined; known = known.twin)
      if (known.type === type && known.size === (size ?? known.size)) return known;
    const at = heap.length;
    const isWhole =
      type.shape === 'string' ? this.copyString(position, type.element.size) : this.copyObject(type, position, size);
    if (!isWhole) {
      heap.truncate(at);
      return undefined;
    }
    checkGraphSize(this.regions.length + 1, this.pointerCount);
    const region = {
      type,
      position,
      size: heap.length - at,
      at,
      pointers: NO_POINTERS,
      twin,
      outer: undefined,
      index: -1,
    };
    this.byPosition.set(position, region);
    this.regions.push(region);
    return region;
  }

  /** The list of regions is the work list. */
  followAll(): void {
    for (const region of this.regions) if (region.type.plan.pointers.length > 0) this.followFrom(region);
  }

  /** Once regions have been merged. */
  warnOfDoubts(warn: Warn): void {
    this.doubts.report(({ position, size }) => this.byPosition.has(position + size), warn);
    this.byPosition.clear();
  }

  private copyObject({ plan }: ObjectType, position: number, arraySize: number | undefined): boolean {
    const { heap, space } = this;
    const at = heap.length;
    const fits = (size: number): boolean => size <= Math.min(space.available(position), LIMITS.recordSize.most);
    const fixed = arraySize ?? plan.size;
    if (!fits(fixed)) return false;
    space.copy(position, fixed, heap);
    if (plan.flexible?.count === undefined) return true;
    try {
      const size = measure(plan, heap.view, at);
      if (fits(size)) space.copy(position + fixed, size - fixed, heap);
      return fits(size);
    } catch (error) {
      if (error instanceof StructdumpError && error.code === 'count-mismatch') return false;
      throw error;
    }
  }

  private copyString(position: number, unit: number): boolean {
    const { heap, space } = this;
    const most = Math.floor(Math.min(space.available(position), LIMITS.recordSize.most) / unit);
    for (let done = 0; done < most;) {
      const [at, length] = [heap.length, Math.min(most - done, done + 32)];
      space.copy(position + done * unit, length * unit, heap);
      const found = stringLength(heap, at, unit, length);
      if (found < length) {
        heap.truncate(at + (found + 1) * unit);
        return true;
      }
      done += length;
    }
    return false;
  }

  private followFrom(region: Region): void {
    const { heap, space } = this;
    const { type, at, size, position } = region;
    const found: { field: PointerField; follow: Follow; base: number; parent: number; value: bigint }[] = [];
    walkLeaves(type.plan.pointers, heap.view, at, size - type.plan.size, (field, base, live, parent) => {
      if (field.kind !== 'pointer' || field.follow === undefined || !live) return;
      if (field.follow.pointee !== field.follow.object.element) this.linkOwners.set(position + parent - at, region);
      const value = readField(field, heap.view, base);
      if (value === 0n) return;
      checkGraphSize(this.regions.length, ++this.pointerCount);
      found.push({ field, follow: field.follow, base, parent, value });
    });
    const pointers: Pointer[] = [];
    const owner = space.addressAt(position);
    for (const { field, follow, base, parent, value } of found) {
      const slot = base + field.offset - at;
      const address = originOf(field, space.firstAddress ?? 0n, owner, slot, parent - at) + value;
      const pointer = this.pointerTo(address, follow, base, slot);
      if (pointer === undefined) this.doubts.noteStray(type, field, value);
      else {
        pointers.push(pointer);
        this.doubts.check(type, field, follow, value, pointer.target);
      }
    }
    region.pointers = pointers.slice();
  }

  private pointerTo(address: bigint, follow: Follow, base: number, slot: number): Pointer | undefined {
    const { space } = this;
    const count = follow.count === undefined ? 1n : follow.count.evaluate(this.heap.view, base);
    const position = space.locate(address);
    if (position === undefined || count === undefined || count < 0n) return undefined;
    const owner = follow.pointee === follow.object.element ? undefined : this.linkOwners.get(position);
    if (
      owner !== undefined &&
      findSubobject(owner.type, owner.size, position - owner.position, follow.pointee) !== undefined
    ) {
      return { slot, follow, target: owner, offset: position - owner.position };
    }
    const start = follow.inset === 0 ? position : space.locate(address - BigInt(follow.inset));
    const target = start === undefined ? undefined : this.regionAt(follow.object, start, Number(count));
    return target && { slot, follow, target, offset: follow.inset };
  }
}
