/** An undefined macro in a class can look like a function, or hide in front of one, and yet stand for members. */
import { looksLikeMacro, supplyMacro } from '../../macro-names.js';
import { wordOf } from '../../parse/keywords.js';
import type { Run } from '../../parse/syntax.js';
import { errorAt, placeOf, type Token } from '../../tokens.js';
import type { CxxScope } from '../cxx-scope.js';
import type { Signature } from './functions.js';

function macroError(macro: Token, takesArguments: boolean): Error {
  const message = `cannot read this member: ${macro.text} may be an undefined macro`;
  return errorAt(macro, 'header-syntax', message, supplyMacro(macro, takesArguments));
}

function isUnknownMacro(token: Token | undefined, scope: CxxScope): token is Token {
  return token !== undefined && wordOf(token) === 'name' && looksLikeMacro(token) && !scope.isTypeName(token);
}

function endsLine({ source, offset, text }: Token): boolean {
  return /^[^\S\n]*\n/.test(source.text.slice(offset + text.length, offset + text.length + 200));
}

/** For a member that is not data. On its line a macro says something about it, as IRAM_ATTR does; alone, anything. */
export function checkLeadingMacro([first, second]: Run, scope: CxxScope): void {
  if (!isUnknownMacro(first, scope)) return;
  if (second?.text === '(' || endsLine(first) || /virtual/i.test(first.text))
    throw macroError(first, second?.text === '(');
}

export function checkMethod(signature: Signature, className: string | undefined, scope: CxxScope): void {
  const { returns, name, symbol, parameters, trailer } = signature;
  const isSpecial = name.text === className || name.text === 'catch' || symbol !== '' || name.text === 'operator';
  const names = returns.filter((token) => wordOf(token) === 'name');
  const hasBuiltInType = returns.some((token) => /^(?:basic|typeof)$/.test(wordOf(token)) || token.text === 'auto');
  const typeCount = names.length + Number(hasBuiltInType);
  if (typeCount > Number(!isSpecial)) checkLeadingMacro(returns, scope);
  if (isSpecial) return;

  const isDecltype = returns.some(({ text }) => text === '(');
  const surelyTypes = typeCount - names.filter((token) => isUnknownMacro(token, scope)).length;
  const isFollowedByName =
    trailer.length > 0 && wordOf(trailer[0]) === 'name' && !/^(?:override|final|noexcept|throw)$/.test(trailer[0].text);
  const isMacro =
    typeCount === 0 || // FIELD(x);
    (surelyTypes > 1 && !isDecltype) || // int x aligned(n);
    parameters.some(([first]) => first?.kind === 'number') || // int bits(x, 3);
    (/^__|^[^a-z]+$/.test(name.text) && (typeCount > 1 || isFollowedByName)); // int ALIGNED(N) x;
  if (isMacro) throw macroError(name, true);
  if (!/[a-z]/.test(name.text) && scope.gaps.anyMissing && parameters.length > 0 && trailer.length === 0) {
    const message = `${name.text} is taken as a function; if it is an undefined macro, the layout may be wrong`;
    scope.doubt({ message, place: placeOf(name), help: supplyMacro(name, true) });
  }
}
