/** The trees that grammar/dump.peggy builds, and the typed way into it. */
import { parse } from '../generated/dump.js';
import { type ErrorCode, StructdumpError } from '../support/errors.js';
import { limitError } from '../support/limits.js';
import type { Expression } from './expression.js';
import type { EnumValue, Target } from './types.js';

/** Indexes into the line. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface Slice {
  readonly first: number;
  readonly last: number;
}

export type Step = string | number | Slice;

export interface PathNode extends Span {
  readonly steps: readonly Step[];
}

export type NumberNode = Span & { readonly negative: boolean } & (
    | {
        readonly kind: 'integer';
        readonly magnitude: bigint;
        /** Written in hex, octal or binary, and so the number as it is stored, whatever its style. */
        readonly isBits?: boolean;
        /** How its digits are laid out, as in `12 like "000 "`. */
        readonly like?: TextParts;
      }
    | { readonly kind: 'decimal'; readonly digits: string }
    | { readonly kind: 'hex-float'; readonly digits: string; readonly exponent: number }
  );

export type WordNode = Span & { readonly kind: 'word'; readonly text: string };
export type BytesNode = Span & { readonly kind: 'bytes'; readonly hex: string; readonly isAddress?: boolean };
export type ReferenceNode = Span & {
  readonly kind: 'reference';
  readonly id: string;
  readonly steps: readonly Step[];
  /** The bits beside the address, under a `mask` hint. */
  readonly tag?: bigint;
};

/** A number is one raw code unit. */
export type TextParts = readonly (string | number)[];

export type ValueNode =
  | NumberNode
  | WordNode
  | BytesNode
  | ReferenceNode
  | (Span & { readonly kind: 'flags'; readonly terms: readonly (NumberNode | WordNode)[] })
  | (Span & { readonly kind: 'bits'; readonly bits: bigint; readonly mustBeNan: boolean })
  | (Span & { readonly kind: 'string'; readonly parts: TextParts })
  | (Span & { readonly kind: 'character'; readonly parts: TextParts })
  | (Span & { readonly kind: 'list'; readonly values: readonly ValueNode[] })
  | (Span & { readonly kind: 'boxed'; readonly value: ValueNode });

export interface TypeNode {
  readonly keyword: 'struct' | 'union' | 'enum' | null;
  readonly name: string;
  readonly portable: string | null;
  readonly suffixes: readonly ('*' | readonly (number | null)[])[];
}

/** What stands in the brackets after a type or a group; null where there are none. */
export type CountNode = Expression | { readonly until: Expression } | 'all' | null;

export interface ChoiceNode {
  readonly name: string;
  readonly count: CountNode;
}

export type SequenceNode =
  | { readonly kind: 'records'; readonly choices: readonly ChoiceNode[] }
  | { readonly kind: 'group'; readonly items: readonly SequenceNode[]; readonly count: CountNode };

interface HintedLine {
  /** The hint words, not yet parsed. */
  readonly hints: string;
  /** Those that named constants of the header, as the user wrote them. */
  readonly written: string | null;
}

export interface MemberLine extends HintedLine {
  readonly kind: 'member';
  readonly name: string | null;
  readonly type: TypeNode;
  readonly width: number | null;
  readonly offset: number | null;
  readonly bit: number | null;
}

export interface RecordLine extends HintedLine {
  readonly kind: 'record';
  readonly keyword: 'struct' | 'union';
  readonly name: string;
  readonly size: number | null;
  readonly like: string | null;
}

export interface EnumLine {
  readonly kind: 'enum';
  readonly name: string;
  readonly storage: string;
  readonly values: readonly EnumValue[];
}

export type DeclarationLine =
  | { readonly kind: 'target'; readonly target: Target }
  | { readonly kind: 'types'; readonly items: readonly SequenceNode[]; readonly written: string | null }
  | EnumLine
  | RecordLine
  | MemberLine;

export type BinaryKind = 'raw' | 'image' | 'pack';
export type ImageFormatName = string;

/**
 * The bytes of a raw file that are in no record: before the first, after the last, the padding that follows one,
 * such padding where the file ends before it does, and erased space.
 */
export type Outside = 'head' | 'tail' | 'pad' | 'unpadded' | 'erased';

export type SectionLine = Span & { readonly kind: 'section'; readonly label: string; readonly id: string | null };
export type AssignmentLine = { readonly kind: 'assignment'; readonly path: PathNode; readonly value: ValueNode };

export interface HiddenLine extends Span {
  readonly kind: 'hidden';
  readonly where: bigint | Outside;
  readonly bytes: BytesNode;
  readonly times: number;
}

export type TrailerLine =
  | { readonly kind: 'segment'; readonly address: bigint; readonly size: number }
  | { readonly kind: 'place'; readonly owner: string; readonly address: bigint; readonly size: number }
  | { readonly kind: 'symbol'; readonly name: string; readonly address: bigint };

export type Line =
  | { readonly kind: 'blank' }
  | { readonly kind: 'end' }
  | { readonly kind: 'version'; readonly version: number }
  | { readonly kind: 'kind'; readonly name: BinaryKind }
  | { readonly kind: 'format'; readonly name: ImageFormatName; readonly settings: readonly [string, string][] }
  | DeclarationLine
  | SectionLine
  | AssignmentLine
  | HiddenLine
  | TrailerLine;

export interface SelectNode {
  readonly selector: readonly string[];
  readonly cases: readonly { readonly label: bigint | string; readonly arm: string }[];
}

export interface ChecksumNode {
  readonly algorithm: string;
  readonly from: readonly string[] | null;
  readonly to: readonly string[] | null;
}

/** What the argument of a hint can be. */
export interface ArgumentTrees {
  Expression: Expression;
  Select: SelectNode;
  Checksum: ChecksumNode;
  TypeReference: string;
  Ratio: readonly [numerator: string, denominator: string];
  Signed: bigint;
}

interface Trees {
  Line: Line;
  /** The hint words begin at `start`. */
  HintLine: { readonly path: readonly string[]; readonly start: number } | null;
  Sequence: readonly SequenceNode[];
  Expression: Expression;
  Value: ValueNode;
  Path: PathNode;
  TypeText: TypeNode;
}

/** What peggy returns as a library, when it need not reach the end of the text. */
interface PartialParse {
  readonly peg$result: unknown;
  readonly peg$FAILED: unknown;
  readonly peg$currPos: number;
}

interface GrammarError extends Error {
  readonly location: { readonly start: { readonly offset: number }; readonly end: { readonly offset: number } };
  /** Null where the grammar gave its own message. */
  readonly expected: readonly unknown[] | null;
}

export function spanPlace({ start, end }: Span): { column: number; length: number } {
  return { column: start + 1, length: Math.max(1, end - start) };
}

const SHAPES: Readonly<Record<keyof Trees, string>> = {
  Line: 'a line is [Type], member = value, or a # comment',
  HintLine: "a hint is written 'TYPE.MEMBER WORDS', as in 'packet.data count=length'",
  Expression: 'an expression is written as in C, such as kind == 2 && level > 0',
  Sequence: "--type takes a name or a sequence, as in 'header, entry[header.count]'",
  Value: 'a value is a number, a name, a "string", x"hex bytes" or a [list]',
  Path: 'a path is written as in net.hosts[2].port',
  TypeText: 'a type is written as in struct node*',
};

/** Errors carry the excerpt and the column; the caller adds the file and the line. */
export function parseText<Rule extends keyof Trees>(rule: Rule, text: string, code: ErrorCode = 'syntax'): Trees[Rule] {
  try {
    return parse(text, { startRule: rule }) as Trees[Rule];
  } catch (error) {
    throw explained(error, text, code, SHAPES[rule]);
  }
}

/** Reads as much as the rule takes from `start` on; undefined if that is nothing. */
export function parseArgument<Rule extends keyof ArgumentTrees>(
  rule: Rule,
  text: string,
  start: number,
  code: ErrorCode,
): { readonly tree: ArgumentTrees[Rule]; readonly end: number } | undefined {
  try {
    const result = parse(text, { startRule: rule, peg$library: true, peg$currPos: start }) as PartialParse;
    const tree = result.peg$result as ArgumentTrees[Rule];
    return tree === result.peg$FAILED ? undefined : { tree, end: result.peg$currPos };
  } catch (error) {
    throw explained(error, text, code);
  }
}

function explained(error: unknown, text: string, code: ErrorCode, shape?: string): unknown {
  if (error instanceof RangeError) return limitError('nesting', { excerpt: text });
  if (!(error instanceof SyntaxError)) return error;
  const { location, expected, message } = error as unknown as GrammarError;
  const [start, end] = [location.start.offset, location.end.offset];
  const found = text.codePointAt(start);
  const surprise = found === undefined ? 'the line ends too soon' : `unexpected ${nameCharacter(found)}`;
  return new StructdumpError(code, expected === null ? message : surprise, {
    place: { excerpt: text, ...spanPlace({ start, end }) },
    help: expected === null ? undefined : shape,
  });
}

function nameCharacter(point: number): string {
  if (point > 0x20 && point < 0x7f) return `'${String.fromCodePoint(point)}'`;
  if (point === 0x20) return 'space';
  const known = { 0xa0: ', a no-break space', 0x2212: ', a typographic minus', 0x2013: ', a dash' }[point] ?? '';
  return `character U+${point.toString(16).toUpperCase().padStart(4, '0')}${known}`;
}

export function spellSteps(steps: readonly Step[], prefix = ''): string {
  return steps.reduce<string>((path, step) => {
    if (typeof step === 'string') return joinPath(path, step);
    return typeof step === 'number' ? `${path}[${step}]` : `${path}[${step.first}..${step.last}]`;
  }, prefix);
}

export function joinPath(prefix: string, path: string): string {
  return prefix === '' || path === '' || path.startsWith('[') ? prefix + path : `${prefix}.${path}`;
}
