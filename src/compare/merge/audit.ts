/** Finds the conflicts that show only in the merged whole, though each part merged cleanly. */
import { countEach } from '../../support/counts.js';
import type { Document } from '../../document/document.js';
import { mayHaveErased } from '../../document/spacing.js';
import { type Item, reachedFrom } from '../../document/item.js';
import { keyOf } from '../match/identity.js';
import { type Conflicts, otherSide, type Side, SIDES } from './conflicts.js';
import type { Entities, Entity } from './entities.js';
import type { Merged } from './objects.js';

function tally<T>(values: readonly (T | undefined)[]): (value: T | undefined) => number {
  const counts = countEach(values);
  counts.delete(undefined);
  return (value) => counts.get(value) ?? 0;
}

export class Audit {
  constructor(
    private readonly entities: Entities,
    private readonly conflicts: Conflicts,
    private readonly merged: ReadonlyMap<Item, Merged>,
  ) {}

  run(result: Document): void {
    this.lostObjects();
    // While a conflict is open, the result is only a stand-in, whose faults would mislead.
    if (!this.conflicts.areSettled) return;
    this.recordCount(result);
    this.repeatedKeys(result);
    this.newSharing(result);
  }

  private lostObjects(): void {
    const { entities, conflicts, merged } = this;
    const orphans: [Entity, Side][] = [];
    const isLost = (item: Item): boolean => !merged.has(entities.identity(item));
    for (const side of SIDES) {
      const { records, contents } = entities.documents[side];
      // A record that was left out has been dealt with, and in a pack, so has all that it reaches.
      const roots = contents.kind === 'image' ? records : records.filter((record) => !isLost(record));
      for (const item of reachedFrom(roots).slice(roots.length).filter(isLost)) {
        const entity = entities.of(item, side);
        if (entity.base !== undefined && entity[otherSide(side)] === undefined) {
          const reason = `${otherSide(side)} removed or replaced it, and ${side} changed it`;
          if (entities.isEdited(item)) conflicts.add(entities.conflict(entity, reason), otherSide(side));
        } else orphans.push([entity, side]);
      }
    }
    // What the side that was not preferred added may go with the conflicts that it lost.
    const mayGo = ([{ base }, side]: [Entity, Side]): boolean =>
      base === undefined && conflicts.all.length > 0 && side !== conflicts.prefer;
    const orphan = conflicts.areSettled && orphans.find((each) => !mayGo(each));
    if (orphan) conflicts.add(entities.conflict(orphan[0], 'with both changes, nothing would point to it'));
  }

  /** A table whose slots both sides filled must not grow. Where slots can be erased, the room that is left decides that. */
  private recordCount({ records }: Document): void {
    const { base, ours, theirs } = this.entities.documents;
    const count = base?.records.length;
    if (mayHaveErased(ours.contents.schema)) return;
    if (ours.records.length !== count || theirs.records.length !== count || records.length === count) return;
    const more = this.entities.untouched.count;
    const reason = `each side kept it at ${count + more}, but with both changes it would be ${records.length + more}`;
    this.conflicts.add({ path: 'the number of records', reason });
  }

  private repeatedKeys({ records }: Document): void {
    const { entities } = this;
    const keyed = [...this.merged.values()].filter(({ item }) => item.type.plan.key !== undefined);
    const isNovel = ({ item, ours, theirs }: Merged): boolean =>
      !ours ||
      !theirs ||
      (!entities.sameItem(ours, theirs) && (keyOf(item) !== keyOf(ours) || keyOf(item) !== keyOf(theirs)));
    const novel = keyed.filter(isNovel);
    if (novel.length < 2) return;
    const [ours, theirs, result] = [entities.documents.ours.records, entities.documents.theirs.records, records].map(
      (roots) => tally(reachedFrom(roots).map(keyOf)),
    );
    for (const each of novel) {
      const key = keyOf(each.item);
      if (result(key) > Math.max(ours(key), theirs(key)))
        this.conflicts.add(entities.conflict(each, 'with both changes, another would have the same key'));
    }
  }

  /** If each side moved an object to another owner, it would now have two. */
  private newSharing({ records }: Document): void {
    const { entities } = this;
    const { base, ours, theirs } = entities.documents;
    const referrers = (roots: readonly Item[] = []): ((item: Item | undefined) => number) =>
      tally(reachedFrom(roots).flatMap(({ links }) => links.map(({ target }) => target)));
    const [inBase, inOurs, inTheirs, inResult] = [base?.records, ours.records, theirs.records, records].map(referrers);
    for (const each of this.merged.values()) {
      const now = inResult(each.item);
      if (now < 2) continue;
      const [old, a, b] = [inBase(each.base), inOurs(each.ours), inTheirs(each.theirs)];
      if (now > Math.max(a, b, a + b - old))
        this.conflicts.add(entities.conflict(each, 'each side moved it, to a different place'));
    }
  }
}
