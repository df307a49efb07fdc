/** C++ cut into declarations, before any name in them is looked up. */
import type { Run } from '../../parse/syntax.js';
import type { Token } from '../../tokens.js';

export type Access = 'public' | 'protected' | 'private';

/** One declaration. The body of a class is reduced to its two braces, and that of a function is set apart. */
export interface Item {
  /** Without the final `;` and the template heads. */
  readonly tokens: Run;
  /** Each `template <…>` before it, whole. */
  readonly templateHeads: readonly Run[];
  /** For a function, the index of the `(` before its parameters. */
  readonly parameters: number | undefined;
  /** For a `constexpr` function, what is between its braces. */
  readonly body: Run | undefined;
  /** For a member of a class. */
  readonly access: Access;
}

/** What C has no place for in the definition of a class. */
export interface ClassSyntax {
  /** What follows the colon. */
  readonly bases: Run;
  readonly items: readonly Item[];
}

/** By the opening brace of the class. */
export const CLASS_SYNTAX = new WeakMap<Token, ClassSyntax>();

/** The `enum` of each `enum class`, whose `class` is dropped. */
export const SCOPED_ENUMS = new WeakSet<Token>();

export function isClassKey(token: Token | undefined): boolean {
  return token?.text === 'class' || token?.text === 'struct' || token?.text === 'union';
}

export function isAccess(word: string): word is Access {
  return word === 'public' || word === 'protected' || word === 'private';
}
