/** The members of a struct or union, before they are placed. */
import { evaluateInteger } from '../evaluate/evaluate.js';
import type { Field } from '../layout/fields.js';
import { measureOf } from '../measure.js';
import { cplusplusError } from '../parse/parser.js';
import type { Declaration, Declarator, Run } from '../parse/syntax.js';
import { errorAt, placeOf, type Token } from '../tokens.js';
import { asInteger, type CType, type Tag } from '../types.js';
import { readDeclarator } from './declarators.js';
import type { Scope } from './scope.js';
import { type Base, readSpecifiers } from './specifiers.js';
import { looksLikeMacro, mentionsLayout, suspect } from './suspects.js';

export interface DeclaredMember {
  readonly at: Token;
  readonly name: string | undefined;
  readonly type: CType;
  readonly declaredType: string;
  readonly countedBy: string | undefined;
  readonly field: Field;
}

export function readMembers({ specifiers, declarators }: Declaration, owner: Tag, scope: Scope): DeclaredMember[] {
  const base = readSpecifiers(specifiers, scope);
  if (base.words.includes('static')) throw cplusplusError(base.at, 'a static member');
  if (base.words.includes('typedef')) throw cplusplusError(base.at, 'a typedef inside a struct');
  const first = declarators[0]?.name;
  if (base.defined && first) suspect(base.defined, first, 'a member', looksLikeMacro(first) && mentionsLayout(first));
  const listed = declarators.length === 0 && isAnonymousMember(base, scope) ? [{ name: null, steps: [] }] : declarators;
  return listed.map((declarator) => readMember(base, declarator, owner, scope));
}

/** Whether specifiers with no declarator make a member. */
function isAnonymousMember({ type, defined, at, spelling, attributes }: Base, scope: Scope): boolean {
  // A name alone may be a macro that stands for members.
  if (type.kind === 'broken') throw type.error;
  if (type.kind !== 'tagged' || type.tag.keyword === 'enum') return false;
  if (scope.abi.system === 'windows' || (defined && defined.name === undefined)) {
    const before = attributes.find(({ syntax }) => syntax === 'gnu');
    if (!before) return true;
    const help = 'move it after the closing brace';
    throw errorAt(before.at, 'unsupported', 'compilers disagree on an attribute before an anonymous member', help);
  }
  scope.doubt({
    message: `${spelling} has no member name, so it takes no space; with -fms-extensions it would`,
    place: placeOf(at),
    help: 'if it is meant as a member, name it',
  });
  return false;
}

function readMember(base: Base, declarator: Declarator, owner: Tag, scope: Scope): DeclaredMember {
  const at = declarator.name ?? base.at;
  const { type, spelling, effects } = readDeclarator(base, declarator, scope);
  let used = type;
  while (used.kind === 'pointer' || used.kind === 'array') used = used.kind === 'pointer' ? used.target : used.element;
  if (used.kind === 'tagged') owner.uses.add(used.tag);
  if (type.kind === 'function') {
    if (!looksLikeMacro(at)) throw cplusplusError(at, 'a member function');
    throw errorAt(at, 'header-syntax', `${at.text} may be an undefined macro`, 'supply it with -I or -D');
  }
  scope.relyOn(type);
  const field = {
    type: measureOf(type, scope.abi, at),
    named: declarator.name !== null,
    width: declarator.width ? widthOf(declarator.width, type, declarator.name, scope) : undefined,
    align: effects.align,
    packed: effects.packed !== undefined,
  };
  return { at, name: declarator.name?.text, type, declaredType: spelling, countedBy: effects.countedBy, field };
}

function widthOf(tokens: Run, type: CType, name: Token | null, scope: Scope): number {
  const width = Number(evaluateInteger(tokens, tokens[0], scope).known);
  const integer = asInteger(type);
  if (!integer)
    throw errorAt(tokens[0], 'header-syntax', 'a bit-field must be an integer or an enum', 'change its type');
  const most = integer.rank === 'bool' && scope.abi.compiler !== 'msvc' ? 1 : integer.model.size * 8;
  if (width >= (name ? 1 : 0) && width <= most) return width;
  const message = `a bit-field of this type cannot have ${width} bits on ${scope.abi.name}`;
  throw errorAt(tokens[0], 'header-syntax', message, `use 1 to ${most} bits, or check --target`);
}
