/** Tells what has changed in an array that holds one string after another. */

/** The strings from `start` up to `end` were replaced by those from `newStart` up to `newEnd`. */
export interface Hunk {
  readonly start: number;
  readonly end: number;
  readonly newStart: number;
  readonly newEnd: number;
}

/** A string that both lists have exactly once holds its place, as long as the order allows. */
export function hunksBetween(before: readonly string[], after: readonly string[]): Hunk[] {
  const [inBefore, inAfter] = [before, after].map((strings) => {
    const places = new Map<string, number>();
    strings.forEach((text, index) => places.set(text, places.has(text) ? -1 : index));
    return places;
  });
  const hunks: Hunk[] = [];
  let [start, newStart] = [0, 0];
  const close = (end: number, newEnd: number): void => {
    if (end - start !== newEnd - newStart) hunks.push({ start, end, newStart, newEnd });
    else {
      for (let [i, j] = [start, newStart]; i < end; i++, j++)
        if (before[i] !== after[j]) hunks.push({ start: i, end: i + 1, newStart: j, newEnd: j + 1 });
    }
    [start, newStart] = [end + 1, newEnd + 1];
  };
  before.forEach((text, index) => {
    const place = inAfter.get(text) ?? -1;
    if (inBefore.get(text) === index && place >= newStart) close(index, place);
  });
  close(before.length, after.length);
  return hunks;
}
