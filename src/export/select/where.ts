/** `--where`: gives the names of an expression their meaning, checks that it makes sense, and puts it to sections. */
import type { Contents } from '../../binary/record-sink.js';
import { asInteger, compileExpression, type Evaluate, isComparison, isTrue } from '../../schema/evaluate.js';
import { stringOperand } from '../../schema/evaluate.js';
import { type Expression, type MemberOperand, spellExpression } from '../../schema/expression.js';
import type { ObjectType, ScalarField } from '../../schema/fields.js';
import type { Schema } from '../../schema/schema.js';
import { parseText } from '../../schema/syntax.js';
import { StructdumpError, withPlace } from '../../support/errors.js';
import { suggest } from '../../support/suggest.js';
import { isPlainValue } from '../pointees.js';
import { sectionShapeOf, type Shape } from '../shape.js';
import { rowTypesOf, type Section } from '../view.js';
import { EarlierRecords } from './earlier-records.js';
import { type Kind, operandReader } from './operands.js';
import { type RouteStep, routesTo } from './routes.js';

export type Condition = (section: Section) => boolean;

/** An expression in which every name that is left is a member. */
interface Checked {
  readonly expression: Expression;
  readonly kind: Kind;
  /** Set where it is one member. */
  readonly shape?: Shape;
}

const WORDS = new Map(Object.entries({ true: 1n, false: 0n, null: 0n, NULL: 0n }));

function number(value: bigint): Checked {
  return { expression: { kind: 'number', value }, kind: 'integer' };
}

function isNull(expression: Expression): boolean {
  return expression.kind === 'member' && /^(null|NULL)$/.test(spellExpression(expression));
}

function wrongKind(expression: Expression, complaint: string, help?: string): StructdumpError {
  return new StructdumpError('value-type', `${spellExpression(expression)} ${complaint}`, { help });
}

/** JSON has the name of an enum and a character in quotes, so people write them so here too. */
function quotedValue({ type, style }: ScalarField, text: string): bigint | undefined {
  const values = (style.names ?? (type.kind === 'enum' ? type : undefined))?.values;
  if (values === undefined)
    return type.kind === 'int' && type.role === 'char' && text.length === 1 ? BigInt(text.charCodeAt(0)) : undefined;
  const value = values.find(({ name }) => name === text)?.value;
  if (value !== undefined) return value;
  const help = suggest(
    text,
    values.map(({ name }) => name),
  );
  throw new StructdumpError('value-type', `the enum has no value ${text}`, { help });
}

class Checker {
  /** The types that have any member that is named. */
  readonly concerned = new Set<ObjectType>();
  readonly earlier: EarlierRecords;
  /** The section that is being tested, which the indices of a member are worked out from. */
  current!: Section;
  private readonly readers = new Map<MemberOperand, Evaluate<Section>>();

  constructor(
    private readonly schema: Schema,
    private readonly types: readonly ObjectType[],
  ) {
    this.earlier = new EarlierRecords(schema);
  }

  compile({ expression }: Checked): Evaluate<Section> {
    return compileExpression(expression, (operand) => this.readers.get(operand) as Evaluate<Section>);
  }

  /** Where only its truth counts, a pointer stands for itself and not for what it leads to. */
  test(expression: Expression): Checked {
    return this.numeric(expression, true);
  }

  private numeric(expression: Expression, keepsPointer = false): Checked {
    const checked = this.check(expression, keepsPointer);
    if (checked.kind !== 'string') return checked;
    throw wrongKind(expression, 'is a string', 'a string can only be compared with another, as in name == "Ada"');
  }

  private integer(expression: Expression): Checked {
    const checked = this.numeric(expression);
    if (checked.kind === 'integer') return checked;
    throw wrongKind(expression, 'is not an integer');
  }

  private check(expression: Expression, keepsPointer = false, facesString = false): Checked {
    switch (expression.kind) {
      case 'number':
        return number(expression.value);
      case 'real':
      case 'string':
        return { expression, kind: expression.kind };
      case 'sizeof':
        return this.sizeOf(expression.type);
      case 'member':
        return this.constant(expression, facesString) ?? this.member(expression, keepsPointer);
      case 'unary': {
        const { operator, operand } = expression;
        const inner = operator === '~' ? this.integer(operand) : this.numeric(operand, operator === '!');
        return {
          expression: { ...expression, operand: inner.expression },
          kind: operator === '-' ? inner.kind : 'integer',
        };
      }
      case 'binary':
        return this.binary(expression);
      case 'conditional': {
        const [test, then, otherwise] = [
          this.test(expression.test),
          this.numeric(expression.then),
          this.numeric(expression.otherwise),
        ];
        const parts = { test: test.expression, then: then.expression, otherwise: otherwise.expression };
        return { expression: { ...expression, ...parts }, kind: then.kind === otherwise.kind ? then.kind : 'real' };
      }
    }
  }

  private binary(binary: Expression & { kind: 'binary' }): Checked {
    const { operator } = binary;
    const sides = [binary.left, binary.right];
    const isArithmetic = ['+', '-', '*', '/'].includes(operator);
    let checked: Checked[];
    if (isComparison(operator)) checked = this.compared(sides);
    else if (operator === '&&' || operator === '||') checked = sides.map((side) => this.test(side));
    else checked = sides.map((side) => (isArithmetic ? this.numeric(side) : this.integer(side)));
    const [left, right] = checked.map(({ expression }) => expression);
    const isReal = isArithmetic && checked.some(({ kind }) => kind === 'real');
    return { expression: { ...binary, left, right }, kind: isReal ? 'real' : 'integer' };
  }

  private compared(sides: readonly Expression[]): Checked[] {
    const left = this.check(sides[0], sides.some(isNull));
    const checked = [left, this.check(sides[1], sides.some(isNull), left.kind === 'string')];
    return checked.map((side, index) => {
      const { kind, shape } = checked[1 - index];
      if (side.kind !== 'string' || kind === 'string') return side;
      const { expression } = side;
      const isQuoted = expression.kind === 'string' && shape?.kind === 'scalar';
      const value = isQuoted ? quotedValue(shape, stringOperand(expression.parts)) : undefined;
      if (value !== undefined) return number(value);
      const other = spellExpression(sides[1 - index]);
      throw wrongKind(
        expression,
        `is a string, but ${other} is a number`,
        'put a string in quotes, and a number in none',
      );
    });
  }

  private sizeOf(name: string): Checked {
    const { records } = this.schema;
    const type = records.find((each) => each.name === name);
    if (type !== undefined) return number(BigInt(type.size));
    const help = suggest(
      name,
      records.map((each) => each.name),
    );
    throw new StructdumpError('unknown-type', `the file has no struct ${name}`, { help });
  }

  /** Undefined for a member, which wins over a constant of the same name. */
  private constant({ path: [name, ...steps] }: MemberOperand, facesString: boolean): Checked | undefined {
    const members = this.types.flatMap((type) => [...sectionShapeOf(type).members.keys()]);
    if (steps.length > 0 || members.includes(name)) return undefined;
    const named = this.schema.enums.flatMap(({ values }) => values);
    const value = named.find((each) => each.name === name)?.value ?? WORDS.get(name) ?? this.schema.constant(name);
    if (value !== undefined) return number(value);
    const help = facesString
      ? `a string needs quotes that the shell leaves, as in 'name == "${name}"'`
      : suggest(name, [...members, ...named.map((each) => each.name)]);
    throw new StructdumpError('unknown-member', `${name} is no member and no constant`, { help });
  }

  private step(step: string | Expression): RouteStep {
    if (typeof step === 'string') return step;
    if (step.kind === 'number') return Number(step.value);
    const evaluate = this.compile(this.integer(step));
    return () => Number(asInteger(evaluate(this.current, 0)));
  }

  private member(operand: MemberOperand, keepsPointer: boolean): Checked {
    const readers = new Map<ObjectType, Evaluate<Section>>();
    let checked: Checked | undefined;
    for (const [type, route] of routesTo(
      this.types,
      operand.path.map((step) => this.step(step)),
    )) {
      const last = route.shape;
      if (last.kind === 'pointer' && !keepsPointer && last.follow && isPlainValue(last.follow.object))
        route.follow(last);
      const reader = operandReader(route.shape);
      const name = spellExpression(operand);
      if (reader === undefined)
        throw wrongKind(operand, 'is more than one value', `name a part, as in ${name}[0] or ${name}.x`);
      checked ??= { expression: operand, kind: reader.kind, shape: route.shape };
      const read = (section: Section | undefined): ReturnType<Evaluate<Section>> => {
        const found = section && route.find(section);
        return found && reader.read(found);
      };
      const isQualified = route.steps.length < operand.path.length;
      for (const later of isQualified ? this.earlier.typesAfter(type) : []) {
        const latest = this.earlier.watch(type);
        if (!readers.has(later)) readers.set(later, () => read(latest()));
      }
      readers.set(type, read);
    }
    for (const type of readers.keys()) this.concerned.add(type);
    this.readers.set(operand, (section) => readers.get(section.type)?.(section, 0));
    return checked as Checked;
  }
}

/** Every section must be put to the condition, in order, as it may remember one for those after it. */
export function conditionOf(text: string, contents: Contents): Condition {
  const checker = new Checker(contents.schema, rowTypesOf(contents));
  let evaluate: Evaluate<Section>;
  try {
    evaluate = checker.compile(checker.test(parseText('Expression', text.trim())));
  } catch (error) {
    throw withPlace(error, { file: '--where' });
  }
  const { concerned, earlier } = checker;
  return (section) => {
    checker.current = section;
    earlier.note(section);
    return (concerned.size === 0 || concerned.has(section.type)) && isTrue(evaluate(section, 0));
  };
}
