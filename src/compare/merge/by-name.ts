/** Merges files of different layouts: the versions in the old one are migrated first, as `from-text` would do it. */
import { documentFrom, type HeldFile } from '../../document/document.js';
import { Gatherer } from '../../document/gather.js';
import { readInto } from '../../document/read.js';
import { rebinding } from '../../document/rebind.js';
import { RecordList } from '../../document/record-list.js';
import { StructdumpError } from '../../support/errors.js';
import { plural } from '../../support/words.js';
import { diffHeld, type SectionDiff } from '../diff/diff.js';
import { hiddenInImage } from '../diff/hidden.js';
import { shareSchema } from '../match/match.js';
import { haveSameMembers, restyledMember } from './compatibility.js';
import { type Conflicts, otherSide, type Side, summarize, type Versions } from './conflicts.js';
import { type MergeInput, mergeHeld, type MergeResult, refusal } from './merge.js';

/** The records of a file, migrated to the layout of each of `stops` in turn. */
function migrate({ file, request }: MergeInput, stops: readonly HeldFile[]): HeldFile {
  const gatherer = new Gatherer(0, stops.slice(-1));
  const open = stops.reduceRight((next, { contents }) => rebinding(contents, next), gatherer.open);
  readInto({ file, request: { ...request, warn: () => undefined } }, open);
  return gatherer.finish();
}

/** The records of an image lie one after another. */
function placedAt(start: bigint, records: RecordList): RecordList {
  const placed = new RecordList(0);
  for (let [number, address] = [0, start]; number < records.length; number++) {
    const record = records.at(number);
    record.address = address;
    placed.addRoot(record);
    address += BigInt(record.size);
  }
  return placed;
}

/** A version as it would be, had it been migrated to `target`. An image gives its records, and `target` all else. */
function migrated(input: MergeInput, target: MergeInput): MergeInput {
  const { list, spacing } = migrate(input, [target.held]);
  const { head, tail } = input.held;
  const start = target.held.list.length > 0 ? target.held.list.at(0).address : undefined;
  const held = { ...target.held, head, tail, spacing, list: start === undefined ? list : placedAt(start, list) };
  return { ...target, held, faults: input.faults };
}

function editsBetween(a: HeldFile, b: HeldFile): { sections: SectionDiff[]; hidden: readonly string[] } {
  const sections: SectionDiff[] = [];
  const { hidden } = diffHeld(a, b, (section) => sections.push(section));
  return { sections, hidden };
}

/** An edit has a place in the new layout if it is still there after a migration to that layout and back. */
function findLostEdits(
  base: MergeInput,
  editor: MergeInput,
  target: MergeInput,
  side: Side,
  conflicts: Conflicts,
): void {
  const { sections, hidden } = editsBetween(base.held, editor.held);
  const [before, after] = [base, editor].map((input) => migrate(input, [target.held, input.held]));
  const kept = new Set(
    editsBetween(before, after).sections.flatMap(({ record, changes }) =>
      changes.flatMap(({ added }) => added.map(({ path, value }) => `${record} ${path} ${value}`)),
    ),
  );
  for (const { fate, record, changes } of sections) {
    for (const { removed, added, isChecksum } of fate === 'changed' ? changes : []) {
      const lost = added.find(({ path, value }) => !kept.has(`${record} ${path} ${value}`));
      if (lost === undefined || isChecksum) continue;
      const [old, edited] = [removed, added].map((lines) => summarize(lines, lost.path));
      const values = { base: old, ours: undefined, theirs: undefined, [otherSide(side)]: edited };
      const reason = `${otherSide(side)} changed it, and the layout of ${side} has no place for that`;
      conflicts.add({ path: record === undefined ? lost.path : `[${record}].${lost.path}`, reason, values }, side);
    }
  }
  const warn = (message: string): void => editor.request.warn({ message, place: { file: editor.file.name } });
  const added = sections.filter(({ fate }) => fate === 'added').length;
  if (added > 0)
    warn(`members that only ${side} has are zero in the ${plural(added, 'section')} that ${otherSide(side)} added`);
  if (hidden.some((place) => place.startsWith('at byte')))
    warn(`${otherSide(side)} changed hidden bytes, which the layout of ${side} has no place for`);
}

function obstacle(base: HeldFile, editor: HeldFile, target: HeldFile): string | undefined {
  const isMigrated = shareSchema(editor, target);
  if (!isMigrated && !haveSameMembers(base.contents.schema, editor.contents.schema))
    return 'both sides changed its members';
  const [restyled] = [base, editor].flatMap(
    ({ contents }) => restyledMember(contents.schema, target.contents.schema) ?? [],
  );
  if (restyled !== undefined) return `its layout has changed, and so has what the number in ${restyled} stands for`;
  if (target.contents.kind !== 'image') return undefined;
  if ([base, editor, target].some((held) => documentFrom(held).records.some(({ links }) => links.length > 0)))
    return 'its layout has changed, and the objects of an image cannot be moved';
  const isOwnImage = !isMigrated && hiddenInImage(base.hidden ?? [], editor.hidden ?? []).length > 0;
  return isOwnImage ? 'one side changed its layout, and the other changed bytes that no value explains' : undefined;
}

/** The result has the layout of `side`. */
export function mergeByName(inputs: Versions<MergeInput>, side: Side, conflicts: Conflicts): MergeResult {
  const [base, editor, target] = [inputs.base, inputs[otherSide(side)], inputs[side]];
  if (base === undefined) return refusal('both sides added it, with different layouts');
  const reason = obstacle(base.held, editor.held, target.held);
  if (reason !== undefined) return refusal(reason);
  const versions = { ...inputs };
  try {
    versions.base = migrated(base, target);
    if (!shareSchema(editor.held, target.held)) {
      versions[otherSide(side)] = migrated(editor, target);
      findLostEdits(base, editor, target, side, conflicts);
    }
  } catch (error) {
    if (!(error instanceof StructdumpError) || error.code === 'io') throw error;
    return refusal(`${error.place?.file ?? 'it'} cannot be migrated to the layout of ${side}: ${error.message}`);
  }
  return mergeHeld(versions, conflicts);
}
