/** A JavaScript value as the literal that text would have for it, so that both are held to the same rules. */
import { asBuffer } from '../../support/encoding.js';
import { isUint8Array } from '../../support/typed-arrays.js';
import type { Literal } from '../../text/read/assignable.js';
import { literalFor, parsedLiteral, refusedLiteral } from '../literals.js';
import { partsOf } from '../../export/values/strings.js';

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

/** How a string is read: as text of units of this size, as one such unit, or as text would spell a number or a name. */
export type StringUse = { readonly kind: 'string' | 'character'; readonly size: number } | 'spelled';

export function literalOf(value: unknown, use: StringUse): Literal {
  const line = describeValue(value);
  if (typeof value === 'number') return { ...numberLiteral(value, line), roundsSilently: true };
  if (typeof value === 'bigint') return numberLiteral(value, line);
  if (typeof value === 'boolean') return parsedLiteral(line);
  if (isUint8Array(value)) return literalFor({ kind: 'bytes', hex: asBuffer(value).toString('hex') }, line);
  if (typeof value !== 'string') return refusedLiteral(line);
  if (use === 'spelled') return parsedLiteral(value, line);
  const parts = value === '' && use.kind === 'character' ? [0] : partsOf(value, use.size);
  return literalFor({ kind: use.kind, parts }, line);
}

function numberLiteral(value: number | bigint, line: string): Literal {
  if (Object.is(value, -0)) return parsedLiteral('-0', line);
  if (typeof value === 'number' && !Number.isInteger(value)) return parsedLiteral(line);
  const integer = BigInt(value);
  return literalFor({ kind: 'integer', negative: integer < 0n, magnitude: integer < 0n ? -integer : integer }, line);
}
