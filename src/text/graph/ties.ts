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
  /** How far into a lap it comes, or -1. */
  place: number;
  /** The rest is kept on a leader. */
  period: number;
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

function findCycles(hashes: Int32Array, isShared: Uint8Array): Map<number, Kind> {
  const kinds = new Map<number, Kind>();
  let previous: Kind | undefined;
  hashes.forEach((hash, index) => {
    let kind = isShared[index] === 1 ? kinds.get(hash) : undefined;
    if (kind === undefined && isShared[index] === 1) {
      kinds.set(
        hash,
        (kind = { hash, next: undefined, leader: undefined, place: -1, period: 0, lap: -1, lastPlace: -1 }),
      );
    }
    if (previous !== undefined && kind !== undefined) {
      if (previous.next === kind) join(previous, kind);
      previous.next = kind;
    }
    previous = kind;
  });
  for (const start of kinds.values()) {
    const leader = leaderOf(start);
    for (let kind of [leader, start] as (Kind | undefined)[]) {
      for (; kind !== undefined && kind.place < 0 && leaderOf(kind) === leader; kind = kind.next)
        kind.place = leader.period++;
    }
  }
  return kinds;
}

/** `hashes` is in the order of the text. Changes those that are shared. */
export function breakTies(hashes: Int32Array, isShared: Uint8Array): void {
  const kinds = findCycles(hashes, isShared);
  let lastTie = -1;
  hashes.forEach((hash, index) => {
    const kind = isShared[index] === 1 ? kinds.get(hash) : undefined;
    if (kind === undefined) return;
    const leader = leaderOf(kind);
    // An edit in the first lap makes it unique, but it still counts.
    if (leader.lap < 0) leader.lap = Math.floor((index - lastTie - kind.place) / leader.period) + 1;
    else if (kind.place <= leader.lastPlace) leader.lap++;
    leader.lastPlace = kind.place;
    lastTie = index;
    hashes[index] = mix(hash, leader.lap);
  });
}
