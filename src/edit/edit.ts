/** The edit of one item: which of its bits were assigned, and what must hold once all assignments are made. */
import type { ChecksumSlot } from '../binary/checksums.js';
import { explainedBits } from '../binary/hidden-bytes.js';
import { type Bytes, pathAt, shownArm, walkLeaves } from '../binary/walk.js';
import { type Edge, Item, sameBytes } from '../document/item.js';
import type { ArrayField, Field, PointerField, RunField, ScalarField, UnionField } from '../schema/fields.js';
import { readField, storageOf, writeField, writePointerTag } from '../schema/integers.js';
import { viewOf } from '../support/byte-buffer.js';
import { StructdumpError, type Warn } from '../support/errors.js';
import { checkLimit } from '../support/limits.js';
import type { Assignable, NamedField, Spot } from '../text/read/assignable.js';
import { checkLength } from '../text/read/completion.js';
import { StringLists } from '../text/read/string-lists.js';
import { checkCounts, type GivenList } from './checks/counts.js';
import { type GivenString, textEnd, warnOfStrings } from './checks/strings.js';
import { type ArmInUse, checkUnions } from './checks/unions.js';

export class Edit implements Assignable {
  readonly isEdit = true;
  readonly strings = new StringLists();
  readonly original: Uint8Array;
  /** The same bytes, to read values from. */
  readonly old: Bytes;
  private readonly saved: Pick<Item, 'source' | 'at' | 'size' | 'links'>;
  /** A 1 for each bit that was assigned, and for each that a later change may not give another value. */
  private readonly given: Item;
  private readonly locked: Item;
  /** By field and base: what was assigned, with the user's own spelling where there is one to keep. */
  private readonly spellings = new Map<Field, Map<number, string | undefined>>();
  /** Stretches with no old values to keep, so that every member there must be assigned. */
  private readonly fresh: [start: number, end: number][] = [];
  private arms: ArmInUse[] = [];
  private readonly lists = new Map<number, GivenList>();
  private readonly texts = new Map<number, GivenString>();

  constructor(readonly item: Item) {
    const { type, source, at, size, links } = item;
    this.saved = { source, at, size, links };
    this.original = item.bytes;
    this.old = { bytes: this.original, view: viewOf(this.original) };
    [this.given, this.locked] = [Item.blank(type, size), Item.blank(type, size)];
    item.detach();
  }

  get data(): Bytes {
    return this.item.source;
  }

  get length(): number {
    const { flexible } = this.item.type.plan;
    return flexible === undefined ? 0 : this.item.extraBytes / flexible.field.stride;
  }

  get isChanged(): boolean {
    const { links } = this.saved;
    return (
      !sameBytes(this.item.bytes, this.original) ||
      this.item.links.length !== links.length ||
      this.item.links.some((edge, i) => edge !== links[i])
    );
  }

  undo(): void {
    Object.assign(this.item, this.saved);
  }

  /** What comes next may change what has been assigned so far. */
  allowOverriding(): void {
    this.locked.bytes.fill(0);
    this.arms = [];
  }

  /** The old string is wiped, and what lay after its NUL stays. */
  stringExtent(run: RunField, { base, path, isInUnion }: Spot, length: number, room: number): number {
    const at = base + run.offset;
    this.texts.set(at, { run, at, path, isInUnion });
    return Math.max(Math.min(room, length + 1), textEnd(run, this.data, at));
  }

  noteWholeList(array: ArrayField, { base, path }: Spot, length: number): void {
    this.lists.set(base + array.offset, { array, base, path, length });
  }

  put(field: ScalarField | PointerField, { base, path }: Spot, value: bigint): void {
    const { view } = this.data;
    const known = readField(field, this.locked.source.view, base);
    if (BigInt.asUintN(storageOf(field).width, (readField(field, view, base) ^ value) & known) !== 0n)
      throw new StructdumpError('repeated-member', `${path} disagrees with an earlier assignment to the same bytes`);
    writeField(field, view, base, value);
    for (const { source } of [this.given, this.locked]) writeField(field, source.view, base, -1n);
    if (field.path !== '') this.spell(field, base, undefined);
  }

  spell(field: Field, base: number, text: string | undefined): void {
    this.spellings.set(field, (this.spellings.get(field) ?? new Map()).set(base, text));
  }

  spellingOf(field: Field, base: number): string | undefined {
    return this.spellings.get(field)?.get(base);
  }

  /** Members of a union share bytes, and so do bit-fields, so for those the bytes cannot say which was meant. */
  hasAssigned(field: NamedField, base: number): boolean {
    if (field.path !== '' && !('stride' in field)) return this.spellings.get(field)?.has(base) ?? false;
    const at = base + field.offset;
    return this.touches(at, 'stride' in field ? at + (Number(field.length) || this.length) * field.stride : at + 1);
  }

  /** Whether anything from `start` up to `end` was assigned. */
  touches(start: number, end: number): boolean {
    return this.given.bytes.subarray(Math.max(0, start), Math.max(0, end)).some((bits) => bits !== 0);
  }

  /** Gives a pointer a bare address, or an object to lead to and the bits that a `mask` hint leaves beside it. */
  aim(field: PointerField, spot: Spot, target: Omit<Edge, 'slot'> | bigint, tag = 0n): void {
    const slot = spot.base + field.offset;
    const isAddress = typeof target === 'bigint';
    this.put(field, spot, isAddress ? target : 0n);
    if (tag !== 0n) writePointerTag(field, this.data.view, spot.base, tag);
    const others = this.item.links.filter((each) => each.slot !== slot);
    this.item.links = isAddress ? others : [...others, { ...target, slot }].sort((a, b) => a.slot - b.slot);
  }

  resize(length: number): void {
    const { item, given, locked } = this;
    const { flexible, size: fixed } = item.type.plan;
    const { offset = 0, stride = 0 } = flexible?.field ?? {};
    const [oldEnd, end] = [offset + item.extraBytes, offset + length * stride];
    checkLimit('recordSize', end);
    for (const each of [item, given, locked]) each.detach(fixed + length * stride);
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

  /** A checksum that was itself assigned keeps that value. */
  isStale({ slot, start, end }: ChecksumSlot): boolean {
    const isChanged = !sameBytes(this.item.bytes.subarray(start, end), this.original.subarray(start, end));
    return !this.touches(slot, slot + 1) && (isChanged || this.touches(start, end));
  }

  /** The path of the first value in a stretch that was not assigned in full. */
  firstUnassigned(start: number, end: number): string | undefined {
    const { type, source, size } = this.item;
    const [needed, given] = [explainedBits(type.plan, source, 0, size), this.given.bytes];
    const at = needed.subarray(start, end).findIndex((bits, i) => (bits & ~given[start + i]) !== 0);
    return at < 0 ? undefined : pathAt(type.plan.fields, source.view, 0, start + at) || 'an element';
  }

  finish(warn: Warn): void {
    this.strings.layOut();
    this.dropUncounted();
    const hasSwitched = checkUnions(this, this.arms, warn);
    checkCounts(this, this.lists.values(), warn);
    for (const [start, end] of this.fresh) {
      const path = this.firstUnassigned(start, end);
      if (path !== undefined)
        throw new StructdumpError('missing-member', `${path} is new, and has no value`, { help: 'assign it as well' });
    }
    checkLength(
      this.item.type.plan,
      this.data,
      this.length,
      this.item.links.map(({ slot }) => slot),
    );
    warnOfStrings(
      this,
      [...this.texts.values()].filter(({ isInUnion }) => !(isInUnion && hasSwitched)),
      warn,
    );
    this.dropDeadLinks();
  }

  /** A text gives a long array in ranges, so only its count says where it ends. */
  private dropUncounted(): void {
    const { field, count } = this.item.type.plan.flexible ?? {};
    const length = Number(count?.evaluate(this.data.view, 0));
    if (field === undefined || !(length > 0 && length < this.length)) return;
    const end = field.offset + length * field.stride;
    if (!this.touches(end, Infinity) && this.firstUnassigned(field.offset, end) === undefined) this.resize(length);
  }

  private dropDeadLinks(): void {
    const { item } = this;
    const live = new Set<Edge>();
    walkLeaves(item.type.plan.pointers, this.data.view, 0, item.extraBytes, (field, base, isLive) => {
      const edge = item.edgeAt(base + field.offset);
      if (isLive && field.kind === 'pointer' && edge?.follow.object === field.follow?.object && edge) live.add(edge);
    });
    item.links = item.links.filter((edge) => live.has(edge));
  }
}
