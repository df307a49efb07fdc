/** One run of changes over the records of a file. It alters the items themselves, and can put them back. */
import { recomputeChecksums, type WrongChecksum, wrongChecksums } from '../binary/checksums.js';
import { RecordChecks, unsoundValues } from '../binary/record-checks.js';
import { followsPointers } from '../document/document.js';
import type { Item } from '../document/item.js';
import { StructdumpError, type Warn } from '../support/errors.js';
import { Leniency } from '../text/read/leniency.js';
import { EditAssignment, type EditContext } from './assignment.js';
import type { Change } from './change.js';
import { Edit } from './edit.js';
import { Finder, type Records } from './find-item.js';

export const KEPT_CHECKSUM_HELP = 'it was assigned, so it is kept';

/** Else the next `set` would refuse the file, and the device most likely too. */
function checkExpected({ type, source, at, size }: Item): void {
  const unexpected = unsoundValues(type.plan, source.view, at, size).find(({ fault }) => fault === 'expect');
  if (unexpected !== undefined)
    throw new StructdumpError('value-range', unexpected.message, {
      help: 'to write it all the same, leave out the hint',
    });
}

export class Editing {
  readonly edits = new Map<Item, Edit>();
  /** The checksums that were wrong, and have been recomputed. */
  readonly repaired: WrongChecksum[] = [];

  constructor(
    private readonly records: Records,
    readonly warn: Warn,
    private readonly constant: EditContext['constant'],
  ) {}

  /** Where changes from two sources meet, the later source wins. */
  apply(changes: readonly Change[]): void {
    const { records, warn, edits } = this;
    const { contents, functionName, hasValuesOnly: keepsNames } = records.outline;
    const editOf = (item: Item): Edit => edits.get(item) ?? (edits.set(item, new Edit(item)).get(item) as Edit);
    const leniency = new Leniency({ warn }, false);
    const isLinked = followsPointers(records.outline);
    const shared = {
      editOf,
      keepsNames,
      leniency,
      isLinked,
      functionName,
      isPack: contents.kind === 'pack',
      constant: this.constant,
    };
    const finder = new Finder(records);
    // All are found first, because a change may be to a key.
    const found = changes.map((change) => change.blame(() => finder.find(change)));
    changes.forEach((change, index) => {
      const { item, scope } = found[index];
      const { source } = change;
      if (index > 0 && source !== changes[index - 1].source) for (const edit of edits.values()) edit.allowOverriding();
      const context = {
        ...shared,
        scope,
        source,
        label: item.type.label,
        mayPredateHints: source === 'text' || source === 'dump',
      };
      change.blame(() => new EditAssignment(context).apply(item, change));
    });
    for (const edit of edits.values()) edit.finish(warn);
    for (const item of edits.keys()) checkExpected(item);
  }

  /** Recomputes those of one item that cover what was assigned. */
  recomputeChecksums(edit: Edit): void {
    const { item, old } = edit;
    const { plan } = item.type;
    if (plan.checksums.length === 0) return;
    const wrongBefore = wrongChecksums(plan, old, 0, old.bytes.length);
    recomputeChecksums(plan, item.source, 0, item.size, (checksum) => {
      const isStale = edit.isStale(checksum);
      if (isStale) this.repaired.push(...wrongBefore.filter(({ slot }) => slot === checksum.slot));
      return isStale;
    });
    const kept = new RecordChecks(false);
    for (const wrong of wrongChecksums(plan, item.source, 0, item.size))
      if (edit.touches(wrong.slot, wrong.slot + 1)) kept.noteWrong(wrong, {});
    kept.report(this.warn, KEPT_CHECKSUM_HELP);
  }

  undo(): void {
    for (const edit of this.edits.values()) edit.undo();
  }
}
