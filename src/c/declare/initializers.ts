/** The length that an initialiser gives to an array declared without one, as `sizeof` needs it. */
import type { Abi } from '../abi.js';
import { stringValue } from '../evaluate/literals.js';
import type { Run } from '../parse/syntax.js';
import { bracketStep } from '../tokens.js';
import { asInteger, type CType } from '../types.js';

/** Undefined unless it is a string, or a list with no designators in which each item is one whole element. */
export function lengthFrom(initializer: Run, element: CType, abi: Abi): number | undefined {
  if (initializer.every((token) => token.kind === 'string')) return stringValue(initializer, abi).type.length;
  if (initializer[0].text !== '{') return undefined;
  const isNumber = element.kind === 'float' || asInteger(element) !== undefined;
  let [length, depth] = [0, 0];
  for (const [index, token] of initializer.entries()) {
    const startsItem = depth === 1 && token.text !== '}' && /^[{,]$/.test(initializer[index - 1].text);
    if (startsItem) {
      const isWhole = isNumber ? token.kind !== 'string' : element.kind === 'pointer' || token.text === '{';
      if (!isWhole || token.text === '[' || token.text === '#embed') return undefined;
      length++;
    }
    depth += bracketStep(token);
  }
  return length;
}
