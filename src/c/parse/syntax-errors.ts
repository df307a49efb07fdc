/** Finds the likeliest cause of a syntax error: C++, an unclosed bracket or an undefined macro. */
import type { StructdumpError } from '../../support/errors.js';
import { supplyMacro } from '../macro-names.js';
import { bracketStep, errorAt, type Token } from '../tokens.js';
import { isTagKeyword, wordOf } from './keywords.js';
import type { Run } from './syntax.js';

const CPLUSPLUS = /^(?:class|namespace|template|typename|using|virtual|operator|public|private|protected|friend)$/;

export function cplusplusError(at: Token, what = 'this'): StructdumpError {
  const help = 'structdump reads C: declare the data as a plain struct, or hide the C++ behind #ifdef __cplusplus';
  return errorAt(at, 'unsupported', `${what} is C++, not C`, help);
}

function asCplusplus(tokens: Run, index: number, near: Run): StructdumpError | undefined {
  const word = [tokens[0], ...near].find(({ text }) => CPLUSPLUS.test(text) || text === '::');
  if (word) return cplusplusError(word, word.text === '::' ? 'this' : `this use of ${word.text}`);
  const at = tokens[index];
  const before = tokens[index - 1];
  if (at?.text === ':' && isTagKeyword(tokens[index - 2])) return cplusplusError(at, 'a base class');
  if (at?.text === '=' && tokens.at(-1)?.text === ';') return cplusplusError(at, 'a member with an initialiser');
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
export function syntaxError(tokens: Run, index: number, isTypeName: (name: string) => boolean): StructdumpError {
  const near = tokens.slice(Math.max(0, index - 12), index + 1);
  const cplusplus = asCplusplus(tokens, index, near);
  if (cplusplus) return cplusplus;
  const open = unclosedBracket(tokens);
  if (open) return errorAt(open, 'header-syntax', `this ${open.text} is never closed`, 'add the closing bracket');

  const macro = near
    .slice(-7)
    .findLast((token) => wordOf(token) === 'name' && /^__|^[^a-z]{3,}$/.test(token.text) && !isTypeName(token.text));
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
