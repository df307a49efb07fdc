/** Values of constant expressions, and C's arithmetic on them. */
import type { Abi } from '../abi.js';
import { measureOf } from '../measure.js';
import { intOf, intOfSize } from '../scalars.js';
import { errorAt, type Token } from '../tokens.js';
import { asInteger, type CType, type IntCType } from '../types.js';

export interface Value {
  readonly type: CType;
  /** Undefined if it is not a constant; its type may still be of use, as in `sizeof`. */
  readonly known: bigint | number | undefined;
  /** For an enumerator in C++: its enum, which `sizeof` and `decltype` see in place of `type`. */
  readonly declared?: CType;
  /** Where an object is, in expressions such as `&((T *)0)->member`. */
  readonly address?: bigint;
  /** The alignment of a member in its record, or that which a variable asks for. */
  readonly align?: number;
}

const RANKS = ['bool', 'char', 'signed char', 'short', 'int', 'long', 'long long', 'int128'];
const COMPARISON = /^(?:[<>]=?|[=!]=)$/;

export function truthOf({ known }: Value): boolean | undefined {
  return known === undefined ? undefined : known !== 0 && known !== 0n;
}

export function fromTruth(truth: boolean | undefined, abi: Abi): Value {
  return {
    type: abi.isCxx ? intOf(abi, 'bool', false) : intOf(abi, 'int'),
    known: truth === undefined ? undefined : BigInt(truth),
  };
}

export function sizeValue(size: bigint | number | undefined, abi: Abi): Value {
  return { type: intOfSize(abi, abi.pointerSize, false), known: size === undefined ? undefined : BigInt(size) };
}

/** An array used as a value is the address of its first element. */
export function decay(value: Value): Value {
  const { type } = value;
  return type.kind === 'array' ? { type: { kind: 'pointer', target: type.element }, known: value.address } : value;
}

export function convert(value: Value, type: CType, abi: Abi): Value {
  if (type.kind === 'broken') throw type.error;
  const { known } = decay(value);
  if (known === undefined) return { type, known };
  if (type.kind === 'float') {
    // Wider formats would round differently from ours.
    if (type.model.format === 'binary64') return { type, known: Number(known) };
    return { type, known: type.model.format === 'binary32' ? Math.fround(Number(known)) : undefined };
  }
  const integer = type.kind === 'pointer' ? intOfSize(abi, abi.pointerSize, false) : asInteger(type);
  if (integer?.rank === 'bool') return { type, known: known ? 1n : 0n };
  if (!integer || (typeof known === 'number' && !Number.isFinite(known))) return { type, known: undefined };
  const whole = typeof known === 'number' ? BigInt(Math.trunc(known)) : known;
  const wrapped = (integer.model.signed ? BigInt.asIntN : BigInt.asUintN)(integer.model.size * 8, whole);
  return { type, known: typeof known === 'number' && wrapped !== whole ? undefined : wrapped };
}

export function promoted(type: CType, abi: Abi, at: Token): CType {
  if (type.kind === 'float') return type;
  const integer = asInteger(type);
  if (!integer) {
    measureOf(type, abi, at);
    throw errorAt(at, 'header-syntax', `${at.text} needs a number here`, 'correct the expression');
  }
  const { size, signed } = integer.model;
  if (RANKS.indexOf(integer.rank) >= RANKS.indexOf('int')) return intOf(abi, integer.rank, signed);
  return intOf(abi, 'int', signed || size < abi.intSize);
}

/** The usual arithmetic conversions. */
export function commonType(left: CType, right: CType, abi: Abi, at: Token): CType {
  const [a, b] = [promoted(left, abi, at), promoted(right, abi, at)];
  if (a.kind === 'float' && b.kind === 'float') return a.model.size >= b.model.size ? a : b;
  if (a.kind !== 'int' || b.kind !== 'int') return a.kind === 'float' ? a : b;
  const [high, low]: IntCType[] = RANKS.indexOf(a.rank) >= RANKS.indexOf(b.rank) ? [a, b] : [b, a];
  return intOf(abi, high.rank, high.model.signed && (low.model.signed || high.model.size > low.model.size));
}

export function binary(operator: Token, first: Value, second: Value, abi: Abi): Value {
  const { text } = operator;
  const [left, right] = [decay(first), decay(second)];
  if (text === '&&' || text === '||') {
    const truth = truthOf(left);
    return fromTruth(truth === undefined || truth === (text === '||') ? truth : truthOf(right), abi);
  }
  if (left.type.kind === 'pointer' || right.type.kind === 'pointer') return withPointer(operator, left, right, abi);
  const isShift = text === '<<' || text === '>>';
  const type = isShift ? promoted(left.type, abi, operator) : commonType(left.type, right.type, abi, operator);
  const a = convert(left, type, abi).known;
  const b = isShift ? right.known : convert(right, type, abi).known;
  if (COMPARISON.test(text))
    return fromTruth(a === undefined || b === undefined ? undefined : compare(text, a, b), abi);
  let known;
  if (typeof a === 'bigint' && typeof b === 'bigint')
    known = onIntegers(text, a, b, measureOf(type, abi, operator).size);
  else if (typeof a === 'number' && typeof b === 'number')
    known = { '+': a + b, '-': a - b, '*': a * b, '/': a / b }[text];
  return convert({ type, known }, type, abi);
}

function withPointer(operator: Token, left: Value, right: Value, abi: Abi): Value {
  const { text } = operator;
  const [pointer, other] = left.type.kind === 'pointer' ? [left, right] : [right, left];
  const [a, b] = [left.known, right.known];
  const isKnown = typeof a === 'bigint' && typeof b === 'bigint';
  if (COMPARISON.test(text)) return fromTruth(isKnown ? compare(text, a, b) : undefined, abi);
  if (pointer.type.kind !== 'pointer' || (text !== '+' && text !== '-')) {
    throw errorAt(operator, 'header-syntax', `${text} cannot take a pointer`, 'cast it to an integer');
  }
  const { target } = pointer.type;
  const step = BigInt(target.kind === 'void' ? 1 : measureOf(target, abi, operator).size);
  if (other.type.kind === 'pointer') {
    return { type: intOfSize(abi, abi.pointerSize, true), known: isKnown && step > 0n ? (a - b) / step : undefined };
  }
  if (!isKnown) return { type: pointer.type, known: undefined };
  const known = pointer === right ? a * step + b : text === '+' ? a + b * step : a - b * step;
  return convert({ type: pointer.type, known }, pointer.type, abi);
}

function compare(operator: string, a: bigint | number, b: bigint | number): boolean {
  return { '<': a < b, '>': a > b, '<=': a <= b, '>=': a >= b, '==': a === b }[operator] ?? a !== b;
}

/** Undefined where C leaves the result undefined and compilers differ. */
function onIntegers(operator: string, a: bigint, b: bigint, size: number): bigint | undefined {
  switch (operator) {
    case '<<':
    case '>>':
      if (b < 0n || b >= size * 8) return undefined;
      return operator === '<<' ? a << b : a >> b;
    case '/':
    case '%':
      if (b === 0n) return undefined;
      return operator === '/' ? a / b : a % b;
    default:
      return { '+': a + b, '-': a - b, '*': a * b, '&': a & b, '|': a | b, '^': a ^ b }[operator];
  }
}
