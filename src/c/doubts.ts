/** A doubt says that a layout may rest on something we could not see. It is reported only if a wanted type has it. */
import type { StructdumpError, Warning } from '../support/errors.js';

export interface Doubt extends Warning {
  /** Set where a warning is not enough, because the layout would be a guess. */
  readonly refusal?: StructdumpError;
  /** The undefined macro that it is about. */
  readonly macro?: string;
  /** Set where nothing suggests that the macro is defined after all. It is then named only to those who ask. */
  readonly isQuiet?: boolean;
}

/** Each type hands its doubts on to all that use it, so only the first few are kept. */
const MOST_WARNINGS = 8;
const MOST_QUIET = 32;

export function refusing(refusal: StructdumpError): Doubt {
  return { message: refusal.message, refusal };
}

const NONE: readonly Doubt[] = [];

/** Returns `first` itself if `second` adds nothing. */
export function mergeDoubts(first = NONE, second = NONE): readonly Doubt[] {
  if (second.length === 0 || second === first) return first;
  if (first.length === 0) return second;
  if (second.every((doubt) => first.includes(doubt))) return first;
  const all = [...new Set([...first, ...second])];
  const refused = all.find((doubt) => doubt.refusal);
  if (refused) return [refused];
  if (all.length <= MOST_WARNINGS) return all;
  const loud = all.filter((doubt) => !doubt.isQuiet);
  return [...loud.slice(0, MOST_WARNINGS), ...all.filter((doubt) => doubt.isQuiet).slice(0, MOST_QUIET)];
}
