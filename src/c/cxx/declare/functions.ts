/** Functions. They have no part in a layout, unless a `constexpr` one gives the length of an array. */
import { evaluateTokens } from '../../evaluate/evaluate.js';
import { convert, type Value } from '../../evaluate/values.js';
import { isAttributeKeyword, wordOf } from '../../parse/keywords.js';
import { afterGroup, findOutside, splitAtCommas } from '../../parse/runs.js';
import type { Run } from '../../parse/syntax.js';
import { errorAt, type Token } from '../../tokens.js';
import type { CxxScope } from '../cxx-scope.js';
import { lookUp } from '../look-up.js';
import type { Item } from '../read/items.js';
import { lastPart, pathOf, withoutArguments } from '../read/paths.js';
import { argumentOfType } from '../templates/arguments.js';
import { Pattern } from '../templates/parameters.js';

export interface Signature {
  /** The words before the name that may be its return type: no specifiers and no attributes. */
  readonly returns: Run;
  /** For an operator, the word `operator`. */
  readonly name: Token;
  /** What is between `operator` and the parameters, or the `~` of a destructor. */
  readonly symbol: string;
  readonly parameters: readonly Run[];
  readonly trailer: Run;
}

export interface ConstexprFunction {
  readonly pattern: Pattern;
  isRunning: boolean;
}

const SPECIFIER = /^(?:virtual|explicit|friend|static|extern|constexpr)$/;

function withoutAttributes(tokens: Run): Run {
  const kept: Token[] = [];
  for (let index = 0; index < tokens.length; index++) {
    const token = tokens[index];
    if (token.text === '[') index = afterGroup(tokens, index) - 1;
    else if (isAttributeKeyword(token) || (token.text === 'explicit' && tokens[index + 1]?.text === '('))
      index = afterGroup(tokens, index + 1) - 1;
    else if (!SPECIFIER.test(token.text) && (wordOf(token) !== 'qualifier' || token.text === 'const')) kept.push(token);
  }
  return kept;
}

export function signatureOf({ tokens, parameters: open = 0 }: Item, scope: CxxScope): Signature {
  const close = afterGroup(tokens, open);
  const operator = tokens.slice(0, open).findIndex(({ text }) => text === 'operator');
  const words = scope.fold(tokens.slice(0, operator < 0 ? open : operator + 1));
  const isDestructor = words.at(-2)?.text === '~';
  return {
    returns: withoutAttributes(words.slice(0, isDestructor ? -2 : -1)),
    name: words.at(-1) ?? tokens[open],
    symbol:
      operator >= 0
        ? tokens
            .slice(operator + 1, open)
            .map(({ text }) => text)
            .join('')
        : isDestructor
          ? '~'
          : '',
    parameters: splitAtCommas(scope.fold(tokens.slice(open + 1, close - 1))),
    trailer: tokens.slice(close),
  };
}

export function declareFunction(item: Item, scope: CxxScope): void {
  const { tokens, parameters = 0, body } = item;
  const [before, name] = [tokens[parameters - 2]?.text, tokens[parameters - 1]];
  if (
    !name ||
    wordOf(name) !== 'name' ||
    before === undefined ||
    before === '~' ||
    before === '::' ||
    before === 'operator'
  )
    return;
  if (
    tokens.some(({ text }) => text === 'friend') ||
    (scope.current.tags.has(name.text) && scope.current.kind === 'class')
  )
    return;
  // With two functions of one name, we would have to choose as a compiler does.
  const isFirst = !scope.current.entries.has(name.text);
  const definition = isFirst && body ? { pattern: new Pattern(item, scope), isRunning: false } : undefined;
  scope.define(name.text, { kind: 'function', definition });
}

/** Works out a call of a `constexpr` function that has no overloads, does not recurse, and is one `return`. */
export function callFunction(name: Token, operands: readonly Run[], scope: CxxScope): Value {
  const entity = lookUp(withoutArguments(pathOf(name)), 'anything', scope);
  if (!entity) return scope.valueOf(name);
  const definition = entity.kind === 'function' ? entity.definition : undefined;
  const body = definition?.pattern.item.body ?? [];
  const refusal = (): Error =>
    errorAt(name, 'unsupported', `cannot work out this call of ${name.text}`, 'give the value as a number');
  const isOneReturn = body[0]?.text === 'return' && findOutside(body, ({ text }) => text === ';') === body.length - 1;
  const values = operands.map((operand) => evaluateTokens(operand, name, scope));
  if (!definition || definition.isRunning || !isOneReturn) throw refusal();
  const { pattern } = definition;
  for (const doubt of pattern.doubts) scope.doubt(doubt);
  const space = pattern.newSpace();
  for (const [index, tokens] of (lastPart(name).templateArguments ?? []).entries()) {
    if (index >= pattern.parameters.length) throw refusal();
    pattern.bind(index, pattern.readArgument(index, tokens, name, space), space);
  }
  definition.isRunning = true;
  try {
    return scope.inside(space, name, () => {
      const { parameters, returns, trailer } = signatureOf(pattern.item, scope);
      if (parameters.filter(([first]) => first?.text !== 'void').length !== values.length) throw refusal();
      if (trailer.some(({ text }) => text === '->')) throw refusal();
      values.forEach((value, index) => bindParameter(parameters[index], value, pattern, scope));
      if (pattern.parameters.some((one) => !scope.current.entries.has(one.name ?? ''))) throw refusal();
      return convertTo(returns, evaluateTokens(scope.fold(body.slice(1, -1)), name, scope), scope);
    });
  } finally {
    definition.isRunning = false;
  }
}

function convertTo(written: Run, value: Value, scope: CxxScope): Value {
  const words = written.filter(({ text }) => text !== 'const' && text !== '&');
  return words.length === 0 || words[0].text === 'auto' ? value : convert(value, scope.typeOf(words), scope.abi);
}

function bindParameter(tokens: Run, value: Value, pattern: Pattern, scope: CxxScope): void {
  const words = tokens
    .slice(
      0,
      findOutside(tokens, ({ text }) => text === '='),
    )
    .filter(({ text }) => text !== 'const' && text !== '&');
  const [type, name] = [words.slice(0, -1), words.at(-1)];
  if (!name || type.length === 0 || wordOf(name) !== 'name') return;
  // A parameter of the template takes the type of the first value that is declared with it.
  const deduced = type.length === 1 ? pattern.parameters.findIndex((one) => one.name === type[0].text) : -1;
  if (deduced >= 0 && !scope.current.entries.has(type[0].text)) {
    pattern.bind(deduced, argumentOfType(value.declared ?? value.type, type[0].text, scope.abi), scope.current);
  }
  scope.defineValue(name.text, convertTo(type, value, scope));
}
