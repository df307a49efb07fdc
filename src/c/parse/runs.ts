/** Finding things in a run of tokens, outside its brackets. */
import { bracketStep, type Token } from '../tokens.js';
import type { Run } from './syntax.js';

/** The index after the bracket that closes the one at `open`. */
export function afterGroup(tokens: Run, open: number): number {
  let index = open;
  for (let depth = 0; index < tokens.length && (depth += bracketStep(tokens[index++])) > 0;);
  return index;
}

/** The index of the first token from `start` on that passes and is in no brackets; the length if there is none. */
export function findOutside(tokens: Run, passes: (token: Token, index: number) => boolean, start = 0): number {
  let index = start;
  while (index < tokens.length && !passes(tokens[index], index)) index = afterGroup(tokens, index);
  return index;
}

/** A comma at the end adds no item. */
export function splitAtCommas(tokens: Run): Run[] {
  const items: Run[] = [];
  for (let start = 0, end; start < tokens.length; start = end + 1) {
    end = findOutside(tokens, ({ text }) => text === ',', start);
    items.push(tokens.slice(start, end));
  }
  return items;
}
