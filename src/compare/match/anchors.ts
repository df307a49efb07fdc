/** Pairs the items that can be known wherever they stand: by a key, or by values that no other has. */
import { keyOf } from './identity.js';
import { type Both, both, type Matching, type Selection } from './matching.js';
import { nameAll, NO_NAME, type Spelling } from './names.js';

const [ABSENT, REPEATED] = [0, -1];

/** For each name, in each list: its index plus one if it occurs once. */
function placesOf(names: Both<Int32Array>): Both<Int32Array> {
  return both((side) => {
    const [own, places] = [names[side], new Int32Array(names[0].length + names[1].length)];
    for (let i = 0; i < own.length; i++) if (own[i] !== NO_NAME) places[own[i]] = places[own[i]] ? REPEATED : i + 1;
    return places;
  });
}

/** An item whose key is its own, and that the other list lacks, is marked as lone. */
export function pairByKey(matching: Matching, selection: Selection, spelling: Spelling = { spell: keyOf }): void {
  const [inA, inB] = placesOf(nameAll(matching, selection, spelling));
  const [a, b] = selection;
  for (let name = 0; name < inA.length; name++) {
    if (inA[name] > 0 && inB[name] > 0) matching.add(a[inA[name] - 1], b[inB[name] - 1]);
    else if (inA[name] > 0 && inB[name] === ABSENT) matching.lone[0][a[inA[name] - 1]] = 1;
    else if (inB[name] > 0 && inA[name] === ABSENT) matching.lone[1][b[inB[name] - 1]] = 1;
  }
}

/**
 * From 1, 2, 3 to 2, 5, 3 may be two edits, or a removal and an insertion. Where edits in place explain the lists as
 * well as moves do, only what stayed is paired, and the other items are marked as in doubt.
 */
export function pairByValues(matching: Matching, selection: Selection, spelling: Spelling): void {
  const [a, b] = selection;
  if (a.length === 0 || b.length === 0) return;
  const [ofA, ofB] = nameAll(matching, selection, spelling);
  const [inA, inB] = placesOf([ofA, ofB]);
  const anchorOf = (i: number): number => (inA[ofA[i]] > 0 && inB[ofA[i]] > 0 ? inB[ofA[i]] - 1 : -1);
  let [anchors, moves, edits] = [0, 0, 0];
  for (let i = 0; i < a.length && a.length === b.length; i++) {
    const j = anchorOf(i);
    if (j >= 0) anchors++;
    if (j >= 0 && j !== i) moves++;
    if (ofA[i] !== ofB[i]) edits++;
  }
  const isInDoubt = moves > 0 && edits <= 2 * (a.length - anchors);
  for (let i = 0; i < a.length; i++) {
    const j = anchorOf(i);
    if (isInDoubt && ofA[i] !== ofB[i]) matching.inDoubt[0][a[i]] = matching.inDoubt[1][b[i]] = 1;
    else if (j >= 0) matching.add(a[i], b[j]);
  }
}
