import { type ErrorCode, type Place, StructdumpError } from '../support/errors.js';
import type { Source } from './source.js';

/** A `pragma` token holds the whole text of one pragma. */
export type TokenKind = 'name' | 'number' | 'string' | 'character' | 'symbol' | 'pragma';

export interface Token {
  readonly kind: TokenKind;
  readonly text: string;
  /** Whether white space comes before it. */
  readonly spaced: boolean;
  /** For a token from the body of a macro, this is where the macro was used. */
  readonly source: Source;
  readonly offset: number;
  /** Set on the name of a macro met inside its own expansion: it never expands. */
  readonly frozen: boolean;
}

const TOKEN =
  /(\s*)(?:((?:u8|[uUL])?"[^"\\\n]*(?:\\.[^"\\\n]*)*")|((?:u8|[uUL])?'[^'\\\n]*(?:\\.[^'\\\n]*)*')|([A-Za-z_$\xaa-\ufefe][\w$\xaa-\ufefe]*)|(\.?\d(?:[eEpP][+-]|'\w|[\w.])*)|(\.\.\.|<<=?|>>=?|->|\+\+|--|&&|\|\||##|::|%:%:|<[:%]|[:%]>|%:|[-+*/%&|^<>=!]=|["'].*|\S))/y;
const DIGRAPHS = new Map(Object.entries({ '<:': '[', ':>': ']', '<%': '{', '%>': '}', '%:': '#', '%:%:': '##' }));

export const MOST_TOKENS = 4_000_000;

export function tooManyTokens(at: Token): StructdumpError {
  const message = `more than ${MOST_TOKENS} tokens in a header, with its includes and macro expansions`;
  return errorAt(at, 'limit', message, 'use a header that includes less');
}

/** Splits `text`, which starts at `offset` in `source`. */
export function tokenize(text: string, source: Source, offset: number): Token[] {
  const tokens: Token[] = [];
  const trimmed = text.trimEnd();
  TOKEN.lastIndex = 0;
  for (let match; (match = TOKEN.exec(trimmed));) {
    const kind = match[4] ? 'name' : match[6] ? 'symbol' : match[5] ? 'number' : match[2] ? 'string' : 'character';
    const spelling = match[4] ?? match[6] ?? match[5] ?? match[2] ?? match[3];
    tokens.push({
      kind,
      text: (kind === 'symbol' && DIGRAPHS.get(spelling)) || spelling,
      spaced: match[1] !== '' || match.index === 0,
      source,
      offset: offset + match.index + match[1].length,
      frozen: false,
    });
    if (tokens.length > MOST_TOKENS) throw tooManyTokens(tokens[0]);
  }
  return tokens;
}

/** A token that stands where `at` does. */
export function tokenAt(at: Token, kind: TokenKind, text: string, spaced = at.spaced): Token {
  return { kind, text, spaced, source: at.source, offset: at.offset, frozen: false };
}

export function spell(tokens: readonly Token[]): string {
  return tokens.map((token, index) => (token.spaced && index > 0 ? ` ${token.text}` : token.text)).join('');
}

/** 1 for an opening bracket, -1 for a closing one, else 0. */
export function bracketStep({ text }: Token): number {
  if (text === '(' || text === '[' || text === '{') return 1;
  return text === ')' || text === ']' || text === '}' ? -1 : 0;
}

export function placeOf({ source, offset, text }: Token): Place {
  const written = source.text.startsWith(text, offset)
    ? text
    : /^\w*/.exec(source.text.slice(offset, offset + 200))?.[0];
  return source.place(offset, written?.length || 1);
}

export function errorAt(token: Token, code: ErrorCode, message: string, help?: string): StructdumpError {
  return new StructdumpError(code, message, { place: placeOf(token), help });
}

/** The result of `action`, or our own error if it raises one. */
export function attempt<T>(action: () => T): T | StructdumpError {
  try {
    return action();
  } catch (error) {
    if (error instanceof StructdumpError) return error;
    throw error;
  }
}
