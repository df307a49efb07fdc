/** What grammar/c.peggy returns. */
import type { Token } from '../tokens.js';

/** An expression or a type, not yet parsed. */
export type Run = readonly Token[];

export interface Attribute {
  readonly at: Token;
  readonly prefix: Token | null;
  readonly operand: Run | null;
  readonly syntax: 'gnu' | 'declspec' | 'standard' | 'alignas';
  /** Set on a standard attribute that stands where it applies to a type, not to the thing declared. */
  readonly isOnType?: boolean;
}

export interface RecordSpecifier {
  readonly kind: 'record';
  readonly at: Token;
  readonly name: Token | null;
  readonly body: RecordSyntax | null;
  readonly attributes: readonly Attribute[];
}

export interface RecordSyntax {
  readonly open: Token;
  readonly close: Token;
  readonly members: readonly (Declaration | Assertion | { readonly kind: 'unparsed'; readonly tokens: Run })[];
}

export interface EnumSpecifier {
  readonly kind: 'enum';
  readonly at: Token;
  readonly name: Token | null;
  readonly base: Run | null;
  readonly enumerators: readonly { readonly name: Token; readonly value: Run | null }[] | null;
  readonly attributes: readonly Attribute[];
}

interface Attributes {
  readonly kind: 'attributes';
  readonly attributes: readonly Attribute[];
}

export type Specifier =
  | { readonly kind: 'word'; readonly at: Token }
  | { readonly kind: 'name'; readonly at: Token }
  | { readonly kind: 'operator'; readonly at: Token; readonly operand: Run }
  | Attributes
  | RecordSpecifier
  | EnumSpecifier;

export type Step =
  | { readonly kind: 'pointer' | 'reference' | 'atomic' }
  | { readonly kind: 'array'; readonly at: Token; readonly length: Run }
  | { readonly kind: 'function'; readonly parameters: Run }
  | Attributes;

export interface Declarator {
  readonly name: Token | null;
  readonly steps: readonly Step[];
  readonly attributes?: readonly Attribute[];
  readonly width?: Run | null;
  readonly initializer?: Run | null;
}

export interface Declaration {
  readonly kind: 'declaration';
  readonly specifiers: readonly Specifier[];
  readonly declarators: readonly Declarator[];
}

export interface Assertion {
  readonly kind: 'assertion';
  readonly at: Token;
  readonly condition: Run;
  readonly message: Run | null;
}

export interface TypeName {
  readonly specifiers: readonly Specifier[];
  readonly declarator: Declarator;
}

export interface UnaryPrefix {
  readonly at: Token;
  readonly cast: Run | null;
}

export type UnarySuffix =
  | { readonly at: Token; readonly member: Token; readonly index: null }
  | { readonly at: Token; readonly member: null; readonly index: Expression };

export type Expression =
  | { readonly kind: 'literal'; readonly at: Token }
  | { readonly kind: 'name'; readonly at: Token }
  | { readonly kind: 'string'; readonly tokens: Run }
  | { readonly kind: 'measure'; readonly at: Token; readonly type: Run }
  | {
      readonly kind: 'offsetof';
      readonly at: Token;
      readonly type: Run;
      readonly member: Token;
      readonly suffixes: readonly UnarySuffix[];
    }
  | { readonly kind: 'call'; readonly at: Token; readonly operands: readonly Run[] }
  | {
      readonly kind: 'unary';
      readonly prefixes: readonly UnaryPrefix[];
      readonly operand: Expression;
      readonly suffixes: readonly UnarySuffix[];
    }
  | { readonly kind: 'binary'; readonly first: Expression; readonly links: readonly (readonly [Token, Expression])[] }
  | {
      readonly kind: 'conditional';
      readonly at: Token;
      readonly first: Expression;
      readonly links: readonly (readonly [Expression | null, Expression])[];
    };
