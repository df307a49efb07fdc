/** Macro definitions. Most are never used, so each is kept as text until it is. */
import { errorAt, type Token, tokenize } from '../tokens.js';

export interface Definition {
  /** Undefined for an object-like macro. */
  readonly parameters: readonly string[] | undefined;
  readonly variadic: boolean;
  readonly body: readonly Token[];
}

export interface Macro {
  /** What follows the name in `#define`, or a function for a macro such as `__LINE__`. */
  readonly text: string | ((at: Token) => string);
  /** When it was defined, as `Budget.spent` tells it. The compiler's own macros have none. */
  readonly order?: number;
  definition?: Definition;
  /** Whether its expansion is being read. */
  active?: boolean;
}

export type Macros = Map<string, Macro>;

const PARAMETERS = /^\(([^()]*)\)/;
const PARAMETER = /^[A-Za-z_$\xaa-\ufefe][\w$\xaa-\ufefe]*$/;

export function definitionOf(macro: Macro, at: Token): Definition {
  if (typeof macro.text !== 'string') return parseDefinition(macro.text(at), at);
  return (macro.definition ??= parseDefinition(macro.text, at));
}

function parseDefinition(text: string, at: Token): Definition {
  if (text[0] !== '(') return { parameters: undefined, variadic: false, body: tokenize(text, at.source, at.offset) };
  const match = PARAMETERS.exec(text);
  const list = match?.[1].trim() ?? '';
  const variadic = list.endsWith('...');
  const parameters = list === '' ? [] : list.split(',').map((parameter) => parameter.trim());
  if (variadic) parameters.push(parameters.pop()?.slice(0, -3).trim() || '__VA_ARGS__');
  if (!match || !parameters.every((parameter) => PARAMETER.test(parameter))) {
    throw errorAt(at, 'header-syntax', `the macro ${at.text} has a malformed parameter list`, 'correct its #define');
  }
  return { parameters, variadic, body: tokenize(text.slice(match[0].length), at.source, at.offset) };
}
