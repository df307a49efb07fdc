/** Kept until the tests of diff and merge use edit-file.ts. */
import type { Document } from '../document/document.js';
import { collect } from '../support/byte-buffer.js';
import { bufferSource } from '../support/byte-source.js';
import type { Warn } from '../support/errors.js';
import type { Argument } from './argument.js';
import { parseArgument } from './changes/argument.js';
import { imageEditor, packEditor } from './document-editor.js';
import { Editing } from './editing.js';

export function setValues(document: Document, file: Uint8Array, given: readonly Argument[], warn: Warn): Uint8Array {
  const editor =
    document.contents.kind === 'image' ? imageEditor(document, bufferSource('', file)) : packEditor(document);
  const editing = new Editing(editor.records, warn, undefined);
  editing.apply(given.map(({ text }) => parseArgument(text)));
  return collect(editor.finish(editing));
}
