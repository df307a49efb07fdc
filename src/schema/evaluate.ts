/** Turns an expression into a function. Integer arithmetic is exact, with C's division. */
import type { Arithmetic, Comparison, Expression, MemberOperand } from './expression.js';
import { encodeUnits } from './strings.js';
import type { TextParts } from './syntax.js';

/** A `number` is an integer too, while it is exact: these run for every record, and BigInt is slow. */
export type Integer = number | bigint;

/** A string has one character for each byte. */
export type Operand = Integer | { readonly real: number } | string;

/** Undefined where there is no result: division by zero, an index past the end, a member that is not there. */
export type Evaluate<Input> = (input: Input, at: number) => Operand | undefined;

export function integerOperand(value: bigint): Integer {
  return BigInt.asIntN(53, value) === value ? Number(value) : value;
}

export function stringOperand(parts: TextParts): string {
  return Array.from(encodeUnits(parts, 1), (byte) => String.fromCharCode(byte)).join('');
}

export function asInteger(value: Operand | undefined): bigint | undefined {
  return typeof value === 'number' ? BigInt(value) : typeof value === 'bigint' ? value : undefined;
}

export function isTrue(value: Operand | undefined): boolean {
  return Boolean(typeof value === 'object' ? value.real : value);
}

function exactly(operator: Arithmetic, a: bigint, b: bigint): bigint | undefined {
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
    case '^':
      return a ^ b;
  }
}

/** Right for two integers of 32 bits, wherever the result is a safe integer. */
function quickly(operator: Arithmetic, a: number, b: number): number {
  switch (operator) {
    case '+':
      return a + b;
    case '-':
      return a - b;
    case '*':
      return a * b + 0;
    case '/':
      return Math.trunc(a / b) + 0;
    case '%':
      return (a % b) + 0;
    case '<<':
      return b >>> 5 === 0 ? a * 2 ** b : NaN;
    case '>>':
      return b >>> 5 === 0 ? a >> b : NaN;
    case '&':
      return a & b;
    case '|':
      return a | b;
    case '^':
      return a ^ b;
  }
}

function realOf(value: Exclude<Operand, string>): number {
  return typeof value === 'object' ? value.real : Number(value);
}

function calculate(operator: Arithmetic, a: Operand, b: Operand): Operand | undefined {
  if (typeof a === 'number' && typeof b === 'number' && (a | 0) === a && (b | 0) === b) {
    const result = quickly(operator, a, b);
    if (Number.isSafeInteger(result)) return result;
  }
  if (typeof a === 'string' || typeof b === 'string') return undefined;
  if (typeof a === 'object' || typeof b === 'object') {
    if (operator === '/') return { real: realOf(a) / realOf(b) };
    return '+-*'.includes(operator) ? { real: quickly(operator, realOf(a), realOf(b)) } : undefined;
  }
  const result = exactly(operator, BigInt(a), BigInt(b));
  return result === undefined ? undefined : integerOperand(result);
}

/** An array equals a string that it starts with, if a NUL follows; one that holds NULs itself must match throughout. */
function isSameText(a: string, b: string): boolean {
  const [short, long] = a.length < b.length ? [a, b] : [b, a];
  if (!long.startsWith(short)) return false;
  return short.includes('\0') ? /^\0*$/.test(long.slice(short.length)) : (long[short.length] ?? '\0') === '\0';
}

function compare(operator: Comparison, a: Operand, b: Operand): boolean | undefined {
  if ((typeof a === 'string') !== (typeof b === 'string')) return undefined;
  const isSame = typeof a === 'string' && isSameText(a, b as string);
  const left = typeof a === 'object' ? a.real : isSame ? '' : a;
  const right = typeof b === 'object' ? b.real : isSame ? '' : b;
  switch (operator) {
    case '==':
      return left <= right && left >= right;
    case '!=':
      return !(left <= right && left >= right);
    case '<':
      return left < right;
    case '<=':
      return left <= right;
    case '>':
      return left > right;
    case '>=':
      return left >= right;
  }
}

export function isComparison(operator: string): operator is Comparison {
  return ['==', '!=', '<', '<=', '>', '>='].includes(operator);
}

function compileBinary<Input>(
  { operator }: Expression & { kind: 'binary' },
  left: Evaluate<Input>,
  right: Evaluate<Input>,
): Evaluate<Input> {
  // A side that has no result counts as false, so that `a.x > 1 || b.x > 1` holds for a record that has only one.
  if (operator === '&&') return (input, at) => +(isTrue(left(input, at)) && isTrue(right(input, at)));
  if (operator === '||') return (input, at) => +(isTrue(left(input, at)) || isTrue(right(input, at)));
  if (isComparison(operator)) {
    return (input, at) => {
      const a = left(input, at);
      const b = right(input, at);
      const holds = a === undefined || b === undefined ? undefined : compare(operator, a, b);
      return holds === undefined ? undefined : +holds;
    };
  }
  return (input, at) => {
    const a = left(input, at);
    const b = right(input, at);
    return a === undefined || b === undefined ? undefined : calculate(operator, a, b);
  };
}

/** `readerOf` gives the value of a member. Any `sizeof` must have been replaced by its number. */
export function compileExpression<Input>(
  expression: Expression,
  readerOf: (operand: MemberOperand) => Evaluate<Input>,
): Evaluate<Input> {
  const compile = (inner: Expression): Evaluate<Input> => compileExpression(inner, readerOf);
  const constant =
    (value: Operand | undefined): Evaluate<Input> =>
    () =>
      value;
  switch (expression.kind) {
    case 'number':
      return constant(integerOperand(expression.value));
    case 'real':
      return constant({ real: expression.value });
    case 'string':
      return constant(stringOperand(expression.parts));
    case 'sizeof':
      return constant(undefined);
    case 'member':
      return readerOf(expression);
    case 'binary':
      return compileBinary(expression, compile(expression.left), compile(expression.right));
    case 'unary': {
      const operand = compile(expression.operand);
      const { operator } = expression;
      return (input, at) => {
        const value = operand(input, at);
        if (value === undefined) return undefined;
        return operator === '!' ? +!isTrue(value) : calculate('-', operator === '-' ? 0 : -1, value);
      };
    }
    case 'conditional': {
      const [test, then, otherwise] = [expression.test, expression.then, expression.otherwise].map(compile);
      return (input, at) => {
        const value = test(input, at);
        return value === undefined ? undefined : (isTrue(value) ? then : otherwise)(input, at);
      };
    }
  }
}
