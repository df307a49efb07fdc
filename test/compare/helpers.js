import { readDocument } from '../../src/document/read.js';
import { mergeDocuments } from '../../src/compare/merge/merge.js';
import { Argument } from '../../src/edit/argument.js';
import { setValues } from '../../src/edit/set.js';
import { bufferSource } from '../../src/support/byte-source.js';
import { fromText, schemaOf } from '../helpers/convert.js';

export const struct = (members, ...hints) => schemaOf(`struct s { ${members} };`, { hints, type: 's' });

/** `options` say where the records are. */
export function documentOf(bytes, schema, options = {}, like = undefined) {
  return readDocument(bufferSource('test', bytes), { ...options, schema: () => schema, warn: () => {} }, like);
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
  const first = documentOf(files[1], schema, options);
  const [base, ours, theirs] = files.map((bytes, index) =>
    index === 0 && bytes.length === 0
      ? undefined
      : { bytes, document: documentOf(bytes, schema, options, first.contents.schema) },
  );
  const { bytes, conflicts } = mergeDocuments({ base, ours, theirs }, options.prefer);
  return { bytes: bytes && Buffer.from(bytes), paths: conflicts.map(({ path }) => path), conflicts };
}
