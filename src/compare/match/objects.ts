/** Pairs the objects of two graphs, as far as that can be done with confidence. */
import { pathAt } from '../../binary/walk.js';
import { countEach } from '../../support/counts.js';
import type { Item } from '../../document/item.js';
import { pairByKey, pairByValues } from './anchors.js';
import type { Signature } from './identity.js';
import { Matching } from './matching.js';
import type { Pairs } from './pairs.js';

/** What the pointers of the same name lead to, where either leads to anything. */
export function targetsSideBySide(a: Item, b: Item): [Item | undefined, Item | undefined][] {
  const sides = new Map<number | string | undefined, [Item | undefined, Item | undefined]>();
  [a, b].forEach(({ type, source, at, links }, side) => {
    for (const { slot, target } of links) {
      const name = a.type === b.type ? slot : pathAt(type.plan.pointers, source.view, at, at + slot);
      const targets = sides.get(name) ?? [undefined, undefined];
      targets[side] = target;
      sides.set(name, targets);
    }
  });
  return [...sides.values()];
}

/** The types of which each list has exactly one object. */
function soleLabels(...lists: (readonly Item[])[]): Set<string> {
  const [a, b] = lists.map((items) => countEach(items.map(({ type }) => type.portableLabel)));
  return new Set([...a.keys()].filter((label) => a.get(label) === 1 && b.get(label) === 1));
}

/**
 * Pairs what the same pointer leads to from each pair. If a list has gained or lost a node, that goes wrong from there
 * on, so the objects that were paired one through another stand or fall together, by whether all their pointers agree.
 */
function pairByPointers(
  a: readonly Item[],
  pairs: Pairs,
  mayPair: (x: Item, y: Item) => boolean,
  sole: ReadonlySet<string>,
): void {
  const groups = new Map<Item | undefined, Item[]>();
  const paired = a.filter((item) => pairs.forward.has(item));
  const targetsOf = (item: Item): ReturnType<typeof targetsSideBySide> =>
    targetsSideBySide(item, pairs.forward.get(item) as Item);
  for (const owner of paired) {
    for (const [x, y] of targetsOf(owner)) {
      if (!x || !y || pairs.forward.has(x) || pairs.backward.has(y) || !mayPair(x, y)) continue;
      pairs.add(x, y);
      paired.push(x);
      const isCertain = (x.isInline && y.isInline) || (!x.isInline && !y.isInline && sole.has(x.type.portableLabel));
      const group = groups.get(owner) ?? (isCertain ? undefined : []);
      group?.push(x);
      if (group !== undefined) groups.set(x, group);
    }
  }
  const failed = new Set<Item[] | undefined>();
  for (const owner of paired) {
    for (const [x, y] of targetsOf(owner)) {
      if ((x && pairs.forward.get(x) === y && y) || [x, y].every((target) => target?.isInline ?? true)) continue;
      for (const item of [owner, x, y && pairs.backward.get(y)]) failed.add(groups.get(item));
    }
  }
  for (const group of failed) for (const item of group ?? []) pairs.remove(item);
}

/** `a` and `b` are all the objects of two graphs, whose roots have been paired. Returns those that were removed or added for certain. */
export function matchObjects(a: readonly Item[], b: readonly Item[], signature: Signature, pairs: Pairs): Set<Item> {
  const open = (): [Item[], Item[]] => {
    const [x, y] = pairs.unpaired(a, b).map((items) => items.filter(({ isInline }) => !isInline));
    return [x, y];
  };
  const matching = new Matching(...open());
  pairByKey(matching, matching.all());
  pairByValues(matching, matching.unpaired(matching.all()), { spell: signature });
  matching.addTo(pairs);
  const [lone, inDoubt] = [matching.itemsIn(matching.lone), matching.itemsIn(matching.inDoubt)];
  const mayPair = (x: Item, y: Item): boolean =>
    x.type.portableLabel === y.type.portableLabel &&
    !(lone.has(x) && lone.has(y)) &&
    !inDoubt.has(x) &&
    !inDoubt.has(y);
  pairByPointers(a, pairs, mayPair, soleLabels(...open()));
  return lone;
}
