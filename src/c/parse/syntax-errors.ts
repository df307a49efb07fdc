/** Finds the likeliest cause of a syntax error: C++, an unclosed bracket or an undefined macro. */
import type { StructdumpError } from '../../support/errors.js';
import { supplyMacro } from '../macro-names.js';
import { bracketStep, errorAt, type Token } from '../tokens.js';
import { isTagKeyword, wordOf } from './keywords.js';
import type { Run } from './syntax.js';

const CPLUSPLUS = /^(?:class|namespace|template|typename|using|virtual|operator|public|private|protected|friend)$/;

const READ_AS_CPLUSPLUS = 'this file is read as C; if it is C++, say --language c++';

export function cplusplusError(at: Token, what = 'this'): StructdumpError {
  return errorAt(at, 'unsupported', `${what} is C++, not C`, READ_AS_CPLUSPLUS);
}

export function isCplusplusError({ help }: StructdumpError): boolean {
  return help === READ_AS_CPLUSPLUS;
}

/** C may use these words as names, as in `int class;`. */
export function isCplusplusWord(tokens: Run, index: number): boolean {
  const { text } = tokens[index];
  const next = tokens[index + 1];
  if (!CPLUSPLUS.test(text) || !next) return text === '::';
  return text === 'operator' ? next.text !== ';' : next.kind === 'name' || /^[:<{~]/.test(next.text);
}

/** `index` is that of the first token that does not fit. */
export function asCplusplus(tokens: Run, index: number): StructdumpError | undefined {
  const word = tokens.find((_, at) => (at === 0 || (at >= index - 12 && at <= index)) && isCplusplusWord(tokens, at));
  if (word) return cplusplusError(word, word.text === '::' ? 'this' : `this use of ${word.text}`);
  const at = tokens[index];
  const before = tokens[index - 1];
  if (at?.text === ':' && isTagKeyword(tokens[index - 2])) return cplusplusError(at, 'a base class');
  const isBraced =
    at?.text === '{' &&
    (before?.text === ']' ||
      (before && wordOf(before) === 'name' && !isTagKeyword(tokens[0]) && tokens[0].text !== 'typedef'));
  if ((at?.text === '=' || isBraced) && tokens.at(-1)?.text === ';')
    return cplusplusError(at, 'a member with an initialiser');
  if (at?.text === '&' && tokens.at(-1)?.text === ';') return cplusplusError(at, 'a reference');
  const isMethod = before?.text === ')' && (at?.text === '{' || at?.text === 'const') && !tokens.some(isTagKeyword);
  return isMethod ? cplusplusError(at, 'a member function') : undefined;
}

function unclosedBracket(tokens: Run): Token | undefined {
  const open: Token[] = [];
  for (const token of tokens) {
    if (bracketStep(token) > 0) open.push(token);
    else if (bracketStep(token) < 0) {
      const last = open.pop();
      if (last && !'() [] {}'.includes(last.text + token.text)) return last;
    }
  }
  return open.at(-1);
}

/** `index` is that of the first token that does not fit, or the length if they end too soon. */
export function syntaxError(tokens: Run, index: number, isTypeName: (name: Token) => boolean): StructdumpError {
  const near = tokens.slice(Math.max(0, index - 6), index + 1);
  const open = unclosedBracket(tokens);
  if (open) return errorAt(open, 'header-syntax', `this ${open.text} is never closed`, 'add the closing bracket');

  const macro = near.findLast(
    (token) => wordOf(token) === 'name' && /^__|^[^a-z]{3,}$/.test(token.text) && !isTypeName(token),
  );
  if (macro) {
    const message = `cannot read this declaration: ${macro.text} may be an undefined macro`;
    return errorAt(
      macro,
      'header-syntax',
      message,
      supplyMacro(macro, tokens[tokens.indexOf(macro) + 1]?.text === '('),
    );
  }
  const at = tokens[Math.min(index, tokens.length - 1)];
  const after = index > 0 && index < tokens.length ? ` after ${tokens[index - 1].text}` : '';
  const message = index < tokens.length ? `unexpected ${at.text}${after}` : `something is missing after ${at.text}`;
  const help = "correct it; if a word here is an undefined macro or another compiler's keyword, use -I or -D";
  return errorAt(at, 'header-syntax', message, help);
}
