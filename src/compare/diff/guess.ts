/** Pairs items that are probably the same. That makes a diff shorter, but a merge must not rest on it. */
import type { Item } from '../../document/item.js';
import { gapsOf } from '../match/gaps.js';
import { type Signature, valuesOf } from '../match/identity.js';
import type { Guess } from '../match/match.js';
import type { Pairs } from '../match/pairs.js';

/** How far to look for where two lists agree again, and how many items must agree there. */
const [REACH, AGREEING] = [64, 4];

function isSimilar(a: Item, b: Item): boolean {
  if (a.type.portableLabel !== b.type.portableLabel) return false;
  const [x, y] = [valuesOf(a), valuesOf(b)];
  const compared = x.filter((value) => value !== '').length;
  return 2 * x.filter((value, index) => value !== '' && value === y[index]).length >= compared;
}

/** Items that differ: one for one if there are as many of each, and else those that are alike. */
function pairEdited(a: readonly Item[], b: readonly Item[], pairs: Pairs): void {
  let next = 0;
  a.forEach((item, index) => {
    const isInPlace = a.length === b.length && item.type.portableLabel === b[index].type.portableLabel;
    const skipped = isInPlace ? index - next : b.slice(next, next + AGREEING).findIndex((y) => isSimilar(item, y));
    if (skipped < 0) return;
    pairs.add(item, b[next + skipped]);
    next += skipped + 1;
  });
}

function alignGap(a: readonly Item[], b: readonly Item[], signature: Signature, pairs: Pairs): void {
  const [x, y] = [a.map(signature), b.map(signature)];
  const agreesAt = (i: number, j: number): boolean => {
    for (let n = 0; n < AGREEING; n++) if (x[i + n] !== y[j + n]) return false;
    return i <= x.length && j <= y.length;
  };
  const nextAgreement = (i: number, j: number): [number, number] => {
    for (let far = 1; far <= REACH; far++) {
      if (agreesAt(i + far, j + far)) return [i + far, j + far];
      for (let near = 0; near < far; near++) {
        if (agreesAt(i + far, j + near)) return [i + far, j + near];
        if (agreesAt(i + near, j + far)) return [i + near, j + far];
      }
    }
    return [i + REACH, j + REACH];
  };
  for (let [i, j] = [0, 0]; i < a.length && j < b.length;) {
    const [nextI, nextJ] = x[i] === y[j] ? [i + 1, j + 1] : nextAgreement(i, j);
    pairEdited(a.slice(i, nextI), b.slice(j, nextJ), pairs);
    [i, j] = [nextI, nextJ];
  }
}

export const guessPairs: Guess = (a, b, signature, lone, pairs) => {
  const isOpen = (item: Item): boolean => !lone.has(item) || a.length + b.length === 2;
  for (const [removed, added] of gapsOf(a, b, pairs))
    alignGap(removed.filter(isOpen), added.filter(isOpen), signature, pairs);
};
