/** Literals of the text, made for values that came in another form. */
import { parseText, type ValueNode } from '../schema/syntax.js';
import { StructdumpError } from '../support/errors.js';
import type { Literal } from '../text/read/assignable.js';

/** `line` is what an error calls the value. */
export function literalFor(node: Partial<ValueNode>, line: string): Literal {
  return { node: { ...node, start: 0, end: line.length } as ValueNode, line };
}

/** For a value that has no literal. No member takes it, so the core will say what the member does take. */
export function refusedLiteral(line: string): Literal {
  return literalFor({ kind: 'boxed', value: literalFor({ kind: 'list', values: [] }, line).node }, line);
}

/** For text that spells a value as a line would. */
export function parsedLiteral(text: string, line = text): Literal {
  try {
    const node = parseText('Value', text);
    if (line === text) return { node, line };
    const terms =
      node.kind === 'flags' ? { terms: node.terms.map((term) => ({ ...term, start: 0, end: line.length })) } : {};
    return literalFor({ ...node, ...terms } as ValueNode, line);
  } catch (error) {
    if (error instanceof StructdumpError) return refusedLiteral(line);
    throw error;
  }
}

/** For pairs of hex digits, or any other way in which a line can give bytes. */
export function bytesLiteral(text: string, line = JSON.stringify(text)): Literal {
  const groups = text.trim().split(/[ :-]+/);
  const isHex = groups.every((group) => group.length % 2 === 0 && !/[^0-9a-f]/i.test(group));
  return isHex ? literalFor({ kind: 'bytes', hex: groups.join('') }, line) : parsedLiteral(text.trim(), line);
}
