/** Gives items numbers for names, so that two have one name exactly when they are spelled alike. */
import { isUntouched, type Item } from '../../document/item.js';
import { firstPassing } from '../../support/search.js';
import { NO_HASH } from './hashes.js';
import type { Both, Matching, Selection } from './matching.js';

export interface Spelling {
  /** Undefined for an item that is to have no name. */
  spell(item: Item): string | undefined;
  /** Equal for items that are spelled alike, and much quicker. With it, only items whose hashes meet are spelled. */
  hash?(item: Item): number;
}

export const NO_NAME = -1;

/** Tells, in little room, of most hashes that they occur only once. */
class HashCounts {
  /** Two bits for each bucket: seen, and seen again. */
  private readonly words: Int32Array;

  constructor(most: number) {
    this.words = new Int32Array(2 ** Math.ceil(Math.log2(most / 4 + 1)));
  }

  add(hash: number): void {
    const word = (hash >>> 4) & (this.words.length - 1);
    const seen = 1 << (2 * (hash & 15));
    this.words[word] |= seen | ((this.words[word] & seen) << 1);
  }

  mayRepeat(hash: number): boolean {
    return (this.words[(hash >>> 4) & (this.words.length - 1)] & (2 << (2 * (hash & 15)))) !== 0;
  }
}

/** For each item of the second selection, the index in the first of one that it is known to equal; else -1. */
function twinsOf(matching: Matching, [a, b]: Selection, twins: Int32Array): void {
  for (let j = 0, index = 0; j < b.length; j++) {
    const twin = matching.twinOf(b[j]);
    if (twin >= 0 && a[index] !== twin) index = firstPassing(a, (number) => number >= twin);
    twins[j] = twin >= 0 && a[index] === twin ? index++ : -1;
  }
}

/** A name is the position of the first item that has it, counting through both selections. */
export function nameAll(matching: Matching, [a, b]: Selection, { spell, hash }: Spelling): Both<Int32Array> {
  const itemAt = (position: number): Item =>
    position < a.length ? matching.item(0, a[position]) : matching.item(1, b[position - a.length]);
  const names = new Int32Array(a.length + b.length);
  const spelled = new Map<string, number>();
  const nameByText = (position: number): number => {
    const text = spell(itemAt(position));
    if (text === undefined) return NO_NAME;
    if (!spelled.has(text)) spelled.set(text, position);
    return spelled.get(text) as number;
  };
  if (hash === undefined) {
    for (let position = 0; position < names.length; position++) names[position] = nameByText(position);
    return [names.subarray(0, a.length), names.subarray(a.length)];
  }

  // Until an item has its name, its place in `names` holds its twin, if it has one.
  twinsOf(matching, [a, b], names.subarray(a.length));
  const hasTwin = (position: number): boolean => position >= a.length && names[position] >= 0;
  const [hashes, counts] = [new Int32Array(names.length), new HashCounts(names.length)];
  for (let position = 0; position < names.length; position++)
    if (!hasTwin(position)) counts.add((hashes[position] = hash(itemAt(position))));

  const firstWith = new Map<number, number>();
  const nameByHash = (position: number): number => {
    const first = firstWith.get(hashes[position]);
    if (first === undefined) firstWith.set(hashes[position], position);
    if (first === undefined || isUntouched(itemAt(first), itemAt(position))) return first ?? position;
    nameByText(first);
    return nameByText(position);
  };
  for (let position = 0; position < names.length; position++) {
    if (hasTwin(position)) names[position] = names[names[position]];
    else if (hashes[position] === NO_HASH) names[position] = NO_NAME;
    else names[position] = counts.mayRepeat(hashes[position]) ? nameByHash(position) : position;
  }
  return [names.subarray(0, a.length), names.subarray(a.length)];
}
