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

/** Our exports write a pointer as an object only where it was not followed, or has bits beside its address. */
export function pointerPart(datum: Datum, key: '@address' | '@to' | '@tag'): Datum | undefined {
  return datum.kind === 'object' ? datum.members.find(({ name }) => name.text === key)?.value : undefined;
}
