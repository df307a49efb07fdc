/** Merges an object that both sides have changed, member by member. */
import {
  elementFields,
  type Field,
  lengthOf,
  type RepeatField,
  type RunField,
  type ScalarField,
  type UnionField,
} from '../../schema/fields.js';
import { joinPath } from '../../schema/syntax.js';
import { formatBytes } from '../../text/values/format.js';
import { sameBytes } from '../../document/item.js';
import { Values } from '../../document/values.js';
import { Assembly, type Assembled } from './assembly.js';
import {
  type Conflicts,
  mapVersions,
  otherSide,
  type Side,
  SIDES,
  summarize,
  type Versions,
  winnerOf,
} from './conflicts.js';
import { clashes } from './overlays.js';
import { shiftTest } from './shifts.js';
import type { Version } from './version.js';

/** Fields, with what their offsets count from and what their paths start with. */
type Place = readonly [fields: readonly Field[], base: number, prefix: string];

export class MemberMerger {
  private readonly out: Assembly;

  constructor(
    private readonly versions: Versions<Version>,
    private readonly conflicts: Conflicts,
    private readonly objectPrefix: () => string,
  ) {
    this.out = new Assembly(versions);
  }

  run(): Assembled {
    this.fields(this.versions.ours.item.type.plan.fields, 0, '');
    this.hiddenBytes();
    return this.out.finish();
  }

  private choose(path: string, [fields, base, prefix]: Place, reason?: string): Side {
    const show = ({ item }: Version): string => summarize(new Values().linesOf(item, fields, prefix, base), path);
    const values = mapVersions(this.versions, show);
    return this.conflicts.choose({ path: joinPath(this.objectPrefix(), path), reason, values });
  }

  private spanWinner(start: number, end: number): Side | undefined {
    return winnerOf(this.versions, (a, b) => a.sameSpan(b, start, end));
  }

  private fields(fields: readonly Field[], base: number, prefix: string): void {
    for (const field of fields) {
      const [path, at, place] = [joinPath(prefix, field.path), base + field.offset, [[field], base, prefix] as const];
      if (field.kind === 'scalar') this.scalar(field, path, place);
      else if (field.kind === 'union') this.union(field, path, place);
      else if (field.kind !== 'pointer') this.array(field, path, place);
      else {
        const end = at + field.type.size;
        this.out.takeSpan(this.spanWinner(at, end) ?? this.choose(path, place), at, end);
      }
    }
  }

  private scalar(field: ScalarField, path: string, place: Place): void {
    const [, base] = place;
    const winner = winnerOf(this.versions, (a, b) => a.sameScalar(b, field, base));
    // A checksum that is no longer right is recomputed afterwards.
    this.out.takeScalar(winner ?? (field.checksum ? 'ours' : this.choose(path, place)), field, base);
  }

  private array(field: RunField | RepeatField, path: string, place: Place): void {
    if (field.kind === 'run' && field.form === 'string') return this.string(field, path, place);
    const { versions, out } = this;
    const isText = field.kind === 'run' && field.form === 'chars';
    const at = place[1] + field.offset;
    const { base, ours, theirs } = mapVersions(versions, ({ item }) => lengthOf(field, item.extraBytes));
    const end = field.length === 'flexible' ? Infinity : at + ours * field.stride;
    const winner = this.spanWinner(at, end);
    if (winner !== undefined || isText) return out.takeSpan(winner ?? this.choose(path, place), at, end);
    if (ours === theirs && (base ?? ours) === ours) return this.elements(field, at, ours, path);
    const side = this.sideThatOnlyResized(at);
    if (side === undefined) return out.takeSpan(this.choose(path, place, 'its length has changed'), at, end);
    out.takeSpan(side, at, end);
    out.takeSpan(otherSide(side), at, at + Math.min(ours, theirs) * field.stride);
  }

  /** The side that added or cut elements at the end and changed no other, where the other side edited none that it cut. */
  private sideThatOnlyResized(at: number): Side | undefined {
    const { base } = this.versions;
    return SIDES.find((side) => {
      const [resized, edited] = [this.versions[side], this.versions[otherSide(side)]];
      if (edited.item.size !== base?.item.size) return false;
      const end = Math.min(resized.item.size, base.item.size);
      return resized.sameSpan(base, at, end) && edited.sameSpan(base, end, Infinity);
    });
  }

  /** What follows the NUL goes with the string, unless no side has changed the string. */
  private string(field: RunField, path: string, place: Place): void {
    const { base: old, ours, theirs } = this.versions;
    const [base, length] = [place[1], lengthOf(field, 0)];
    const at = base + field.offset;
    const isSame = (a: Version, b: Version): boolean => a.sameSpan(b, at, a.stringEnd(field, base, length));
    const isUnchanged = isSame(ours, theirs) && isSame(ours, old ?? ours);
    const end = isUnchanged ? ours.stringEnd(field, base, length) : at + length * field.stride;
    this.out.takeSpan(winnerOf(this.versions, isSame) ?? this.choose(path, place), at, end);
  }

  private elements(field: RunField | RepeatField, at: number, length: number, path: string): void {
    const fields = elementFields(field);
    let isShifted: ((index: number) => boolean) | undefined;
    for (let i = 0; i < length; i++) {
      const [start, end] = [at + i * field.stride, at + (i + 1) * field.stride];
      let winner = this.spanWinner(start, end);
      if (winner === undefined && field.kind === 'repeat') {
        isShifted ??= shiftTest(this.versions, { field, at, length, path });
        const reason = 'one side moved or replaced this element, and the other changed it';
        if (isShifted(i)) winner = this.choose(`${path}[${i}]`, [fields, start, `${path}[${i}]`], reason);
      }
      if (winner === undefined) this.fields(fields, start, `${path}[${i}]`);
      else this.out.takeSpan(winner, start, end);
    }
  }

  private union(union: UnionField, path: string, place: Place): void {
    const { versions, out } = this;
    const [, base, prefix] = place;
    const [start, end] = [base + union.offset, base + union.offset + union.size];
    const arm = versions.ours.armOf(union, base);
    if ([versions.base, versions.theirs].every((each) => each === undefined || each.armOf(union, base) === arm)) {
      if (arm !== undefined) return this.fields(union.arms[arm], base, prefix);
      const winner = this.spanWinner(start, end);
      if (winner === undefined && versions.base && !clashes(versions, union, base))
        return out.takeChangedBits(start, end);
      return out.takeSpan(winner ?? this.choose(path, place), start, end);
    }
    const selector = union.select?.selector;
    const isSame = (a: Version, b: Version): boolean =>
      a.sameSpan(b, start, end) && (selector === undefined || a.sameScalar(b, selector, base));
    const side = winnerOf(versions, isSame) ?? this.choose(path, place, 'another member of this union is in use');
    out.takeSpan(side, start, end);
    if (selector !== undefined) out.insist(side, selector, base);
  }

  /** Nothing is known of what they mean, so they are one value. */
  private hiddenBytes(): void {
    const hidden = mapVersions(this.versions, (version) => this.out.untaken(version));
    const side =
      winnerOf(hidden, sameBytes) ??
      this.conflicts.choose({
        path: `the hidden bytes of ${this.objectPrefix() || 'the record'}`,
        values: mapVersions(hidden, (bytes) => formatBytes(bytes.subarray(0, 32)) + (bytes.length > 32 ? '…' : '')),
      });
    this.out.takeUntaken(side);
  }
}
