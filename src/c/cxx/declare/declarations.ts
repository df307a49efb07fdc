/** The declarations that take no room in an object: all of a namespace's, and a class's other than its data. */
import { StructdumpError } from '../../../support/errors.js';
import { checkAssertion } from '../../declare/assertions.js';
import { declareAll } from '../../declare/declarations.js';
import { looksLikeMacro } from '../../macro-names.js';
import { wordOf } from '../../parse/keywords.js';
import { parseAs } from '../../parse/parser.js';
import { afterGroup, findOutside, splitAtCommas } from '../../parse/runs.js';
import type { Declarator, Run } from '../../parse/syntax.js';
import { attempt, errorAt, type Token, tokenAt } from '../../tokens.js';
import { broken } from '../../types.js';
import type { CxxScope } from '../cxx-scope.js';
import { libraryError } from '../library.js';
import { CLASS_SYNTAX, isClassKey, type Item } from '../read/items.js';
import { lowerDeclaration } from '../read/lower.js';
import { lastPart, pathOf } from '../read/paths.js';
import { declareTemplate } from '../templates/declare-template.js';
import { declareFunction } from './functions.js';

export function hasWord({ tokens }: Item, word: string): boolean {
  return findOutside(tokens, ({ text }) => text === word) < tokens.length;
}

/** What fails spoils only the names that it declares. */
export function declareItem(item: Item, scope: CxxScope): void {
  if (item.tokens.length === 0) return;
  scope.budget.spend(5, item.tokens[0]);
  const error = attempt(() => declareUnguarded(item, scope));
  if (error) recover(item.tokens, error, scope);
}

function declareUnguarded(item: Item, scope: CxxScope): void {
  const [first, second] = item.tokens;
  if (hasWord(item, 'friend') || second?.text === 'template' || first.text === 'asm') return;
  // `const int n(3);` is a variable.
  const isFunction = item.parameters !== undefined && item.tokens[item.parameters + 1]?.kind !== 'number';
  if (isFunction) return declareFunction(item, scope);
  if (item.templateHeads.length > 0) return declareTemplate(item, scope);
  if (first.text === 'template') {
    // With no `<`, it only asks the compiler for the code of an instance.
    if (second?.text === '<')
      throw errorAt(
        first,
        'header-syntax',
        'cannot read the parameters of this template',
        'put a comparison in parentheses',
      );
    return;
  }
  const tokens = scope.fold(item.tokens);
  if (first.text === 'using') declareUsing(tokens, scope);
  else if (first.text === 'namespace') declareNamespaceAlias(tokens, scope);
  else if (tokens.length === 2 && isClassKey(first))
    scope.declareTag(first.text === 'union' ? 'union' : 'struct', tokens[1]);
  else if (tokens.length > 0) declareData(withEquals(tokens, item), scope);
}

/** Turns `const int n(3)` into `const int n = (3)`. */
function withEquals(tokens: Run, { parameters }: Item): Run {
  const open =
    parameters === undefined
      ? -1
      : tokens.findLastIndex(({ text }, index) => text === '(' && afterGroup(tokens, index) === tokens.length);
  return open < 0 ? tokens : tokens.toSpliced(open, 0, tokenAt(tokens[open], 'symbol', '='));
}

function declareData(written: Run, scope: CxxScope): void {
  const { tokens, initializers } = lowerDeclaration(written, written[0]);
  const deduced = withoutBraces(initializers[0] ?? []);
  const typed = tokens.flatMap((token) =>
    token.text === 'auto'
      ? [tokenAt(token, 'name', '__typeof__'), tokenAt(token, 'symbol', '('), ...deduced, tokenAt(token, 'symbol', ')')]
      : token,
  );
  const parsed = parseAs('Declaration', typed, scope);
  if (parsed.kind === 'assertion') return checkAssertion(parsed, scope);
  const declarators = parsed.declarators.map((declarator, index): Declarator => {
    const initializer = initializers[index];
    const isArray = declarator.steps.some(({ kind }) => kind === 'array');
    return initializer?.length
      ? { ...declarator, initializer: isArray ? initializer : withoutBraces(initializer) }
      : declarator;
  });
  declareAll({ ...parsed, declarators }, scope);
}

/** `{3}` is 3, and `{}` is 0. */
export function withoutBraces(initializer: Run): Run {
  if (initializer[0]?.text !== '{') return initializer;
  const [only = [tokenAt(initializer[0], 'number', '0')], ...others] = splitAtCommas(initializer.slice(1, -1));
  return others.length > 0 ? initializer : only;
}

function declareUsing(tokens: Run, scope: CxxScope): void {
  const [keyword, first, second] = tokens;
  const equals = findOutside(tokens, ({ text }) => text === '=');
  if (!first || first.text.endsWith('::operator')) return;
  if (first.text === 'namespace' || first.text === 'enum') {
    const entity = second && scope.entityNamed(second, 'type');
    if (entity?.kind === 'namespace') scope.current.usings.add(entity.space);
    else if (entity?.kind === 'type' && entity.type.kind === 'tagged') {
      for (const [name, entry] of scope.spaceOf(entity.type.tag).entries) scope.define(name, entry.entity);
    }
  } else if (equals < tokens.length - 1) {
    // Attributes stand between the name and the `=`.
    const { specifiers, declarator } = parseAs(
      'TypeName',
      [...tokens.slice(2, equals), ...tokens.slice(equals + 1)],
      scope,
    );
    const typedef = { kind: 'word', at: tokenAt(keyword, 'name', 'typedef') } as const;
    declareAll(
      { kind: 'declaration', specifiers: [typedef, ...specifiers], declarators: [{ ...declarator, name: first }] },
      scope,
    );
  } else for (const [name] of splitAtCommas(tokens.slice(1))) if (name) importName(name, scope);
}

function importName(path: Token, scope: CxxScope): void {
  const { text } = lastPart(path).name;
  // `using Base::Base` is about constructors.
  if (pathOf(path).parts.at(-2)?.name.text === text) return;
  const found = attempt(() => scope.entityNamed(path)) ?? libraryError(path) ?? scope.unknownType(path);
  scope.define(text, found instanceof StructdumpError ? { kind: 'unreadable', error: found } : found);
}

function declareNamespaceAlias([, name, , target]: Run, scope: CxxScope): void {
  if (target)
    scope.define(
      name.text,
      scope.entityNamed(target, 'type') ?? { kind: 'unreadable', error: scope.unknownType(target) },
    );
}

/** Gives the error to each name that the declaration may have declared, so that none is found further out instead. */
export function recover(tokens: Run, error: StructdumpError, scope: CxxScope): void {
  const names: Token[] = [];
  let hasType = tokens[0].text === 'using';
  let key: Token | undefined;
  for (let index = 0; index < tokens.length; index = afterGroup(tokens, index)) {
    const token = tokens[index];
    const group = tokens.slice(index + 1, afterGroup(tokens, index) - 1);
    if (token.text === '=') index = findOutside(tokens, ({ text }) => text === ',', index);
    else if (isClassKey(token) || token.text === 'enum') [key, hasType] = [token, true];
    else if (token.text === '{' && key) {
      failTags(key, names.splice(0), error, scope);
      if (!CLASS_SYNTAX.has(token))
        for (const [enumerator] of splitAtCommas(group)) if (enumerator) names.push(enumerator);
      key = undefined;
    } else if (token.text === '(' && group[0]?.text === '*') names.push(group[group.length - 1]);
    else if (wordOf(token) === 'basic') hasType = true;
    else if (wordOf(token) === 'name' && tokens[index - 1]?.text !== '::' && tokens[index + 1]?.text !== '::') {
      if (hasType && tokens[index - 1]?.text !== '<') names.push(token);
      hasType = true;
    } else hasType ||= token.text === '::';
  }
  for (const { text } of names) if (!scope.current.entries.has(text)) scope.define(text, { kind: 'unreadable', error });
}

function failTags(key: Token, names: readonly Token[], error: StructdumpError, scope: CxxScope): void {
  const plain = names.filter((name) => !looksLikeMacro(name));
  for (const name of plain.length > 0 ? plain : names) {
    // It may be a specialisation, after which no instance can be trusted.
    if (scope.current.entries.get(name.text)?.entity.kind === 'template')
      scope.define(name.text, { kind: 'unreadable', error });
    const tag = scope.declareTag(key.text === 'union' || key.text === 'enum' ? key.text : 'struct', name);
    if (tag.body) continue;
    tag.body = broken(error);
    if (key.text !== 'enum') scope.records.push(tag);
  }
}
