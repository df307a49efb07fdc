import { expect } from 'vitest';
import { diffFiles } from '../../src/compare/diff/files.js';
import { mergeFiles } from '../../src/compare/merge/files.js';
import { bufferSource } from '../../src/support/byte-source.js';
import { set as setStrictly } from '../edit/helpers.js';
import { bytesOf, fromText, schemaOf } from '../helpers/convert.js';

export const struct = (members, ...hints) => schemaOf(`struct s { ${members} };`, { hints, type: 's' });

/** `options` say where the records are. */
export function toRead(bytes, schema, options = {}) {
  return { file: bufferSource('test', bytes), request: { ...options, schema: () => schema, warn: () => {} } };
}

/** The summary of a diff, with its sections. */
export function diff(a, b) {
  const sections = [];
  return { ...diffFiles(a, b, (section) => sections.push(section)), sections };
}

export function set(bytes, schema, assignments, options = {}) {
  return setStrictly(bytes, schema, assignments, { warnings: [], ...options });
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

/** `versions` is base, ours and theirs in hex. Gives the result in hex, or the paths in conflict, either way round. */
export function outcome(schema, versions, options) {
  const [base, ours, theirs] = versions.split('|').map(bytesOf);
  const { bytes, paths } = merge([base, ours, theirs], schema, options);
  if (options?.prefer === undefined)
    expect(merge([base, theirs, ours], schema, options).bytes === undefined).toBe(!bytes);
  return bytes?.toString('hex').replace(/..(?!$)/g, '$& ') ?? paths;
}

/** The lines of a diff, or else where hidden bytes differ. */
export function changedLines({ sections, hidden }) {
  const lines = sections
    .flatMap(({ changes }) => changes)
    .flatMap(({ removed, added }) => [
      ...removed.map(({ path, value }) => `-${path}=${value}`),
      ...added.map(({ path, value }) => `+${path}=${value}`),
    ]);
  return [...lines, ...hidden].join(' ');
}
