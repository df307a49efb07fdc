/** Merges the arrays and strings of an object that both sides have changed. */
import { stringsEnd } from '../../binary/walk.js';
import {
  type ArrayField,
  elementFields,
  type Field,
  lengthOf,
  type RunField,
  usedLength,
} from '../../schema/fields.js';
import { quoteUnits } from '../../schema/strings.js';
import { viewOf } from '../../support/byte-buffer.js';
import { plural } from '../../support/words.js';
import type { Assembled, Assembly } from './assembly.js';
import { type Conflicts, mapVersions, otherSide, type Side, SIDES, type Versions, winnerOf } from './conflicts.js';
import { shiftTest } from './shifts.js';
import { mergeStrings, stringsIn } from './strings.js';
import type { Version } from './version.js';

/** Fields, with what their offsets count from and what their paths start with. */
export type FieldsAt = readonly [fields: readonly Field[], base: number, prefix: string];

/** The merge of the object that the arrays are in. */
export interface ObjectMerge {
  readonly versions: Versions<Version>;
  readonly conflicts: Conflicts;
  readonly out: Assembly;
  /** As `set` takes it. */
  pathOf(member: string): string;
  /** Notes a conflict in these fields, and returns the side to go on with. */
  choose(path: string, place: FieldsAt, reason?: string): Side;
  spanWinner(start: number, end: number): Side | undefined;
  fields(...place: FieldsAt): void;
}

export class ArrayMerger {
  /** The fixed arrays with a count that took their length from one side. */
  private readonly counted: { field: ArrayField; base: number; path: string; length: number }[] = [];

  constructor(private readonly object: ObjectMerge) {}

  merge(field: ArrayField, path: string, place: FieldsAt): void {
    const isFixed = field.length !== 'flexible' && field.count === undefined;
    if (field.kind === 'run' && field.form === 'string' && isFixed) return this.string(field, path, place);
    const { versions, out } = this.object;
    const [, base] = place;
    const at = base + field.offset;
    const lengthIn = ({ view, item }: Version): number => usedLength(field, view, base, item.extraBytes);
    const lengths = mapVersions(versions, lengthIn);
    const endOf = (length: number): number => at + length * field.stride;
    const end = field.length === 'flexible' ? Infinity : endOf(field.length);
    const isSame = (a: Version, b: Version): boolean =>
      lengthIn(a) === lengthIn(b) && a.sameSpan(b, at, endOf(lengthIn(a)));
    const isText = field.kind === 'run' && field.form !== 'list' && field.form !== 'bytes';
    const keepsLength = lengths.ours === lengths.theirs && (lengths.base ?? lengths.ours) === lengths.ours;
    const winner = winnerOf(versions, isSame);
    if (winner === undefined && keepsLength && !isText) return this.elements(field, at, lengths.ours, path);
    if (field.kind === 'run' && field.form === 'strings' && keepsLength) return this.strings(at, lengths.ours, path);
    const resizer = winner !== undefined || isText ? undefined : this.sideThatOnlyResized(field, at, lengths);
    const side = winner ?? resizer ?? this.object.choose(path, place, isText ? undefined : 'its length has changed');
    // Elements that are not in use are hidden bytes, which go with the array only where its length has changed.
    out.takeSpan(side, at, keepsLength && end < Infinity ? endOf(lengths.ours) : end);
    if (resizer !== undefined)
      out.takeSpan(otherSide(side), at, endOf(Math.min(lengths.ours, lengths.theirs) - this.sentinels(field)));
    if (field.count !== undefined) this.counted.push({ field, base, path, length: lengths[side] });
  }

  /** How many elements at the end of the array only mark that end. */
  private sentinels(field: ArrayField): number {
    const { flexible } = this.object.versions.ours.item.type.plan;
    return flexible?.field === field && flexible.until !== undefined ? 1 : 0;
  }

  /** The side that added or cut elements at the end and changed no other, where the other side edited none that it cut. */
  private sideThatOnlyResized(field: ArrayField, at: number, lengths: Versions<number>): Side | undefined {
    const { base } = this.object.versions;
    return SIDES.find((side) => {
      const other = otherSide(side);
      if (base === undefined || lengths[other] !== lengths.base) return false;
      const shared = at + (Math.min(lengths[side], lengths[other]) - this.sentinels(field)) * field.stride;
      const end = at + lengths[other] * field.stride;
      return (
        this.object.versions[side].sameSpan(base, at, shared) && this.object.versions[other].sameSpan(base, shared, end)
      );
    });
  }

  /** A count is merged as any member is, and may then not be that of the elements which were taken. */
  checkCounts({ bytes }: Assembled): void {
    for (const { field, base, path, length } of this.counted) {
      const count = usedLength(field, viewOf(bytes), base, 0);
      const reason = `with both changes, ${field.count?.text} would be ${count}, but it has ${plural(length, 'element')}`;
      if (count !== length && this.object.conflicts.areSettled)
        this.object.conflicts.add({ path: this.object.pathOf(path), reason });
    }
  }

  private strings(at: number, length: number, path: string): void {
    const { versions, out, conflicts } = this.object;
    const winner = this.object.spanWinner(at, at + length);
    if (winner !== undefined) return out.takeSpan(winner, at, at + length);
    const lists = mapVersions(versions, (version) => stringsIn(version, at, length));
    const show = (strings: readonly string[]): string | undefined =>
      strings.map((text) => quoteUnits([...Buffer.from(text, 'latin1')], 1)).join(', ') || undefined;
    const whole = this.object.pathOf(path);
    const merged = mergeStrings(lists, (index, strings) =>
      conflicts.choose({ path: `${whole}[${index}]`, values: mapVersions(strings, show) }),
    );
    const bytes = Buffer.from(`${merged.map((text) => `${text}\0`).join('')}\0`, 'latin1');
    if (bytes.length > length + 1)
      conflicts.add({ path: whole, reason: 'with both changes, its strings would not fit' });
    // What follows the strings is filling, of which the side that has fewer shows more.
    const [ours, theirs] = SIDES.map((side) => stringsEnd(versions[side], at, length));
    out.takeSpan(theirs < ours ? 'theirs' : 'ours', at, at + length);
    out.put(new Uint8Array(Math.min(ours, theirs)), at);
    out.put(bytes.subarray(0, length), at);
  }

  /** What follows the NUL goes with the string, unless no side has changed the string. */
  private string(field: RunField, path: string, place: FieldsAt): void {
    const { base: old, ours, theirs } = this.object.versions;
    const [base, length] = [place[1], lengthOf(field, 0)];
    const at = base + field.offset;
    const isSame = (a: Version, b: Version): boolean => a.sameSpan(b, at, a.stringEnd(field, base, length));
    const isUnchanged = isSame(ours, theirs) && isSame(ours, old ?? ours);
    const end = isUnchanged ? ours.stringEnd(field, base, length) : at + length * field.stride;
    this.object.out.takeSpan(winnerOf(this.object.versions, isSame) ?? this.object.choose(path, place), at, end);
  }

  private elements(field: ArrayField, at: number, length: number, path: string): void {
    const fields = elementFields(field);
    let isShifted: ((index: number) => boolean) | undefined;
    for (let i = 0; i < length; i++) {
      const [start, end] = [at + i * field.stride, at + (i + 1) * field.stride];
      let winner = this.object.spanWinner(start, end);
      if (winner === undefined && field.kind === 'repeat') {
        isShifted ??= shiftTest(this.object.versions, { field, at, length, path });
        const reason = 'one side moved or replaced this element, and the other changed it';
        if (isShifted(i)) winner = this.object.choose(`${path}[${i}]`, [fields, start, `${path}[${i}]`], reason);
      }
      if (winner === undefined) this.object.fields(fields, start, `${path}[${i}]`);
      else this.object.out.takeSpan(winner, start, end);
    }
  }
}
