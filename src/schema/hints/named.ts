/** `enum=`: an integer that holds a value of an enum, or one of a family of macros. */
import type { EnumType } from '../types.js';
import { enumName, type ValueStyle } from '../value-style.js';
import { ALWAYS, type MemberHint } from './hint.js';

export const named: MemberHint<string, EnumType, ValueStyle<'enum'> & { readonly names: EnumType }> = {
  form: 'NAME|PREFIX*',
  rivalry: 'style',
  isForShow: ALWAYS,
  parse: (text) => text.read('TypeReference'),
  check: (name, subject) => subject.requireIntegers() && subject.enumNamed(name),
  spell: ({ name }) => name,
  typeNamed: (names) => names,
  style: (names) => {
    // C lets a signed `char` hold 0x80, and an unsigned one -1.
    const nameOf = (stored: bigint, width: number): string | undefined =>
      enumName(names, stored) ??
      enumName(names, stored < 0n ? BigInt.asUintN(width, stored) : BigInt.asIntN(width, stored));
    return {
      kind: 'enum',
      names,
      meanings: ['text', 'integer'],
      show: (stored, width) => nameOf(stored, width) ?? `${stored}`,
      meaning(stored, width) {
        const text = nameOf(stored, width);
        return text === undefined ? { kind: 'integer', value: stored } : { kind: 'text', text };
      },
      read(node, { width, range }) {
        const value = node.kind === 'word' ? names.values.find(({ name }) => name === node.text)?.value : undefined;
        if (value === undefined || (value !== BigInt.asIntN(width, value) && value !== BigInt.asUintN(width, value)))
          return undefined;
        return range[0] < 0n ? BigInt.asIntN(width, value) : BigInt.asUintN(width, value);
      },
    };
  },
};
