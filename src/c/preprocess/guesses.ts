/** Follows each condition that we had to guess to the macros and declarations that rest on it. */
import { type Doubt, mergeDoubts } from '../doubts.js';

const DEFINITION = /^[^\S\n]*#[^\S\n]*(?:define|undef)[^\S\n]+(\w+)/gm;
const PACKING = /pragma[\s("]*pack\b|\b(?:psh|pop)pack\d?\.h/i;

export class Guesses {
  /** Whether the next token continues a declaration. */
  inDeclaration = false;
  private readonly byMacro = new Map<string, Doubt>();
  private lasting: readonly Doubt[] = [];
  private raised: readonly Doubt[] = [];

  /** Puts a doubt on the declaration being read. */
  raise(doubt: Doubt | undefined): void {
    if (doubt && !this.raised.includes(doubt)) this.raised = mergeDoubts(this.raised, [doubt]);
  }

  raiseFromHere(doubt: Doubt): void {
    this.lasting = mergeDoubts(this.lasting, [doubt]);
  }

  /** The doubts about the declaration that has just been read. */
  take(): readonly Doubt[] {
    const doubts = mergeDoubts(this.lasting, this.raised);
    this.raised = [];
    return doubts;
  }

  noteDefinition(macro: string, doubt: Doubt | undefined): void {
    if (doubt) this.byMacro.set(macro, doubt);
    else this.byMacro.delete(macro);
  }

  noteUse(macro: string): void {
    this.raise(this.byMacro.get(macro));
  }

  /** `text` holds the branches that a guess chose among. Those that were skipped count too. */
  noteBranches(text: string, doubt: Doubt): void {
    for (const [, macro] of text.matchAll(DEFINITION)) this.byMacro.set(macro, doubt);
    if (PACKING.test(text)) this.raiseFromHere(doubt);
  }

  /** Runs `action`, and returns its first doubt instead of raising it. */
  apart<T>(action: () => T): [T, Doubt | undefined] {
    const outer = this.raised;
    this.raised = [];
    try {
      return [action(), this.raised[0]];
    } finally {
      this.raised = outer;
    }
  }
}
