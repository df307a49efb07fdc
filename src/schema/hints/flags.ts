/** Bits by name, joined with `|`. */
import { hex } from '../../support/words.js';
import type { EnumType } from '../types.js';
import { enumName, type ValueStyle } from '../value-style.js';
import { ALWAYS, type MemberHint } from './hint.js';

/** Names are taken in order of declaration, single bits before masks, and each only where all its bits are left. */
function namesOf(flags: EnumType, left: bigint): string[] {
  const exact = enumName(flags, left);
  if (exact !== undefined) return [exact];
  const names: string[] = [];
  for (const wantsSingle of [true, false]) {
    for (const { name, value: bits } of flags.values) {
      if (bits <= 0n || ((bits & (bits - 1n)) === 0n) !== wantsSingle || (left & bits) !== bits) continue;
      names.push(name);
      left &= ~bits;
    }
  }
  return left === 0n ? names : [...names, hex(left)];
}

export const flags: MemberHint<string, EnumType, ValueStyle<'flags'> & { readonly names: EnumType }> = {
  form: 'ENUM',
  rivalry: 'style',
  isInVersion1: ALWAYS,
  parse: (text) => text.read('TypeReference'),
  check: (name, subject) => {
    const names = subject.enumNamed(name);
    return subject.requireIntegers() && names;
  },
  spell: ({ name }) => name,
  typeNamed: (names) => names,
  style: (names) => ({
    kind: 'flags',
    names,
    isPattern: true,
    meanings: ['names'],
    show: (stored) => namesOf(names, stored).join(' | ') || '0',
    meaning: (stored) => ({ kind: 'names', names: namesOf(names, stored) }),
  }),
};
