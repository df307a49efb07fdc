/** Lowers the expression of a hint to terms for a stack, with the few operators of runtime/shared/operators.c. */
import { stringOperand } from '../schema/evaluate.js';
import { type Expression, type MemberOperand, type Operator, spellExpression } from '../schema/expression.js';
import { isByteArray, isRecord } from '../schema/types.js';
import { type Node, wayTo } from './nodes.js';
import { refusal } from './refusal.js';
import { sharedMacro } from './runtime.js';
import { styleInC } from './styles.js';

export type Path = readonly (string | number)[];

export type Term =
  | { readonly kind: 'number'; readonly value: bigint }
  | { readonly kind: 'undefined' }
  | { readonly kind: 'member' | 'pointer'; readonly path: Path }
  | { readonly kind: 'numeral'; readonly path: Path; readonly base: number }
  /** Reads the value on top as packed decimal. */
  | { readonly kind: 'packed' }
  | { readonly kind: 'operator'; readonly symbol: string };

/** An index that is not constant becomes a test for each element. */
const MOST_INDEXED = 64;

const number = (value: bigint | number): Term => ({ kind: 'number', value: BigInt(value) });
const operator = (symbol: string): Term => ({ kind: 'operator', symbol });
const NOT = [number(0), operator('=')];

function binary(symbol: Operator, left: Term[], right: Term[]): Term[] {
  switch (symbol) {
    case '&&':
    case '||':
      return [...left, operator('b'), ...right, operator('b'), operator(symbol[0])];
    case '>':
      return binary('<', right, left);
    case '>=':
    case '<=':
    case '!=':
      return [...binary(({ '>=': '<', '<=': '>', '!=': '==' } as const)[symbol], left, right), ...NOT];
    case '<<':
    case '>>':
      return [...left, ...right, operator(symbol === '<<' ? 'l' : 'r')];
    default:
      return [...left, ...right, operator(symbol[0])];
  }
}

/** How many values it takes off the stack, before it puts one there. */
export function operandCount(term: Term): number {
  if (term.kind !== 'operator') return Number(term.kind === 'packed');
  return term.symbol === '?' ? 3 : term.symbol === 'b' ? 1 : 2;
}

export function stackDepth(terms: readonly Term[]): number {
  let depth = 0;
  return terms.reduce((most, term) => Math.max(most, (depth += 1 - operandCount(term))), 0);
}

class Lowering {
  /** `subject` names the hint, for messages. */
  constructor(
    private readonly scope: Node,
    private readonly subject: string,
  ) {}

  refuse(what: string): never {
    throw refusal(`${this.subject} ${what}, which generated C cannot do`, 'give gen-c a simpler hint');
  }

  terms(expression: Expression): Term[] {
    switch (expression.kind) {
      case 'number':
        return BigInt.asIntN(65, expression.value) === expression.value
          ? [number(expression.value)]
          : this.refuse('has a number of more than 64 bits');
      case 'member':
        return this.member(expression, (path, node) => this.integer(path, node));
      case 'unary': {
        const operand = this.terms(expression.operand);
        if (expression.operator === '!') return [...operand, ...NOT];
        return expression.operator === '-' ? binary('-', [number(0)], operand) : binary('^', [number(-1)], operand);
      }
      case 'conditional':
        return [
          ...[expression.otherwise, expression.then, expression.test].flatMap((each) => this.terms(each)),
          operator('?'),
        ];
      case 'binary': {
        const { operator: symbol, left, right } = expression;
        return (
          this.textComparison(symbol, left, right) ??
          this.textComparison(symbol, right, left) ??
          binary(symbol, this.terms(left), this.terms(right))
        );
      }
      case 'string':
      case 'real':
      case 'sizeof':
        return this.refuse(`uses ${spellExpression(expression)} in this way`);
    }
  }

  /** An array equals a string that it starts with, if a NUL or its padding follows. */
  private textComparison(symbol: Operator, array: Expression, text: Expression): Term[] | undefined {
    if (array.kind !== 'member' || text.kind !== 'string' || (symbol !== '==' && symbol !== '!=')) return undefined;
    const bytes = Array.from(stringOperand(text.parts), (character) => character.charCodeAt(0));
    const equal = this.member(array, (path, { type, hints }) => {
      if (hints.pad !== undefined) this.refuse('compares a string that has a pad= hint');
      const length = bytes.includes(0) ? Math.max(type.size, bytes.length) : bytes.length + 1;
      const tests = Array.from({ length }, (_, i): Term[] => {
        const byte = i < type.size ? binary('&', [{ kind: 'member', path: [...path, i] }], [number(255)]) : [number(0)];
        return binary('==', byte, [number(bytes[i] ?? 0)]);
      });
      return tests.reduce((all, test) => binary('&', all, test));
    });
    return symbol === '==' ? equal : [...equal, ...NOT];
  }

  private integer(path: Path, node: Node): Term[] {
    const { decoder } = styleInC(node);
    if (node.type.kind === 'pointer') return [{ kind: 'pointer', path }];
    if (decoder?.kind === 'numeral') return [{ ...decoder, path }];
    if (isByteArray(node.type)) this.refuse('compares strings other than by == or != with a literal');
    return [{ kind: 'member', path }, ...(decoder ? [decoder] : [])];
  }

  private member({ path, latest }: MemberOperand, read: (path: Path, node: Node) => Term[]): Term[] {
    if (latest !== undefined) this.refuse(`reads ${latest.name}, an earlier record`);
    const follow = (taken: Path, [step, ...others]: readonly (string | Expression)[]): Term[] => {
      const way = wayTo(this.scope, taken);
      if (way === undefined) return [{ kind: 'undefined' }];
      const node = way.at(-1)?.node ?? this.scope;
      if (step === undefined) return read(taken, node);
      if (typeof step === 'string') return follow([...taken, step], others);
      if (step.kind === 'number')
        return step.value < 0n ? [{ kind: 'undefined' }] : follow([...taken, Number(step.value)], others);
      const length = (node.type.kind === 'array' && node.type.length) || 0;
      if (length > MOST_INDEXED) this.refuse(`takes one of more than ${MOST_INDEXED} elements by an index that varies`);
      const choice = (index: number): Term[] => [
        ...follow([...taken, index], others),
        ...binary('==', this.terms(step), [number(index)]),
        operator('?'),
      ];
      return [{ kind: 'undefined' }, ...Array.from({ length }, (_, index) => choice(index)).flat()];
    };
    // An element that is no struct is called `value`.
    return follow([], isRecord(this.scope.type) ? path : path.slice(1));
  }
}

/** Each operator comes after its operands, and the paths start at `scope`. */
export function termsOf(expression: Expression, scope: Node, subject: string): Term[] {
  const lowering = new Lowering(scope, subject);
  const terms = lowering.terms(expression);
  return stackDepth(terms) > Number(sharedMacro('STRUCTDUMP_MOST_OPERANDS'))
    ? lowering.refuse('nests too deeply')
    : terms;
}

export function countTerms({ hints, scope, path }: Node): Term[] | undefined {
  return hints.count && termsOf(hints.count, scope as Node, `the count= of ${path}`);
}
