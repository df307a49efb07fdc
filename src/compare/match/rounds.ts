/**
 * The records of one round of a group, such as a header and its body, belong together. Headers are often alike, so
 * on its own, one may be paired with that of a round which was inserted beside it.
 */
import type { Schema } from '../../schema/schema.js';
import { allChoices, isOnce, type SequenceItem } from '../../schema/sequence.js';
import { both, type ItemList, type Matching, UNPAIRED } from './matching.js';
import type { Spelling } from './names.js';

interface Rounds {
  /** For each record, the number of its round. One that is in no group has a round of its own. */
  readonly of: Int32Array;
  /** For each round its first record, and then the end of the list. */
  readonly starts: readonly number[];
}

/** The outermost groups that repeat. */
function groupsIn(items: readonly SequenceItem[]): (readonly SequenceItem[])[] {
  return items.flatMap((item) =>
    item.kind !== 'group' ? [] : isOnce(item.repetition) ? groupsIn(item.items) : [item.items],
  );
}

function roundsOf(list: ItemList, groups: readonly (readonly SequenceItem[])[]): Rounds {
  const namesIn = (items: readonly SequenceItem[]): string[] => allChoices(items).map(({ type }) => type.name);
  const leaders = new Set(groups.flatMap((items) => namesIn(items.slice(0, 1))));
  const followers = new Set(groups.flatMap((items) => namesIn(items.slice(1))).filter((name) => !leaders.has(name)));
  const [of, starts] = [new Int32Array(list.length), [] as number[]];
  for (let number = 0; number < list.length; number++) {
    if (number === 0 || !followers.has(list.at(number)?.type.label ?? '')) starts.push(number);
    of[number] = starts.length - 1;
  }
  starts.push(list.length);
  return { of, starts };
}

/** What a round has become in the other list, if not a round there. */
const [GONE, SPLIT] = [-1, -2];

/** Unpairs the rounds whose records have gone different ways, and pairs again those that are still there whole. */
export function keepRoundsTogether(matching: Matching, schemas: readonly [Schema, Schema], { spell }: Spelling): void {
  const groups = both((side) => groupsIn(schemas[side].sequence));
  if (groups.some(({ length }) => length === 0)) return;
  const { partners, inDoubt } = matching;
  const rounds = both((side) => roundsOf(matching.lists[side], groups[side]));
  const recordsOf = (side: number, round: number): number[] => {
    const [start, end] = [rounds[side].starts[round], rounds[side].starts[round + 1]];
    return Array.from({ length: end - start }, (_, i) => start + i);
  };
  const fates = both((side) => {
    const fate = new Int32Array(rounds[side].starts.length - 1).fill(GONE);
    partners[side].forEach((partner, number) => {
      const [own, other] = [rounds[side].of[number], rounds[1 - side].of[partner]];
      if (partner >= 0) fate[own] = fate[own] === GONE || fate[own] === other ? other : SPLIT;
    });
    return fate;
  });
  const hasGoneNeighbour = (side: number, round: number): boolean =>
    fates[side][round - 1] === GONE || fates[side][round + 1] === GONE;
  const doubtful = both((side) => {
    const found = new Set<number>();
    partners[side].forEach((partner, number) => {
      const round = rounds[side].of[number];
      const fate = fates[side][round];
      const isUnsure = partner < 0 && fate >= 0 && (hasGoneNeighbour(side, round) || hasGoneNeighbour(1 - side, fate));
      if (fate === SPLIT || isUnsure || inDoubt[side][number]) found.add(round);
    });
    return found;
  });
  for (const side of [0, 1]) {
    for (const number of [...doubtful[side]].flatMap((round) => recordsOf(side, round))) {
      const partner = partners[side][number];
      // A key leaves no doubt.
      if (partner < 0 || matching.item(side, number).type.plan.key !== undefined) continue;
      doubtful[1 - side].add(rounds[1 - side].of[partner]);
      partners[side][number] = partners[1 - side][partner] = UNPAIRED;
    }
  }
  const [before, after] = both((side) => {
    const alike = new Map<string, number[] | undefined>();
    for (const round of doubtful[side]) {
      const records = recordsOf(side, round);
      if (records.some((number) => inDoubt[side][number])) continue;
      const text = records.map((number) => spell(matching.item(side, number))).join('\n');
      alike.set(text, alike.has(text) ? undefined : records);
    }
    return alike;
  });
  for (const [text, old] of before) {
    const fresh = after.get(text);
    if (old === undefined || fresh === undefined) continue;
    old.forEach((i, index) => partners[0][i] < 0 && partners[1][fresh[index]] < 0 && matching.add(i, fresh[index]));
  }
}
