/** Groups of constants that an integer may take its values from. */
import { ifUsable } from '../../convert/named-types.js';
import type { EnumValue, TypeSource } from '../../schema/types.js';
import { constantsOf, wordsOf } from '../names.js';

export interface Family {
  /** As `enum=` takes it: `MODE_*`, or the name of an enum. */
  readonly written: string;
  readonly words: readonly string[];
  readonly values: readonly EnumValue[];
}

function byPrefix(types: TypeSource): Family[] {
  const groups = new Map<string, EnumValue[]>();
  for (const constant of constantsOf(types)) {
    for (const { index } of constant.name.matchAll(/_(?=.)/g)) {
      const prefix = constant.name.slice(0, index + 1);
      const group = groups.get(prefix) ?? [];
      groups.set(prefix, group).get(prefix)?.push(constant);
    }
  }
  return [...groups].map(([prefix, values]) => ({ written: `${prefix}*`, words: wordsOf(prefix), values }));
}

function enums(types: TypeSource): Family[] {
  return types.names().flatMap((name) => {
    const type = name.startsWith('_') ? undefined : ifUsable(() => types.find(name));
    const words = wordsOf(name).filter((word) => !['t', 'e', 'enum'].includes(word));
    return type?.kind === 'enum' ? { written: name, words, values: type.values } : [];
  });
}

const known = new WeakMap<TypeSource, readonly Family[]>();

/** Enums come before prefixes, which may name the same constants. */
export function familiesOf(types: TypeSource): readonly Family[] {
  const families = known.get(types) ?? [...enums(types), ...byPrefix(types)].filter(({ values }) => values.length > 1);
  known.set(types, families);
  return families;
}
