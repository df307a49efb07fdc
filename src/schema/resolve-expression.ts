/** Gives each name in an expression its meaning: a member, a member of an earlier record, or a constant. */
import { suggest } from '../support/suggest.js';
import { isComparison } from './evaluate.js';
import { type Expression, type Leaf, mapLeaves, type MemberOperand, spellExpression } from './expression.js';
import { badHint } from './hints/hint.js';
import { namedMembers } from './members.js';
import { locate, type Location } from './operands.js';
import { isByteArray, isRecord, type Member, type RecordType, type Type } from './types.js';

export interface Names {
  findType(name: string): Type | undefined;
  constant(name: string): bigint | undefined;
  /** The types of the sequence that it may read, by the names that they were given. */
  readonly roots: ReadonlyMap<string, RecordType>;
  /** Whether a hint makes one number of this array. */
  isNumber(member: Member): boolean;
  /** Told of each constant and `sizeof`, which a new header may give another value. */
  onHeaderValue(): void;
}

/** Where the expression stands: in `type`, beside the member called `beside`. */
export interface Surroundings {
  readonly type: Type;
  readonly beside?: string;
}

function unknownName(leaf: MemberOperand, names: Names, around: Surroundings | undefined): Error {
  const name = spellExpression(leaf);
  const own = around === undefined ? [] : isRecord(around.type) ? [...namedMembers(around.type).keys()] : ['value'];
  const earlier = [...names.roots].flatMap(([root, type]) =>
    [...namedMembers(type).keys()].map((each) => `${root}.${each}`),
  );
  const message =
    around?.beside !== undefined
      ? `there is no member ${name} beside ${around.beside}`
      : `${name} is no constant, and no ${around === undefined ? 'integer in an earlier type of the sequence' : 'member here'}`;
  return badHint(message, suggest(name, [...own, ...earlier]));
}

function resolveMember(leaf: MemberOperand, names: Names, around: Surroundings | undefined): Expression {
  const [first, second, ...others] = leaf.path;
  if (around !== undefined && locate(around.type, leaf.path) !== undefined) return leaf;
  const value = second === undefined ? names.constant(first) : undefined;
  if (value !== undefined) return (names.onHeaderValue(), { kind: 'number', value });
  if (second === undefined && (first === 'true' || first === 'false'))
    return { kind: 'number', value: BigInt(first === 'true') };
  // A comment in a header may name a type that this file does not hold.
  const type = typeof second === 'string' ? (names.roots.get(first) ?? (around && names.findType(first))) : undefined;
  const path = [second as string, ...others] as const;
  if (type === undefined || !isRecord(type) || locate(type, path) === undefined) throw unknownName(leaf, names, around);
  return { kind: 'member', path, latest: type === around?.type ? undefined : type };
}

function resolveLeaf(leaf: Leaf, names: Names, around: Surroundings | undefined): Expression {
  if (leaf.kind === 'member') return resolveMember(leaf, names, around);
  if (leaf.kind === 'real') throw badHint(`${leaf.value} is not an integer`, 'a hint sees numbers as they are stored');
  if (leaf.kind !== 'sizeof') return leaf;
  const own = around && locate(around.type, leaf.type.split('.') as [string]);
  const type = names.findType(leaf.type) ?? own?.type;
  if (type === undefined) throw badHint(`there is no type ${leaf.type}`);
  names.onHeaderValue();
  return { kind: 'number', value: BigInt(type.size) };
}

/** Refuses a string in arithmetic, and any member that is neither an integer nor a string. */
function checkKinds(
  whole: Expression,
  names: Names,
  around: Surroundings | undefined,
  wanted: 'integer' | 'operand',
): void {
  const isString = (expression: Expression): boolean => {
    switch (expression.kind) {
      case 'member':
        return isStringMember(expression);
      case 'unary':
        return requireIntegers(expression.operand);
      case 'conditional':
        return requireIntegers(expression.test, expression.then, expression.otherwise);
      case 'binary': {
        const { operator, left, right } = expression;
        return isComparison(operator) && isString(left) && isString(right) ? false : requireIntegers(left, right);
      }
      default:
        return expression.kind === 'string';
    }
  };
  const isStringMember = (operand: MemberOperand): boolean => {
    const { type, chain, indices } = locate(operand.latest ?? (around as Surroundings).type, operand.path) as Location;
    requireIntegers(...indices.map(({ index }) => index));
    if (type.kind === 'int' || type.kind === 'enum' || (type.kind === 'pointer' && wanted === 'operand')) return false;
    if (!isByteArray(type) || (type.length === undefined && operand.latest === undefined))
      throw badHint(`${spellExpression(operand)} is not an integer`);
    return !chain.slice(-1).some((member) => names.isNumber(member));
  };
  const requireIntegers = (...expressions: Expression[]): false => {
    const string = expressions.find(isString);
    if (string === undefined) return false;
    throw badHint(`${spellExpression(string)} is not an integer`, 'a string can only be compared with another');
  };
  if (wanted === 'integer' || whole.kind !== 'string') requireIntegers(whole);
}

/** An `operand` may also be a string, and may test whether a pointer is null. */
export function resolveExpression(
  expression: Expression,
  names: Names,
  around: Surroundings | undefined,
  wanted: 'integer' | 'operand' = 'integer',
): Expression {
  const resolved = mapLeaves(expression, (leaf) => resolveLeaf(leaf, names, around));
  checkKinds(resolved, names, around, wanted);
  return resolved;
}
