/** Reads one file line by line, and keeps track of its conditional groups. */
import { type Doubt, mergeDoubts } from '../doubts.js';
import { errorAt, type Token, tokenize } from '../tokens.js';
import type { HeaderFile } from './includes.js';

export interface Directive {
  /** Its name, such as `define`; empty for a `#` alone. */
  readonly name: Token;
  /** What follows on the line. */
  readonly text: string;
}

/** Why a line may be one that the user's compiler skips, as that bears on macros and on declarations. */
export interface Doubts {
  readonly ofMacros: readonly Doubt[];
  readonly ofDeclarations: readonly Doubt[];
}

interface Group {
  readonly opening: Token;
  taken: boolean;
  hasElse: boolean;
  /** They include those of the groups around it. */
  doubts: Doubts;
}

const DIRECTIVE = /(?:#|%:)[^\S\n]*(\w*)([^\n]*)/y;
const NOT_BLANK = /\S/g;
const CONDITIONAL = /\n[^\S\n]*(?=(?:#|%:)[^\S\n]*(?:if|el|endif))/g;

const BOUNDARY = /\n[^\S\n]*(?:#|%:)[^\S\n]*(?:(if)(?:n?def)?|endif)\b/g;
const OTHER_BRANCH = /\n[^\S\n]*#[^\S\n]*el/;
const BARE_DEFINITION = /\s*#\s*define\s+(\w+)[^\S\n]*1?[^\S\n]*\n/y;

export function operandsOf({ name, text }: Directive): Token[] {
  return tokenize(text, name.source, name.offset + name.text.length);
}

export class OpenFile {
  private position = 0;
  private readonly groups: Group[] = [];

  constructor(
    readonly file: HeaderFile,
    readonly includedAt?: Token,
    /** Those of the line which includes the file. */
    private readonly outerDoubts: Doubts = { ofMacros: [], ofDeclarations: [] },
  ) {}

  get hasStarted(): boolean {
    return this.position > 0;
  }

  get doubts(): Doubts {
    return this.groups.at(-1)?.doubts ?? this.outerDoubts;
  }

  /** The text from here to the end of the current conditional. */
  remainingBranches(): string {
    const { text } = this.file.source;
    BOUNDARY.lastIndex = this.position;
    let end = text.length;
    for (let depth = 1, match; depth > 0 && (match = BOUNDARY.exec(text));) {
      depth += match[1] ? 1 : -1;
      if (depth === 0) end = BOUNDARY.lastIndex;
    }
    return text.slice(this.position, end);
  }

  doubtBranches(branches: string, doubts: readonly Doubt[]): void {
    const group = this.groups[this.groups.length - 1];
    // With no other branch, the macro decides whether a declaration exists, but not what it holds.
    const deciding = OTHER_BRANCH.test(branches) ? doubts : doubts.filter((doubt) => !doubt.isQuiet);
    const { ofMacros, ofDeclarations } = group.doubts;
    group.doubts = { ofMacros: mergeDoubts(ofMacros, doubts), ofDeclarations: mergeDoubts(ofDeclarations, deciding) };
  }

  /** Whether the next line defines this macro as an include guard does. */
  definesGuard(macro: string): boolean {
    BARE_DEFINITION.lastIndex = this.position;
    const [line, name] = BARE_DEFINITION.exec(this.file.source.text) ?? [''];
    return name === macro && (/_H(?:_|$)|INCLUDED|DEFINED/i.test(macro) || line.trimEnd().endsWith(macro));
  }

  /** The next line that is not blank, or undefined at the end. */
  readLine(): Directive | Token[] | undefined {
    const { source } = this.file;
    NOT_BLANK.lastIndex = this.position;
    if (!NOT_BLANK.test(source.text)) {
      const open = this.groups.at(-1)?.opening;
      if (open) throw errorAt(open, 'header-syntax', `this #${open.text} never ends`, 'add the missing #endif');
      return undefined;
    }
    const start = NOT_BLANK.lastIndex - 1;
    const end = source.text.indexOf('\n', start);
    this.position = end < 0 ? source.text.length : end;
    DIRECTIVE.lastIndex = start;
    const match = DIRECTIVE.exec(source.text);
    if (!match) return tokenize(source.text.slice(start, this.position), source, start);
    const offset = this.position - match[2].length - match[1].length;
    return { name: { kind: 'name', text: match[1], spaced: false, source, offset, frozen: false }, text: match[2] };
  }

  /** Handles `#if`, `#else`, `#endif` and their kin, and skips to the next line that counts. */
  branch(first: Directive, isTrue: (directive: Directive) => boolean): void {
    let directive: Directive | undefined = first;
    const start = this.position;
    while (directive && !this.continuesAfter(directive, isTrue)) directive = this.skipGroup();
    if (this.position > start) this.file.source.skipped.push([start, this.position]);
  }

  private continuesAfter(directive: Directive, isTrue: (directive: Directive) => boolean): boolean {
    const { name } = directive;
    if (name.text.startsWith('if'))
      this.groups.push({ opening: name, taken: false, hasElse: false, doubts: this.doubts });
    const group = name.text === 'endif' ? this.groups.pop() : this.groups.at(-1);
    if (!group) throw errorAt(name, 'header-syntax', `this #${name.text} has no #if`, 'remove it, or add the #if');
    if (name.text === 'endif') return true;
    if (group.hasElse) throw errorAt(name, 'header-syntax', `this #${name.text} follows an #else`, 'add an #endif');
    group.hasElse = name.text === 'else';
    if (group.taken) return false;
    group.taken = group.hasElse || isTrue(directive);
    return group.taken;
  }

  /** Returns the directive that ends the current branch. */
  private skipGroup(): Directive | undefined {
    const { text } = this.file.source;
    for (let depth = 0; ;) {
      CONDITIONAL.lastIndex = this.position;
      this.position = CONDITIONAL.test(text) ? CONDITIONAL.lastIndex : text.length;
      const line = this.readLine();
      if (!line || Array.isArray(line)) return undefined;
      if (!isConditional(line)) continue;
      if (line.name.text.startsWith('if')) depth++;
      else if (depth === 0) return line;
      else if (line.name.text === 'endif') depth--;
    }
  }
}

export function isConditional({ name }: Directive): boolean {
  return /^(?:(?:el)?if(?:n?def)?|else|endif)$/.test(name.text);
}
