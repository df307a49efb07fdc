/** What a row of the table of hints has. */
import { StructdumpError } from '../../support/errors.js';
import type { MemberHints } from '../hints.js';
import type { Widths } from '../spelling.js';
import type { ArgumentTrees } from '../syntax.js';
import type { EnumType, Member, RecordType } from '../types.js';
import type { HintedMember, HintedType } from './subject.js';

/** The text after `word=`. Each method takes what it reads, or raises an error that shows the hint's form. */
export interface ArgumentText {
  read<Rule extends keyof ArgumentTrees>(rule: Rule): ArgumentTrees[Rule];
  /** The pattern starts with `^`. */
  match(pattern: RegExp): string;
  oneOf<Choice extends string>(...choices: readonly Choice[]): Choice;
}

export interface Hint<Subject, Argument, Value, Owner = unknown> {
  /** What follows the `=` in messages, such as `EXPR`; a hint with no argument has neither this nor `parse`. */
  readonly form?: string;
  parse?(text: ArgumentText): Argument;
  /** Refuses a subject that it does not suit, and returns what the schema keeps. It may change a member's type. */
  check(argument: Argument, subject: Subject): Value;
  /** The argument as a dump has it. */
  spell?(value: Value, owner: Owner, widths: Widths): string;
  /** A type that the argument names, which the schema must then declare. */
  typeNamed?(value: Value): EnumType | RecordType;
  /** Of two hints with the same rivalry, the later one wins, unless `partner` names the earlier. */
  readonly rivalry?: 'style' | 'text' | 'length' | 'target' | 'filling';
  readonly partner?: string;
  /** Hints that change the type are applied first, from 1 up, so that each can build on the last. */
  readonly turn?: number;
  /** Whether it is about the bytes of one layout, so that a pack has no use for it. */
  readonly isAboutLayout?: boolean;
  /** Whether, on this member, it changes only how the same bytes are shown. */
  isForShow?(owner: Owner): boolean;
  /** Whether a dump or pack of format version 1 can hold this use of it. By default, it cannot. */
  isInVersion1?(value: Value, owner: Owner): boolean;
}

export interface MemberHint<Argument, Value, Style = never> extends Hint<HintedMember, Argument, Value, Member> {
  style?(value: Value, hints: MemberHints): Style;
  /** Whether it makes one number of an array, so that an expression may read it. */
  readonly makesNumber?: boolean;
  /** Whether it is for a union, which may be an anonymous one around the member that it names. */
  readonly isForUnion?: boolean;
}

export type TypeHint<Argument, Value> = Hint<HintedType, Argument, Value, RecordType>;

export const ALWAYS = (): boolean => true;

export function badHint(message: string, help?: string): StructdumpError {
  return new StructdumpError('bad-hint', message, { help });
}
