/** The one table from a value style to C. The styles themselves are in runtime/shared/styles/. */
import type { Style } from '../schema/hints.js';
import type { Definitions } from './definitions.js';
import type { Node } from './nodes.js';
import { refusal } from './refusal.js';

interface StyleInC {
  /** One of `STRUCTDUMP_STYLES`. By default, the member's type says. */
  readonly name?: string;
  /** What the style's functions need. */
  readonly table?: (definitions: Definitions) => string;
  readonly hasDates?: true;
  /** Gives an expression the number that the member spells: a term after that of the member, or in place of it. */
  readonly decoder?: { readonly kind: 'packed' } | { readonly kind: 'numeral'; readonly base: number };
  /** Differs between two styles that give other meanings to the same bytes. */
  readonly meaning?: string;
}

/** Those of runtime/shared/styles/scaled.c. */
const MOST_SCALE_BITS = 100n;

function scaleBytes(constant: bigint, path: string): number[] {
  const magnitude = constant < 0n ? -constant : constant;
  if (magnitude >> MOST_SCALE_BITS > 0n)
    throw refusal(
      `the scale= and bias= of ${path} have too many digits for generated C`,
      'write a fraction, as in scale=1/65535',
    );
  const digits = magnitude.toString(16);
  const bytes = Buffer.from(digits.padStart(digits.length + (digits.length % 2), '0'), 'hex');
  return [Number(constant < 0n), bytes.length, ...bytes];
}

const STYLES: { readonly [Kind in Style['kind']]: (style: Extract<Style, { kind: Kind }>, path: string) => StyleInC } =
  {
    plain: () => ({}),
    hex: () => ({ name: 'hex' }),
    time: () => ({ name: 'integer', hasDates: true }),
    flags: ({ names }) => ({ name: 'flags', table: (definitions) => definitions.names(names) }),
    enum: ({ names }) => ({ name: 'named', table: (definitions) => definitions.names(names) }),
    bcd: () => ({ name: 'bcd', decoder: { kind: 'packed' }, meaning: 'bcd' }),
    digits: ({ radix }) => ({
      name: 'digits',
      table: (definitions) => definitions.bytes('base', [radix]),
      decoder: { kind: 'numeral', base: radix },
      meaning: `digits=${radix}`,
    }),
    scale: ({ step, start, denominator }, path) => ({
      name: 'scaled',
      table: (definitions) =>
        definitions.bytes(
          'scale',
          [step, start, denominator].flatMap((each) => scaleBytes(each, path)),
        ),
      meaning: `scale=${Number(step) / Number(denominator)} bias=${Number(start) / Number(denominator)}`,
    }),
  };

export function styleInC({ style, path }: Node): StyleInC {
  return (STYLES[style.kind] as (style: Style, path: string) => StyleInC)(style, path);
}

function nameByType({ type }: Node): string {
  if (type.kind === 'int') return { number: 'integer', char: 'character', bool: 'boolean' }[type.role];
  return type.kind === 'enum' ? 'enumerator' : 'float';
}

/** The style of a scalar or a numeral: its name, and C's pointers to its tables. */
export interface StyleRow {
  readonly name: string;
  readonly names: string;
  readonly table: string;
  readonly unit: string;
  readonly hasDates: boolean;
}

export function styleRow(node: Node, definitions: Definitions): StyleRow {
  const { name = nameByType(node), table, hasDates = false } = styleInC(node);
  const { type, style } = node;
  return {
    name,
    names: type.kind === 'enum' ? definitions.names(type) : '0',
    table: table?.(definitions) ?? '0',
    unit: style.unit === undefined ? '0' : definitions.bytes('unit', Buffer.from(style.unit)),
    hasDates,
  };
}
