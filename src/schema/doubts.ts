/** Warns of the places where a schema makes a file read poorly, each with the hint that cures it. */
import type { Warn } from '../support/errors.js';
import { listSome } from '../support/suggest.js';
import { firstName, namedMembers } from './members.js';
import type { Schema } from './schema.js';
import { isFiller } from './sequence.js';
import { innermost, type Member, type RecordType } from './types.js';
import { namedArm } from './union-choice.js';

/** Without its count, a flexible array is read as empty, and in a raw file its elements as the next record. */
function warnOfUncountedArrays({ records }: Schema, warn: Warn): void {
  const isUncounted = ({ type, hints }: Member): boolean =>
    type.kind === 'array' && type.length === undefined && hints?.count === undefined && hints?.until === undefined;
  const paths = records
    .filter((record) => record.hints?.size === undefined && !isFiller(record))
    .flatMap(({ name, members }) => members.filter(isUncounted).map((member) => `${name}.${member.name}`));
  if (paths.length === 0) return;
  warn({
    message: `a flexible array with no count is read as empty: ${listSome(paths)}`,
    help: `say what gives its length, as in --hint '${paths[0]} count=MEMBER'; count=0 says that it is empty`,
  });
}

/** For each union that is shown as bytes though another member has names: what a hint calls it, and that member. */
function unionsShownAsBytes({ records, roots }: Schema): [target: string, arm: string][] {
  const entry = (target: string, union: RecordType): [string, string][] => {
    const arm = union.hints?.show === undefined ? namedArm(union) : undefined;
    return arm === undefined ? [] : [[target, firstName(union.members[arm]) ?? '']];
  };
  const anonymous = new Set(records.flatMap(({ members }) => members.flatMap(({ name, type }) => (name ? [] : type))));
  const inMembers = records
    .filter((record) => !anonymous.has(record))
    .flatMap((record) =>
      [...new Set([...namedMembers(record).values()].flatMap(({ chain }) => chain))].flatMap((member) => {
        const [type, { hints }] = [innermost(member.type), member];
        const isOpen = type.kind === 'union' && hints?.show === undefined && hints?.select === undefined;
        return isOpen ? entry(`${record.name}.${firstName(member)}`, type) : [];
      }),
    );
  return [...roots.flatMap((root) => entry(root.name, root)), ...inMembers];
}

export function warnOfDoubts(schema: Schema, warn: Warn): void {
  warnOfUncountedArrays(schema, warn);
  const unions = unionsShownAsBytes(schema);
  if (unions.length === 0) return;
  warn({
    message: `a union is shown as bytes, though another member has names: ${listSome(unions.map(([target]) => target))}`,
    help: `to see them, add ${listSome(
      unions.map(([target, arm]) => `--hint '${target} show=${arm}'`),
      3,
    )}`,
  });
}
