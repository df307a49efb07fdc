/** Pairs the records of two files, as far as that can be done with confidence. */
import { type Item, sameContents } from '../document/item.js';
import { pairByKey, pairByValues } from './anchors.js';
import { gapsOf, pairEnds } from './gaps.js';
import { deeply, type Signature } from './identity.js';
import type { Pairs } from './pairs.js';

function isUntouched(a: Item, b: Item): boolean {
  return a.type === b.type && a.links.length + b.links.length === 0 && sameContents(a, b);
}

/** Returns the records that were removed or added for certain. */
export function matchRecords(before: readonly Item[], after: readonly Item[], own: Signature, pairs: Pairs): Set<Item> {
  const signature = deeply(own);
  const [a, b] = pairEnds(before, after, isUntouched, pairs);
  const lone = pairByKey(a, b, pairs);
  const inDoubt = pairByValues(...pairs.unpaired(a, b), signature, pairs);
  for (const [removed, added] of gapsOf(a, b, pairs)) {
    if (removed.length !== added.length) {
      pairEnds(removed, added, (x, y) => signature(x) === signature(y), pairs);
      continue;
    }
    removed.forEach((x, index) => {
      const y = added[index];
      const isOther = x.type.portableLabel !== y.type.portableLabel || (lone.has(x) && lone.has(y));
      if (!isOther && !inDoubt.has(x) && !inDoubt.has(y)) pairs.add(x, y);
    });
  }
  return lone;
}
