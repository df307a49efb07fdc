/** Hints that say where a pointer leads. All but `mask=` change the member's type, and the schema only marks that. */
import { suggest } from '../../support/suggest.js';
import { hex } from '../../support/words.js';
import type { Expression } from '../expression.js';
import { findMember, namedMembers } from '../members.js';
import { spellType } from '../spelling.js';
import {
  innermost,
  isRecord,
  type OffsetOrigin,
  type PointerType,
  type RecordType,
  replaceInnermost,
} from '../types.js';
import { ALWAYS, badHint, type MemberHint } from './hint.js';
import type { HintedMember } from './subject.js';

export interface Container {
  readonly type: RecordType;
  readonly path: readonly string[];
}

function pointerOf(subject: HintedMember): PointerType {
  const leaf = innermost(subject.member.type);
  subject.require(leaf.kind === 'pointer', 'a pointer, or an integer with offset=');
  return leaf as PointerType;
}

export function pointAt(subject: HintedMember, target: PointerType['target']): void {
  const { size, offset } = pointerOf(subject);
  subject.member.type = replaceInnermost(subject.member.type, { kind: 'pointer', size, offset, target });
}

export const offset: MemberHint<OffsetOrigin, OffsetOrigin> = {
  form: 'file|self|parent',
  turn: 1,
  isAboutLayout: true,
  isInVersion1: ALWAYS,
  parse: (text) => text.oneOf('file', 'self', 'parent'),
  check(origin, subject) {
    const { member, words } = subject;
    const integer = innermost(member.type);
    subject.require(integer.kind === 'int' && member.bits === undefined, 'a whole integer');
    if (!words.includes('as') && !words.includes('container'))
      throw badHint(`offset= does not say what ${member.name} refers to`, 'add as=TYPE');
    if (integer.kind !== 'int') return origin;
    const pointer = { kind: 'pointer', size: integer.size, target: 'void', offset: { origin, integer } } as const;
    member.type = replaceInnermost(member.type, pointer);
    return origin;
  },
  spell: String,
};

export const as: MemberHint<string, string> = {
  form: 'TYPE',
  rivalry: 'target',
  turn: 2,
  isInVersion1: ALWAYS,
  parse: (text) => text.read('TypeReference'),
  check: (name, subject) => (pointAt(subject, subject.typeNamed(name)), name),
  spell: (_, { type }, widths) => spellType((innermost(type) as PointerType).target, widths),
};

export const container: MemberHint<string, Container> = {
  form: 'TYPE.MEMBER',
  rivalry: 'target',
  turn: 3,
  isInVersion1: ALWAYS,
  parse: (text) => text.read('TypeReference'),
  check(written, subject) {
    const [name, ...path] = written.split('.');
    const type = subject.typeNamed(name);
    if (path.length === 0 || !isRecord(type))
      throw badHint('container= takes a struct and one of its members, as in container=item.link');
    const found = findMember(type, path);
    if (found === undefined || found.member.bits !== undefined)
      throw badHint(`${name} has no member ${path.join('.')} to point at`, suggest(path[0], namedMembers(type).keys()));
    const link = found.member.type;
    if (innermost(link).kind === 'pointer')
      throw badHint(`${written} is a pointer, but container= names the link that holds one`);
    pointAt(subject, isRecord(link) ? (link.like ?? link) : link);
    return { type, path };
  },
  spell: ({ type, path }) => [type.name, ...path].join('.'),
  typeNamed: ({ type }) => type,
};

export const opaque: MemberHint<void, true> = {
  rivalry: 'target',
  turn: 4,
  isInVersion1: ALWAYS,
  check: (_, subject) => (pointAt(subject, pointerOf(subject).target === 'function' ? 'function' : 'void'), true),
};

export const mask: MemberHint<Expression, bigint> = {
  form: 'BITS',
  parse: (text) => text.read('Expression'),
  check(bits, subject) {
    const width = Math.min(64, pointerOf(subject).size * 8);
    // As in C, `~3` is all bits but two.
    const value = BigInt.asUintN(width, subject.integer(bits, -(1n << 63n), BigInt.asUintN(width, -1n)));
    if (value === 0n) throw badHint('this mask leaves no bit for the address');
    return value;
  },
  spell: (bits) => hex(bits),
};
