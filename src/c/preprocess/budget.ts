import { limitError, LIMITS } from '../../support/limits.js';
import { MOST_TOKENS, placeOf, type Token, tooManyTokens } from '../tokens.js';

/** Bounds the work of preprocessing, which a few lines of macros or includes can make exponential. */
export class Budget {
  private total = 0;
  private inExpansion = 0;

  spend(tokens: number, at: Token): void {
    this.total += tokens;
    if (this.total > MOST_TOKENS) throw tooManyTokens(at);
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
