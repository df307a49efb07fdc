/** Pairs the items that can be known wherever they stand: by a key, or by values that no other has. */
import type { Item } from '../../document/item.js';
import { keyOf, type Signature } from './identity.js';
import type { Pairs } from './pairs.js';

/** The position of each name that occurs once; -1 for one that is repeated. */
function positions(names: readonly (string | undefined)[]): Map<string, number> {
  const found = new Map<string, number>();
  names.forEach((name, index) => name !== undefined && found.set(name, found.has(name) ? -1 : index));
  return found;
}

/** Returns the items whose key is their own, and that the other list lacks: they were removed or added for certain. */
export function pairByKey(a: readonly Item[], b: readonly Item[], pairs: Pairs): Set<Item> {
  const [inA, inB] = [positions(a.map(keyOf)), positions(b.map(keyOf))];
  const lone = new Set<Item>();
  for (const [key, index] of inA) {
    const other = inB.get(key);
    if (index >= 0 && other === undefined) lone.add(a[index]);
    else if (index >= 0 && other !== undefined && other >= 0) pairs.add(a[index], b[other]);
  }
  for (const [key, index] of inB) if (index >= 0 && !inA.has(key)) lone.add(b[index]);
  return lone;
}

/**
 * From 1, 2, 3 to 2, 5, 3 may be two edits, or a removal and an insertion. Where edits in place explain the lists as
 * well as moves do, only what stayed is paired, and the items that are in doubt are returned.
 */
export function pairByValues(a: readonly Item[], b: readonly Item[], signature: Signature, pairs: Pairs): Set<Item> {
  const [ofA, ofB] = [a.map(signature), b.map(signature)];
  const inB = positions(ofB);
  const anchors = [...positions(ofA)].flatMap(([name, i]) => {
    const j = inB.get(name) ?? -1;
    return i >= 0 && j >= 0 ? [[i, j]] : [];
  });
  const hasMoves = a.length === b.length && anchors.some(([i, j]) => i !== j);
  const edited = hasMoves ? a.flatMap((item, i) => (ofA[i] === ofB[i] ? [] : [item, b[i]])) : [];
  const isInDoubt = hasMoves && edited.length / 2 <= 2 * (a.length - anchors.length);
  for (const [i, j] of anchors) if (i === j || !isInDoubt) pairs.add(a[i], b[j]);
  return new Set(isInDoubt ? edited : []);
}
