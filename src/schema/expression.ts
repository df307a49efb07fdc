/** The integer arithmetic of `count=` hints and of counts in a type sequence. */
import { checkLimit } from '../support/limits.js';

export type Operator = '+' | '-' | '*' | '/' | '%' | '<<' | '>>' | '&' | '|';

export type Expression =
  | { readonly kind: 'number'; readonly value: bigint }
  | { readonly kind: 'member'; readonly path: readonly string[] }
  | { readonly kind: 'binary'; readonly operator: Operator; readonly left: Expression; readonly right: Expression };

/** Undefined where C's result would be: division by zero, or a shift by a negative or huge amount. */
function apply(operator: Operator, a: bigint, b: bigint): bigint | undefined {
  switch (operator) {
    case '+':
      return a + b;
    case '-':
      return a - b;
    case '*':
      return a * b;
    case '/':
      return b === 0n ? undefined : a / b;
    case '%':
      return b === 0n ? undefined : a % b;
    case '<<':
      return b < 0n || b > 63n ? undefined : a << b;
    case '>>':
      return b < 0n || b > 63n ? undefined : a >> b;
    case '&':
      return a & b;
    case '|':
      return a | b;
  }
}

export type Evaluate<Input> = (input: Input, at: number) => bigint | undefined;

export function compileExpression<Input>(
  expression: Expression,
  readerOf: (path: readonly string[]) => Evaluate<Input>,
): Evaluate<Input> {
  if (expression.kind === 'number') return () => expression.value;
  if (expression.kind === 'member') return readerOf(expression.path);
  const left = compileExpression(expression.left, readerOf);
  const right = compileExpression(expression.right, readerOf);
  return (input, at) => {
    const [a, b] = [left(input, at), right(input, at)];
    return a === undefined || b === undefined ? undefined : apply(expression.operator, a, b);
  };
}

export function mapMembers(
  expression: Expression,
  replace: (path: readonly string[]) => Expression,
  depth = 0,
): Expression {
  checkLimit('nesting', depth);
  if (expression.kind === 'number') return expression;
  if (expression.kind === 'member') return replace(expression.path);
  const [left, right] = [expression.left, expression.right].map((side) => mapMembers(side, replace, depth + 1));
  return { ...expression, left, right };
}

export function spellExpression(expression: Expression, nested = false): string {
  if (expression.kind === 'member') return expression.path.join('.');
  if (expression.kind === 'number') return expression.value < 0n ? `(0${expression.value})` : `${expression.value}`;
  const text = spellExpression(expression.left, true) + expression.operator + spellExpression(expression.right, true);
  return nested ? `(${text})` : text;
}
