/** Decides which records the merged file has, and in what order. */
import { readField } from '../../schema/integers.js';
import { plural } from '../../support/words.js';
import type { Spacing } from '../../document/spacing.js';
import { type Item, reachedFrom } from '../../document/item.js';
import type { RecordList } from '../../document/record-list.js';
import { Values } from '../../document/values.js';
import { pairByKey } from '../match/anchors.js';
import { keyOf } from '../match/identity.js';
import { Matching } from '../match/matching.js';
import {
  type Conflicts,
  mapVersions,
  otherSide,
  type Side,
  SIDES,
  summarize,
  type Versions,
  winnerOf,
} from './conflicts.js';
import type { Entities } from './entities.js';

/** An item, with the side whose file it lies in. */
export type Pick = readonly [Item, Side];

/** A stretch is known by the record of the base that it follows. */
type Anchor = Item | 'start' | 'end';

function sortKey(item: Item): bigint | string {
  const { key } = item.type.plan;
  return key?.kind === 'scalar' ? readField(key, item.source.view, item.at) : (keyOf(item) ?? '');
}

function compareKeys(x: Item, y: Item): number {
  const [a, b] = [sortKey(x), sortKey(y)];
  return x.type !== y.type || a === b ? 0 : a < b ? -1 : 1;
}

function isSorted(list: RecordList): boolean {
  for (let number = 1; number < list.length; number++)
    if (compareKeys(list.at(number - 1), list.at(number)) > 0) return false;
  return true;
}

export class RecordOrder {
  private readonly records: Versions<readonly Item[]>;
  private sorted: boolean | undefined;

  constructor(
    private readonly entities: Entities,
    private readonly conflicts: Conflicts,
  ) {
    this.records = mapVersions(entities.documents, ({ records }) => records);
  }

  run(): Pick[] {
    const { entities, records } = this;
    const added = (side: Side): Item[] => records[side].filter((item) => entities.baseOf(item) === undefined);
    const additions = new Matching(added('ours'), added('theirs'));
    pairByKey(additions, additions.all());
    additions.addTo(entities.twins);
    const split = mapVersions(records, (items) => this.split(items));
    const orders = mapVersions(split, ({ kept }) => kept);
    const leader =
      winnerOf(orders, (a, b) => a.every((item, index) => item === b[index])) ??
      this.conflicts.choose({ path: 'the order of the records', reason: 'both sides changed it' });
    const picks: Pick[] = [];
    let setAside = 0;
    const addStretch = (anchor: Anchor): void => {
      if (!split.ours.stretches.has(anchor) && !split.theirs.stretches.has(anchor)) return;
      const stretch = mapVersions(split, ({ stretches }) => stretches.get(anchor) ?? []);
      const isKeyed = [...stretch.ours, ...stretch.theirs].every(({ type }) => type.plan.key !== undefined);
      const chosen =
        this.inErasedSpace(stretch) ?? (isKeyed ? this.byKey(stretch) : this.byPlace(stretch, picks.length + setAside));
      for (const pick of chosen) picks.push(pick);
    };
    addStretch('start');
    for (const base of orders[leader]) {
      picks.push([entities.pairs.ours.forward.get(base) as Item, 'ours']);
      setAside += entities.untouched.countAfter(base);
      addStretch(base);
    }
    addStretch('end');
    return picks;
  }

  /** Into the base's records that both sides still have, and the stretches of others between them. */
  private split(items: readonly Item[]): { kept: Item[]; stretches: Map<Anchor, Item[]> } {
    const { entities } = this;
    const kept: Item[] = [];
    const stretches = new Map<Anchor, Item[]>();
    const stretch: Item[] = [];
    for (const item of items) {
      const base = entities.baseOf(item) ?? item;
      if (!entities.pairs.ours.forward.has(base) || !entities.pairs.theirs.forward.has(base)) stretch.push(item);
      else {
        if (stretch.length > 0) stretches.set(kept.at(-1) ?? 'start', stretch.splice(0));
        kept.push(base);
      }
    }
    if (stretch.length > 0) stretches.set('end', stretch);
    return { kept, stretches };
  }

  /** The objects of an image belong to no one record, and are looked at later. */
  private isEdited(record: Item): boolean {
    const items = this.entities.documents.ours.contents.kind === 'image' ? [record] : reachedFrom([record]);
    return items.some((item) => this.entities.isEdited(item));
  }

  /** Where each side has written new records into another part of erased space, their places give their order. */
  private inErasedSpace(stretch: Versions<Item[]>): Pick[] | undefined {
    const { entities } = this;
    const spacingOf = (side: Side): Spacing => entities.heldFiles[side].spacing;
    if (SIDES.some((side) => spacingOf(side).starts.length === 0 || stretch[side].length === 0)) return undefined;
    const picks = SIDES.flatMap((side) => stretch[side].map((item): Pick => [item, side]));
    const isNew = ([item, side]: Pick): boolean =>
      entities.of(item, side)[otherSide(side)] === undefined && !entities.baseOf(item);
    const startOf = ([{ number }, side]: Pick): number => spacingOf(side).starts[number];
    const endOf = ([{ number }, side]: Pick): number => spacingOf(side).endOf(number);
    const [ourStart, theirStart] = SIDES.map((side) => spacingOf(side).endOf(stretch[side][0].number - 1));
    if (!picks.every(isNew) || ourStart !== theirStart) return undefined;
    picks.sort((a, b) => startOf(a) - startOf(b));
    return picks.every((pick, index) => index === 0 || endOf(picks[index - 1]) <= startOf(pick)) ? picks : undefined;
  }

  private byKey(stretch: Versions<Item[]>): Pick[] {
    const { entities, conflicts } = this;
    const keeps = (item: Item, side: Side): boolean => {
      if (entities.baseOf(item) === undefined) return !entities.twins.backward.has(item);
      const reason = `${otherSide(side)} removed it, and ${side} changed it`;
      return this.isEdited(item) && conflicts.choose(entities.conflict(entities.of(item, side), reason)) === side;
    };
    const picks = SIDES.flatMap((side) =>
      stretch[side].filter((item) => keeps(item, side)).map((item): Pick => [item, side]),
    );
    if (picks.length < 2) return picks;
    this.sorted ??= SIDES.every((side) => isSorted(entities.heldFiles[side].list));
    return this.sorted ? picks.sort(([a], [b]) => compareKeys(a, b)) : picks;
  }

  /** With no key, a record that seems new may be an old one that has changed, so the stretch is decided as a whole. */
  private byPlace(stretch: Versions<Item[]>, number: number): Pick[] {
    const { entities } = this;
    const { base = [], ours, theirs } = stretch;
    const isNew = (item: Item): boolean => entities.baseOf(item) === undefined;
    const picksOf = (side: Side, items = stretch[side]): Pick[] => items.map((item) => [item, side]);
    const areTwins = ours.length === theirs.length && ours.every((item, i) => item.type === theirs[i].type);
    if (areTwins && [...ours, ...theirs].every(isNew)) {
      ours.forEach((item, index) => entities.twins.add(item, theirs[index]));
      return picksOf('ours');
    }
    const [editor, rival] = SIDES.filter((side) => stretch[side].some((item) => this.isEdited(item)));
    if (editor === undefined) return [];
    const isClear =
      rival === undefined &&
      stretch[editor].every((item) => isNew(item) || !this.isEdited(item)) &&
      base.every((item) => SIDES.some((side) => entities.pairs[side].forward.has(item)));
    if (isClear) return picksOf(editor, stretch[editor].filter(isNew));
    const show = (items: Item[]): string | undefined =>
      items.length > 1 ? plural(items.length, 'record') : items[0] && summarize(new Values().linesOf(items[0]));
    const reason = 'records were added or removed here, and with no key hint they cannot be told apart';
    return picksOf(this.conflicts.choose({ path: `[${number}]`, reason, values: mapVersions(stretch, show) }));
  }
}
