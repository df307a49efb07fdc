/** Where the debug information puts a variable. */
import { AT, OP } from './constants.js';
import type { Entry } from './entry.js';
import { isThreadLocal } from './name-index.js';

/** An address, or why there is none: that completes a sentence about the variable. */
export type Location = bigint | string;

export const OPTIMISED_AWAY = 'was optimised away, in whole or in part';
export const THREAD_LOCAL = 'is thread-local';
export const ELSEWHERE = 'is only declared here, and defined in another file';

export const CURES: Readonly<Record<string, string>> = {
  [OPTIMISED_AWAY]: 'mark it __attribute__((used)), or build with less optimisation',
  [THREAD_LOCAL]: "give one thread's address of it as --root, with --type",
  [ELSEWHERE]: 'give the library or program that defines it as --schema',
};

export function locationOf(variable: Entry): Location {
  const expression = variable.block(AT.location);
  if (expression === undefined || expression.remaining === 0) return OPTIMISED_AWAY;
  if (isThreadLocal(expression.bytes)) return THREAD_LOCAL;
  const first = expression.u8();
  if (first !== OP.addr && first !== OP.addrx) return OPTIMISED_AWAY;
  let address =
    first === OP.addr ? expression.bigint(variable.unit.addressSize) : variable.indexedAddress(expression.uleb());
  // clang merges neighbouring globals, and then gives each as an offset from the first.
  while (expression.remaining > 0) {
    const operation = expression.u8();
    if (operation !== OP.plus_uconst && operation !== OP.constu) return OPTIMISED_AWAY;
    address += expression.bigLeb(false);
    if (operation === OP.constu && (expression.remaining === 0 || expression.u8() !== OP.plus)) return OPTIMISED_AWAY;
  }
  return address;
}
