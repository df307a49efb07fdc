/** Pairs items that are probably the same. That makes a diff shorter, but a merge must not rest on it. */
import type { Item } from '../../document/item.js';
import { gapsOf } from '../match/gaps.js';
import { type Signature, valuesOf } from '../match/identity.js';
import type { Guess } from '../match/match.js';

/** How far to look for where two lists agree again, and how many items must agree there. */
const [REACH, AGREEING] = [64, 4];

/** Takes an index into each list. */
type Pair = (i: number, j: number) => void;

function isSimilar(a: Item, b: Item): boolean {
  if (a.type.portableLabel !== b.type.portableLabel) return false;
  const [x, y] = [valuesOf(a), valuesOf(b)];
  const compared = x.filter((value) => value !== '').length;
  return 2 * x.filter((value, index) => value !== '' && value === y[index]).length >= compared;
}

/** Items that differ: one for one if there are as many of each, and else those that are alike. */
function pairEdited(a: readonly Item[], b: readonly Item[], pair: Pair): void {
  let next = 0;
  a.forEach((item, index) => {
    const isInPlace = a.length === b.length && item.type.portableLabel === b[index].type.portableLabel;
    const skipped = isInPlace ? index - next : b.slice(next, next + AGREEING).findIndex((y) => isSimilar(item, y));
    if (skipped < 0) return;
    pair(index, next + skipped);
    next += skipped + 1;
  });
}

function alignGap(a: readonly Item[], b: readonly Item[], signature: Signature, pair: Pair): void {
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
    pairEdited(a.slice(i, nextI), b.slice(j, nextJ), (m, n) => pair(i + m, j + n));
    [i, j] = [nextI, nextJ];
  }
}

export const guessPairs: Guess = (matching, signature) => {
  const { lists, lone } = matching;
  const areTwo = lists[0].length + lists[1].length === 2;
  for (const gap of gapsOf(matching, matching.all())) {
    const open = gap.map((numbers, side) => [...numbers].filter((number) => areTwo || !lone[side][number]));
    const [a, b] = open.map((numbers, side) => numbers.map((number) => matching.item(side, number)));
    alignGap(a, b, signature, (i, j) => matching.add(open[0][i], open[1][j]));
  }
};
