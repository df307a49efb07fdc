/** What a pack asks of a schema. */
import { StructdumpError } from '../support/errors.js';
import { type Expression, type MemberOperand, operandsOf, spellExpression } from './expression.js';
import { namedMembers } from './members.js';
import { locate } from './operands.js';
import type { Schema } from './schema.js';
import { allChoices, allItems } from './sequence.js';
import { innermost, type Member, type RecordType } from './types.js';
import { keptArm } from './union-choice.js';

function checkKept(record: RecordType, path: MemberOperand['path']): void {
  const chain = locate(record, path)?.chain ?? [];
  chain.forEach((member, index) => {
    const holder: Pick<Member, 'type' | 'hints'> = chain[index - 1] ?? { type: record };
    const [type, { hints }] = [innermost(holder.type), holder];
    if (type.kind !== 'union' || (hints?.select === undefined && type.members[keptArm(type, hints)] === member)) return;
    const name = `${record.name}.${spellExpression({ kind: 'member', path })}`;
    throw new StructdumpError(
      'unsupported',
      `${name} is a count or a selector, but a pack may not keep its member of the union`,
      {
        help: 'in the hint, name the same bits through the member that fills the union',
      },
    );
  });
}

function checkOperands(expression: Expression | string | undefined, holder?: RecordType): void {
  if (typeof expression !== 'object') return;
  for (const { latest = holder, path } of operandsOf(expression)) if (latest !== undefined) checkKept(latest, path);
}

/** A pack keeps one member of each union, so no count, selector or condition may read another. */
export function checkPackable({ records, sequence }: Schema): void {
  for (const record of records) {
    checkOperands(record.hints?.when, record);
    for (const { hints } of new Set([...namedMembers(record).values()].flatMap(({ chain }) => chain))) {
      checkOperands(hints?.count, record);
      if (hints?.select !== undefined) checkKept(record, hints.select.selector as [string]);
    }
  }
  for (const { repetition } of allItems(sequence)) if ('expression' in repetition) checkOperands(repetition.expression);
  for (const { length } of allChoices(sequence)) checkOperands(length);
}
