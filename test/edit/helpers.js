import { changesInText } from '../../src/edit/changes/from-text.js';
import { EditableFile, editFile } from '../../src/edit/edit-file.js';
import { collect } from '../../src/support/byte-buffer.js';
import { bufferSource } from '../../src/support/byte-source.js';
import { thrownBy } from '../helpers/tools.js';

/** Warnings go to `options.warnings`; without that list, one fails the test. */
function requestOf(schema, options) {
  const warn = ({ message }) => {
    if (options.warnings === undefined) throw new Error(`unexpected warning: ${message}`);
    options.warnings.push(message);
  };
  return { ...options, schema: () => schema, warn };
}

export function set(bytes, schema, assignments, options = {}) {
  return Buffer.from(editFile(bufferSource('test', Buffer.from(bytes)), assignments, requestOf(schema, options)));
}

export function setFrom(bytes, schema, text, options = {}) {
  const [changes, request] = [changesInText(bufferSource('from.txt', Buffer.from(text))), requestOf(schema, options)];
  const selectors = changes.map(({ selector }) => selector);
  return collect(new EditableFile(bufferSource('test', bytes), request, selectors).edit(changes, request.warn).write);
}

export const refusal = (...args) => thrownBy(() => set(...args)).code;
