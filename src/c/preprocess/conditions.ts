/** Decides the expression of an `#if`. */
import type { Abi } from '../abi.js';
import type { Budget } from '../budget.js';
import { isKnownAttribute } from '../declare/attribute-names.js';
import { type Doubt, mergeDoubts } from '../doubts.js';
import { evaluateInteger, evaluateTokens, type Names } from '../evaluate/evaluate.js';
import { supplyMacro } from '../macro-names.js';
import { intOf } from '../scalars.js';
import { errorAt, spell, type Token, tokenAt } from '../tokens.js';
import type { Expander } from './expander.js';
import type { ConditionUse } from './gaps.js';

export interface ConditionContext {
  readonly abi: Abi;
  readonly budget: Budget;
  isDefined(name: Token): boolean;
  doubtUndefined(name: Token, use: ConditionUse): Doubt | undefined;
  hasInclude(operand: readonly Token[], at: Token, next: boolean): boolean;
}

/** With doubts, the answer is right only if the macros that we find undefined really are. */
export type Answer = readonly [holds: boolean, ...doubts: Doubt[]];

function falseBut(doubt: Doubt | undefined): Answer {
  return doubt ? [false, doubt] : [false];
}

const BUILTINS = /^__builtin_(?:offsetof|constant_p|choose_expr|expect|bswap(?:16|32|64))$/;
const FEATURES = /^_*(?:c_(?:alignas|alignof|atomic|static_assert|fixed_enum)|enumerator_attributes)_*$/;
const ATTRIBUTE_QUERY = /^__has_(?:c_|cpp_|declspec_)?attribute$/;
const COMMON_QUERY = /^__has_(?:include(?:_next)?|(?:c_|cpp_)?attribute|builtin)$/;
const CLANG_QUERY = /^__has_(?:feature|extension|warning|declspec_attribute)$/;

/** Whether `name` is an operator such as `__has_include`, which counts as defined. */
export function isQuery(name: string, abi: Abi): boolean {
  if (!name.startsWith('__has_')) return false;
  if (abi.compiler === 'msvc') return name === '__has_include';
  return COMMON_QUERY.test(name) || (abi.compiler === 'clang' && CLANG_QUERY.test(name));
}

export function answerDefined(name: Token, context: ConditionContext): Answer {
  return context.isDefined(name) ? [true] : falseBut(context.doubtUndefined(name, 'test'));
}

export function answerExpression(expander: Expander, directive: Token, context: ConditionContext): Answer {
  const tokens: Token[] = [];
  let doubts: readonly Doubt[] = [];
  for (let token; (token = expander.next());) {
    const [holds, doubt] = token.kind === 'name' ? answerName(token, expander, context) : [];
    if (doubt) doubts = mergeDoubts(doubts, [doubt]);
    // A doubtful name stays a name, so that it can be tried both as 0 and as unknown.
    if (holds === undefined) tokens.push(token);
    else tokens.push(doubt ? tokenAt(token, 'name', 'unknown') : tokenAt(token, 'number', holds ? '1' : '0'));
  }
  // Here every integer is as wide as intmax_t.
  const abi = { ...context.abi, intSize: 8, longSize: 8, isCxx: false };
  const namesAs = (known: bigint | undefined): Names => ({
    abi,
    budget: context.budget,
    hasUnknowns: known === undefined,
    isTypeName: () => false,
    valueOf: () => ({ type: intOf(abi, 'int'), known }),
    typeOf: () => ({ kind: 'void' }),
  });
  const holds = evaluateInteger(tokens, directive, namesAs(0n)).known !== 0n;
  if (doubts.length === 0) return [holds];
  // Only these operators can give an answer with one operand unknown.
  const mayBeCertain = tokens.some(({ text }) => text === '&&' || text === '||' || text === '?');
  const isCertain = mayBeCertain && evaluateTokens(tokens, directive, namesAs(undefined)).known !== undefined;
  return isCertain ? [holds] : [holds, ...doubts];
}

function answerName(name: Token, expander: Expander, context: ConditionContext): Answer {
  if (context.abi.isCxx && (name.text === 'true' || name.text === 'false')) return [name.text === 'true'];
  if (name.text === 'defined') {
    const first = expander.nextUnexpanded();
    const operand = first?.text === '(' ? expander.nextUnexpanded() : first;
    if (operand?.kind === 'name' && (operand === first || expander.nextUnexpanded()?.text === ')')) {
      return answerDefined(operand, context);
    }
    throw errorAt(name, 'header-syntax', 'defined needs the name of a macro', 'write defined(NAME)');
  }
  if (COMMON_QUERY.test(name.text) || CLANG_QUERY.test(name.text)) {
    const operand = readOperand(name, expander);
    if (name.text.startsWith('__has_include')) return [context.hasInclude(operand, name, name.text.endsWith('next'))];
    if (ATTRIBUTE_QUERY.test(name.text)) return [isKnownAttribute(operand.at(-1)?.text ?? '')];
    return [(name.text === '__has_builtin' ? BUILTINS : FEATURES).test(spell(operand))];
  }
  if (expander.peek()?.text !== '(') {
    return falseBut(context.isDefined(name) ? undefined : context.doubtUndefined(name, 'value'));
  }
  const doubt = context.doubtUndefined(name, 'call');
  if (!doubt) {
    throw errorAt(
      name,
      'header-syntax',
      `${name.text} is used as a macro, but is not defined`,
      supplyMacro(name, true),
    );
  }
  readOperand(name, expander);
  return [false, doubt];
}

function readOperand(name: Token, expander: Expander): Token[] {
  const tokens: Token[] = [];
  let depth = 0;
  for (let token; (token = expander.nextUnexpanded()) && (depth > 0 || token.text === '(');) {
    if (token.text === ')' && --depth === 0) return tokens;
    if (token.text !== '(' || depth++ > 0) tokens.push(token);
  }
  throw errorAt(name, 'header-syntax', `${name.text} needs an operand`, `write ${name.text}(…)`);
}
