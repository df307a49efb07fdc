/** The expressions of hints, of counts in a type sequence and of `--where`: their trees, and how they are written. */
import { checkLimit } from '../support/limits.js';
import { encodeUnits, quoteUnits } from './strings.js';
import type { TextParts } from './syntax.js';
import type { RecordType } from './types.js';

export type Arithmetic = '+' | '-' | '*' | '/' | '%' | '<<' | '>>' | '&' | '|' | '^';
export type Comparison = '==' | '!=' | '<' | '<=' | '>' | '>=';
export type Operator = Arithmetic | Comparison | '&&' | '||';

export interface MemberOperand {
  readonly kind: 'member';
  /** Names, and indices in brackets. */
  readonly path: readonly [string, ...(string | Expression)[]];
  /** Set where the path starts in the latest record of this type, rather than beside the hint's own member. */
  readonly latest?: RecordType;
}

export type Leaf =
  | { readonly kind: 'number'; readonly value: bigint }
  | { readonly kind: 'real'; readonly value: number }
  | { readonly kind: 'string'; readonly parts: TextParts }
  | { readonly kind: 'sizeof'; readonly type: string }
  | MemberOperand;

export type Expression =
  | Leaf
  | { readonly kind: 'unary'; readonly operator: '!' | '~' | '-'; readonly operand: Expression }
  | { readonly kind: 'binary'; readonly operator: Operator; readonly left: Expression; readonly right: Expression }
  | {
      readonly kind: 'conditional';
      readonly test: Expression;
      readonly then: Expression;
      readonly otherwise: Expression;
    };

/** Replaces each leaf, those in the indices of a member first. */
export function mapLeaves(expression: Expression, replace: (leaf: Leaf) => Expression, depth = 0): Expression {
  checkLimit('nesting', depth);
  const map = (inner: Expression): Expression => mapLeaves(inner, replace, depth + 1);
  switch (expression.kind) {
    case 'unary':
      return { ...expression, operand: map(expression.operand) };
    case 'binary':
      return { ...expression, left: map(expression.left), right: map(expression.right) };
    case 'conditional': {
      const [test, then, otherwise] = [expression.test, expression.then, expression.otherwise].map(map);
      return { ...expression, test, then, otherwise };
    }
    case 'member': {
      const [name, ...steps] = expression.path;
      return replace({
        ...expression,
        path: [name, ...steps.map((step) => (typeof step === 'string' ? step : map(step)))],
      });
    }
    default:
      return replace(expression);
  }
}

/** The members that it reads, each once. */
export function operandsOf(expression: Expression): MemberOperand[] {
  const found = new Map<string, MemberOperand>();
  mapLeaves(expression, (leaf) => (leaf.kind === 'member' && found.set(spellExpression(leaf), leaf), leaf));
  return [...found.values()];
}

export function readsEarlierRecords(expression: Expression): boolean {
  return operandsOf(expression).some(({ latest }) => latest !== undefined);
}

/** With no spaces, and with brackets around each inner operation. */
export function spellExpression(expression: Expression, isNested = false): string {
  const inner = (each: Expression): string => spellExpression(each, true);
  const bracketed = (text: string): string => (isNested ? `(${text})` : text);
  switch (expression.kind) {
    case 'number':
      return expression.value < 0n ? `(0${expression.value})` : `${expression.value}`;
    case 'real':
      return `${expression.value}`;
    case 'string':
      return quoteUnits(encodeUnits(expression.parts, 1), 1);
    case 'sizeof':
      return `sizeof(${expression.type})`;
    case 'member': {
      const steps = expression.path.map((step) =>
        typeof step === 'string' ? `.${step}` : `[${spellExpression(step)}]`,
      );
      return `${expression.latest?.name ?? ''}${steps.join('')}`.replace(/^\./, '');
    }
    case 'unary':
      return bracketed(expression.operator + inner(expression.operand));
    case 'binary':
      return bracketed(inner(expression.left) + expression.operator + inner(expression.right));
    case 'conditional':
      return bracketed(`${inner(expression.test)}?${inner(expression.then)}:${inner(expression.otherwise)}`);
  }
}
