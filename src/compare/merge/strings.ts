/** Merges an array that holds one string after another, as git merges lines. */
import { splitStrings } from '../../binary/walk.js';
import { asBuffer } from '../../support/encoding.js';
import { type Hunk, hunksBetween } from '../match/strings.js';
import { mapVersions, type Side, SIDES, type Versions } from './conflicts.js';
import type { Version } from './version.js';

export function stringsIn(version: Version, at: number, length: number): string[] {
  const bytes = asBuffer(version.bytes);
  return splitStrings(version, at, length).map((each) => bytes.toString('latin1', each.at, each.at + each.length));
}

/** Two insertions in one place have no order, so they overlap too. */
function overlap(a: Hunk, b: Hunk): boolean {
  return (a.start < b.end && b.start < a.end) || (a.start === b.start && a.end === b.end);
}

/** `choose` is asked where both sides changed one stretch, and is given the index in ours where that starts. */
export function mergeStrings(
  lists: Versions<readonly string[]>,
  choose: (index: number, strings: Versions<readonly string[]>) => Side,
): string[] {
  const { base = [] } = lists;
  const hunks = SIDES.flatMap((side) => hunksBetween(base, lists[side]).map((hunk) => ({ ...hunk, side })));
  hunks.sort((a, b) => a.start - b.start || a.end - b.end);
  const merged: string[] = [];
  // How far each side's indexes have run ahead of the base's.
  const shifts = { ours: 0, theirs: 0 };
  let done = 0;
  while (hunks.length > 0) {
    const group = hunks.splice(0, 1);
    while (hunks.length > 0 && group.some((each) => overlap(each, hunks[0]))) group.push(...hunks.splice(0, 1));
    const [start, end] = [group[0].start, Math.max(...group.map((each) => each.end))];
    const index = start + shifts.ours;
    const [ours, theirs] = SIDES.map((side) => {
      const from = start + shifts[side];
      for (const each of group) if (each.side === side) shifts[side] = each.newEnd - each.end;
      return lists[side].slice(from, end + shifts[side]);
    });
    const strings = { ...mapVersions(lists, () => base.slice(start, end)), ours, theirs };
    const isClear = group.length === 1 || ours.join('\0') === theirs.join('\0');
    merged.push(...base.slice(done, start), ...strings[isClear ? group[0].side : choose(index, strings)]);
    done = end;
  }
  return [...merged, ...base.slice(done)];
}
