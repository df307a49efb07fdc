/** Hints that only mark a member: `key`, `endian=` and `unit=`. */
import type { Endian } from '../types.js';
import { ALWAYS, type MemberHint } from './hint.js';

export const key: MemberHint<void, true> = {
  isInVersion1: ALWAYS,
  check(_, subject) {
    const [{ kind }, value] = [subject.member.type, subject.valueType()];
    const isText = value.kind === 'int' && (value.role === 'char' || value.size === 1);
    subject.require(isText || kind === 'int' || kind === 'enum', 'an integer or a string');
    return true;
  },
};

export const endian: MemberHint<Endian, Endian> = {
  form: 'big|little',
  isAboutLayout: true,
  isInVersion1: ALWAYS,
  parse: (text) => text.oneOf('big', 'little'),
  check(order, subject) {
    subject.require(subject.member.bits === undefined, 'a member that is not a bit-field');
    return order;
  },
  spell: String,
};

export const unit: MemberHint<string, string> = {
  form: 'WORD',
  // It ends up in comments, in text and in C, so it holds no quote, backslash or star.
  parse: (text) => text.match(/^[\p{L}\p{N}\p{M}%°‰·/^_.+()-]{1,32}/u),
  check(word, subject) {
    const isNumber = ['int', 'enum', 'float'].includes(subject.valueType().kind);
    subject.require(isNumber, 'numbers');
    return word;
  },
  spell: String,
};
