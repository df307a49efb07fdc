/** The members of a struct or union, before they are placed. */
import { evaluateInteger } from '../evaluate/evaluate.js';
import type { MemberShape } from '../layout/shapes.js';
import { looksLikeMacro, supplyMacro } from '../macro-names.js';
import { measureOf } from '../measure.js';
import { cplusplusError } from '../parse/syntax-errors.js';
import type { Declaration, Declarator, Run } from '../parse/syntax.js';
import { errorAt, placeOf, type Token } from '../tokens.js';
import { asInteger, type CType, type PlacedMember, reachedTag, type Tag, type Written } from '../types.js';
import { unsupportedAttribute } from './attributes.js';
import { readDeclarator, wrongTarget } from './declarators.js';
import type { Scope } from './scope.js';
import { type Base, readSpecifiers } from './specifiers.js';
import { suspect } from './suspects.js';

export interface DeclaredMember {
  readonly at: Token;
  readonly written: Written;
  readonly name: string | undefined;
  readonly type: CType;
  readonly declaredType: string;
  readonly countedBy: string | undefined;
  readonly isAlignedByMsvc: boolean;
  readonly initial?: PlacedMember['initial'];
  readonly field: MemberShape;
}

export function readMembers({ specifiers, declarators }: Declaration, owner: Tag, scope: Scope): DeclaredMember[] {
  const base = readSpecifiers(specifiers, scope);
  if (base.words.includes('static')) throw cplusplusError(base.at, 'a static member');
  if (base.words.includes('typedef')) throw cplusplusError(base.at, 'a typedef inside a struct');
  if (base.defined && declarators.length > 0) suspect(base.defined, declarators[0], 'member', scope);
  const listed = declarators.length === 0 && isAnonymousMember(base, scope) ? [{ name: null, steps: [] }] : declarators;
  return listed.flatMap((declarator) => readMember(base, declarator, owner, scope) ?? []);
}

/** Whether specifiers with no declarator make a member. */
function isAnonymousMember({ type, defined, at, spelling, attributes }: Base, scope: Scope): boolean {
  // A name alone may be a macro that stands for members.
  if (type.kind === 'broken') throw type.error;
  if (type.kind !== 'tagged' || type.tag.keyword === 'enum') return false;
  const isUnnamed = defined !== undefined && defined.name === undefined;
  if (scope.abi.isCxx && !isUnnamed) return false;
  if (scope.abi.system === 'windows' || isUnnamed) {
    const before = attributes.find(({ syntax }) => syntax === 'gnu' || syntax === 'standard');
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

/** Undefined for a member function. */
function readMember(base: Base, declarator: Declarator, owner: Tag, scope: Scope): DeclaredMember | undefined {
  const at = declarator.name ?? base.at;
  const { type, spelling, effects } = readDeclarator(base, declarator, scope);
  const used = reachedTag(type);
  if (used) owner.uses.add(used);
  if (
    effects.packed?.text === '__packed' &&
    (declarator.width || declarator.steps.some(({ kind }) => kind === 'pointer'))
  ) {
    throw unsupportedAttribute(effects.packed, ' on a pointer or a bit-field');
  }
  if (type.kind === 'function') {
    if (looksLikeMacro(at))
      throw errorAt(at, 'header-syntax', `${at.text} may be an undefined macro`, supplyMacro(at, true));
    if (scope.abi.isCxx) return undefined;
    throw cplusplusError(at, 'a member function');
  }
  scope.relyOn(type);
  const field = {
    type: measureOf(type, scope.abi, at),
    named: declarator.name !== null,
    width: declarator.width ? widthOf(declarator.width, type, declarator.name, scope) : undefined,
    align: effects.align,
    packed: effects.packed !== undefined,
  };
  const isAlignedByMsvc = scope.abi.compiler === 'msvc' && (effects.isAlignedByMsvc || type.keepsNaturalAlign) === true;
  const body = base.defined?.body;
  const written = { type: base.at, braces: body?.kind === 'record' ? body.braces : undefined };
  if (base.defined) base.defined.isInMember = true;
  return {
    at,
    written,
    name: declarator.name?.text,
    type,
    declaredType: spelling,
    countedBy: effects.countedBy,
    isAlignedByMsvc,
    field,
  };
}

function widthOf(tokens: Run, type: CType, name: Token | null, scope: Scope): number {
  const width = Number(evaluateInteger(tokens, tokens[0], scope).known);
  const integer = asInteger(type);
  if (!integer)
    throw errorAt(tokens[0], 'header-syntax', 'a bit-field must be an integer or an enum', 'change its type');
  // This is another way to write a static assertion.
  if (width < 0) {
    throw (scope.failure ??= errorAt(
      tokens[0],
      'static-assert',
      'a bit-field has a negative width',
      wrongTarget(scope),
    ));
  }
  const most =
    integer.rank === 'bool' && scope.abi.compiler !== 'msvc' && !scope.abi.isCxx ? 1 : integer.model.size * 8;
  if (width >= (name ? 1 : 0) && width <= most) return width;
  const message = `a bit-field of this type cannot have ${width} bits on ${scope.abi.name}`;
  throw errorAt(tokens[0], 'header-syntax', message, `use 1 to ${most} bits, or check --target`);
}

export function checkFlexibleArrays(members: readonly DeclaredMember[], { keyword }: Tag): void {
  const early = members.slice(0, -1).find(({ type }) => type.kind === 'array' && type.length === undefined);
  if (!early || keyword === 'union') return;
  throw errorAt(early.at, 'header-syntax', 'only the last member may be an array with no length', 'give its length');
}

export function namedMembers(members: readonly PlacedMember[]): Map<string, PlacedMember> {
  const named = new Map<string, PlacedMember>();
  for (const member of members) {
    const body = member.type.kind === 'tagged' ? member.type.tag.body : undefined;
    const add = (name: string, found: PlacedMember): void => {
      if (named.has(name))
        throw errorAt(found.at, 'header-syntax', `there are two members named ${name}`, 'rename one');
      named.set(name, found);
    };
    if (member.name !== undefined) add(member.name, member);
    else if (body?.kind === 'record') {
      for (const [name, inner] of body.named) add(name, { ...inner, offset: member.offset + inner.offset });
    }
  }
  return named;
}
