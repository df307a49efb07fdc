/** Which item of one list is which of another. A list can have millions, so they go by their numbers in it. */
import { isUntouched, type Item } from '../../document/item.js';
import type { Pairs } from './pairs.js';

export interface ItemList {
  readonly length: number;
  at(number: number): Item | undefined;
  twinIn?(other: ItemList, number: number): number;
}

/** One thing for each of the two lists. */
export type Both<T> = readonly [T, T];

/** Some items of each list, in order. */
export type Selection = Both<Int32Array>;

export const UNPAIRED = -1;
/** Its partner is not in the other list. */
const PAIRED_ELSEWHERE = -2;

export function both<T>(make: (side: 0 | 1) => T): Both<T> {
  return [make(0), make(1)];
}

/** As `filter`, which is slow on a typed array. */
export function keep(numbers: Int32Array, isKept: (number: number, index: number) => boolean): Int32Array {
  const kept = new Int32Array(numbers.length);
  let count = 0;
  for (let i = 0; i < numbers.length; i++) if (isKept(numbers[i], i)) kept[count++] = numbers[i];
  return kept.subarray(0, count);
}

export class Matching {
  readonly lists: Both<ItemList>;
  /** For each item, the number of its partner. */
  readonly partners: Both<Int32Array>;
  /** 1 for an item that was removed or added for certain. */
  readonly lone: Both<Uint8Array>;
  /** 1 for an item that may as well have been edited as moved. */
  readonly inDoubt: Both<Uint8Array>;

  constructor(...lists: Both<ItemList>) {
    this.lists = lists;
    this.partners = both((side) => new Int32Array(lists[side].length).fill(UNPAIRED));
    this.lone = both((side) => new Uint8Array(lists[side].length));
    this.inDoubt = both((side) => new Uint8Array(lists[side].length));
  }

  /** Starts from what is known of the items already. */
  static resume(lists: Both<readonly Item[]>, pairs: Pairs, lone: ReadonlySet<Item>): Matching {
    const matching = new Matching(...lists);
    [pairs.forward, pairs.backward].forEach((partners, side) => {
      const numbers = new Map(lists[1 - side].map((item, number) => [item, number]));
      lists[side].forEach((item, number) => {
        const partner = partners.get(item);
        if (partner !== undefined) matching.partners[side][number] = numbers.get(partner) ?? PAIRED_ELSEWHERE;
        if (lone.has(item)) matching.lone[side][number] = 1;
      });
    });
    return matching;
  }

  item(side: number, number: number): Item {
    return this.lists[side].at(number) as Item;
  }

  /** An item of the first list that this one of the second is known to equal; else negative. */
  twinOf(j: number): number {
    return this.lists[1].twinIn?.(this.lists[0], j) ?? -1;
  }

  isUntouched(i: number, j: number): boolean {
    return this.twinOf(j) === i || isUntouched(this.item(0, i), this.item(1, j));
  }

  add(i: number, j: number): void {
    this.partners[0][i] = j;
    this.partners[1][j] = i;
  }

  all(): Selection {
    const numbers = new Int32Array(Math.max(this.lists[0].length, this.lists[1].length));
    for (let i = 0; i < numbers.length; i++) numbers[i] = i;
    return both((side) => numbers.subarray(0, this.lists[side].length));
  }

  unpaired(selection: Selection): Selection {
    return both((side) => keep(selection[side], (number) => this.partners[side][number] === UNPAIRED));
  }

  addTo(pairs: Pairs): void {
    this.partners[0].forEach((j, i) => j >= 0 && pairs.add(this.item(0, i), this.item(1, j)));
  }

  itemsIn(marks: Both<Uint8Array>): Set<Item> {
    const items = new Set<Item>();
    marks.forEach((each, side) => each.forEach((mark, number) => mark && items.add(this.item(side, number))));
    return items;
  }
}
