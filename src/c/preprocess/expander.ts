/** Expands the macros in a stream of tokens. */
import { limitError, LIMITS } from '../../support/limits.js';
import { plural } from '../../support/words.js';
import { errorAt, placeOf, type Token } from '../tokens.js';
import type { Budget } from '../budget.js';
import type { Guesses } from './guesses.js';
import { type Definition, definitionOf, type Macro, type Macros } from './macros.js';
import { OMITTED, substitute } from './substitute.js';

interface Replacement {
  readonly macro: Macro | undefined;
  readonly tokens: readonly Token[];
  position: number;
}

export interface Expansion {
  readonly macros: Macros;
  readonly budget: Budget;
  readonly guesses: Guesses;
}

export class Expander {
  /** Replacements being read, innermost last. A macro does not expand while its own is here. */
  private readonly stack: Replacement[] = [];

  constructor(
    private readonly shared: Expansion,
    private readonly input: () => Token | undefined,
    /** How many macro arguments the input is inside. */
    private readonly depth = 0,
  ) {}

  static over(tokens: readonly Token[], shared: Expansion, depth = 0): Expander {
    let position = 0;
    return new Expander(shared, () => tokens[position++], depth);
  }

  next(): Token | undefined {
    for (;;) {
      const token = this.nextUnexpanded();
      if (token?.kind !== 'name' || token.frozen) return token;
      const macro = this.shared.macros.get(token.text);
      if (!macro || !this.enter(macro, token)) return token;
    }
  }

  all(): Token[] {
    const tokens: Token[] = [];
    try {
      for (let token; (token = this.next());) tokens.push(token);
    } finally {
      for (const { macro } of this.stack) if (macro) macro.active = false;
    }
    return tokens;
  }

  nextUnexpanded(): Token | undefined {
    for (let top; (top = this.stack.at(-1)); this.stack.pop()) {
      if (top.position < top.tokens.length) return this.freezeIfActive(top.tokens[top.position++]);
      if (top.macro) top.macro.active = false;
    }
    if (this.depth === 0) this.shared.budget.startExpansion();
    const token = this.input();
    return token && this.depth > 0 ? this.freezeIfActive(token) : token;
  }

  peek(): Token | undefined {
    const token = this.nextUnexpanded();
    if (token) this.stack.push({ macro: undefined, tokens: [token], position: 0 });
    return token;
  }

  private freezeIfActive(token: Token): Token {
    return token.kind === 'name' && this.shared.macros.get(token.text)?.active ? { ...token, frozen: true } : token;
  }

  /** False if the name is that of a function-like macro and no arguments follow. */
  private enter(macro: Macro, name: Token): boolean {
    const { shared, depth } = this;
    const { macros, budget } = shared;
    const definition = definitionOf(macro, name);
    if (definition.parameters) {
      if (this.peek()?.text !== '(') return false;
      this.nextUnexpanded();
    }
    budget.spend(2 + 2 * (definition.parameters?.length ?? 0), name);
    shared.guesses.noteUse(name.text);
    const args = this.readArguments(name, definition);
    const expand = (tokens: readonly Token[]): readonly Token[] => {
      if (!tokens.some((token) => macros.has(token.text))) return tokens;
      if (depth >= LIMITS.nesting.most) throw limitError('nesting', placeOf(name));
      budget.spend(2 * tokens.length, name);
      return Expander.over(tokens, shared, depth + 1).all();
    };
    this.stack.push({ macro, tokens: substitute({ name, definition, args, expand, budget }), position: 0 });
    macro.active = true;
    return true;
  }

  private readArguments(name: Token, { parameters, variadic }: Definition): Map<string, readonly Token[]> {
    if (!parameters) return new Map();
    const args: Token[][] = [[]];
    for (let depth = 0; ;) {
      const token = this.nextUnexpanded();
      if (!token) throw errorAt(name, 'header-syntax', `the arguments of ${name.text} never end`, 'add the missing )');
      if (token.text === '(') depth++;
      else if (token.text === ')' && depth-- === 0) break;
      if (token.text === ',' && depth === 0 && !(variadic && args.length === parameters.length)) args.push([]);
      else args[args.length - 1].push(token);
    }
    if (parameters.length === Number(variadic) && args.length === 1 && args[0].length === 0) args.pop();
    if (args.length !== parameters.length && !(variadic && args.length === parameters.length - 1)) {
      const message = `the macro ${name.text} takes ${plural(parameters.length, 'argument')}, but is given ${args.length}`;
      throw errorAt(name, 'header-syntax', message, 'correct this use, or the #define');
    }
    return new Map(parameters.map((parameter, index) => [parameter, args[index] ?? OMITTED]));
  }
}
