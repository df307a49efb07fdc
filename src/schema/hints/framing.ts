/** Hints on a type that say how its records lie in a file. binary/framing/ acts on them. */
import { hex } from '../../support/words.js';
import { LIMITS } from '../../support/limits.js';
import { type Expression, spellExpression } from '../expression.js';
import { namedMembers } from '../members.js';
import { resolveExpression } from '../resolve-expression.js';
import type { Mutable } from '../type-copier.js';
import { arrayOf, type Member } from '../types.js';
import type { ArgumentText, TypeHint } from './hint.js';
import { isFlexible } from './lengths.js';

const parse = (text: ArgumentText): Expression => text.read('Expression');

export const size: TypeHint<Expression, Expression> = {
  form: 'EXPR',
  parse,
  check(written, { record, context }) {
    const last: Mutable<Member> | undefined = [...namedMembers(record).values()].at(-1)?.member;
    const expression = resolveExpression(written, context, { type: record });
    const fills = last?.type.kind === 'array' && isFlexible(last, record) && record.kind === 'struct';
    if (fills && last.type.kind === 'array') last.type = arrayOf(last.type.element, undefined);
    return expression;
  },
  spell: (expression) => spellExpression(expression),
};

export const when: TypeHint<Expression, Expression> = {
  form: 'EXPR',
  parse,
  check: (written, { record, context }) => resolveExpression(written, context, { type: record }),
  spell: (expression) => spellExpression(expression),
};

export const align: TypeHint<Expression, number> = {
  form: 'N',
  parse,
  check: (written, subject) => Number(subject.integer(written, 1n, BigInt(LIMITS.recordSize.most))),
  spell: String,
};

export const erased: TypeHint<Expression, number> = {
  form: 'BYTE',
  parse,
  check: (written, subject) => Number(subject.integer(written, 0n, 255n)),
  spell: (byte) => hex(byte, 2),
};
