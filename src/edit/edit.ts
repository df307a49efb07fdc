/** The edit of one item: which of its bits were assigned, and what must hold once all assignments are made. */
import type { ChecksumSlot } from '../binary/checksums.js';
import { explainedBits } from '../binary/hidden-bytes.js';
import { pathAt, selectedArm, shownArm, stringLength, walkLeaves } from '../binary/walk.js';
import { type Field, lengthOf, type PointerField, type RunField } from '../schema/fields.js';
import type { ScalarField, UnionField } from '../schema/fields.js';
import { readField, storageOf, writeField } from '../schema/integers.js';
import { viewOf } from '../support/byte-buffer.js';
import { StructdumpError, type Warn } from '../support/errors.js';
import { checkLimit } from '../support/limits.js';
import type { Assignable, Spot } from '../text/read/assignable.js';
import { type Edge, Item, sameBytes } from '../document/item.js';

interface ArmInUse {
  readonly union: UnionField;
  readonly base: number;
  readonly arm: number;
  readonly path: string;
}

export class Edit implements Assignable {
  readonly isEdit = true;
  readonly original: Uint8Array;
  /** A 1 for each bit that was assigned. */
  private readonly given: Item;
  /** Stretches with no old values to keep, so that every member there must be assigned. */
  private readonly fresh: [start: number, end: number][] = [];
  private readonly arms: ArmInUse[] = [];

  constructor(readonly item: Item) {
    this.original = item.bytes;
    this.given = Item.blank(item.type, item.size);
    item.detach();
  }

  get length(): number {
    const { flexible, size } = this.item.type.plan;
    return flexible === undefined ? 0 : (this.item.size - size) / flexible.field.stride;
  }

  /** The old string is wiped, and what lay after its NUL stays. */
  stringExtent({ offset, stride }: RunField, { base }: Spot, length: number, room: number): number {
    return Math.min(room, Math.max(length + 1, stringLength(this.item.source, base + offset, stride, room)));
  }

  put(field: ScalarField | PointerField, { base, path }: Spot, value: bigint): void {
    const { view } = this.item.source;
    const known = readField(field, this.given.source.view, base);
    if (BigInt.asUintN(storageOf(field).width, (readField(field, view, base) ^ value) & known) !== 0n)
      throw new StructdumpError('repeated-member', `${path} disagrees with an earlier assignment to the same bytes`);
    writeField(field, view, base, value);
    writeField(field, this.given.source.view, base, -1n);
  }

  /** Gives a pointer an object to lead to, or a bare address. */
  aim(field: PointerField, spot: Spot, target: Omit<Edge, 'slot'> | bigint): void {
    const slot = spot.base + field.offset;
    const isAddress = typeof target === 'bigint';
    this.put(field, spot, isAddress ? target : 0n);
    const others = this.item.links.filter((each) => each.slot !== slot);
    this.item.links = isAddress ? others : [...others, { ...target, slot }].sort((a, b) => a.slot - b.slot);
  }

  resize(length: number): void {
    const { item, given } = this;
    const { flexible, size: fixed } = item.type.plan;
    const { offset = 0, stride = 0 } = flexible?.field ?? {};
    const [oldEnd, end] = [offset + item.rest, offset + length * stride];
    checkLimit('recordSize', end);
    for (const each of [item, given]) each.detach(fixed + length * stride);
    item.bytes.fill(0, end);
    if (end > oldEnd) this.fresh.push([oldEnd, end]);
  }

  /** A pack holds one member of a union, so to use another is to start afresh. */
  useArm(union: UnionField, arm: number, { base, path }: Spot): void {
    const { item } = this;
    const at = base + union.offset;
    this.arms.push({ union, base, arm, path });
    if (!union.tagged || shownArm(union, item.source.view, base) === arm) return;
    item.bytes.fill(0, at, at + union.size);
    item.source.view.setUint16(at, arm, true);
    item.links = item.links.filter(({ slot }) => slot < at || slot >= at + union.size);
    this.fresh.push([at, at + union.size]);
  }

  assignsChecksum(): boolean {
    const { item, given } = this;
    let isAssigned = false;
    walkLeaves(item.type.plan.checksums, item.source.view, 0, item.rest, ({ offset }, base) => {
      isAssigned ||= given.source.bytes[base + offset] !== 0;
    });
    return isAssigned;
  }

  /** A checksum that was itself assigned keeps that value. */
  isStale({ slot, start, end }: ChecksumSlot): boolean {
    const given = this.given.bytes;
    const isChanged = !sameBytes(this.item.bytes.subarray(start, end), this.original.subarray(start, end));
    return given[slot] === 0 && (isChanged || given.subarray(start, end).some((bits) => bits !== 0));
  }

  finish(warn: Warn): void {
    const { item } = this;
    const { plan } = item.type;
    const { view } = item.source;
    for (const { union, base, arm, path } of this.arms) {
      if (arm === (union.tagged ? shownArm(union, view, base) : (selectedArm(union, view, base) ?? arm))) continue;
      throw selectionError(union, `${path} is not in the member of its union that is in use`);
    }
    this.checkSelectors(plan.fields, 0, item.rest, warn);
    this.checkFresh();
    const live = new Set<Edge>();
    walkLeaves(plan.pointers, view, 0, item.rest, (field, base, isLive) => {
      const edge = item.edgeAt(base + field.offset);
      if (isLive && field.kind === 'pointer' && edge?.follow.object === field.follow?.object && edge) live.add(edge);
    });
    item.links = item.links.filter((edge) => live.has(edge));
  }

  private checkSelectors(fields: readonly Field[], base: number, rest: number, warn: Warn): void {
    const { view } = this.item.source;
    for (const field of fields) {
      if (field.kind === 'repeat') {
        for (let i = 0; i < lengthOf(field, rest); i++)
          this.checkSelectors(field.fields, base + field.offset + i * field.stride, 0, warn);
      }
      if (field.kind !== 'union') continue;
      const [arm, selector] = [shownArm(field, view, base), field.select?.selector.path];
      if (arm !== (selectedArm(field, view, base) ?? arm))
        throw selectionError(field, `${selector} selects another member than its union holds`);
      const [start, end] = [base + field.offset, base + field.offset + field.size];
      const isOld = base < this.original.length && !field.tagged;
      const kept = isOld && arm !== shownArm(field, viewOf(this.original), base) && this.firstUnassigned(start, end);
      if (kept) warn({ message: `${selector} selects another member, so ${kept} now reads the bytes of the old one` });
      this.checkSelectors(field.arms[arm], base, 0, warn);
    }
  }

  /** The path of the first value in a stretch that was not assigned in full. */
  private firstUnassigned(start: number, end: number): string | undefined {
    const { type, source, size } = this.item;
    const [needed, given] = [explainedBits(type.plan, source, 0, size), this.given.bytes];
    const at = needed.subarray(start, end).findIndex((bits, i) => (bits & ~given[start + i]) !== 0);
    return at < 0 ? undefined : pathAt(type.plan.fields, source.view, 0, start + at) || 'an element';
  }

  private checkFresh(): void {
    for (const [start, end] of this.fresh) {
      const path = this.firstUnassigned(start, end);
      if (path !== undefined)
        throw new StructdumpError('missing-member', `${path} is new, and has no value`, { help: 'assign it as well' });
    }
  }
}

function selectionError({ select }: UnionField, message: string): StructdumpError {
  const help = select ? `set ${select.selector.path} and the member together` : 'a pack holds one member of a union';
  return new StructdumpError('union-conflict', message, { help });
}
