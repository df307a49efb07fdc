/** Evaluates constant expressions. */
import type { Abi } from '../abi.js';
import { measureOf, pointerTo } from '../measure.js';
import { parseAs, type ParseContext } from '../parse/parser.js';
import type { Expression, Run, UnaryPrefix, UnarySuffix } from '../parse/syntax.js';
import { intOfSize } from '../scalars.js';
import { errorAt, type Token, tokenAt } from '../tokens.js';
import { asInteger, type CType, type IntCType } from '../types.js';
import { dereference, memberOf } from './access.js';
import { characterValue, numberValue, stringValue } from './literals.js';
import { binary, commonType, convert, decay, fromTruth, promoted, sizeValue, truthOf, type Value } from './values.js';

/** What names mean where an expression stands. */
export interface Names extends ParseContext {
  readonly abi: Abi;
  /** Whether a name may stand for a constant that we do not know, so that `name || 1` is 1. */
  readonly hasUnknowns?: boolean;
  valueOf(name: Token): Value;
  typeOf(tokens: Run): CType;
  /** For C++, whose functions may be `constexpr`. */
  call?(name: Token, operands: readonly Run[]): Value;
  /** Told of each type whose size or layout the result rests on. */
  relyOn?(type: CType): void;
}

export interface Integer {
  readonly type: IntCType;
  readonly known: bigint;
}

const PRECEDENCE = new Map(
  ['||', '&&', '|', '^', '&', '== !=', '< > <= >=', '<< >>', '+ -', '* / %'].flatMap((operators, level) =>
    operators.split(' ').map((operator) => [operator, level]),
  ),
);

/** `at` is blamed if `tokens` is empty. */
export function evaluateTokens(tokens: Run, at: Token, names: Names): Value {
  if (tokens.length === 0) throw errorAt(at, 'header-syntax', 'an expression is missing here', 'add it');
  if (tokens.length === 1 && tokens[0].kind === 'number') return numberValue(tokens[0], names.abi);
  const meaningful = tokens.filter((token, index) => token.text !== '__extension__' || index === tokens.length - 1);
  return evaluate(parseAs('Expression', meaningful, names), names);
}

export function evaluateInteger(tokens: Run, at: Token, names: Names): Integer {
  const value = evaluateTokens(tokens, at, names);
  const type = asInteger(value.type);
  if (type && typeof value.known === 'bigint') return { type, known: value.known };
  const help = 'it may use a variable, divide by zero or shift too far; give the value as a number';
  throw errorAt(tokens[0], 'unsupported', 'this is not an integer constant', help);
}

function evaluate(expression: Expression, names: Names): Value {
  const { abi } = names;
  switch (expression.kind) {
    case 'literal':
      return (expression.at.kind === 'number' ? numberValue : characterValue)(expression.at, abi);
    case 'string':
      return stringValue(expression.tokens, abi);
    case 'name':
      return names.valueOf(expression.at);
    case 'measure':
      return measure(expression.at, { type: names.typeOf(expression.type), known: undefined }, names);
    case 'offsetof': {
      const record = { type: names.typeOf(expression.type), known: undefined, address: 0n };
      const path = [{ at: expression.at, member: expression.member, index: null }, ...expression.suffixes];
      return sizeValue(path.reduce<Value>((value, suffix) => applySuffix(value, suffix, names), record).address, abi);
    }
    case 'call':
      return call(expression.at, expression.operands, names);
    case 'unary': {
      const operand = evaluate(expression.operand, names);
      const inner = expression.suffixes.reduce((value, suffix) => applySuffix(value, suffix, names), operand);
      return expression.prefixes.reduceRight((value, prefix) => applyPrefix(value, prefix, names), inner);
    }
    case 'binary':
      return chain(expression.first, expression.links, names);
    case 'conditional': {
      const tests = [expression.first, ...expression.links.map(([, next]) => next)].map((test) =>
        evaluate(test, names),
      );
      return expression.links.reduceRight(
        (otherwise, [then], index) => {
          return choose(expression.at, tests[index], then ? evaluate(then, names) : tests[index], otherwise, abi);
        },
        tests[tests.length - 1],
      );
    }
  }
}

function chain(first: Expression, links: readonly (readonly [Token, Expression])[], names: Names): Value {
  const waiting: { left: Value; operator: Token; level: number }[] = [];
  let value = evaluate(first, names);
  const reduceTo = (level: number): void => {
    for (let top; (top = waiting.at(-1)) && top.level >= level; waiting.pop()) {
      const { operator, left } = top;
      const rightFirst = names.hasUnknowns && left.known === undefined && /^(?:&&|\|\|)$/.test(operator.text);
      value = rightFirst ? binary(operator, value, left, names.abi) : binary(operator, left, value, names.abi);
    }
  };
  for (const [operator, operand] of links) {
    const level = PRECEDENCE.get(operator.text) ?? 0;
    reduceTo(level);
    waiting.push({ left: value, operator, level });
    value = evaluate(operand, names);
  }
  reduceTo(0);
  return value;
}

function choose(at: Token, test: Value, then: Value, otherwise: Value, abi: Abi): Value {
  const pointer = [decay(then).type, decay(otherwise).type].find((type) => type.kind === 'pointer');
  const type = pointer ?? commonType(then.type, otherwise.type, abi, at);
  const truth = truthOf(test);
  return truth === undefined ? { type, known: undefined } : convert(truth ? then : otherwise, type, abi);
}

function measure(operator: Token, value: Value, names: Names): Value {
  const { abi } = names;
  const { declared = value.type, align } = value;
  const type = declared.kind === 'pointer' && declared.isReference ? declared.target : declared;
  if (type.kind === 'void' && abi.compiler !== 'msvc') return sizeValue(1, abi);
  names.relyOn?.(type);
  const measured = measureOf(type, abi, operator);
  if (operator.text !== 'sizeof') {
    // GCC's _Alignof does not tell of the full alignment of a large vector.
    const most = abi.compiler === 'gcc' && !measured.isAligned ? abi.biggestAlign : Infinity;
    const own = operator.text.startsWith('__') ? measured.preferredAlign : Math.min(measured.align, most);
    return sizeValue(align ?? own, abi);
  }
  return sizeValue(type.kind === 'array' && type.length === undefined ? undefined : measured.size, abi);
}

function applyPrefix(value: Value, { at, cast }: UnaryPrefix, names: Names): Value {
  const { abi } = names;
  if (cast) return convert(value, names.typeOf(cast), abi);
  if (at.kind === 'name') return measure(at, value, names);
  if (at.text === '!') return fromTruth(value.known === undefined ? undefined : !truthOf(value), abi);
  if (at.text === '*') return dereference(value, at);
  if (at.text === '&') return { type: pointerTo(value.type, at), known: value.address };
  const type = promoted(value.type, abi, at);
  const { known } = value;
  if (known === undefined || at.text === '+') return convert(value, type, abi);
  return convert({ type, known: at.text === '-' ? -known : typeof known === 'bigint' ? ~known : undefined }, type, abi);
}

function applySuffix(value: Value, { at, member, index }: UnarySuffix, names: Names): Value {
  if (!member) return dereference(binary(tokenAt(at, 'symbol', '+'), value, evaluate(index, names), names.abi), at);
  const record = at.text === '->' ? dereference(value, at) : value;
  names.relyOn?.(record.type);
  return memberOf(record, member, names.abi);
}

function call(name: Token, operands: readonly Run[], names: Names): Value {
  const { abi } = names;
  const operand = (index: number): Value => evaluateTokens(operands[index] ?? [], name, names);
  const swappedBits = /^__builtin_bswap(16|32|64)$/.exec(name.text)?.[1];
  if (swappedBits) {
    const size = Number(swappedBits) / 8;
    const { type, known } = convert(operand(0), intOfSize(abi, size, false), abi);
    const bytes = known
      ?.toString(16)
      .padStart(size * 2, '0')
      .match(/../g);
    return { type, known: bytes ? BigInt(`0x${bytes.reverse().join('')}`) : undefined };
  }
  switch (name.text) {
    case '__builtin_constant_p':
      return fromTruth(operand(0).known !== undefined, abi);
    case '__builtin_expect':
      return operand(0);
    case '__builtin_choose_expr':
      return operand(evaluateInteger(operands[0] ?? [], name, names).known ? 1 : 2);
    default:
      if (names.call) return names.call(name, operands);
      names.valueOf(name);
      throw errorAt(name, 'unsupported', `a call of ${name.text} is not a constant`, 'give the value as a number');
  }
}
