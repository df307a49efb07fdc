/** The table of hints: what C cannot say about a member or a type. Each is one object, in hints/. */
import { bcd } from './hints/bcd.js';
import { checksum, expect } from './hints/checks.js';
import { digits } from './hints/digits.js';
import { flags } from './hints/flags.js';
import { align, erased, size, when } from './hints/framing.js';
import { hex } from './hints/hex.js';
import type { Hint, MemberHint, TypeHint } from './hints/hint.js';
import { count, until } from './hints/lengths.js';
import { endian, key, unit } from './hints/marks.js';
import { named } from './hints/named.js';
import { as, container, mask, offset, opaque } from './hints/pointers.js';
import { bias, scale } from './hints/scale.js';
import { bytes, pad, string, strings } from './hints/text.js';
import { time } from './hints/time.js';
import { select, show, showOfType } from './hints/unions.js';
import { PLAIN } from './value-style.js';

/** In the order that dumps and packs spell them, which must not change. */
export const MEMBER_HINTS = {
  offset,
  as,
  container,
  count,
  select,
  endian,
  checksum,
  opaque,
  string,
  bytes,
  key,
  hex,
  time,
  flags,
  enum: named,
  scale,
  bias,
  bcd,
  digits,
  unit,
  pad,
  strings,
  show,
  until,
  mask,
  expect,
};

export const TYPE_HINTS = { size, align, when, erased, show: showOfType };

type ValuesOf<Table extends Record<string, { check(...all: never[]): unknown }>> = {
  readonly [Word in keyof Table]?: ReturnType<Table[Word]['check']>;
};

/* eslint-disable @typescript-eslint/no-empty-object-type -- the hints' own types refer to these, as only an interface allows */
export interface MemberHints extends ValuesOf<typeof MEMBER_HINTS> {}
export interface TypeHints extends ValuesOf<typeof TYPE_HINTS> {}

/** A switch over `kind` that leaves one out does not compile. */
export type Style = typeof PLAIN | ReturnType<NonNullable<(typeof MEMBER_HINTS)[keyof typeof MEMBER_HINTS]['style']>>;

export type AnyMemberHint = MemberHint<unknown, unknown, Style>;
export type AnyTypeHint = TypeHint<unknown, unknown>;

/** The hints that a member or a type has, in the order of the table. */
export function rowsOf<Row extends Hint<never, unknown, unknown>>(
  table: Readonly<Record<string, Row>>,
  hints: MemberHints | TypeHints | undefined,
): { word: string; row: Row; value: unknown }[] {
  const values = new Map<string, unknown>(Object.entries(hints ?? {}));
  return Object.entries(table).flatMap(([word, row]) =>
    values.has(word) ? { word, row, value: values.get(word) } : [],
  );
}

const styles = new WeakMap<MemberHints, Style>();

export function styleOf(hints: MemberHints): Style {
  let style = styles.get(hints);
  if (style !== undefined) return style;
  const styled = rowsOf<AnyMemberHint>(MEMBER_HINTS, hints).find(({ row }) => row.style !== undefined);
  style = styled?.row.style?.(styled.value, hints) ?? PLAIN;
  if (hints.unit !== undefined) style = { ...style, unit: hints.unit };
  styles.set(hints, style);
  return style;
}
