/** Hints that say how an array, or what a pointer leads to, holds text or bytes. */
import type { Expression } from '../expression.js';
import { innermost, isByteArray, replaceInnermost, type Type } from '../types.js';
import { ALWAYS, type MemberHint } from './hint.js';
import { pointAt } from './pointers.js';
import type { HintedMember } from './subject.js';

/** One line holds no more, and only the end of the last line could be trimmed. */
const LONGEST_PADDED = 4096;

function retype(subject: HintedMember, role: 'char' | 'number'): true {
  const { member } = subject;
  const leaf = innermost(member.type);
  const isUntyped = leaf.kind === 'pointer' && leaf.target === 'void' && subject.hints.opaque === undefined;
  const unit: Type = isUntyped ? { kind: 'int', size: 1, signed: false, role, portableSize: 1 } : subject.valueType();
  const fits =
    unit.kind === 'int' && member.type.kind !== 'int' && (role === 'char' ? [1, 2, 4] : [1]).includes(unit.size);
  subject.require(fits, `arrays of, or pointers to, ${role === 'char' ? 'characters' : 'bytes'}`);
  if (unit.kind !== 'int') return true;
  const text: Type = {
    ...unit,
    signed: false,
    role,
    portableSize: unit.role === 'char' ? unit.portableSize : unit.size,
  };
  if (leaf.kind !== 'pointer') member.type = replaceInnermost(member.type, text);
  else pointAt(subject, typeof leaf.target === 'string' ? text : replaceInnermost(leaf.target, text));
  return true;
}

export const string: MemberHint<void, true> = {
  rivalry: 'text',
  turn: 5,
  isInVersion1: ALWAYS,
  check: (_, subject) => retype(subject, 'char'),
};

export const bytes: MemberHint<void, true> = {
  rivalry: 'text',
  turn: 6,
  isInVersion1: ALWAYS,
  check: (_, subject) => retype(subject, 'number'),
};

/** The array of characters that the member is, or is an array of. */
function requireCharacters(subject: HintedMember, longest: number, what: string): void {
  let { type } = subject.member;
  while (type.kind === 'array' && type.element.kind === 'array') type = type.element;
  const isVaried = type === subject.member.type && subject.words.some((word) => word === 'count' || word === 'until');
  subject.require(isByteArray(type) && type.size > 0 && type.size <= longest && !isVaried, what);
}

export const pad: MemberHint<Expression, number> = {
  form: 'BYTE',
  rivalry: 'filling',
  isForShow: ALWAYS,
  parse: (text) => text.read('Expression'),
  check(byte, subject) {
    requireCharacters(subject, LONGEST_PADDED, `an array of up to ${LONGEST_PADDED} characters, with no count`);
    return Number(subject.integer(byte, 0n, 255n));
  },
  spell: (byte) => `0x${byte.toString(16).padStart(2, '0')}`,
};

export const strings: MemberHint<void, true> = {
  rivalry: 'filling',
  isForShow: ALWAYS,
  check(_, subject) {
    requireCharacters(subject, Infinity, 'an array of characters that has a fixed length and no count');
    return true;
  },
};
