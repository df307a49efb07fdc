/** Runs the grammar over tokens. */
import { parse } from '../../generated/c.js';
import { limitError, LIMITS } from '../../support/limits.js';
import { countUpTo } from '../source.js';
import { bracketStep, placeOf, type Token } from '../tokens.js';
import { isTypeKeyword, wordOf } from './keywords.js';
import { syntaxError } from './syntax-errors.js';
import type { Assertion, Declaration, Expression, Run, TypeName } from './syntax.js';

interface Results {
  Declaration: Declaration | Assertion;
  Member: Declaration | Assertion;
  TypeName: TypeName;
  Expression: Expression;
}

export interface TypeNames {
  isTypeName(name: string): boolean;
}

export function startsType(token: Token | undefined, names: TypeNames): boolean {
  return token?.kind === 'name' && (isTypeKeyword(token) || names.isTypeName(token.text));
}

/** `tokens` must not be empty. */
export function parseAs<Rule extends keyof Results>(startRule: Rule, tokens: Run, names: TypeNames): Results[Rule] {
  checkNesting(tokens);
  let text = '';
  const starts = tokens.map((token) => {
    const start = text.length;
    text += `${wordOf(token)} `;
    return start;
  });
  const indexAt = (offset: number): number => countUpTo(starts, offset - 1);
  try {
    return parse(text, {
      startRule,
      tokenAt: (offset: number) => tokens[indexAt(offset)],
      tokensIn: ({ start, end }: { start: number; end: number }) => tokens.slice(indexAt(start), indexAt(end)),
      isTypeName: (token: Token | undefined) => startsType(token, names),
    }) as Results[Rule];
  } catch (error) {
    if (!(error instanceof SyntaxError && 'location' in error)) throw error;
    const { offset } = (error.location as { start: { offset: number } }).start;
    throw syntaxError(tokens, offset < text.length ? countUpTo(starts, offset) - 1 : tokens.length, (name) =>
      names.isTypeName(name),
    );
  }
}

/** The grammar recurses once for each bracket, and for each `?` that awaits its `:`. */
function checkNesting(tokens: Run): void {
  if (tokens.length <= LIMITS.nesting.most) return;
  const open: string[] = [];
  for (const token of tokens) {
    const step = bracketStep(token);
    if (step > 0 || token.text === '?') open.push(token.text);
    else if (token.text === ':' && open.at(-1) === '?') open.pop();
    else if (step < 0) while (open.pop() === '?');
    if (open.length > LIMITS.nesting.most) throw limitError('nesting', placeOf(token));
  }
}
