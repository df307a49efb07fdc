/** The parameters of one declaration of a template, and the space in which they stand for arguments. */
import type { Doubt } from '../../doubts.js';
import { wordOf } from '../../parse/keywords.js';
import { findOutside, splitAtCommas } from '../../parse/runs.js';
import type { Run } from '../../parse/syntax.js';
import { errorAt, type Token, tokenAt } from '../../tokens.js';
import type { CxxScope } from '../cxx-scope.js';
import type { Item } from '../read/items.js';
import { Space } from '../spaces.js';
import { type Argument, typeArgument, valueArgument } from './arguments.js';

export interface Parameter {
  readonly name: string | undefined;
  /** Set for a value: the words of its type. */
  readonly type: Run | undefined;
  readonly fallback: Run | undefined;
}

/** A template is kept as tokens, and is read only for an instance that is needed. */
export class Pattern {
  readonly at: Token;
  readonly doubts: readonly Doubt[];
  private readonly space: Space;
  private readonly order: number;
  private known: readonly Parameter[] | undefined;

  constructor(
    readonly item: Item,
    private readonly scope: CxxScope,
  ) {
    this.at = item.templateHeads[0]?.[0] ?? item.tokens[0];
    this.doubts = scope.withOwnDoubts(() => undefined)[1];
    this.space = scope.current;
    this.order = scope.budget.spent;
  }

  /** Throws for those that we do not support. */
  get parameters(): readonly Parameter[] {
    return (this.known ??= this.scope.inside(this.newSpace(), this.at, () => this.readParameters()));
  }

  /** A space for the parameters, from which the template's own surroundings are seen. */
  newSpace(): Space {
    return new Space('parameters', this.space.prefix, this.space, this.order);
  }

  bind(index: number, argument: Argument, space: Space): void {
    const { name } = this.parameters[index];
    if (name !== undefined) this.scope.define(name, argument.entity, space);
  }

  /** Reads an argument where the scope now is. `space` holds the earlier parameters, which its type may name. */
  readArgument(index: number, tokens: Run, at: Token, space: Space): Argument {
    const { scope } = this;
    const { type: words } = this.parameters[index];
    if (!words) return typeArgument(tokens, at, scope);
    const type = words.some(({ text }) => text === 'auto')
      ? undefined
      : scope.inside(space, at, () => scope.typeOf(words));
    return valueArgument(tokens, type, at, scope);
  }

  private readParameters(): Parameter[] {
    const head = this.item.templateHeads[0] ?? [];
    const unsupported = head.find(
      ({ text }, index) => text === '...' || (text === 'template' && head[index + 1]?.text === '<' && index > 0),
    );
    if (unsupported) {
      const what = unsupported.text === '...' ? 'a variadic template' : 'a template that takes a template';
      throw errorAt(unsupported, 'unsupported', `cannot lay out ${what}`, 'use a plain struct');
    }
    const last = head.at(-1);
    const inner = head.slice(2, -1).map(markTypeParameter);
    if (last?.text === '>>') inner.push(tokenAt(last, 'symbol', '>'));
    return splitAtCommas(this.scope.fold(inner)).map((tokens) => parameterOf(tokens, this.at));
  }
}

/** Folding drops `typename`, so one that begins a type parameter becomes `class`. */
function markTypeParameter(token: Token, index: number, tokens: Run): Token {
  const isQualified = tokens[index + 2]?.text === '::' || tokens[index + 2]?.text === '<';
  return token.text === 'typename' && !isQualified ? tokenAt(token, 'name', 'class') : token;
}

function parameterOf(tokens: Run, at: Token): Parameter {
  const equals = findOutside(tokens, ({ text }) => text === '=');
  const words = tokens.slice(0, equals);
  const last = words.at(-1);
  const name = last && words.length > 1 && wordOf(last) === 'name' ? last.text : undefined;
  const isType = words[0]?.text === 'struct' && words.length <= 2;
  const type = isType ? undefined : words.slice(0, name === undefined ? undefined : -1);
  if (type?.length === 0) throw errorAt(at, 'header-syntax', 'a parameter is missing here', 'add it');
  return { name, type, fallback: equals < tokens.length ? tokens.slice(equals + 1) : undefined };
}

/** Reads what is between `<` and `>`. A default may stand in any of the template's declarations. */
export function readArguments(
  declarations: readonly Pattern[],
  written: readonly Run[],
  at: Token,
  scope: CxxScope,
): Argument[] {
  const [first] = declarations;
  const found: Argument[] = [];
  const spaceOf = (pattern: Pattern): Space => {
    const space = pattern.newSpace();
    scope.budget.spend(5 + found.length, at);
    found.forEach((argument, index) => pattern.bind(index, argument, space));
    return space;
  };
  const wrongCount = (): Error =>
    errorAt(at, 'header-syntax', `${at.text} cannot take ${written.length} arguments`, 'correct the list');
  if (written.length > first.parameters.length) throw wrongCount();
  for (const index of first.parameters.keys()) {
    const giver = index < written.length ? first : declarations.find(({ parameters }) => parameters[index]?.fallback);
    if (!giver) throw wrongCount();
    const space = spaceOf(giver);
    const read = (): Argument =>
      giver.readArgument(index, written[index] ?? giver.parameters[index].fallback, at, space);
    found.push(index < written.length ? read() : { ...scope.inside(space, at, read), isDefault: true });
  }
  return found;
}
