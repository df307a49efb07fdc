/** Runs the grammar over tokens. */
import { parse } from '../../generated/c.js';
import { limitError, LIMITS } from '../../support/limits.js';
import type { Budget } from '../budget.js';
import { countUpTo } from '../source.js';
import { bracketStep, placeOf, type Token } from '../tokens.js';
import { isTypeKeyword, wordOf } from './keywords.js';
import { asCplusplus, syntaxError } from './syntax-errors.js';
import type { Assertion, Declaration, Expression, Run, TypeName } from './syntax.js';

interface Results {
  Declaration: Declaration | Assertion;
  Member: Declaration | Assertion;
  TypeName: TypeName;
  Expression: Expression;
}

export interface ParseContext {
  readonly budget: Budget;
  isTypeName(name: Token): boolean;
  /** For C++: rewrites the tokens so that the grammar can read them. */
  lower?(rule: keyof Results, tokens: Run): Run;
}

/** What peggy returns in its library mode, which spares it the making of an error. */
interface Outcome {
  readonly peg$success: boolean;
  readonly peg$result: unknown;
  readonly peg$maxFailPos: number;
}

const STEPS_PER_TOKEN = 2;
const STEPS_PER_PARSE = 10;
const STEPS_PER_ERROR = 50;

export function startsType(token: Token | undefined, context: ParseContext): boolean {
  return token?.kind === 'name' && (isTypeKeyword(token) || context.isTypeName(token));
}

/** `written` must not be empty. */
export function parseAs<Rule extends keyof Results>(
  startRule: Rule,
  written: Run,
  context: ParseContext,
): Results[Rule] {
  const lowered = context.lower?.(startRule, written);
  const tokens = lowered?.length ? lowered : written;
  if (tokens.length > LIMITS.declarationSize.most) throw limitError('declarationSize', placeOf(tokens[0]));
  context.budget.spend(STEPS_PER_PARSE + STEPS_PER_TOKEN * tokens.length + nestingCost(tokens), tokens[0]);
  const words = tokens.map(wordOf);
  let length = 0;
  const starts = words.map((word) => (length += word.length + 1) - word.length - 1);
  const indexAt = (offset: number): number => countUpTo(starts, offset - 1);
  const run = (isSilent: boolean): Outcome =>
    parse(`${words.join(' ')} `, {
      startRule,
      peg$library: true,
      peg$silentFails: Number(isSilent),
      tokenAt: (offset: number) => tokens[indexAt(offset)],
      tokensIn: ({ start, end }: { start: number; end: number }) => tokens.slice(indexAt(start), indexAt(end)),
      isTypeName: (token: Token | undefined) => startsType(token, context),
    }) as Outcome;

  // Keeping track of how far it got is much of a parser's work, and only an error needs it.
  const { peg$success, peg$result } = run(true);
  if (peg$success) return peg$result as Results[Rule];
  context.budget.spend(STEPS_PER_ERROR + STEPS_PER_TOKEN * tokens.length, tokens[0]);
  const offset = run(false).peg$maxFailPos;
  const index = offset < length ? countUpTo(starts, offset) - 1 : tokens.length;
  throw (
    (lowered ? undefined : asCplusplus(tokens, index)) ?? syntaxError(tokens, index, (name) => context.isTypeName(name))
  );
}

/** The grammar recurses for each bracket and each `?` that awaits its `:`, and may read what is inside once more. */
function nestingCost(tokens: Run): number {
  if (tokens.length <= LIMITS.nesting.most) return 0;
  let cost = 0;
  const open: string[] = [];
  for (const token of tokens) {
    const step = bracketStep(token);
    if (step > 0 || token.text === '?') open.push(token.text);
    else if (token.text === ':' && open.at(-1) === '?') open.pop();
    else if (step < 0) while (open.pop() === '?');
    if (open.length > LIMITS.nesting.most) throw limitError('nesting', placeOf(token));
    if (open.length > 2) cost += open.length - 2;
  }
  return cost;
}
