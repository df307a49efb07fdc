/** Top-level declarations: typedefs, definitions of tags, and the variables that constant expressions may name. */
import { throughTypedef } from '../../schema/c-scalars.js';
import { StructdumpError } from '../../support/errors.js';
import { mergeDoubts, refusing } from '../doubts.js';
import { evaluateTokens } from '../evaluate/evaluate.js';
import { convert, type Value } from '../evaluate/values.js';
import { arrayType } from '../measure.js';
import { isTagKeyword, wordOf } from '../parse/keywords.js';
import { parseAs } from '../parse/parser.js';
import { isCplusplusWord } from '../parse/syntax-errors.js';
import type { Declaration, Declarator, Run } from '../parse/syntax.js';
import { attempt, errorAt, type Token } from '../tokens.js';
import { asInteger, broken, type CType, withDoubts } from '../types.js';
import { checkAssertion } from './assertions.js';
import { doubtPacked, readAttributes, unsupportedAttribute } from './attributes.js';
import { readDeclarator, withAttributes } from './declarators.js';
import { sameLayout } from './definitions.js';
import { lengthFrom } from './initializers.js';
import { recover } from './recover.js';
import type { Scope } from './scope.js';
import { type Base, readSpecifiers } from './specifiers.js';
import { suspect, suspectPragmas, suspectSelfReference } from './suspects.js';

/** Whether it can declare a type or assert something. Most of a header cannot. */
function concernsTypes(tokens: Run): boolean {
  let sawTag = false;
  let sawArray = false;
  for (const token of tokens) {
    const { text } = token;
    if (text === '=') return false;
    if (text === 'typedef' || text === 'using' || (sawTag && text === '{')) return true;
    if (text === '_Static_assert' || text === 'static_assert' || (sawArray && text === '?')) return true;
    sawArray ||= text === '[';
    sawTag ||= isTagKeyword(token) || text === 'class';
  }
  // A forward declaration may carry attributes, or the type of an enum.
  if (wordOf(tokens[0]) === '__declspec') return isTagKeyword(tokens.at(-3));
  return isTagKeyword(tokens[0]) && (wordOf(tokens[1]) !== 'name' || tokens[2]?.text === ':');
}

function isPrototype(tokens: Run): boolean {
  const open = tokens.findIndex(({ text }) => text === '(' || text === '=' || text === '[' || text === ',');
  return open > 0 && tokens[open].text === '(' && wordOf(tokens[open - 1]) === 'name' && tokens[open + 1]?.text !== '*';
}

export function declare(tokens: Run, scope: Scope): void {
  suspectPragmas(tokens, scope);
  if (isCplusplusWord(tokens, 0) && !scope.isTypeName(tokens[0])) scope.gaps.noteCplusplus();
  if (concernsTypes(tokens)) declareNow(tokens, scope);
  else if (!isPrototype(tokens)) scope.postpone(tokens);
}

export function declareNow(tokens: Run, scope: Scope): void {
  const parsed = attempt(() => parseAs('Declaration', tokens, scope));
  if (parsed instanceof StructdumpError) recover(tokens, parsed, scope);
  else if (parsed.kind === 'assertion') checkAssertion(parsed, scope);
  else declareAll(parsed, scope);
}

export function declareAll({ specifiers, declarators }: Declaration, scope: Scope): void {
  const base = readSpecifiers(specifiers, scope);
  const isTypedef = base.words.includes('typedef');
  if (base.defined) reviewDefinition(base, declarators[0], scope);
  if (declarators.length === 0) refuseDeclspec(base);
  for (const declarator of declarators) {
    const { name } = declarator;
    if (!name) continue;
    if (isTypedef) declareTypedef(name, base, declarator, scope);
    else {
      const value = attempt(() => variable(name, base, declarator, scope));
      scope.defineValue(name.text, value);
    }
  }
}

/** MSVC gives the tag an alignment that stands before its forward declaration. */
function refuseDeclspec({ type, attributes }: Base): void {
  const attribute = attributes.find(({ syntax, at }) => syntax === 'declspec' && at.text === 'align');
  if (!attribute || type.kind !== 'tagged') return;
  type.tag.doubts = [refusing(unsupportedAttribute(attribute.at, ' outside the definition of a struct'))];
}

/** Looks around the definition of a tag for what was meant to change its layout, but does not. */
function reviewDefinition(
  { defined, words, attributes, type }: Base,
  first: Declarator | undefined,
  scope: Scope,
): void {
  if (!defined) return;
  if (type.kind === 'broken') defined.body = type;
  const [, doubts] = scope.withOwnDoubts(() =>
    attempt(() => doubtPacked(readAttributes(attributes, scope).packed, scope)),
  );
  defined.doubts = mergeDoubts(defined.doubts, doubts);
  if (!first) return;
  if (defined.name !== undefined) suspect(defined, { name: defined.at, steps: [] }, 'tag', scope);
  if (words.includes('typedef')) return suspect(defined, first, 'type name', scope);
  const isBare = !first.initializer && first.steps.every((step) => step.kind === 'function');
  if (isBare && !words.includes('extern') && !words.includes('static')) suspect(defined, first, 'variable', scope);
}

function declareTypedef(name: Token, base: Base, declarator: Declarator, scope: Scope): void {
  const [declared, doubts] = scope.withOwnDoubts(() => {
    const { type, effects } = readDeclarator(base, declarator, scope);
    return withAttributes(type, effects, scope);
  });
  let type: CType = withDoubts(declared, doubts);
  if (base.words.some((word) => /const|volatile/.test(word))) type = { ...type, qualified: true };
  if (type.kind === 'int') type = { ...type, model: throughTypedef(name.text, type.model) };
  if (type.kind === 'tagged') type.tag.typedefName ??= name.text;
  if (type.kind === 'tagged' && type.tag === base.defined) suspectSelfReference(type.tag, name);
  scope.metUnknown ||= type.kind === 'broken';
  const earlier = scope.ownTypedef(name);
  if (!earlier) scope.defineTypedef(name, type);
  else if (earlier.kind !== 'broken' && !name.source.isBuiltIn && !sameLayout(earlier, type, scope, name)) {
    const error = errorAt(
      name,
      'header-syntax',
      `${name.text} is already a different type`,
      'keep one typedef; a -D may choose it',
    );
    scope.metUnknown = true;
    scope.defineTypedef(name, type.kind === 'broken' ? type : broken(error));
  }
}

function variable(name: Token, base: Base, declarator: Declarator, scope: Scope): Value {
  const { type, effects } = readDeclarator(base, declarator, scope);
  const { align } = effects;
  const { initializer } = declarator;
  if (initializer && type.kind === 'array' && type.length === undefined) {
    const length = lengthFrom(initializer, type.element, scope.abi);
    return { type: arrayType(type.element, length, scope.abi, name), known: undefined, align };
  }
  const isConstant = base.words.includes('const') || base.words.includes('constexpr');
  if (!isConstant || !initializer || (type.kind !== 'float' && !asInteger(type)))
    return { type, known: undefined, align };
  return { ...convert(evaluateTokens(initializer, name, scope), type, scope.abi), align };
}
