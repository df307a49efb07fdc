/** What `suggest` proposes, and how sure it is. */

export type Certainty = 'sure' | 'likely' | 'possible';

/** An option as flags and structdump.json name it, with its value. */
export type Option =
  | readonly ['target' | 'type' | 'hint', string]
  | readonly ['endian', 'little' | 'big']
  | readonly ['pack', number]
  | readonly ['short-enums' | 'tail', true];

export interface Proposal {
  readonly options: readonly Option[];
  readonly certainty: Certainty;
  readonly evidence: string;
  /** Some records fail it, as damaged ones would, so a warning under it is no sign that it is wrong. */
  readonly hasExceptions?: boolean;
  /** It replaces a hint that was given. */
  readonly isCorrection?: boolean;
}

/** Evidence is counted in bits: N bits are what chance gives once in 2^N times. */
export const SURE_BITS = 20;
export const LIKELY_BITS = 7;

export function certaintyOf(bits: number): Certainty {
  return bits >= SURE_BITS ? 'sure' : bits >= LIKELY_BITS ? 'likely' : 'possible';
}

export function hintProposal(hint: string, certainty: Certainty, evidence: string): Proposal {
  return { options: [['hint', hint]], certainty, evidence };
}

/** "the one record", or "all 12 records". */
export function allOf(count: number, noun = 'record'): string {
  return count === 1 ? `the one ${noun}` : count === 2 ? `both ${noun}s` : `all ${count} ${noun}s`;
}
