/**
 * Tells apart objects that are equal even in their context, as in a list that repeats a pattern.
 *
 * Numbering each kind on its own would renumber some kinds to the end of the list after one edit. So kinds that keep
 * following each other form a cycle, and an object is numbered by the lap of that cycle which it is in.
 */
import { mix } from './hashes.js';

interface Kind {
  readonly hash: number;
  /** The kind that last came after it. */
  next: Kind | undefined;
  /** Leads to the kind that stands for its cycle: the one with the least hash, where laps begin. */
  leader: Kind | undefined;
  /** The order in which it was first met. */
  readonly rank: number;
  /** Kept on a leader. */
  lap: number;
  lastPlace: number;
}

function leaderOf(kind: Kind): Kind {
  let leader = kind;
  while (leader.leader !== undefined) leader = leader.leader;
  for (let next; (next = kind.leader) !== undefined; kind = next) kind.leader = leader;
  return leader;
}

function join(a: Kind, b: Kind): void {
  const [first, second] = [leaderOf(a), leaderOf(b)];
  if (first.hash < second.hash) second.leader = first;
  else if (first !== second) first.leader = second;
}

/** `hashes` is in the order of the text, and `counts` says how often each occurs. Changes those that are not unique. */
export function breakTies(hashes: Int32Array, counts: ReadonlyMap<number, number>): void {
  const kinds = new Map<number, Kind>();
  let previous: Kind | undefined;
  for (const hash of hashes) {
    let kind = kinds.get(hash);
    if (kind === undefined && counts.get(hash) !== 1) {
      kinds.set(hash, (kind = { hash, next: undefined, leader: undefined, rank: kinds.size, lap: 0, lastPlace: -1 }));
    }
    if (previous !== undefined && kind !== undefined) {
      if (previous.next === kind) join(previous, kind);
      previous.next = kind;
    }
    previous = kind;
  }
  if (kinds.size === 0) return;
  hashes.forEach((hash, index) => {
    const kind = kinds.get(hash);
    if (kind === undefined) return;
    const leader = leaderOf(kind);
    const place = (kind.rank - leader.rank + kinds.size) % kinds.size;
    if (place <= leader.lastPlace) leader.lap++;
    leader.lastPlace = place;
    hashes[index] = mix(hash, leader.lap);
  });
}
