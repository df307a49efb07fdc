/** What the layout of a class needs to know of its bases and members, beyond their sizes. */
import type { DeclaredMember } from '../../declare/members.js';
import type { Token } from '../../tokens.js';
import type { CType, RecordBody, Tag } from '../../types.js';
import type { Access } from '../read/items.js';
import type { Plainness } from './plainness.js';
import type { SpecialMembers } from './special-members.js';

export interface DataMember extends DeclaredMember {
  readonly access: Access;
}

export interface BaseClass {
  readonly at: Token;
  readonly tag: Tag;
  readonly body: ClassBody;
}

/** A class as it is declared. */
export interface ClassParts {
  readonly tag: Tag;
  readonly bases: readonly BaseClass[];
  readonly members: readonly DataMember[];
  readonly special: SpecialMembers;
}

/** What an ABI decides about a class. Sizes and offsets are in bytes. */
export interface ClassPlacement {
  readonly baseOffsets: readonly number[];
  /** For each member, in bits. */
  readonly positions: readonly number[];
  readonly measure: RecordBody['measure'];
  /** Its size without the padding at its end, or as Microsoft's ABI counts it for a base. */
  readonly dataSize: number;
  /** For Microsoft's ABI, which keeps two empty objects apart by a byte. */
  readonly startsEmpty?: boolean;
  readonly endsEmpty?: boolean;
  /** For GCC: whether `packed` took effect on the whole of it. */
  readonly isPacked?: boolean;
}

export interface ClassFacts extends Plainness, Omit<ClassPlacement, 'baseOffsets' | 'positions' | 'measure'> {
  readonly bases: readonly (BaseClass & { readonly offset: number })[];
  /** Its own members, without those of its bases. */
  readonly members: readonly { readonly type: CType; readonly offset: number }[];
}

export interface ClassBody extends RecordBody {
  readonly facts: ClassFacts;
}

export function classBodyOf(type: CType): ClassBody | undefined {
  const body = type.kind === 'tagged' ? type.tag.body : undefined;
  return body?.kind === 'record' && 'facts' in body ? (body as ClassBody) : undefined;
}

/** The class that a type is, or is an array of. */
export function elementClassOf(type: CType): ClassBody | undefined {
  while (type.kind === 'array') type = type.element;
  return classBodyOf(type);
}
