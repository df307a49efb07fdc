/** A type as C source would spell it, for display. */
import { usualSpelling } from './base-types.js';
import { AT, TAG } from './constants.js';
import { lengthOf, QUALIFIERS } from './declarators.js';
import type { Entry } from './entry.js';
import { keywordOf, nameOf } from './name-index.js';

/** Past this many entries the rest is left out: parameter lists can multiply without bound. */
const MOST_ENTRIES = 200;

const POINTER_SIGNS: ReadonlyMap<number, string> = new Map([
  [TAG.pointer_type, '*'],
  [TAG.reference_type, '&'],
  [TAG.rvalue_reference_type, '&&'],
]);

function specifier(type: Entry | undefined): string {
  if (type === undefined) return 'void';
  const name = nameOf(type.follow(AT.signature) ?? type);
  const keyword = keywordOf(type.tag);
  if (keyword !== undefined) return name === undefined ? keyword : `${keyword} ${name}`;
  return type.tag === TAG.base_type ? usualSpelling(name ?? '') : (name ?? '?');
}

/** The type of a member or a variable. */
export function spellTypeOf(owner: Entry, budget = { entries: MOST_ENTRIES }): string {
  let declarator = '';
  let qualifiers = new Set<string>();
  let type = owner.follow(AT.type);
  for (; type !== undefined; type = type.follow(AT.type)) {
    if (budget.entries-- <= 0) return '...';
    const qualifier = QUALIFIERS.get(type.tag);
    const sign = POINTER_SIGNS.get(type.tag);
    if (qualifier !== undefined) qualifiers.add(qualifier);
    else if (sign !== undefined) {
      const gap = qualifiers.size > 0 && declarator.startsWith('*') ? ' ' : '';
      declarator = sign + [...qualifiers].join(' ') + gap + declarator;
      qualifiers = new Set();
    } else if (type.tag === TAG.array_type || type.tag === TAG.subroutine_type) {
      if (/^[*&]/.test(declarator)) declarator = `(${declarator})`;
      declarator += type.tag === TAG.array_type ? spellBounds(type) : spellParameters(type, budget);
    } else break;
  }
  const gap = declarator === '' || declarator.startsWith('[') ? '' : ' ';
  return [...qualifiers, specifier(type)].join(' ') + gap + declarator;
}

function spellBounds(array: Entry): string {
  const lengths = array.children().map(lengthOf);
  return lengths.map((length) => `[${length === 'variable' ? '*' : (length ?? '')}]`).join('');
}

function spellParameters(subroutine: Entry, budget: { entries: number }): string {
  const parameters = subroutine.children().map((child) => {
    return child.tag === TAG.formal_parameter ? spellTypeOf(child, budget) : '...';
  });
  // A function with no prototype has only unspecified parameters.
  return parameters.join() === '...' ? '()' : `(${parameters.join(', ') || 'void'})`;
}
