/** The stretches of two lists that lie between their pairs. */
import { type Matching, type Selection } from './matching.js';

/** The indexes of a longest run of values, not always adjacent, that only rises. Negative values are skipped. */
function longestRising(values: Int32Array): Int32Array {
  // `ends[n]` is where the best run of n + 1 values ends.
  const [ends, before] = [new Int32Array(values.length), new Int32Array(values.length)];
  let length = 0;
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    if (value < 0) continue;
    let low = length > 0 && values[ends[length - 1]] < value ? length : 0;
    for (let high = length; low < high;) {
      const middle = (low + high) >> 1;
      if (values[ends[middle]] < value) low = middle + 1;
      else high = middle;
    }
    before[index] = low > 0 ? ends[low - 1] : -1;
    ends[low] = index;
    if (low === length) length++;
  }
  for (let n = length - 1; n > 0; n--) ends[n - 1] = before[ends[n]];
  return ends.subarray(0, length);
}

/** The unpaired items of each stretch that has some in both lists. A pair that has moved bounds no stretch. */
export function gapsOf(matching: Matching, [a, b]: Selection): Selection[] {
  if (matching.unpaired([a, b]).some(({ length }) => length === 0)) return [];
  const partners = new Int32Array(a.length);
  for (let i = 0; i < a.length; i++) partners[i] = matching.partners[0][a[i]];
  const run = longestRising(partners);
  const gaps: Selection[] = [];
  for (let [n, i, j] = [0, 0, 0]; n <= run.length; n++) {
    const end = n < run.length ? run[n] : a.length;
    let otherEnd = n < run.length ? j : b.length;
    while (otherEnd < b.length && b[otherEnd] !== partners[end]) otherEnd++;
    if (end > i && otherEnd > j) gaps.push(matching.unpaired([a.subarray(i, end), b.subarray(j, otherEnd)]));
    i = end + 1;
    j = otherEnd + 1;
  }
  return gaps;
}

/** Pairs the items that are alike at each end, and returns what lies between. */
export function pairEnds(matching: Matching, [a, b]: Selection, isAlike: (i: number, j: number) => boolean): Selection {
  let [start, i, j] = [0, a.length, b.length];
  for (; start < i && start < j && isAlike(a[start], b[start]); start++) matching.add(a[start], b[start]);
  while (start < i && start < j && isAlike(a[i - 1], b[j - 1])) matching.add(a[--i], b[--j]);
  return [a.subarray(start, i), b.subarray(start, j)];
}
