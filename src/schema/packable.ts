/** What a pack asks of a schema. */
import { StructdumpError } from '../support/errors.js';
import { type Expression, mapMembers } from './expression.js';
import { findMember, namedMembers } from './members.js';
import type { Schema } from './schema.js';
import type { Member, RecordType } from './types.js';
import { fullestArm } from './union-choice.js';

function operandsOf(expression: Expression | string | undefined): (readonly string[])[] {
  const paths: (readonly string[])[] = [];
  if (typeof expression === 'object') mapMembers(expression, (path) => (paths.push(path), expression));
  return paths;
}

function checkKept(scope: RecordType, path: readonly string[]): void {
  const chain = findMember(scope, path)?.chain ?? [];
  chain.forEach((member, index) => {
    const holder: Pick<Member, 'type' | 'hints'> = chain[index - 1] ?? { type: scope };
    const { type, hints } = holder;
    if (type.kind !== 'union' || (hints?.select === undefined && type.members[fullestArm(type)] === member)) return;
    throw new StructdumpError(
      'unsupported',
      `${scope.name}.${path.join('.')} is a count or a selector, but a pack may not keep its member of the union`,
      {
        help: 'in the hint, name the same bits through the member that fills the union',
      },
    );
  });
}

/** A pack keeps one member of each union, so no count or selector may lie in another. */
export function checkPackable({ records, sequence }: Schema): void {
  for (const record of records) {
    for (const { hints } of new Set([...namedMembers(record).values()].flatMap(({ chain }) => chain))) {
      for (const path of [...operandsOf(hints?.count), ...(hints?.select ? [hints.select.selector] : [])])
        checkKept(record, path);
    }
  }
  for (const [name, ...path] of sequence.flatMap(({ count }) => operandsOf(count))) {
    for (const { type } of sequence) if (type.name === name) checkKept(type, path);
  }
}
