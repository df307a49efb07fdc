/** A doubt says that a layout may rest on something we could not see. It is reported only if a wanted type has it. */
import type { StructdumpError, Warning } from '../support/errors.js';

export interface Doubt extends Warning {
  /** Set where a warning is not enough, because the layout would be a guess. */
  readonly refusal?: StructdumpError;
}

/** Each type hands its doubts on to all that use it, so only the first few are kept. */
const MOST_DOUBTS = 8;

export function refusing(refusal: StructdumpError): Doubt {
  return { message: refusal.message, refusal };
}

export function mergeDoubts(first: readonly Doubt[] = [], second: readonly Doubt[] = []): readonly Doubt[] {
  if (second.length === 0) return first;
  const all = [...new Set([...first, ...second])];
  const refused = all.find((doubt) => doubt.refusal);
  return refused ? [refused] : all.slice(0, MOST_DOUBTS);
}
