/** The member or the type that a hint is given to, with the questions that hints ask about it. */
import { suggest } from '../../support/suggest.js';
import { asInteger, compileExpression, type Operand } from '../evaluate.js';
import { type Expression, operandsOf, spellExpression } from '../expression.js';
import type { MemberHints } from '../hints.js';
import { findMember, firstName, type FoundMember, namedMembers } from '../members.js';
import { type Names, resolveExpression } from '../resolve-expression.js';
import { spellType } from '../spelling.js';
import type { Mutable } from '../type-copier.js';
import { type EnumType, innermost, type Member, type RecordType, type Type } from '../types.js';
import { badHint } from './hint.js';

export interface HintContext extends Names {
  readonly pointerSize: number;
  typeNames(): readonly string[];
  /** An enum of the constants whose names start so. */
  family(prefix: string): EnumType;
}

abstract class Hinted {
  constructor(
    /** The word being checked. */
    readonly word: string,
    readonly context: HintContext,
  ) {}

  typeNamed(name: string): Type {
    const type = this.context.findType(name);
    if (type !== undefined) return type;
    if (name.endsWith('*'))
      return { kind: 'pointer', size: this.context.pointerSize, target: this.typeNamed(name.slice(0, -1)) };
    throw badHint(`there is no type ${name}`, suggest(name, this.context.typeNames()));
  }

  /** An enum, or with a `*` at the end, the macros and enumerators that start so. */
  enumNamed(name: string): EnumType {
    if (name.endsWith('*')) this.context.onHeaderValue();
    const type = name.endsWith('*') ? this.context.family(name.slice(0, -1)) : this.typeNamed(name);
    if (type.kind === 'enum') return type;
    throw badHint(`${this.word}= needs an enum, but ${name} is not one`, 'for macros, give their prefix, as in MODE_*');
  }

  constant(expression: Expression): Operand | undefined {
    const resolved = resolveExpression(expression, this.context, undefined, 'operand');
    if (operandsOf(resolved).length > 0) throw badHint(`${this.word}= takes a constant`);
    return compileExpression(resolved, () => () => undefined)(undefined, 0);
  }

  integer(expression: Expression, least: bigint, most: bigint): bigint {
    const value = asInteger(this.constant(expression));
    if (value !== undefined && value >= least && value <= most) return value;
    throw badHint(`${this.word}= takes a number from ${least} to ${most}, not ${spellExpression(expression)}`);
  }
}

export class HintedType extends Hinted {
  constructor(
    word: string,
    context: HintContext,
    readonly record: RecordType,
  ) {
    super(word, context);
  }
}

export class HintedMember extends Hinted {
  constructor(
    word: string,
    context: HintContext,
    readonly member: Mutable<Member>,
    /** The record whose members are its siblings. */
    readonly holder: RecordType,
    /** Those applied so far. */
    readonly hints: MemberHints,
    /** All of the member's words. */
    readonly words: readonly string[],
  ) {
    super(word, context);
  }

  /** `what` completes "the hint is for …". */
  require(holds: boolean, what: string): void {
    if (holds) return;
    const { name, type, declaredType } = this.member;
    const spelled = declaredType ?? (spellType(type) || type.kind);
    throw badHint(`the ${this.word} hint is for ${what}, but ${name ?? 'this member'} is ${spelled}`);
  }

  /** What the member holds in the end, through arrays and one pointer. */
  valueType(): Type {
    const leaf = innermost(this.member.type);
    return leaf.kind === 'pointer' && typeof leaf.target !== 'string' ? innermost(leaf.target) : leaf;
  }

  requireIntegers(): true {
    const { kind } = this.valueType();
    this.require(kind === 'int' || kind === 'enum', 'integers');
    return true;
  }

  sibling(path: readonly string[]): FoundMember {
    const found = findMember(this.holder, path);
    if (found !== undefined) return found;
    const name = path.join('.');
    const help = suggest(name, namedMembers(this.holder).keys());
    throw badHint(`there is no member ${name} beside ${firstName(this.member)}`, help);
  }
}
