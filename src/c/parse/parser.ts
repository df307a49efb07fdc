/** Runs the grammar over tokens. */
import { parse } from '../../generated/c.js';
import type { StructdumpError } from '../../support/errors.js';
import { limitError, LIMITS } from '../../support/limits.js';
import { countUpTo } from '../source.js';
import { bracketStep, errorAt, placeOf, type Token } from '../tokens.js';
import { isTagKeyword, isTypeKeyword, wordOf } from './keywords.js';
import type { Assertion, Declaration, Expression, Run, TypeName } from './syntax.js';

interface Results {
  Declaration: Declaration | Assertion;
  Member: Declaration | Assertion;
  TypeName: TypeName;
  Expression: Expression;
}

export interface TypeNames {
  isTypeName(name: string): boolean;
}

const CPLUSPLUS = /^(?:class|namespace|template|typename|using|virtual|operator|public|private|protected|friend)$/;

export function startsType(token: Token | undefined, names: TypeNames): boolean {
  return token?.kind === 'name' && (isTypeKeyword(token) || names.isTypeName(token.text));
}

/** `tokens` must not be empty. */
export function parseAs<Rule extends keyof Results>(startRule: Rule, tokens: Run, names: TypeNames): Results[Rule] {
  checkNesting(tokens);
  let text = '';
  const starts = tokens.map((token) => {
    const start = text.length;
    text += `${wordOf(token)} `;
    return start;
  });
  const indexAt = (offset: number): number => countUpTo(starts, offset - 1);
  try {
    return parse(text, {
      startRule,
      tokenAt: (offset: number) => tokens[indexAt(offset)],
      tokensIn: ({ start, end }: { start: number; end: number }) => tokens.slice(indexAt(start), indexAt(end)),
      isTypeName: (token: Token | undefined) => startsType(token, names),
    }) as Results[Rule];
  } catch (error) {
    if (!(error instanceof SyntaxError && 'location' in error)) throw error;
    const { offset } = (error.location as { start: { offset: number } }).start;
    throw syntaxError(tokens, offset < text.length ? countUpTo(starts, offset) - 1 : tokens.length, names);
  }
}

/** The grammar recurses once for each bracket, and for each `?` that awaits its `:`. */
function checkNesting(tokens: Run): void {
  if (tokens.length <= LIMITS.nesting.most) return;
  const open: string[] = [];
  for (const token of tokens) {
    const step = bracketStep(token);
    if (step > 0 || token.text === '?') open.push(token.text);
    else if (token.text === ':' && open.at(-1) === '?') open.pop();
    else if (step < 0) while (open.pop() === '?');
    if (open.length > LIMITS.nesting.most) throw limitError('nesting', placeOf(token));
  }
}

export function cplusplusError(at: Token, what = 'this'): StructdumpError {
  const help = 'structdump reads C: declare the data as a plain struct, or hide the C++ behind #ifdef __cplusplus';
  return errorAt(at, 'unsupported', `${what} is C++, not C`, help);
}

function syntaxError(tokens: Run, index: number, names: TypeNames): StructdumpError {
  const at = tokens[Math.min(index, tokens.length - 1)];
  const near = tokens.slice(Math.max(0, index - 12), index + 1);
  const cplusplus = [tokens[0], ...near].find((token) => CPLUSPLUS.test(token.text) || token.text === '::');
  if (cplusplus) return cplusplusError(cplusplus, cplusplus.text === '::' ? 'this' : `this use of ${cplusplus.text}`);
  if (at.text === ':' && isTagKeyword(tokens[index - 2])) return cplusplusError(at, 'a base class');
  if (at.text === '=' && tokens.at(-1)?.text === ';') return cplusplusError(at, 'a member with an initialiser');

  const unknown = near.filter((token) => wordOf(token) === 'name' && !names.isTypeName(token.text));
  const macro = unknown.findLast(({ text }) => /^__|^[^a-z]{3,}$/.test(text));
  if (macro && tokens.indexOf(macro) >= index - 6) {
    const help = `add the folder of its header with -I, or define it, as in -D '${macro.text}=…'`;
    return errorAt(
      macro,
      'header-syntax',
      `cannot read this declaration: ${macro.text} may be an undefined macro`,
      help,
    );
  }
  const message = index < tokens.length ? `unexpected ${at.text}` : `something is missing after ${at.text}`;
  return errorAt(at, 'header-syntax', message, 'correct it; if a macro here is undefined, supply it with -I or -D');
}
