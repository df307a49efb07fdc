/** What C cannot say about a member: the words as written, and what they resolve to. */
import type { Expression } from './expression.js';
import type { Endian, EnumType, OffsetOrigin, RecordType } from './types.js';

export type FlagWord = 'key' | 'hex' | 'string' | 'bytes' | 'time' | 'opaque';

export type HintWord =
  | { readonly word: FlagWord }
  | { readonly word: 'count'; readonly expression: Expression }
  | { readonly word: 'select'; readonly selector: string[]; readonly cases: { label: bigint | string; arm: string }[] }
  | { readonly word: 'flags'; readonly name: string }
  | { readonly word: 'as'; readonly name: string }
  | { readonly word: 'container'; readonly path: string[] }
  | { readonly word: 'offset'; readonly origin: OffsetOrigin }
  | { readonly word: 'endian'; readonly endian: Endian }
  | ({ readonly word: 'checksum' } & Checksum);

export interface Checksum {
  readonly algorithm: string;
  readonly from: readonly string[];
  readonly to: readonly string[];
}

export interface Select {
  readonly selector: readonly string[];
  /** `label` is how the value is written; `arm` indexes the union's members. */
  readonly cases: readonly { readonly value: bigint; readonly label: string; readonly arm: number }[];
}

export interface Container {
  readonly type: RecordType;
  readonly path: readonly string[];
}

/** `string`, `bytes`, `as`, `opaque` and `offset` have already changed the member's type, and only mark that here. */
export type MemberHints = { readonly [word in FlagWord]?: true } & {
  /** The name of the type, as the hint spells it. */
  readonly as?: string;
  readonly count?: Expression;
  readonly select?: Select;
  readonly flags?: EnumType;
  readonly container?: Container;
  readonly offset?: OffsetOrigin;
  readonly endian?: Endian;
  readonly checksum?: Checksum;
};

export const HINT_WORDS = [
  'count=EXPR',
  'select=MEMBER:VALUE=ARM,…',
  'key',
  'hex',
  'flags=ENUM',
  'string',
  'bytes',
  'time',
  'as=TYPE',
  'opaque',
  'container=TYPE.MEMBER',
  'offset=file|self|parent',
  'endian=big|little',
  'checksum=ALGORITHM(FROM..TO)',
] as const;
