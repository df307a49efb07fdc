/** Rewrites C++ whose names are folded, so that C's grammar can read it. */
import { isAttributeKeyword, wordOf } from '../../parse/keywords.js';
import { afterGroup, findOutside, splitAtCommas } from '../../parse/runs.js';
import type { Run } from '../../parse/syntax.js';
import { bracketStep, errorAt, type Token, tokenAt } from '../../tokens.js';
import { CLASS_SYNTAX } from './items.js';
import { isCast, pathOf } from './paths.js';

const symbol = (at: Token, text: string): Token => tokenAt(at, 'symbol', text, false);

/** Turns `static_cast<T>(x)`, `T(x)` and `T{x}` into `((T)(x))`. */
export function lowerExpression(tokens: Run, isTypeName: (name: Token) => boolean): Run {
  const lowered: Token[] = [];
  /** For each open bracket, whether it holds the operand of a cast. */
  const open: boolean[] = [];
  for (let index = 0; index < tokens.length; index++) {
    const token = tokens[index];
    const type = castAt(tokens, index, isTypeName);
    if (type) {
      const [left, right] = [symbol(token, '('), symbol(token, ')')];
      lowered.push(left, left);
      for (const word of type) lowered.push(word);
      lowered.push(right, left);
      if (bracketStep(tokens[++index + 1]) < 0) lowered.push(tokenAt(token, 'number', '0'));
      open.push(true);
    } else if (bracketStep(token) < 0 && open.pop()) lowered.push(symbol(token, ')'), symbol(token, ')'));
    else {
      if (bracketStep(token) > 0) open.push(false);
      lowered.push(token);
    }
  }
  return lowered;
}

function castAt(tokens: Run, index: number, isTypeName: (name: Token) => boolean): Run | undefined {
  const [token, bracket, operand] = [tokens[index], tokens[index + 1]?.text, tokens[index + 2]];
  if ((bracket !== '(' && bracket !== '{') || !operand || operand.text === '*') return undefined;
  const [{ name, templateArguments }] = pathOf(token).parts;
  if (isCast(name)) return templateArguments?.[0];
  return wordOf(token) === 'basic' || (wordOf(token) === 'name' && isTypeName(token)) ? [token] : undefined;
}

/** Marks the `&` of each reference, and drops `noexcept`. For a type, or a declaration with no initialisers. */
export function lowerDeclarators(tokens: Run): Run {
  const lowered: Token[] = [];
  for (let index = 0; index < tokens.length;) {
    const token = tokens[index];
    const { text } = token;
    const next = tokens[index + 1]?.text;
    const last = lowered.at(-1);
    if (text === '::' && next === '*') {
      throw errorAt(token, 'unsupported', 'cannot lay out a pointer to a member', 'leave it out of stored data');
    }
    const isOperand = isAttributeKeyword(last) || (last !== undefined && wordOf(last) === 'typeof');
    const isDeclarator = text === '(' && !isOperand && (/^[*&]/.test(next ?? '') || tokens[index + 2]?.text === '::');
    const end =
      text === ':'
        ? findOutside(tokens, (one) => one.text === ',', index)
        : isDeclarator
          ? index + 1
          : afterGroup(tokens, index);
    if (text === 'noexcept' || text === 'throw') index = next === '(' ? afterGroup(tokens, index + 1) : end;
    else if (text === '&' || text === '&&') lowered.push(symbol(tokens[index++], 'reference'));
    else while (index < end) lowered.push(tokens[index++]);
  }
  return lowered;
}

export interface Lowered {
  /** With a `;` at the end. */
  readonly tokens: Run;
  /** For each declarator: what follows its `=`, or its braces. */
  readonly initializers: readonly (Run | undefined)[];
}

/** Takes the initialisers out of a declaration of data, since C has none for a member and no `x{1}`. */
export function lowerDeclaration(tokens: Run, at: Token): Lowered {
  const lowered: Token[] = [];
  // The first brace after `enum` holds its enumerators, unless a declarator's name has come between.
  const key = findOutside(tokens, ({ text }) => text === 'enum');
  const enumBody = findOutside(tokens, ({ text }) => text === '{' || text === '=', key);
  const isEnumBody = (token: Token): boolean =>
    token === tokens[enumBody] && !namesVariable(tokens.slice(key + 1, enumBody));
  const initializers = splitAtCommas(tokens).map((part, index) => {
    const end = findOutside(
      part,
      (one) => one.text === '=' || (one.text === '{' && !CLASS_SYNTAX.has(one) && !isEnumBody(one)),
    );
    if (index > 0) lowered.push(symbol(at, ','));
    for (const token of lowerDeclarators(part.slice(0, end))) lowered.push(token);
    return end === part.length ? undefined : part.slice(part[end].text === '=' ? end + 1 : end);
  });
  return { tokens: [...lowered, symbol(tokens.at(-1) ?? at, ';')], initializers };
}

/** Whether the words between `enum` and a brace are as in `enum mode current{}`. */
function namesVariable([first, second]: Run): boolean {
  return second !== undefined && wordOf(first) === 'name' && wordOf(second) === 'name';
}
