/** Turns a file and all it includes into a stream of tokens. */
import type { Warn } from '../../support/errors.js';
import type { Abi } from '../abi.js';
import { Budget } from '../budget.js';
import { holdsOnlyCode } from '../cxx/read/skipped-code.js';
import { type Doubt, mergeDoubts } from '../doubts.js';
import { errorAt, placeOf, spell, type Token, tokenAt } from '../tokens.js';
import { type Answer, answerDefined, answerExpression, type ConditionContext, isQuery } from './conditions.js';
import { Expander } from './expander.js';
import { FileStack } from './file-stack.js';
import { type ConditionUse, Gaps } from './gaps.js';
import { Guesses } from './guesses.js';
import type { HeaderFile, IncludeName, Includes } from './includes.js';
import type { Macro, Macros } from './macros.js';
import { type Directive, isConditional, operandsOf } from './open-file.js';
import { predefinedMacros } from './predefined.js';
import type { Shortcut } from './shortcut.js';

const MACRO_NAME = /^\s*([A-Za-z_$\xaa-\ufefe][\w$\xaa-\ufefe]*)/;
const IGNORED = /^(?:\d*|line|ident|sccs|assert|unassert|region|endregion)$/;
/** A search for the end of a conditional costs one step for each so many characters. */
const SCANNED_PER_STEP = 256;

export interface PreprocessorInput {
  readonly abi: Abi;
  readonly includes: Includes;
  readonly main: HeaderFile;
  /** Files to read before `main`. */
  readonly preincludes: readonly HeaderFile[];
  /** Where `main` is a source file that includes the wanted header: that header, with whose end the reading stops. */
  readonly header: HeaderFile | undefined;
  readonly defines: readonly string[];
  readonly undefines: readonly string[];
  readonly warn: Warn;
  readonly shortcut?: Shortcut;
  /** Set where the file is read as C only for want of a sign that it is C++. */
  readonly mayBeCxx: boolean;
}

export class Preprocessor implements ConditionContext {
  readonly abi: Abi;
  readonly macros: Macros;
  readonly gaps: Gaps;
  readonly guesses = new Guesses();
  readonly budget = new Budget();
  readonly files: FileStack;
  private readonly expander: Expander;
  private readonly pushedMacros = new Map<string, (Macro | undefined)[]>();
  private line: readonly Token[] = [];
  private lineDoubts: readonly Doubt[] = [];
  private position = 0;

  constructor(private readonly input: PreprocessorInput) {
    const { abi, defines, undefines, warn } = input;
    this.abi = abi;
    this.macros = predefinedMacros(abi, defines);
    this.gaps = new Gaps(abi, input.includes.includeDirs, this.guesses, warn);
    this.gaps.mayBeCxx = input.mayBeCxx;
    for (const name of undefines) this.undefine(name);
    this.files = new FileStack(input, this.gaps, this.budget);
    this.expander = new Expander(this, () => this.nextInFile());
  }

  next(): Token | undefined {
    const token = this.expander.next();
    if (token?.text !== '_Pragma' && token?.text !== '__pragma') return token;
    const operand: Token[] = [];
    for (let depth = 0; operand.length === 0 || depth > 0;) {
      const next = this.expander.next();
      if (next?.text === '(') depth++;
      if (!next || depth === 0) throw errorAt(token, 'header-syntax', `${token.text} needs an operand`, 'add (…)');
      if (next.text === ')') depth--;
      operand.push(next);
    }
    const text = spell(operand.slice(1, -1));
    const quoted = token.text === '_Pragma';
    return this.pragma(token, quoted ? text.slice(text.indexOf('"') + 1, -1).replace(/\\(["\\])/g, '$1') : text);
  }

  expand(tokens: readonly Token[]): Token[] {
    return Expander.over(tokens, this).all();
  }

  isDefined(name: Token): boolean {
    this.guesses.noteUse(name.text);
    return this.macros.has(name.text) || isQuery(name.text, this.abi);
  }

  doubtUndefined(name: Token, use: ConditionUse): Doubt | undefined {
    // The headers of a C library test many macros that users seldom define.
    if (this.files.current.file.origin !== 'user') return undefined;
    const isGuard = this.files.current.definesGuard(name.text);
    this.input.shortcut?.noteUndefined(name.text, isGuard);
    return isGuard ? undefined : this.gaps.doubtUndefined(name, use);
  }

  hasInclude(operand: readonly Token[], at: Token, next: boolean): boolean {
    return this.files.find(this.includeName(operand, at), next) !== undefined;
  }

  private nextInFile(): Token | undefined {
    while (this.position >= this.line.length) {
      const line = this.files.current.readLine();
      if (!line) {
        if (!this.files.pop()) return undefined;
      } else if (Array.isArray(line)) {
        this.budget.spend(line.length, line[0]);
        this.line = line;
        this.lineDoubts = this.files.current.doubts.ofDeclarations;
        this.position = 0;
      } else if (line.name.text === 'pragma') return this.pragma(line.name, line.text);
      else if (isConditional(line)) this.files.current.branch(line, (directive) => this.holds(directive));
      else this.obey(line);
    }
    if (this.lineDoubts.length > 0) this.guesses.raise(this.lineDoubts);
    return this.line[this.position++];
  }

  private holds(directive: Directive): boolean {
    const [[holds, ...own], inherited] = this.guesses.apart(() => this.answer(directive));
    const doubts = mergeDoubts(own, inherited);
    if (doubts.length > 0) this.doubtBranches(doubts, directive);
    return holds !== directive.name.text.endsWith('ndef');
  }

  private doubtBranches(doubts: readonly Doubt[], { name }: Directive): void {
    const { guesses } = this;
    const { current } = this.files;
    const branches = current.remainingBranches();
    this.budget.spend(branches.length / SCANNED_PER_STEP, name);
    if (guesses.betweenMembers && holdsOnlyCode(branches)) return;
    if (guesses.inDeclaration) guesses.raise(doubts);
    // One warning is enough for a group and all the groups inside it.
    if (current.doubts.ofMacros.some((doubt) => !doubt.isQuiet)) return;
    const outer = current.doubts.ofMacros;
    current.doubtBranches(branches, doubts);
    // If a group around this one has the same doubts, its macros have them already.
    if (current.doubts.ofMacros !== outer) guesses.noteBranches(branches, doubts);
  }

  private answer(directive: Directive): Answer {
    const { name } = directive;
    this.budget.spend(5, name);
    if (name.text.endsWith('def')) return answerDefined(macroName(directive), this);
    const operands = operandsOf(directive);
    this.budget.spend(2 * operands.length, name);
    return answerExpression(Expander.over(operands, this), name, this);
  }

  private obey(directive: Directive): void {
    const { name, text } = directive;
    this.budget.spend(2, name);
    if (name.text === 'define' || name.text === 'undef') {
      const macro = macroName(directive).text;
      this.guesses.noteDefinition(macro, this.files.current.doubts.ofMacros);
      if (this.files.current.file.origin === 'user') this.input.shortcut?.noteDefinition(macro);
      if (name.text === 'undef') this.undefine(macro);
      else this.macros.set(macro, { text: text.trimStart().slice(macro.length), order: this.budget.spent });
    } else if (/^(?:include|include_next|import)$/.test(name.text)) {
      const operands = operandsOf(directive);
      this.files.include(this.includeName(operands, name), name, operands[0]);
    } else if (name.text === 'error') {
      throw errorAt(name, 'header-error', `#error ${text.trim()}`, 'the header may need another --target, or a -D');
    } else if (name.text === 'warning') {
      if (this.files.current.file.origin === 'user')
        this.input.warn({ message: `#warning ${text.trim()}`, place: placeOf(name) });
    } else if (name.text === 'embed') {
      // Left in the stream, it spoils only the declaration that holds it.
      [this.line, this.position] = [[tokenAt(name, 'symbol', '#embed')], 0];
    } else if (!IGNORED.test(name.text)) {
      throw errorAt(name, 'header-syntax', `unknown directive #${name.text}`, 'check that this is a C or C++ header');
    }
  }

  private undefine(macro: string): void {
    this.macros.delete(macro);
    this.gaps.noteUndefined(macro);
  }

  private includeName(operands: readonly Token[], at: Token): IncludeName {
    const text = spell(operands[0]?.kind === 'name' ? this.expand(operands) : operands);
    const match = /^(?:"([^"]+)"|<([^>]+)>)/.exec(text);
    if (match) return { name: match[1] ?? match[2].trim(), quoted: match[1] !== undefined };
    const help = operands[0]?.kind === 'name' ? `define ${operands[0].text} with -D` : 'write "file.h" or <file.h>';
    throw errorAt(operands[0] ?? at, 'header-include', 'this include names no file', help);
  }

  /** Obeys the pragmas that concern the preprocessor. Those about layout take effect where their token is read. */
  private pragma(at: Token, line: string): Token {
    const text = line.trim();
    this.budget.spend(10 + text.length, at);
    const [, action, name] = /^(push|pop)_macro\s*\(\s*"(\w+)"\s*\)/.exec(text) ?? [];
    if (action) {
      const stack = this.pushedMacros.get(name) ?? [];
      this.pushedMacros.set(name, stack);
      if (action === 'push') stack.push(this.macros.get(name));
      else if (stack.length > 0) {
        const macro = stack.pop();
        if (macro) this.macros.set(name, macro);
        else this.macros.delete(name);
      }
    } else if (text === 'once') this.files.includeOnlyOnce();
    else if (text.startsWith('structdump lacks ')) this.gaps.noteLacking(text.split(' ').slice(2), at.source.name);
    return tokenAt(at, 'pragma', `#pragma ${text}`);
  }
}

function macroName({ name, text }: Directive): Token {
  const match = MACRO_NAME.exec(text);
  if (!match) throw errorAt(name, 'header-syntax', `#${name.text} needs the name of a macro`, 'add the name');
  const offset = name.offset + name.text.length + match[0].length - match[1].length;
  return { kind: 'name', text: match[1], spaced: true, source: name.source, offset, frozen: false };
}
