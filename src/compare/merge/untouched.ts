/**
 * Sets aside the records that a merge need not look at: those inside a stretch that is the same in all three files.
 * The first and last of each stretch stay, and hold its place.
 */
import { type Document, documentFrom, followsPointers, type HeldFile } from '../../document/document.js';
import type { Item } from '../../document/item.js';
import type { RecordList } from '../../document/record-list.js';
import type { Matching } from '../match/matching.js';
import { mapVersions, type Side, type Versions } from './conflicts.js';
import type { Numbers } from './spacing.js';
import type { Merged } from './objects.js';

export class UntouchedRecords {
  /** The three files without them. */
  readonly documents: Versions<Document>;
  /** How many there are. */
  readonly count: number = 0;
  /** By the number of a record in the base, how many follow it. */
  private readonly stretches = new Map<number, number>();
  private readonly list: RecordList;

  /** `matchings` lead from the base to each side. Without them, no record is set aside. */
  constructor(heldFiles: Versions<HeldFile>, matchings: Readonly<Record<Side, Matching>> | undefined) {
    const { base, ours, theirs } = heldFiles;
    this.list = (base ?? ours).list;
    if (base === undefined || matchings === undefined || followsPointers(base)) {
      this.documents = mapVersions(heldFiles, (held) => documentFrom(held));
      return;
    }
    const [inOurs, inTheirs] = [matchings.ours.partners[0], matchings.theirs.partners[0]];
    const isUntouched = (i: number): boolean =>
      inOurs[i] >= 0 &&
      inTheirs[i] >= 0 &&
      matchings.ours.isUntouched(i, inOurs[i]) &&
      matchings.theirs.isUntouched(i, inTheirs[i]);
    const staysBehindLast = (i: number): boolean =>
      inOurs[i] === inOurs[i - 1] + 1 && inTheirs[i] === inTheirs[i - 1] + 1;
    for (let first = 0, end; first < inOurs.length; first = end) {
      end = first + 1;
      if (isUntouched(first)) while (end < inOurs.length && staysBehindLast(end) && isUntouched(end)) end++;
      if (end - first <= 2) continue;
      this.stretches.set(first, end - first - 2);
      this.count += end - first - 2;
    }
    const narrow = (held: HeldFile, numberThere: (i: number) => number): Document => {
      const skips = new Map([...this.stretches].map(([first, count]) => [numberThere(first), count]));
      const numbers: number[] = [];
      for (let number = 0; number < held.list.length; number += 1 + (skips.get(number) ?? 0)) numbers.push(number);
      return documentFrom(held, numbers);
    };
    this.documents = {
      base: narrow(base, (i) => i),
      ours: narrow(ours, (i) => inOurs[i]),
      theirs: narrow(theirs, (i) => inTheirs[i]),
    };
  }

  /** How many were set aside after this record of the base. */
  countAfter(base: Item | undefined): number {
    return this.stretches.get(base?.number ?? -1) ?? 0;
  }

  /** The merged records, with these among them again. It can be walked more than once. */
  restore(records: readonly Merged[]): Iterable<Item> {
    return { [Symbol.iterator]: () => this.walk(records, (record) => record) };
  }

  /** The same, each with its number in each version. */
  numbered(records: readonly Merged[]): Iterable<[Item, Numbers]> {
    return this.walk(records, (record, { base, ours, theirs }, distance) => {
      const numberOf = (version: Item | undefined): number | undefined => version && version.number + distance;
      return [record, { base: numberOf(base), ours: numberOf(ours), theirs: numberOf(theirs) }];
    });
  }

  /** Each record comes with the last merged one, and how far it is behind that. */
  private *walk<T>(
    records: readonly Merged[],
    make: (record: Item, last: Merged, distance: number) => T,
  ): Generator<T> {
    for (const merged of records) {
      yield make(merged.item, merged, 0);
      const [first, count] = [merged.base?.number ?? 0, this.countAfter(merged.base)];
      for (let distance = 1; distance <= count; distance++)
        yield make(this.list.at(first + distance), merged, distance);
    }
  }
}
