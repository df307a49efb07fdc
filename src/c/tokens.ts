import { type ErrorCode, type Place, StructdumpError } from '../support/errors.js';
import { limitError, LIMITS } from '../support/limits.js';
import { endOfQuoted, type Source } from './source.js';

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
  /(\s*)(?:((?:u8|[uUL])?["'])|([A-Za-z_$\xaa-\ufefe][\w$\xaa-\ufefe]*)|(\.?\d(?:[eEpP][+-]|'\w|[\w.]){0,1000})|(\.\.\.|<<=?|>>=?|->|\+\+|--|&&|\|\||##|::|%:%:|<:(?!:[^:>])|<%|[:%]>|%:|[-+*/%&|^<>=!]=|\S))/y;
const DIGRAPHS = new Map(Object.entries({ '<:': '[', ':>': ']', '<%': '{', '%>': '}', '%:': '#', '%:%:': '##' }));

/** Splits one line, which starts at `offset` in `source`. */
export function tokenize(line: string, source: Source, offset: number): Token[] {
  const tokens: Token[] = [];
  const trimmed = line.trimEnd();
  TOKEN.lastIndex = 0;
  for (let match; (match = TOKEN.exec(trimmed));) {
    const start = match.index + match[1].length;
    let kind: TokenKind = match[3] ? 'name' : match[4] ? 'number' : 'symbol';
    let text = match[3] ?? match[4] ?? DIGRAPHS.get(match[5]) ?? match[5];
    if (match[2]) {
      const quote = TOKEN.lastIndex - 1;
      const [end, isClosed] = endOfQuoted(trimmed, quote);
      if (isClosed) kind = trimmed[quote] === '"' ? 'string' : 'character';
      text = trimmed.slice(isClosed ? start : quote, end);
      TOKEN.lastIndex = end;
    }
    tokens.push({
      kind,
      text,
      spaced: start > match.index || start === 0,
      source,
      offset: offset + start,
      frozen: false,
    });
    if (tokens.length > LIMITS.headerSteps.most) throw limitError('headerSteps', placeOf(tokens[0]));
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
  // A header may have thousands of faults that nobody asks about, and a stack trace is most of the cost of each.
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  const error = new StructdumpError(code, message, { place: placeOf(token), help });
  Error.stackTraceLimit = stackTraceLimit;
  return error;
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
