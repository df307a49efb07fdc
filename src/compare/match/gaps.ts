/** The stretches of two lists that lie between their pairs. */
import { firstPassing } from '../../support/search.js';
import type { Item } from '../../document/item.js';
import type { Pairs } from './pairs.js';

/** The indexes of a longest run of values, not always adjacent, that only rises. Negative values are skipped. */
function longestRising(values: readonly number[]): number[] {
  const ends: number[] = [];
  const before = new Int32Array(values.length);
  values.forEach((value, index) => {
    if (value < 0) return;
    const place = firstPassing(ends, (end) => values[end] >= value);
    before[index] = ends[place - 1] ?? -1;
    ends[place] = index;
  });
  const run: number[] = [];
  for (let index = ends.at(-1) ?? -1; index >= 0; index = before[index]) run.push(index);
  return run.reverse();
}

/** The unpaired items of each stretch that has some in both lists. A pair that has moved bounds no stretch. */
export function gapsOf(a: readonly Item[], b: readonly Item[], pairs: Pairs): [Item[], Item[]][] {
  if (pairs.unpaired(a, b).some(({ length }) => length === 0)) return [];
  const inB = new Map<Item | undefined, number>(b.map((item, index) => [item, index]));
  const partners = a.map((item) => inB.get(pairs.forward.get(item)) ?? -1);
  const gaps: [Item[], Item[]][] = [];
  let [i, j] = [0, 0];
  for (const end of [...longestRising(partners), a.length]) {
    const otherEnd = partners[end] ?? b.length;
    if (end > i && otherEnd > j) gaps.push(pairs.unpaired(a.slice(i, end), b.slice(j, otherEnd)));
    [i, j] = [end + 1, otherEnd + 1];
  }
  return gaps;
}

/** Pairs the items that are alike at each end, and returns what lies between. */
export function pairEnds(
  a: readonly Item[],
  b: readonly Item[],
  isAlike: (a: Item, b: Item) => boolean,
  pairs: Pairs,
): [Item[], Item[]] {
  let [start, i, j] = [0, a.length, b.length];
  for (; start < i && start < j && isAlike(a[start], b[start]); start++) pairs.add(a[start], b[start]);
  while (start < i && start < j && isAlike(a[i - 1], b[j - 1])) pairs.add(a[--i], b[--j]);
  return [a.slice(start, i), b.slice(start, j)];
}
