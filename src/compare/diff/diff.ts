/** Compares two files, of any kinds and targets, section by section. */
import { spellHeader } from '../../text/format.js';
import { documentFrom, followsPointers, idOf, type HeldFile } from '../../document/document.js';
import { type Item, reachedFrom } from '../../document/item.js';
import { Values } from '../../document/values.js';
import { matchDocuments, matchHeld, shareSchema } from '../match/match.js';
import { type Both, both, type Matching, UNPAIRED } from '../match/matching.js';
import type { Pairs } from '../match/pairs.js';
import { guessPairs } from './guess.js';
import { hiddenBetweenRecords, hiddenInImage, hiddenInRecord, hiddenOutsideRecords } from './hidden.js';
import { type Change, MemberComparer } from './members.js';

export interface SectionDiff {
  readonly fate: 'changed' | 'removed' | 'added';
  readonly header: string;
  /** The number of its record, where the header does not say which that is. */
  readonly record: number | undefined;
  readonly changes: readonly Change[];
}

export interface DiffSummary {
  readonly valuesDiffer: boolean;
  readonly isReordered: boolean;
  /** The places where hidden bytes differ, as phrases. */
  readonly hidden: readonly string[];
}

class Differ {
  private readonly matching: Matching;
  /** For the objects of graphs. */
  private readonly pairs: Pairs;
  private readonly values: readonly [Values, Values];
  private readonly members: MemberComparer;
  private readonly hasOneLayout: boolean;
  /** An image's records share objects, each of which is reported once. */
  private readonly reported = new Set<Item>();
  private readonly hidden: string[] = [];
  private valuesDiffer = false;

  constructor(
    private readonly files: Both<HeldFile>,
    private readonly report: (section: SectionDiff) => void,
    isPlain: boolean,
  ) {
    const [a, b] = files;
    this.hasOneLayout =
      shareSchema(a, b) && a.contents.kind === b.contents.kind && !a.hasValuesOnly && !b.hasValuesOnly;
    this.matching = matchHeld(a, b, guessPairs, isPlain);
    const documents = both((side) => documentFrom(files[side], files.some(followsPointers) ? undefined : []));
    this.pairs = matchDocuments(...documents, this.matching, guessPairs);
    for (const { contents, records } of documents)
      if (contents.kind === 'image') for (const record of records) this.reported.add(record);
    this.values = [new Values(a.functionName, !this.hasOneLayout), new Values(b.functionName, !this.hasOneLayout)];
    this.members = new MemberComparer(...this.values, this.pairs);
  }

  run(): DiffSummary {
    const { files, matching, pairs } = this;
    const [a, b] = files;
    const [forward, backward] = matching.partners;
    let [next, isReordered] = [0, false];
    const reportRemoved = (): void => {
      for (; next < forward.length && forward[next] === UNPAIRED; next++) this.record(0, a.list.at(next));
    };
    for (let number = 0; number < backward.length; number++) {
      reportRemoved();
      const partner = backward[number];
      if (partner === UNPAIRED) this.record(1, b.list.at(number));
      else {
        if (partner !== next++) isReordered = true;
        if (!matching.isUntouched(partner, number)) this.record(1, b.list.at(number), a.list.at(partner));
      }
    }
    reportRemoved();
    const { valuesDiffer, hasOneLayout } = this;
    let hidden = this.hidden.concat(hasOneLayout ? hiddenOutsideRecords(a, b) : []);
    if (hasOneLayout && !valuesDiffer && !isReordered)
      hidden = hidden.concat(hiddenBetweenRecords(a.spacing, b.spacing));
    if (hasOneLayout && !valuesDiffer && a.hidden && b.hidden) {
      const hasMoved = [...pairs.forward].some(([x, y]) => x.address !== y.address);
      hidden.push(...(hasMoved ? ['in where the objects lie'] : hiddenInImage(a.hidden, b.hidden).slice(0, 1)));
    }
    return { valuesDiffer, isReordered, hidden };
  }

  private record(side: 0 | 1, record: Item, partner?: Item): void {
    const { number } = record;
    const isChanged = this.section(side, record, partner, number);
    if (!isChanged && partner && this.hasOneLayout && this.files[0].contents.kind === 'raw') {
      const at = hiddenInRecord(partner, record);
      if (at >= 0) this.hidden.push(`at byte ${at} of record ${number}`);
    }
    this.objects(side, record, number);
    if (partner !== undefined) this.objects(0, partner, number);
  }

  private objects(side: 0 | 1, record: Item, number: number): void {
    if (record.links.length === 0) return;
    for (const item of reachedFrom([record], this.reported)) {
      if (item === record) continue;
      this.reported.add(item);
      const partner = (side === 0 ? this.pairs.forward : this.pairs.backward).get(item);
      if (!item.isInline && (side === 1 || partner === undefined)) this.section(side, item, partner, number);
    }
  }

  /** Returns whether there was anything to report. */
  private section(side: 0 | 1, item: Item, partner: Item | undefined, number: number): boolean {
    const changes = partner === undefined ? [this.whole(side, item)] : this.members.changes(partner, item);
    if (changes.length === 0) return false;
    const document = this.files[side];
    const id = idOf(document, item);
    const isInFrame = document.contents.kind === 'pack' && followsPointers(document);
    const isNumbered = (id === undefined || isInFrame) && this.files.some(({ list }) => list.length > 1);
    const fate = partner !== undefined ? 'changed' : side === 0 ? 'removed' : 'added';
    this.report({ fate, header: spellHeader(item.type.label, id), record: isNumbered ? number : undefined, changes });
    return (this.valuesDiffer = true);
  }

  private whole(side: 0 | 1, item: Item): Change {
    const lines = this.values[side].linesOf(item);
    return side === 0 ? { removed: lines, added: [] } : { removed: [], added: lines };
  }
}

/** `isPlain` takes no short cut, for tests that compare the two routes. */
export function diffHeld(
  a: HeldFile,
  b: HeldFile,
  report: (section: SectionDiff) => void,
  isPlain = false,
): DiffSummary {
  return new Differ([a, b], report, isPlain).run();
}
