/** Follows each condition that we had to guess to the macros and declarations that rest on it. */
import { type Doubt, mergeDoubts } from '../doubts.js';

const DEFINITION = /#[^\S\n]*(?:define|undef)[^\S\n]+(\w+)/g;
const PACKING = /pragma[\s("]*pack\b|\b(?:psh|pop)pack\d?\.h/i;
/** Packing that is pushed and popped again has no effect on what follows. */
const PACKING_UNDONE = /pack\s*\(\s*push[^]*pack\s*\(\s*pop/;

export class Guesses {
  /** Whether the next token continues a declaration. */
  inDeclaration = false;
  /** Whether it starts a member of a C++ class. */
  betweenMembers = false;
  private readonly byMacro = new Map<string, readonly Doubt[]>();
  private lasting: readonly Doubt[] = [];
  private raised: readonly Doubt[] = [];
  /** Each token of a doubtful line raises the same doubts, which are merged only once. */
  private lastRaised: readonly Doubt[] | undefined;

  /** Puts doubts on the declaration being read. */
  raise(doubts: readonly Doubt[] | undefined): void {
    if (!doubts?.length || doubts === this.lastRaised) return;
    this.raised = mergeDoubts(this.raised, doubts);
    this.lastRaised = doubts;
  }

  raiseFromHere(doubts: readonly Doubt[]): void {
    this.lasting = mergeDoubts(this.lasting, doubts);
  }

  /** The doubts about the declaration that has just been read. */
  take(): readonly Doubt[] {
    return mergeDoubts(this.lasting, this.replaceRaised([]));
  }

  noteDefinition(macro: string, doubts: readonly Doubt[]): void {
    if (doubts.length > 0) this.byMacro.set(macro, doubts);
    else this.byMacro.delete(macro);
  }

  noteUse(macro: string): void {
    this.raise(this.byMacro.get(macro));
  }

  /** `text` holds the branches that a guess chose among. Those that were skipped count too. */
  noteBranches(text: string, doubts: readonly Doubt[]): void {
    for (const [, macro] of text.matchAll(DEFINITION))
      this.byMacro.set(macro, mergeDoubts(this.byMacro.get(macro), doubts));
    if (!(text.includes('ack') || text.includes('ACK')) || !PACKING.test(text)) return;
    this.raiseFromHere(PACKING_UNDONE.test(text) ? doubts.filter((doubt) => !doubt.isQuiet) : doubts);
  }

  /** Runs `action`, and returns its doubts instead of raising them. */
  apart<T>(action: () => T): [T, readonly Doubt[]] {
    const outer = this.replaceRaised([]);
    try {
      return [action(), this.raised];
    } finally {
      this.replaceRaised(outer);
    }
  }

  private replaceRaised(doubts: readonly Doubt[]): readonly Doubt[] {
    const before = this.raised;
    this.raised = doubts;
    this.lastRaised = undefined;
    return before;
  }
}
