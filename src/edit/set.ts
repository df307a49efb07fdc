/** Changes values in a binary, and nothing else but the checksums that cover them. */
import { recomputeChecksums } from '../binary/checksums.js';
import { RecordChecks } from '../binary/record-checks.js';
import { StructdumpError, type Warn } from '../support/errors.js';
import { plural } from '../support/words.js';
import { checkDocument } from '../document/check.js';
import { type Document, followsPointers } from '../document/document.js';
import { type ImageMemory, memoryOf, placeIn, writeAddresses, writeImage } from '../document/image.js';
import { type Item, reachedFrom } from '../document/item.js';
import { writeRecords } from '../document/write.js';
import { Leniency } from '../text/read/leniency.js';
import type { Argument } from './argument.js';
import { EditAssignment, NO_ROOM_HELP } from './assignment.js';
import { Edit } from './edit.js';
import { findItem } from './find-item.js';

function applyAll(document: Document, assignments: readonly Argument[], warn: Warn): Edit[] {
  const edits = new Map<Item, Edit>();
  const editOf = (item: Item): Edit => edits.get(item) ?? (edits.set(item, new Edit(item)).get(item) as Edit);
  const leniency = new Leniency({ warn }, false);
  const context = { editOf, leniency, isLinked: followsPointers(document), isPack: document.contents.kind === 'pack' };
  // All are found first, because an assignment may change a key.
  const found = assignments.map((argument) => argument.blame(() => findItem(document, argument)));
  assignments.forEach((argument, index) => {
    const { item, scope } = found[index];
    argument.blame(() => new EditAssignment({ ...context, scope, label: item.type.label }).apply(item, argument));
  });
  for (const edit of edits.values()) edit.finish(warn);
  return [...edits.values()];
}

/** The records of an image lie one after another, so only the last may shrink. */
function checkRoom({ records }: Document, { item, original }: Edit): void {
  const mayShrink = !records.slice(0, -1).includes(item);
  if (item.size === original.length || (item.size < original.length && mayShrink)) return;
  const message = `this ${item.type.label} would take ${plural(item.size, 'byte')}, but its place has ${original.length}`;
  throw new StructdumpError('no-room', message, { help: NO_ROOM_HELP });
}

/** Objects may overlap, so only the bytes that changed are stored. */
function store({ item, original }: Edit, memory: ImageMemory): void {
  const [place, { bytes }] = [placeIn(memory, item, original.length), item];
  original.forEach((old, i) => {
    if ((bytes[i] ?? 0) !== old) place[i] = bytes[i] ?? 0;
  });
}

/** `file` is what the document was read from. The document is used up. */
export function setValues(
  document: Document,
  file: Uint8Array,
  assignments: readonly Argument[],
  warn: Warn,
): Uint8Array {
  const memory = document.contents.kind === 'image' ? memoryOf(document) : undefined;
  const before = reachedFrom(document.records);
  const edits = applyAll(document, assignments, warn);
  if (memory !== undefined) for (const edit of edits) checkRoom(document, edit);
  checkDocument(document);
  const checksums = new RecordChecks(false);
  for (const edit of edits) {
    const { item } = edit;
    if (memory !== undefined) writeAddresses(item, memory);
    recomputeChecksums(item.type.plan, item.source, 0, item.size, (site) => edit.isStale(site));
    if (edit.assignsChecksum()) checksums.check(item.type.plan, item.source, 0, item.size, {});
    if (memory !== undefined) store(edit, memory);
  }
  checksums.report(warn, 'it was assigned, so it is kept');
  if (memory !== undefined) return writeImage(document, file, memory);
  if (followsPointers(document)) {
    const after = new Set(reachedFrom(document.records));
    const lost = before.filter((item) => !item.isInline && !after.has(item)).length;
    if (lost > 0) warn({ message: `the pack no longer holds ${plural(lost, 'object')} that nothing points to now` });
  }
  return writeRecords(document);
}
