/** Compares two documents, of any kinds and targets, section by section. */
import { spellHeader } from '../../text/format.js';
import { type Document, followsPointers, idOf } from '../../document/document.js';
import { type Item, reachedFrom } from '../../document/item.js';
import { Values } from '../../document/values.js';
import { matchDocuments, shareSchema } from '../match/match.js';
import type { Pairs } from '../match/pairs.js';
import { guessPairs } from './guess.js';
import { hiddenInImage, hiddenInRecord, hiddenOutsideRecords } from './hidden.js';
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
  private readonly pairs: Pairs;
  private readonly values: readonly [Values, Values];
  private readonly members: MemberComparer;
  private readonly hasOneLayout: boolean;
  /** An image's records share objects, each of which is reported once. */
  private readonly reported = new Set<Item>();
  private readonly hidden: string[] = [];
  private valuesDiffer = false;

  constructor(
    private readonly documents: readonly [Document, Document],
    private readonly report: (section: SectionDiff) => void,
  ) {
    const [a, b] = documents;
    this.hasOneLayout = shareSchema(a, b) && a.contents.kind === b.contents.kind;
    this.pairs = matchDocuments(a, b, guessPairs);
    this.values = [new Values(a.functionName, !this.hasOneLayout), new Values(b.functionName, !this.hasOneLayout)];
    this.members = new MemberComparer(...this.values, this.pairs);
  }

  run(): DiffSummary {
    const { documents, pairs, hidden } = this;
    const [a, b] = documents;
    if (a.contents.kind === 'image') for (const record of a.records) this.reported.add(record);
    if (b.contents.kind === 'image') for (const record of b.records) this.reported.add(record);
    let [next, isReordered] = [0, false];
    const reportRemoved = (): void => {
      for (; next < a.records.length && !pairs.forward.has(a.records[next]); next++) this.record(0, next);
    };
    b.records.forEach((record, number) => {
      reportRemoved();
      const partner = pairs.backward.get(record);
      if (partner !== undefined && partner !== a.records[next++]) isReordered = true;
      this.record(1, number);
      if (partner !== undefined) this.objects(0, partner, number);
    });
    reportRemoved();
    const { valuesDiffer, hasOneLayout } = this;
    if (hasOneLayout) hidden.push(...hiddenOutsideRecords(a, b));
    if (hasOneLayout && !valuesDiffer && a.hidden && b.hidden) {
      const hasMoved = [...pairs.forward].some(([x, y]) => x.address !== y.address);
      hidden.push(...(hasMoved ? ['in where the objects lie'] : hiddenInImage(a.hidden, b.hidden).slice(0, 1)));
    }
    return { valuesDiffer, isReordered, hidden };
  }

  private record(side: 0 | 1, number: number): void {
    const record = this.documents[side].records[number];
    const partner = side === 1 ? this.pairs.backward.get(record) : undefined;
    const isChanged = this.section(side, record, number);
    if (!isChanged && partner && this.hasOneLayout && this.documents[0].contents.kind === 'raw') {
      const at = hiddenInRecord(partner, record);
      if (at >= 0) this.hidden.push(`at byte ${at} of record ${number}`);
    }
    this.objects(side, record, number);
  }

  private objects(side: 0 | 1, record: Item, number: number): void {
    if (record.links.length === 0) return;
    for (const item of reachedFrom([record], this.reported)) {
      if (item === record) continue;
      this.reported.add(item);
      if (!item.isInline && (side === 1 || !this.pairs.forward.has(item))) this.section(side, item, number);
    }
  }

  /** Returns whether there was anything to report. */
  private section(side: 0 | 1, item: Item, number: number): boolean {
    const partner = side === 1 ? this.pairs.backward.get(item) : undefined;
    const changes = partner === undefined ? [this.whole(side, item)] : this.members.changes(partner, item);
    if (changes.length === 0) return false;
    const document = this.documents[side];
    const id = idOf(document, item);
    const isInFrame = document.contents.kind === 'pack' && followsPointers(document);
    const isNumbered = (id === undefined || isInFrame) && this.documents.some(({ records }) => records.length > 1);
    const fate = partner !== undefined ? 'changed' : side === 0 ? 'removed' : 'added';
    this.report({ fate, header: spellHeader(item.type.label, id), record: isNumbered ? number : undefined, changes });
    return (this.valuesDiffer = true);
  }

  private whole(side: 0 | 1, item: Item): Change {
    const lines = this.values[side].linesOf(item);
    return side === 0 ? { removed: lines, added: [] } : { removed: [], added: lines };
  }
}

export function diffDocuments(a: Document, b: Document, report: (section: SectionDiff) => void): DiffSummary {
  return new Differ([a, b], report).run();
}
