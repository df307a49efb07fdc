/**
 * Widens the context of objects whose values have little variety, as in a list of random bits. Were so many left tied,
 * they would be told apart by counting, and one edit would rename most of them.
 */
import { HashSet } from './hash-set.js';
import { mix } from './hashes.js';

/** A pattern that repeats gains only a few kinds from a wider context, at its start and around each edit. */
const FEWEST_GAINED = 200;
const LEAST_SHARE_GAINED = 1 / 25;
const MOST_ROUNDS = 4;

export interface Contexts {
  /** The objects to widen, by index. The arrays below have an entry for every object of the graph. */
  readonly indexes: readonly number[];
  /** Each takes in `span` objects before its own. */
  readonly hashes: Int32Array;
  /** -1 for a root. */
  readonly parents: Int32Array;
  readonly span: number;
}

function countKinds(indexes: readonly number[], hashes: Int32Array): number {
  const seen = new HashSet(indexes.length);
  return indexes.reduce((count, index) => count + Number(seen.add(hashes[index])), 0);
}

/** Triples the span for as long as that tells many more objects apart, and returns the hashes. */
export function widen({ indexes, hashes, parents, span }: Contexts): Int32Array {
  const needed = Math.max(FEWEST_GAINED, indexes.length * LEAST_SHARE_GAINED);
  let kinds = indexes.length < needed ? indexes.length : countKinds(indexes, hashes);
  if (indexes.length - kinds < needed) return hashes;
  let before = parents;
  for (let step = 1; step < span; step++) before = before.map((index) => parents[index] ?? -1);
  for (let round = 0; round < MOST_ROUNDS && indexes.length - kinds >= needed; round++) {
    const [narrow, jump] = [hashes, before];
    const wider = narrow.slice();
    for (const index of indexes) wider[index] = mix(mix(narrow[index], narrow[jump[index]]), narrow[jump[jump[index]]]);
    const widerKinds = countKinds(indexes, wider);
    if (widerKinds - kinds < needed) break;
    [hashes, kinds] = [wider, widerKinds];
    before = jump.map((index) => jump[jump[index]] ?? -1);
  }
  return hashes;
}
