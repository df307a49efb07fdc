/** Edits a file that is held whole: an image, which keeps every object where it lies, or a pack. */
import { containerNamed } from '../binary/image/containers/table.js';
import { NO_ROOM_HELP } from '../binary/image/reframe.js';
import { checkDocument } from '../document/check.js';
import { type Document, followsPointers } from '../document/document.js';
import {
  type ImageMemory,
  memoryOf,
  placeIn,
  warnOfSharedStrings,
  writeAddresses,
  writeImage,
} from '../document/image.js';
import { reachedFrom } from '../document/item.js';
import { writeRecords } from '../document/write.js';
import { isRecord } from '../schema/types.js';
import type { ByteSource } from '../support/byte-source.js';
import { StructdumpError } from '../support/errors.js';
import { plural } from '../support/words.js';
import type { Edit } from './edit.js';
import type { Editing } from './editing.js';
import type { Editor } from './editor.js';
import { allRecords } from './find-item.js';

/** The records of an image lie one after another, so only the last may shrink. */
function checkRoom({ records }: Document, { item, original }: Edit): void {
  // A record with a size of its own lies in a slot, which is checked when the image is framed again.
  if (isRecord(item.type.element) && item.number >= 0 && item.type.element.hints?.size !== undefined) return;
  const mayShrink = item.number < 0 || item === records.at(-1);
  if (item.size === original.length || (item.size < original.length && mayShrink)) return;
  const message = `this ${item.type.label} would take ${plural(item.size, 'byte')}, but its place has ${original.length}`;
  throw new StructdumpError('no-room', message, { help: NO_ROOM_HELP });
}

/** Objects may overlap, so only the bytes that changed are stored. */
function store({ item, original }: Edit, memory: ImageMemory): void {
  const { bytes } = item;
  const place = placeIn(memory, item, Math.max(original.length, bytes.length));
  place.forEach((_, i) => {
    if ((bytes[i] ?? 0) !== original[i]) place[i] = bytes[i] ?? 0;
  });
}

/** Checks the edited document and recomputes its checksums. `memory` is that of an image, and takes the new bytes. */
export function settleDocument(document: Document, editing: Editing, memory: ImageMemory | undefined): void {
  const edits = [...editing.edits.values()];
  if (memory !== undefined) for (const edit of edits) checkRoom(document, edit);
  checkDocument(document);
  for (const edit of edits) {
    if (memory !== undefined) writeAddresses(edit.item, memory);
    editing.recomputeChecksums(edit);
    if (memory !== undefined) store(edit, memory);
  }
  const changed = edits.filter((edit) => edit.isChanged).map(({ item }) => item);
  if (memory !== undefined) warnOfSharedStrings(document, changed, editing.warn);
}

export function imageEditor(document: Document, source: ByteSource): Editor {
  const original = memoryOf(document);
  const file = source.read(0, source.size);
  const format = document.contents.format?.name;
  return {
    records: allRecords(document, document.records),
    isText: format !== undefined && containerNamed(format).isText === true,
    finish(editing) {
      const memory = original.map(({ address, bytes }) => ({ address, bytes: bytes.slice() }));
      settleDocument(document, editing, memory);
      return (output) => output(writeImage(document, file, memory));
    },
  };
}

export function packEditor(document: Document): Editor {
  const before = followsPointers(document) ? reachedFrom(document.records) : [];
  return {
    records: allRecords(document, document.records),
    isText: false,
    finish(editing) {
      settleDocument(document, editing, undefined);
      const after = new Set(before.length > 0 ? reachedFrom(document.records) : []);
      const lost = before.filter((item) => !item.isInline && !after.has(item)).length;
      if (lost > 0)
        editing.warn({ message: `the pack no longer holds ${plural(lost, 'object')} that nothing points to now` });
      return (output) => output(writeRecords(document));
    },
  };
}
