import type { StructdumpError } from '../support/errors.js';
import { limitError, LIMITS } from '../support/limits.js';
import { placeOf, type Token } from './tokens.js';

/**
 * Bounds the work on one header, which a few lines of macros, includes or attributes can make exponential.
 * A step is about what it takes to read one token.
 */
export class Budget {
  private total = 0;
  private inExpansion = 0;
  private error: StructdumpError | undefined;

  spend(steps: number, at: Token): void {
    this.total += steps;
    if (this.total > LIMITS.headerSteps.most) throw (this.error ??= limitError('headerSteps', placeOf(at)));
  }

  /** It only grows, so it also tells which of two things was read first. */
  get spent(): number {
    return this.total;
  }

  startExpansion(): void {
    this.inExpansion = 0;
  }

  spendOnExpansion(tokens: number, at: Token): void {
    this.inExpansion += tokens;
    if (this.inExpansion > LIMITS.macroExpansion.most) throw limitError('macroExpansion', placeOf(at));
    this.spend(tokens, at);
  }
}
