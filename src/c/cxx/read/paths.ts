/** Folds each C++ name, such as `net::Box<int, 3>::type`, into one token, which C's grammar takes for a plain name. */
import { limitError, LIMITS } from '../../../support/limits.js';
import type { Budget } from '../../budget.js';
import { wordOf } from '../../parse/keywords.js';
import type { Run } from '../../parse/syntax.js';
import { bracketStep, placeOf, spell, type Token, tokenAt } from '../../tokens.js';

export interface PathPart {
  readonly name: Token;
  readonly templateArguments?: readonly Run[];
}

export interface Path {
  /** Whether it starts with `::`. */
  readonly isGlobal: boolean;
  readonly parts: readonly PathPart[];
}

export interface FoldContext {
  readonly budget: Budget;
  /** Undefined if the name is unknown. */
  isTemplate(path: Path): boolean | undefined;
}

const PATHS = new WeakMap<Token, Path>();
/** Words with no bearing on a type. */
const DROPPED = /^(?:typename|template|mutable|constinit|consteval)$/;
const RESPELLED = new Map(Object.entries({ class: 'struct', decltype: '__typeof__' }));
const CAST = /^(?:static|reinterpret|const)_cast$/;

export function pathOf(token: Token): Path {
  return PATHS.get(token) ?? { isGlobal: false, parts: [{ name: token }] };
}

export function lastPart(token: Token): PathPart {
  const { parts } = pathOf(token);
  return parts[parts.length - 1];
}

/** `a::b<int>` becomes `a::b`. */
export function withoutArguments({ isGlobal, parts }: Path): Path {
  return { isGlobal, parts: parts.map((part, index) => (index < parts.length - 1 ? part : { name: part.name })) };
}

export function isCast({ text }: Token): boolean {
  return CAST.test(text);
}

export function spellPath({ isGlobal, parts }: Path): string {
  const spellPart = ({ name, templateArguments }: PathPart): string =>
    templateArguments ? `${name.text}<${templateArguments.map(spell).join(', ')}>` : name.text;
  return (isGlobal ? '::' : '') + parts.map(spellPart).join('::');
}

export function foldNames(tokens: Run, context: FoldContext): Token[] {
  return new Folder(tokens, context).foldAll();
}

class Folder {
  private index = 0;
  /** Whether the first half of the `>>` at `index` has been used. */
  private isHalfRead = false;
  /** Before any `=` or bracket of a declaration, `<` is never a comparison. */
  private inExpression = false;
  private depth = 0;
  /** Each `<` that turned out to be a comparison, so that none is tried twice. */
  private readonly comparisons = new Set<number>();

  constructor(
    private readonly tokens: Run,
    private readonly context: FoldContext,
  ) {}

  foldAll(): Token[] {
    const folded: Token[] = [];
    while (this.index < this.tokens.length) {
      const { text } = this.tokens[this.index];
      if (text === '=' || text === '[' || text === '{' || text === '(') this.inExpression = true;
      this.foldNext(folded);
    }
    return folded;
  }

  private textAt(offset: number): string | undefined {
    return this.tokens[this.index + offset]?.text;
  }

  private isNameAt(offset: number): boolean {
    const token = this.tokens[this.index + offset];
    return token !== undefined && wordOf(token) === 'name' && !RESPELLED.has(token.text);
  }

  private foldNext(folded: Token[]): void {
    const token = this.tokens[this.index];
    const respelled = RESPELLED.get(token.text);
    const startsPath = token.text === '::' ? this.isNameAt(1) : this.isNameAt(0) && !DROPPED.test(token.text);
    if (startsPath && !this.isAttributePrefix()) return void folded.push(this.foldPath());
    if (this.isHalfRead) folded.push(tokenAt(token, 'symbol', '>'));
    else if (respelled) folded.push(tokenAt(token, 'name', respelled));
    else if (!DROPPED.test(token.text)) folded.push(token);
    this.isHalfRead = false;
    this.index++;
  }

  /** At the `gnu` or the `::` of `[[gnu::packed]]`, which the grammar reads itself. */
  private isAttributePrefix(): boolean {
    const prefix = this.textAt(0) === '::' ? -1 : 0;
    return (
      /^(?:gnu|__gnu__|clang|msvc)$/.test(this.textAt(prefix) ?? '') && /^[[,]$/.test(this.textAt(prefix - 1) ?? '')
    );
  }

  private foldPath(): Token {
    const first = this.tokens[this.index];
    const isGlobal = first.text === '::';
    if (isGlobal) this.index++;
    const parts: PathPart[] = [];
    for (;;) {
      const name = this.tokens[this.index++];
      this.context.budget.spend(parts.length / 4, name);
      const templateArguments =
        this.textAt(0) === '<' ? this.tryArguments({ isGlobal, parts: [...parts, { name }] }) : undefined;
      parts.push({ name, templateArguments });
      if (parts.length > LIMITS.nesting.most) throw limitError('nesting', placeOf(name));
      if (this.textAt(0) !== '::' || !this.isNameAt(1)) break;
      this.index += this.textAt(1) === 'template' && this.isNameAt(2) ? 2 : 1;
    }
    if (!isGlobal && parts.length === 1 && !parts[0].templateArguments) return first;
    const folded = tokenAt(first, 'name', spellPath({ isGlobal, parts }));
    this.context.budget.spend(folded.text.length / 16, first);
    PATHS.set(folded, { isGlobal, parts });
    return folded;
  }

  /** At a `<`: reads the template arguments that it opens, or stays put if it is a comparison. */
  private tryArguments(path: Path): Run[] | undefined {
    const start = this.index;
    if (this.comparisons.has(start)) return undefined;
    const isTemplate = isCast(path.parts[0].name) || this.context.isTemplate(path);
    if (isTemplate === false) return undefined;
    if (++this.depth > LIMITS.nesting.most) throw limitError('nesting', placeOf(this.tokens[start]));
    const found = this.readArguments();
    this.depth--;
    if (found && (isTemplate || !this.inExpression || /^(?:::|[({)>,*&]|>>)$/.test(this.textAt(0) ?? ')')))
      return found;
    this.comparisons.add(start);
    this.index = start;
    this.isHalfRead = false;
    return undefined;
  }

  private readArguments(): Run[] | undefined {
    const found: Token[][] = [[]];
    this.index++;
    for (let brackets = 0, token; (token = this.tokens[this.index]) && brackets >= 0;) {
      this.context.budget.spend(1, token);
      if (brackets === 0 && (token.text === '>' || token.text === '>>')) {
        this.isHalfRead = token.text === '>>' && !this.isHalfRead;
        if (!this.isHalfRead) this.index++;
        return found.length === 1 && found[0].length === 0 ? [] : found;
      }
      brackets += bracketStep(token);
      if (brackets > 0 || token.text !== ',') this.foldNext(found[found.length - 1]);
      else {
        found.push([]);
        this.index++;
      }
    }
    return undefined;
  }
}
