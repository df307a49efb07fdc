/** Hints that say how long an array is: `count=` and `until=`. */
import { type Expression, mapLeaves, readsEarlierRecords, spellExpression } from '../expression.js';
import { firstName, namedMembers } from '../members.js';
import { resolveExpression } from '../resolve-expression.js';
import { arrayOf, type Member, type RecordType } from '../types.js';
import { badHint, type MemberHint } from './hint.js';
import type { HintedMember } from './subject.js';

/** Whether the member ends the struct and has no length. Before C99, that was declared as a length of 0 or 1. */
export function isFlexible(member: Member, holder: RecordType): boolean {
  const { type } = member;
  return (
    type.kind === 'array' && (type.length ?? 0) <= 1 && [...namedMembers(holder).values()].at(-1)?.member === member
  );
}

/** Returns whether it is a flexible array. */
function makeFlexible({ member, holder }: HintedMember): boolean {
  if (member.type.kind !== 'array' || !isFlexible(member, holder)) return false;
  member.type = arrayOf(member.type.element, undefined);
  return true;
}

function isFollowed({ member, hints }: HintedMember): boolean {
  return member.type.kind === 'pointer' && hints.container === undefined;
}

function isFixedArray({ type }: Member): boolean {
  return type.kind === 'array' && Boolean(type.length);
}

/** Version 1 has arithmetic on plain members, and no more. */
export function isArithmetic(expression: Expression): boolean {
  let isPlain = true;
  mapLeaves(expression, (leaf) => ((isPlain &&= leaf.kind === 'number' || leaf.kind === 'member'), leaf));
  return isPlain && !/[!~^=?[]|&&|\|\||(?<![\w)])-|(?<![<>])[<>](?![<>])/.test(spellExpression(expression));
}

export const count: MemberHint<Expression, Expression> = {
  form: 'EXPR',
  rivalry: 'length',
  isForShow: (member) => member.type.kind === 'array' && (member.type.length ?? 0) > 1,
  isInVersion1: (value, member) => !isFixedArray(member) && isArithmetic(value) && !readsEarlierRecords(value),
  parse: (text) => text.read('Expression'),
  check(written, subject) {
    const { member, holder, context } = subject;
    const endsRecord = makeFlexible(subject);
    subject.require(
      endsRecord || isFixedArray(member) || isFollowed(subject),
      'a pointer, a flexible array or a fixed one',
    );
    const expression = resolveExpression(written, context, { type: holder, beside: firstName(member) });
    if (!endsRecord && readsEarlierRecords(expression))
      throw badHint('only the count of a flexible array can come from an earlier record');
    return expression;
  },
  spell: (expression) => spellExpression(expression),
};

export const until: MemberHint<Expression, Expression | 'zero'> = {
  form: 'zero|EXPR',
  rivalry: 'length',
  parse: (text) => text.read('Expression'),
  check(written, subject) {
    subject.require(
      makeFlexible(subject) || isFollowed(subject),
      'a pointer, or a flexible array at the end of a struct',
    );
    const { type, name } = subject.member;
    const element = type.kind === 'array' ? type.element : type.kind === 'pointer' ? type.target : 'void';
    if (typeof element === 'string' || element.size === 0)
      throw badHint(`${name} leads to no type, so it has no elements to test`, 'add as=TYPE');
    if (spellExpression(written) === 'zero') return 'zero';
    const expression = resolveExpression(written, subject.context, { type: element }, 'operand');
    if (readsEarlierRecords(expression)) throw badHint('until= can read only the members of the element');
    return expression;
  },
  spell: (value) => (value === 'zero' ? value : spellExpression(value)),
};
