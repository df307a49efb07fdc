/** Builds the replacement of one macro use: arguments, `#`, `##` and `__VA_OPT__`. */
import { errorAt, spell, type Token, tokenAt, tokenize } from '../tokens.js';
import type { Budget } from '../budget.js';
import type { Definition } from './macros.js';

export interface MacroUse {
  readonly name: Token;
  readonly definition: Definition;
  /** By parameter name, as written. */
  readonly args: ReadonlyMap<string, readonly Token[]>;
  readonly expand: (tokens: readonly Token[]) => readonly Token[];
  readonly budget: Budget;
}

/** Variable arguments that are left out altogether, which differs from their being empty. */
export const OMITTED: readonly Token[] = [];

/** A long token costs as much as several short ones. */
const CHARACTERS_PER_TOKEN = 32;

function weightOf(tokens: readonly Token[]): number {
  return tokens.reduce((total, { text }) => total + Math.ceil(text.length / CHARACTERS_PER_TOKEN), 0);
}

export function substitute(use: MacroUse): Token[] {
  const { name, args, budget } = use;
  const { parameters, variadic } = use.definition;
  const variableArguments = variadic ? parameters?.at(-1) : undefined;
  const expansions = new Map<string, readonly Token[]>();

  function expanded(parameter: string): readonly Token[] {
    const tokens = expansions.get(parameter) ?? use.expand(args.get(parameter) ?? []);
    expansions.set(parameter, tokens);
    return tokens;
  }

  /** The tokens for the one operand at `body[index]`, and the index after it. */
  function operand(body: readonly Token[], index: number, mayOption: boolean): [readonly Token[], number] {
    const token = body[index];
    if (variableArguments !== undefined && mayOption && token.text === '__VA_OPT__' && body[index + 1]?.text === '(') {
      const end = closingParenthesis(body, index + 1);
      return [expanded(variableArguments).length > 0 ? replace(body.slice(index + 2, end), false) : [], end + 1];
    }
    const argument = args.get(token.text);
    if (!argument) return [[tokenAt(name, token.kind, token.text, token.spaced)], index + 1];
    const before = body[index - 1]?.text;
    const asWritten = before === '#' || before === '##' || body[index + 1]?.text === '##';
    return [asWritten ? argument : expanded(token.text), index + 1];
  }

  function replace(body: readonly Token[], mayOption: boolean): Token[] {
    const output: Token[] = [];
    let leftIsEmpty = true;
    for (let index = 0; index < body.length;) {
      const pasting = body[index].text === '##' && index > 0 && index + 1 < body.length;
      if (pasting) index++;
      const first = body[index];
      const quoting = parameters !== undefined && first.text === '#' && index + 1 < body.length;
      const [found, next] = operand(body, quoting ? index + 1 : index, mayOption);
      const tokens = quoting ? [quote(found, use)] : found;
      budget.spendOnExpansion(Math.max(1, weightOf(tokens)), name);
      // In GNU C, `, ## __VA_ARGS__` pastes nothing, and drops the comma if there are no arguments.
      const afterComma = pasting && first.text === variableArguments && body[index - 2].text === ',';
      if (afterComma && tokens === OMITTED) output.pop();
      tokens.forEach((token, position) => {
        const left = position === 0 && pasting && !afterComma && !leftIsEmpty ? output.pop() : undefined;
        if (left) for (const pasted of paste(left, token, use)) output.push(pasted);
        else output.push(position === 0 ? withSpacing(token, first.spaced) : token);
      });
      leftIsEmpty = tokens.length === 0 && (leftIsEmpty || !pasting);
      index = next;
    }
    return output;
  }

  const output = replace(use.definition.body, true);
  if (output.length > 0) output[0] = withSpacing(output[0], name.spaced);
  return output;
}

function withSpacing(token: Token, spaced: boolean): Token {
  return token.spaced === spaced ? token : { ...token, spaced };
}

function closingParenthesis(tokens: readonly Token[], open: number): number {
  let depth = 0;
  for (let index = open; index < tokens.length; index++) {
    if (tokens[index].text === '(') depth++;
    else if (tokens[index].text === ')' && --depth === 0) return index;
  }
  return tokens.length;
}

function quote(tokens: readonly Token[], { name, budget }: MacroUse): Token {
  budget.spendOnExpansion(weightOf(tokens), name);
  const escaped = tokens.map((token) =>
    token.kind === 'string' || token.kind === 'character'
      ? { ...token, text: token.text.replace(/["\\]/g, '\\$&') }
      : token,
  );
  return tokenAt(name, 'string', `"${spell(escaped)}"`);
}

/** Where the two make no single token they stay apart, as MSVC leaves them. */
function paste(left: Token, right: Token, { name, budget }: MacroUse): Token[] {
  const text = left.text + right.text;
  budget.spendOnExpansion(text.length / CHARACTERS_PER_TOKEN, name);
  if (text === '//' || text === '/*') {
    throw errorAt(name, 'header-syntax', `the macro ${name.text} pastes a comment together`, 'use #if instead');
  }
  const tokens = tokenize(text, left.source, left.offset);
  return tokens.length === 1 ? [withSpacing(tokens[0], left.spaced)] : [left, right];
}
