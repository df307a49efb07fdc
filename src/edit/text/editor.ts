/** Edits a dump or hand-written text. The edit is made on the binary that it stands for, and then carried to its lines. */
import { hasFramedChecksums } from '../../binary/framing/find-checksums.js';
import type { BinaryRequest } from '../../convert/read-binary.js';
import { type Document, followsPointers, idOf } from '../../document/document.js';
import { memoryOf } from '../../document/image.js';
import { type Item, reachedFrom } from '../../document/item.js';
import { readTextAsDocument } from '../../document/read-text.js';
import { Values } from '../../document/values.js';
import { isChecksum } from '../../schema/fields.js';
import { bufferSource, type ByteSource } from '../../support/byte-source.js';
import { decodeText, detectEncoding } from '../../support/encoding.js';
import { StructdumpError, type Warn } from '../../support/errors.js';
import { checkLimit } from '../../support/limits.js';
import { settleDocument } from '../document-editor.js';
import type { Editing } from '../editing.js';
import type { Editor } from '../editor.js';
import { allRecords } from '../find-item.js';
import { type Replacements, SectionPatch } from './patch.js';
import { itemsOfSections, type Section, sectionsIn } from './sections.js';

/** A text, and what it says. */
interface Reading {
  readonly lines: readonly string[];
  /** The line end after each line. */
  readonly endings: readonly string[];
  readonly sections: readonly Section[];
  readonly document: Document;
  /** That of each section. */
  readonly items: readonly Item[];
}

/** The text may give only some members, as one for `set --from` does. */
function documentIn(file: ByteSource, request: BinaryRequest): Document {
  try {
    return readTextAsDocument(file, request);
  } catch (error) {
    if (!(error instanceof StructdumpError) || error.code !== 'missing-member') throw error;
    return readTextAsDocument(file, { ...request, missing: 'zero', warn: () => undefined });
  }
}

function read(name: string, bytes: Uint8Array, request: BinaryRequest): Reading {
  const document = documentIn(bufferSource(name, bytes), request);
  const pieces = decodeText(bytes, name).split(/(\r\n?|\n)/);
  const [lines, endings] = [0, 1].map((odd) => pieces.filter((_, index) => index % 2 === odd));
  const sections = sectionsIn(lines);
  return { lines, endings, sections, document, items: itemsOfSections(document, lines, sections) };
}

/** With the byte-order mark and in the encoding of `like`. */
function encodeLike(like: Uint8Array, text: string): Uint8Array {
  const { name, markLength } = detectEncoding(like);
  const body = Buffer.from(text, name === 'utf-8' ? 'utf8' : 'utf16le');
  return Buffer.concat([like.subarray(0, markLength), name === 'utf-16be' ? body.swap16() : body]);
}

function isEdited(item: Item, editing: Editing): boolean {
  return editing.edits.has(item) || item.links.some(({ target }) => target.isInline && isEdited(target, editing));
}

function patched(before: Reading, after: Reading, numbers: readonly number[], editing: Editing): string {
  const { lines, endings, sections, document } = after;
  const replacements: Replacements = new Map();
  for (const number of numbers) {
    const [section, old, item] = [sections[number], before.items[number], after.items[number]];
    const [oldId, id] = [old, item].map((each) => idOf(document, each));
    // In a file with no pointers, the ID only repeats the key.
    if (!followsPointers(document) && id !== undefined && section.header.id === oldId)
      replacements.set(section.start, [lines[section.start].replace(`@${oldId}`, () => `@${id}`)]);
    const change = { section, before: old, after: item, edit: editing.edits.get(item) };
    new SectionPatch(lines, new Values(document.functionName), change, replacements).apply();
  }
  const usual = endings[0] ?? '\n';
  const texts = lines.map((line, index) => {
    const fresh = replacements.get(index) ?? [line];
    return fresh.length === 0 ? '' : fresh.join(endings[index] ?? usual) + (endings[index] ?? '');
  });
  return texts.join('');
}

/** A checksum may have no line, and is then left to `from-text --fix-checksums`. */
function valuesOf({ document, items }: Reading, number: number): string {
  const values = new Values(document.functionName);
  const leaves = values.leaves(items[number]).filter(({ field }) => !isChecksum(field));
  return JSON.stringify(leaves.map((leaf) => values.lines(leaf)));
}

/** A pack drops what nothing points to, but in a text that would delete someone's lines. */
function checkReached({ document, items, sections, lines }: Reading): void {
  const reached = new Set(reachedFrom(document.records));
  const lost = items.findIndex((item) => !reached.has(item));
  if (lost < 0) return;
  const { start } = sections[lost];
  throw new StructdumpError('unreached-section', `nothing would point to @${items[lost].id} after this edit`, {
    place: { line: start + 1, excerpt: lines[start] },
    help: 'change the pointer and delete the section by hand',
  });
}

export function textEditor(file: ByteSource, request: BinaryRequest): Editor {
  checkLimit('recordSize', file.size);
  const bytes = file.read(0, file.size);
  const readWith = (text: Uint8Array, warn: Warn): Reading => read(file.name, text, { ...request, warn });
  const [after, before] = [readWith(bytes, request.warn), readWith(bytes, () => undefined)];
  const { document } = after;
  return {
    records: allRecords(document, document.records),
    isText: true,
    finish(editing) {
      settleDocument(document, editing, document.contents.kind === 'image' ? memoryOf(before.document) : undefined);
      checkReached(after);
      const numbers = after.items.flatMap((item, number) => (isEdited(item, editing) ? number : []));
      const result = encodeLike(bytes, patched(before, after, numbers, editing));
      const again = readWith(result, () => undefined);
      if (numbers.some((number) => valuesOf(again, number) !== valuesOf(after, number))) {
        throw new StructdumpError('unsupported', 'the lines of this text cannot be made to say that', {
          help: 'edit it by hand, or turn it into a binary with from-text first',
        });
      }
      if (hasFramedChecksums(document.contents.schema))
        editing.warn({
          message: 'checksums that depend on the framing are not recomputed in a text',
          help: 'from-text --fix-checksums does that',
        });
      return (output) => output(result);
    },
  };
}
