/** A JavaScript value as the literal that text would have for it, so that both are held to the same rules. */
import { parseText, type ValueNode } from '../../schema/syntax.js';
import { asBuffer } from '../../support/encoding.js';
import { StructdumpError } from '../../support/errors.js';
import { isUint8Array } from '../../support/typed-arrays.js';
import type { Literal } from '../../text/read/assignable.js';
import { partsOf } from './strings.js';

const LONGEST_SHOWN = 60;

/** What an error calls a value. */
export function describeValue(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.slice(0, LONGEST_SHOWN));
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  if (Array.isArray(value)) return 'an array';
  const kind = Object.prototype.toString.call(value).slice('[object '.length, -1);
  return kind === 'Object' ? 'an object' : `${/^[AEIO]/.test(kind) ? 'an' : 'a'} ${kind}`;
}

function parsed(text: string): ValueNode | undefined {
  try {
    return parseText('Value', text);
  } catch (error) {
    if (error instanceof StructdumpError) return undefined;
    throw error;
  }
}

/** How a string is read: as text of units of this size, as one such unit, or as text would spell a number or a name. */
export type StringUse = { readonly kind: 'string' | 'character'; readonly size: number } | 'spelled';

function nodeOf(value: unknown, use: StringUse): Partial<ValueNode> | undefined {
  if (typeof value === 'bigint' || (Number.isInteger(value) && !Object.is(value, -0))) {
    const integer = BigInt(value as number | bigint);
    return { kind: 'integer', negative: integer < 0n, magnitude: integer < 0n ? -integer : integer };
  }
  if (typeof value === 'number' || typeof value === 'boolean') return parsed(Object.is(value, -0) ? '-0' : `${value}`);
  if (isUint8Array(value)) return { kind: 'bytes', hex: asBuffer(value).toString('hex') };
  if (typeof value !== 'string') return undefined;
  if (use === 'spelled') return parsed(value);
  return { kind: use.kind, parts: value === '' && use.kind === 'character' ? [0] : partsOf(value, use.size) };
}

/** A value that has no literal becomes a reference, which nothing that is given a literal takes. */
export function literalOf(value: unknown, use: StringUse): Literal {
  const line = describeValue(value);
  const node = { ...(nodeOf(value, use) ?? { kind: 'reference' }), start: 0, end: line.length } as ValueNode;
  if (node.kind === 'flags')
    Object.assign(node, { terms: node.terms.map((term) => ({ ...term, start: 0, end: line.length })) });
  return { node, line, roundsSilently: typeof value === 'number' };
}
