/** Which item of one file is which of another, for the objects of graphs and the records that a merge looks at. */
import type { Item } from '../../document/item.js';

export class Pairs {
  readonly forward = new Map<Item, Item>();
  readonly backward = new Map<Item, Item>();

  add(a: Item, b: Item): void {
    this.forward.set(a, b);
    this.backward.set(b, a);
  }

  remove(a: Item): void {
    this.backward.delete(this.forward.get(a) as Item);
    this.forward.delete(a);
  }

  /** Those of each list that are in no pair. */
  unpaired(a: readonly Item[], b: readonly Item[]): [Item[], Item[]] {
    return [a.filter((item) => !this.forward.has(item)), b.filter((item) => !this.backward.has(item))];
  }
}
