/** Follows pointers through a memory, and notes each stretch of it that one leads to. */
import type { Follow, ObjectType, PointerField, Sentinel } from '../../schema/fields.js';
import { pointerAddress } from '../../schema/integers.js';
import { findSubobject } from '../../schema/subobjects.js';
import { ByteBuffer } from '../../support/byte-buffer.js';
import { StructdumpError } from '../../support/errors.js';
import { checkGraphSize } from '../../support/graph-size.js';
import { LIMITS } from '../../support/limits.js';
import { lengthUntil, measure, stringLength, type Visit, walkLeaves } from '../walk.js';
import type { AddressSpace } from './address-space.js';
import type { PointerDoubts } from './pointer-doubts.js';
import { originOf } from './pointer-values.js';
import { Regions } from './regions.js';

export class Discovery {
  readonly regions = new Regions();
  /** Where intrusive links lie in regions already met, so that a list's head is not taken for one of its items. */
  private readonly linkOwners = new Map<number, number>();
  private readonly scratch = new ByteBuffer();
  /** The region whose pointers are being followed. */
  private current = 0;
  /** Its pointers that are not null, with what their offsets count from and where their structs start. */
  private readonly found: { field: PointerField; follow: Follow; base: number; parent: number; value: bigint }[] = [];

  constructor(
    private readonly space: AddressSpace,
    private readonly doubts: PointerDoubts,
  ) {}

  /** -1 if the memory does not hold all of it. `count` is for an array. */
  private regionAt(type: ObjectType, position: number, count = 1): number {
    const { regions } = this;
    const { heap } = regions;
    const size = type.shape === 'array' ? count * type.element.size : undefined;
    for (let known = regions.startingAt(position); known >= 0; known = regions.twinOf(known))
      if (regions.typeOf(known) === type && (size === undefined || regions.sizeOf(known) === size)) return known;
    const at = heap.length;
    const isWhole =
      type.shape === 'string' ? this.copyString(position, type.element.size) : this.copyObject(type, position, size);
    if (!isWhole) {
      heap.truncate(at);
      return -1;
    }
    checkGraphSize(regions.objectCount + 1, regions.linkCount);
    return regions.addAt(position, type, at);
  }

  /** The list of regions is the work list. */
  followAll(): void {
    const { regions, found } = this;
    for (; this.current < regions.objectCount; this.current++) {
      const { current } = this;
      const { plan } = regions.typeOf(current);
      if (plan.pointers.length === 0) continue;
      walkLeaves(
        plan.pointers,
        regions.heap.view,
        regions.atOf(current),
        regions.sizeOf(current) - plan.size,
        this.notePointer,
      );
      regions.beginLinks(current);
      for (let i = 0; i < found.length; i++) this.follow(found[i]);
      while (found.length > 0) found.pop();
    }
  }

  private copyObject({ plan }: ObjectType, position: number, arraySize: number | undefined): boolean {
    const { space } = this;
    const { heap } = this.regions;
    const at = heap.length;
    const room = Math.min(space.available(position), LIMITS.recordSize.most);
    const fixed = arraySize ?? plan.size;
    if (fixed > room) return false;
    space.copy(position, fixed, heap);
    if (plan.flexible?.until !== undefined) {
      const { until, field } = plan.flexible;
      const size = field.stride * this.lengthUntil(until, position + fixed, field.stride);
      if (fixed + size <= room) space.copy(position + fixed, size, heap);
      return fixed + size <= room;
    }
    if (plan.flexible?.count === undefined) return true;
    try {
      const size = measure(plan, heap.view, at);
      if (size <= room) space.copy(position + fixed, size - fixed, heap);
      return size <= room;
    } catch (error) {
      if (error instanceof StructdumpError && error.code === 'count-mismatch') return false;
      throw error;
    }
  }

  /** Infinity if the memory ends before an element ends the array. */
  private lengthUntil(until: Sentinel, position: number, stride: number): number {
    const { space, scratch } = this;
    const most = Math.floor(Math.min(space.available(position), LIMITS.recordSize.most) / stride);
    for (let done = 0; done < most;) {
      const length = Math.min(most - done, done + 8);
      scratch.truncate(0);
      space.copy(position + done * stride, length * stride, scratch);
      const found = lengthUntil(until, scratch.view, 0, stride, scratch.length);
      if (found <= length) return done + found;
      done += length;
    }
    return Infinity;
  }

  private copyString(position: number, unit: number): boolean {
    const { space } = this;
    const { heap } = this.regions;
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

  private readonly notePointer: Visit = (field, base, live, parent) => {
    if (field.kind !== 'pointer' || field.follow === undefined || !live) return;
    const { regions, current, found } = this;
    const { follow } = field;
    if (follow.pointee !== follow.object.element)
      this.linkOwners.set(regions.positionOf(current) + parent - regions.atOf(current), current);
    const value = pointerAddress(field, regions.heap.view, base);
    if (value === 0n) return;
    checkGraphSize(regions.objectCount, regions.linkCount + found.push({ field, follow, base, parent, value }));
  };

  private follow({ field, follow, base, parent, value }: Discovery['found'][number]): void {
    const { regions, space, current } = this;
    const slot = base + field.offset - regions.atOf(current);
    let address = value;
    if (field.type.offset !== undefined) {
      const owner = space.addressAt(regions.positionOf(current));
      address += originOf(field, space.firstAddress ?? 0n, owner, slot, parent - regions.atOf(current));
    }
    const position = space.locate(address);
    const target = position === undefined ? -1 : this.regionFor(follow, base, address, position);
    if (position === undefined || target < 0) return this.doubts.noteStray(regions.typeOf(current), field, value);
    regions.addLink(current, slot, follow, target, position - regions.positionOf(target));
    this.doubts.check(regions.typeOf(current), field, follow, value, target);
  }

  private regionFor(follow: Follow, base: number, address: bigint, position: number): number {
    const { regions, space } = this;
    let count = follow.count === undefined ? 1 : Number(follow.count.evaluate(regions.heap.view, base) ?? -1);
    if (follow.until !== undefined) count = this.lengthUntil(follow.until, position, follow.pointee.size);
    if (count < 0) return -1;
    const owner = follow.pointee === follow.object.element ? undefined : this.linkOwners.get(position);
    if (owner !== undefined) {
      const offset = position - regions.positionOf(owner);
      if (findSubobject(regions.typeOf(owner), regions.sizeOf(owner), offset, follow.pointee) !== undefined)
        return owner;
    }
    const start = follow.inset === 0 ? position : space.locate(address - BigInt(follow.inset));
    // The struct around a link must not lie across a gap.
    return start === undefined || position - start !== follow.inset ? -1 : this.regionAt(follow.object, start, count);
  }
}
