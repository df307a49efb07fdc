/** Gives items numbers for names, so that two have one name exactly when they are spelled alike. */
import { isUntouched, type Item } from '../../document/item.js';
import { type Both, type Matching, type Selection } from './matching.js';

export interface Spelling {
  /** Undefined for an item that is to have no name. */
  spell(item: Item): string | undefined;
  /** Equal for items that are spelled alike, and much quicker. With it, only items whose hashes meet are spelled. */
  hash?(item: Item): number | undefined;
}

export const NO_NAME = -1;

/** A name is the position of the first item that has it, counting through both selections. */
export function nameAll(matching: Matching, [a, b]: Selection, spelling: Spelling): Both<Int32Array> {
  const names = new Int32Array(a.length + b.length);
  const itemAt = (position: number): Item =>
    position < a.length ? matching.item(0, a[position]) : matching.item(1, b[position - a.length]);
  const spelled = new Map<string, number>();
  const nameByText = (item: Item, position: number): number => {
    const text = spelling.spell(item);
    if (text === undefined) return NO_NAME;
    if (!spelled.has(text)) spelled.set(text, position);
    return spelled.get(text) as number;
  };

  // An open hash table of the first item with each hash, as its position plus one; negative once it has been spelled.
  const slots = new Int32Array(spelling.hash ? 2 ** Math.ceil(Math.log2(1.25 * names.length + 1)) : 0);
  const hashes = new Int32Array(spelling.hash ? names.length : 0);
  const nameByHash = (item: Item, position: number, hash: number): number => {
    hashes[position] = hash;
    let slot = hash & (slots.length - 1);
    while (slots[slot] !== 0 && hashes[Math.abs(slots[slot]) - 1] !== hash) slot = (slot + 1) & (slots.length - 1);
    const first = Math.abs((slots[slot] ||= position + 1)) - 1;
    if (first === position || isUntouched(itemAt(first), item)) return first;
    if (slots[slot] > 0) nameByText(itemAt(first), first);
    slots[slot] = -(first + 1);
    return nameByText(item, position);
  };

  // Most of the second list follows the first, record for record.
  for (let [position, expected] = [0, 0]; position < names.length; position++) {
    const item = itemAt(position);
    if (position >= a.length && expected < a.length && isUntouched(itemAt(expected), item)) {
      names[position] = names[expected++];
      continue;
    }
    const hash = spelling.hash?.(item);
    const name = (names[position] = hash === undefined ? nameByText(item, position) : nameByHash(item, position, hash));
    if (position >= a.length) expected = 1 + (name >= 0 && name < a.length ? name : expected);
  }
  return [names.subarray(0, a.length), names.subarray(a.length)];
}
