/**
 * Widens the context of objects whose values have little variety, as in a list of random bits. Were so many left tied,
 * they would be told apart by counting, and one edit would rename most of them.
 */
import { HashSet } from './hash-set.js';
import { mix } from './hashes.js';

/** A pattern that repeats gains only a few kinds from a wider context, at its start and around each edit. */
const FEWEST_GAINED = 200;
const LEAST_SHARE_GAINED = 1 / 25;

/** How many objects before it an object's context takes in at first. An edit can rename as many. */
export const FIRST_SPAN = 6;
/** The first steps are short, to keep edits small. None may exceed the span so far, or it would skip objects. */
const STEPS: readonly number[] = [1, 1, 3, 6, 12, 24, 48].map((spans) => spans * FIRST_SPAN);

export interface Contexts {
  /** The objects to widen, by index. The arrays below have an entry for every object of the graph. */
  readonly indexes: Int32Array;
  /** Each takes in `FIRST_SPAN` objects before its own. */
  readonly hashes: Int32Array;
  /** -1 for a root. */
  readonly parents: Int32Array;
}

function countKinds(indexes: Int32Array, hashes: Int32Array): number {
  const seen = new HashSet(indexes.length);
  return indexes.reduce((count, index) => count + Number(seen.add(hashes[index])), 0);
}

/** Each object's ancestor `distance` links up, or -1. */
function ancestors(parents: Int32Array, distance: number): Int32Array {
  if (distance === 1) return parents;
  const half = ancestors(parents, distance >> 1);
  const even = half.map((index) => (index < 0 ? -1 : half[index]));
  return distance % 2 === 0 ? even : even.map((index) => (index < 0 ? -1 : parents[index]));
}

/** Lengthens the span for as long as that tells many more objects apart, and returns the hashes. */
export function widen({ indexes, hashes, parents }: Contexts): Int32Array {
  const needed = Math.max(FEWEST_GAINED, indexes.length * LEAST_SHARE_GAINED);
  let kinds = indexes.length < needed ? indexes.length : countKinds(indexes, hashes);
  for (const step of STEPS) {
    if (indexes.length - kinds < needed) break;
    const before = ancestors(parents, step);
    const wider = hashes.slice();
    for (const index of indexes) wider[index] = mix(hashes[index], before[index] < 0 ? 0 : hashes[before[index]]);
    const widerKinds = countKinds(indexes, wider);
    if (widerKinds - kinds < needed) break;
    [hashes, kinds] = [wider, widerKinds];
  }
  return hashes;
}
