import type { Warn } from '../support/errors.js';
import { listSome } from '../support/suggest.js';
import type { Schema } from './schema.js';

/** Without its count, a flexible array is read as empty, and in a raw file its elements as the next record. */
export function warnOfUncountedArrays({ records }: Schema, warn: Warn): void {
  const paths = records.flatMap(({ name, members }) =>
    members
      .filter(({ type, hints }) => type.kind === 'array' && type.length === undefined && hints?.count === undefined)
      .map((member) => `${name}.${member.name}`),
  );
  if (paths.length === 0) return;
  warn({
    message: `a flexible array with no count is read as empty: ${listSome(paths)}`,
    help: `say what gives its length, as in --hint '${paths[0]} count=MEMBER'; count=0 says that it is empty`,
  });
}
