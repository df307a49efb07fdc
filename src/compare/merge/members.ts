/** Merges an object that both sides have changed, member by member. */
import { sameBytes } from '../../document/item.js';
import { Values } from '../../document/values.js';
import { type Field, isChecksum, type ScalarField, type UnionField } from '../../schema/fields.js';
import { joinPath } from '../../schema/syntax.js';
import { formatBytes } from '../../text/values/format.js';
import { ArrayMerger, type ObjectMerge, type FieldsAt } from './arrays.js';
import { Assembly, type Assembled } from './assembly.js';
import { type Conflicts, mapVersions, type Side, summarize, type Versions, winnerOf } from './conflicts.js';
import { clashes, isOverBytes } from './overlays.js';
import type { Version } from './version.js';

export class MemberMerger implements ObjectMerge {
  readonly out: Assembly;
  private readonly arrays: ArrayMerger;

  constructor(
    readonly versions: Versions<Version>,
    readonly conflicts: Conflicts,
    private readonly objectPrefix: () => string,
  ) {
    this.out = new Assembly(versions);
    this.arrays = new ArrayMerger(this);
  }

  run(): Assembled {
    this.fields(this.versions.ours.item.type.plan.fields, 0, '');
    this.hiddenBytes();
    const assembled = this.out.finish();
    this.arrays.checkCounts(assembled);
    return assembled;
  }

  pathOf(member: string): string {
    return joinPath(this.objectPrefix(), member);
  }

  choose(path: string, [fields, base, prefix]: FieldsAt, reason?: string): Side {
    const show = ({ item }: Version): string => summarize(new Values().linesOf(item, fields, prefix, base), path);
    const values = mapVersions(this.versions, show);
    return this.conflicts.choose({ path: this.pathOf(path), reason, values });
  }

  spanWinner(start: number, end: number): Side | undefined {
    return winnerOf(this.versions, (a, b) => a.sameSpan(b, start, end));
  }

  fields(fields: readonly Field[], base: number, prefix: string): void {
    for (const field of fields) {
      const [path, at, place] = [joinPath(prefix, field.path), base + field.offset, [[field], base, prefix] as const];
      if (field.kind === 'scalar') this.scalar(field, path, place);
      else if (field.kind === 'union') this.union(field, path, place);
      else if (field.kind !== 'pointer') this.arrays.merge(field, path, place);
      else {
        const end = at + field.type.size;
        this.out.takeSpan(this.spanWinner(at, end) ?? this.choose(path, place), at, end);
      }
    }
  }

  private scalar(field: ScalarField, path: string, place: FieldsAt): void {
    const [, base] = place;
    const winner = winnerOf(this.versions, (a, b) => a.sameScalar(b, field, base));
    // A checksum that is no longer right is recomputed afterwards.
    this.out.takeScalar(winner ?? (isChecksum(field) ? 'ours' : this.choose(path, place)), field, base);
  }

  private union(union: UnionField, path: string, place: FieldsAt): void {
    const { versions, out } = this;
    const [, base, prefix] = place;
    const [start, end] = [base + union.offset, base + union.offset + union.size];
    const arm = versions.ours.armOf(union, base);
    if ([versions.base, versions.theirs].every((each) => each === undefined || each.armOf(union, base) === arm)) {
      if (arm !== undefined) return this.fields(union.arms[arm], base, prefix);
      const winner = this.spanWinner(start, end);
      if (winner === undefined && versions.base && !clashes(versions, union, base))
        return out.takeChangedBits(start, end);
      if (winner === undefined && isOverBytes(union)) return this.fields(union.arms[union.widest], base, prefix);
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
