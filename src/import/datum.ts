/** A value as a JSON or CSV file has it. Its span counts bytes, in the reader's buffer. */
import type { Span } from '../schema/syntax.js';

export interface Cell extends Span {
  readonly kind: 'cell';
  readonly text: string;
  readonly isQuoted: boolean;
}

export interface JsonMember {
  readonly name: Span & { readonly text: string };
  readonly value: Datum;
}

export type Datum =
  | Cell
  /** `bare` is a number, `true` or `false`, with the digits as they were written. */
  | (Span & { readonly kind: 'string' | 'bare'; readonly text: string })
  | (Span & { readonly kind: 'null' })
  | (Span & { readonly kind: 'array'; readonly items: readonly Datum[] })
  | (Span & { readonly kind: 'object'; readonly members: readonly JsonMember[] });

/** What our exports write for a pointer to a string or a number that could not be followed. */
export function lostAddress(datum: Datum): Datum | undefined {
  const [first] = datum.kind === 'object' && datum.members.length === 1 ? datum.members : [];
  return first?.name.text === '@address' ? first.value : undefined;
}
