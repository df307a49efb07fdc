/** Pairs the records of two files, as far as that can be done with confidence. */
import { pairByKey, pairByValues } from './anchors.js';
import { gapsOf, pairEnds } from './gaps.js';
import { keep, type Matching, type Selection } from './matching.js';
import { nameAll, type Spelling } from './names.js';

export interface Spellings {
  /** Undefined where no record has a key. */
  readonly key: Spelling | undefined;
  readonly values: Spelling;
}

/** The common case, made quick: where nothing has moved, pairs the untouched records, and returns the others. */
function pairInPlace(matching: Matching, [a, b]: Selection, values: Spelling): Selection {
  if (a.length !== b.length) return [a, b];
  // The lists start alike, so records in one place have one number.
  const changed = keep(a, (number) => !matching.isUntouched(number, number));
  if (changed.length > a.length / 2) return [a, b];
  const [, newNames] = nameAll(matching, [changed, changed], values);
  const hasOldValues = (name: number): boolean => name < changed.length;
  if (newNames.some(hasOldValues)) return [a, b];
  for (let [i, next] = [0, 0]; i < a.length; i++) {
    if (a[i] === changed[next]) next++;
    else matching.add(a[i], a[i]);
  }
  return [changed, changed];
}

export function matchRecords(
  matching: Matching,
  { key, values }: Spellings,
  mayBeEdit: (i: number, j: number) => boolean,
): void {
  const { lone, inDoubt } = matching;
  const middle = pairEnds(matching, matching.all(), (i, j) => matching.isUntouched(i, j));
  const open = pairInPlace(matching, middle, values);
  if (key !== undefined) pairByKey(matching, open, key);
  pairByValues(matching, key === undefined ? open : matching.unpaired(open), values);
  const spell = (side: number, number: number): string | undefined => values.spell(matching.item(side, number));
  for (const [removed, added] of gapsOf(matching, open)) {
    if (removed.length !== added.length) {
      pairEnds(matching, [removed, added], (i, j) => matching.isUntouched(i, j) || spell(0, i) === spell(1, j));
      continue;
    }
    removed.forEach((i, index) => {
      const j = added[index];
      const [x, y] = [matching.item(0, i).type, matching.item(1, j).type];
      const isOther = x.portableLabel !== y.portableLabel || (lone[0][i] && lone[1][j]);
      if (!isOther && mayBeEdit(i, j) && !inDoubt[0][i] && !inDoubt[1][j]) matching.add(i, j);
    });
  }
}
