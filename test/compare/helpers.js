import { readDocument } from '../../src/document/read.js';
import { diffFiles } from '../../src/compare/diff/files.js';
import { mergeFiles } from '../../src/compare/merge/files.js';
import { Argument } from '../../src/edit/argument.js';
import { setValues } from '../../src/edit/set.js';
import { bufferSource } from '../../src/support/byte-source.js';
import { fromText, schemaOf } from '../helpers/convert.js';

export const struct = (members, ...hints) => schemaOf(`struct s { ${members} };`, { hints, type: 's' });

/** `options` say where the records are. */
export function toRead(bytes, schema, options = {}) {
  return { file: bufferSource('test', bytes), request: { ...options, schema: () => schema, warn: () => {} } };
}

export function documentOf(bytes, schema, options = {}) {
  const { file, request } = toRead(bytes, schema, options);
  return readDocument(file, request);
}

/** The summary of a diff, with its sections. */
export function diff(a, b) {
  const sections = [];
  return { ...diffFiles(a, b, (section) => sections.push(section)), sections };
}

/** Warnings go to `options.warnings`; without that list, one fails the test. */
export function set(bytes, schema, assignments, options = {}) {
  const warn = ({ message }) => options.warnings.push(message);
  const parsed = assignments.map((text) => new Argument(text));
  return Buffer.from(setValues(documentOf(bytes, schema, options), bytes, parsed, warn));
}

/** `;` stands for a line break. */
export function packOf(text, schema) {
  return fromText(text.replaceAll(';', '\n'), schema, { kind: 'pack' });
}

export function rawOf(text, schema) {
  return fromText(text.replaceAll(';', '\n'), schema, { fixChecksums: true });
}

/** `files` are base, ours and theirs; an empty base is none. `paths` are those in conflict. */
export function merge(files, schema, options = {}) {
  const [base, ours, theirs] = files.map((bytes) => toRead(bytes, schema, options));
  const { pieces, conflicts } = mergeFiles({ base, ours, theirs }, options);
  return { bytes: pieces && Buffer.concat(pieces), paths: conflicts.map(({ path }) => path), conflicts };
}
