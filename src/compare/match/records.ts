/** Pairs the records of two files, as far as that can be done with confidence. */
import { isUntouched, type Item } from '../../document/item.js';
import { pairByKey, pairByValues } from './anchors.js';
import { gapsOf, pairEnds } from './gaps.js';
import { deeply, type Signature } from './identity.js';
import type { Pairs } from './pairs.js';

/** The common case, made quick: where nothing has moved, pairs the untouched records, and returns the others. */
function pairInPlace(a: Item[], b: Item[], signature: Signature, pairs: Pairs): [Item[], Item[]] {
  if (a.length !== b.length) return [a, b];
  const [x, y] = [a, b].map((items) => items.filter((_, i) => !isUntouched(a[i], b[i])));
  if (x.length > a.length / 2) return [a, b];
  const gone = new Set(x.map(signature));
  if (y.some((item) => gone.has(signature(item)))) return [a, b];
  a.forEach((item, i) => isUntouched(item, b[i]) && pairs.add(item, b[i]));
  return [x, y];
}

/** Returns the records that were removed or added for certain. */
export function matchRecords(before: readonly Item[], after: readonly Item[], own: Signature, pairs: Pairs): Set<Item> {
  const signature = deeply(own);
  const [a, b] = pairInPlace(...pairEnds(before, after, isUntouched, pairs), signature, pairs);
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
