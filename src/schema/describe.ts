/** Writes a schema as `%` lines: with its layout for the preamble of a dump, without for a pack. */
import { type AnyMemberHint, type AnyTypeHint, MEMBER_HINTS, rowsOf, TYPE_HINTS } from './hints.js';
import type { Hint } from './hints/hint.js';
import { isArithmetic } from './hints/lengths.js';
import { isPortable, type Schema } from './schema.js';
import { allItems, loneType, type SequenceItem, spellItems } from './sequence.js';
import { spellType, type Widths } from './spelling.js';
import type { EnumType, Member, RecordType } from './types.js';

export function spellSequence({ sequence }: Schema): string {
  return spellItems(sequence);
}

interface HintUse {
  readonly word: string;
  readonly row: Hint<never, unknown, unknown, Member | RecordType>;
  readonly value: unknown;
}

/** A pack has no use for the hints that are about addresses or the bytes of one layout. */
function hintsIn(owner: Member | RecordType, widths: Widths): HintUse[] {
  const uses =
    'members' in owner
      ? rowsOf<AnyTypeHint>(TYPE_HINTS, owner.hints)
      : rowsOf<AnyMemberHint>(MEMBER_HINTS, owner.hints);
  return uses.filter(({ row }) => widths !== 'portable' || !row.isAboutLayout);
}

export function hintWords(owner: Member | RecordType, widths: Widths): string[] {
  return hintsIn(owner, widths).map(({ word, row, value }) =>
    row.spell ? `${word}=${row.spell(value, owner, widths)}` : word,
  );
}

/** Hints hold numbers, so that a dump needs no header. The names are kept too, to follow a new header. */
function asWritten(written: string | undefined, widths: Widths): string {
  return written === undefined || widths === 'portable' ? '' : `  # as written: ${written}`;
}

function describeMember(member: Member, widths: Widths): string {
  const { name, type, offset, bits } = member;
  const hasLayout = widths !== 'portable';
  // Whether an enum bit-field is signed depends on the ABI, so a pack holds it as a whole enum.
  const width = bits !== undefined && (hasLayout || type.kind !== 'enum') ? `:${bits.width}` : '';
  const position = hasLayout ? [`@${offset}${bits === undefined ? '' : `.${bits.start}`}`] : [];
  const declaration = (name === undefined ? '' : `${name}: `) + spellType(type, widths, true) + width;
  return `%  ${[declaration, ...position, ...hintWords(member, widths)].join(' ')}${asWritten(member.writtenHints, widths)}`;
}

function describeRecord(record: RecordType, widths: Widths): string[] {
  const size = widths === 'portable' ? [] : [`size=${record.size}`];
  const like = record.like === undefined ? [] : [`like=${record.like.name}`];
  // The word sets the hints apart from the type's own size.
  const hints = hintWords(record, widths);
  const words = [record.name, ...size, ...like, ...(hints.length > 0 ? ['with', ...hints] : [])];
  return [
    `%${record.kind} ${words.join(' ')}${asWritten(record.writtenHints, widths)}`,
    ...record.members.map((member) => describeMember(member, widths)),
  ];
}

function describeEnum({ name, size, signed, values }: EnumType, widths: Widths): string {
  const needsUnsigned = values.some(({ value }) => value >= 1n << 63n);
  const [bits, isSigned] = widths === 'portable' ? [Math.max(64, size * 8), !needsUnsigned] : [size * 8, signed];
  const list = values.map((each) => `${each.name} = ${each.value}`).join(', ');
  return `%enum ${name}: ${isSigned ? '' : 'u'}int${bits}_t { ${list} }`;
}

function describe(schema: Schema, widths: Widths, sequence: string): string[] {
  return [
    `%type ${sequence}${asWritten(schema.writtenSequence, widths)}`,
    ...schema.records.flatMap((record) => describeRecord(record, widths)),
    ...schema.enums.map((type) => describeEnum(type, widths)),
  ];
}

/** The schema of a pack: the same lines on every ABI. */
export function describePortable(schema: Schema): string[] {
  return describe(schema, 'portable', loneType(schema.sequence)?.name ?? spellSequence(schema));
}

export function describeSchema(schema: Schema): string[] {
  if (isPortable(schema)) return describePortable(schema);
  const { name, endian, pointerSize } = schema.target;
  return [
    `%target ${name} endian=${endian} pointer=${pointerSize}`,
    ...describe(schema, 'both', spellSequence(schema)),
  ];
}

function isVersion1Item(item: SequenceItem): boolean {
  const { repetition } = item;
  return loneType([item]) !== undefined && (repetition.kind !== 'count' || isArithmetic(repetition.expression));
}

/** The format version of a dump or a pack of this schema: 1 unless it uses something that version 1 lacks. */
export function formatVersion(schema: Schema, kind: 'dump' | 'pack'): 1 | 2 {
  const widths = kind === 'pack' || isPortable(schema) ? 'portable' : 'both';
  const isOld = (owner: Member | RecordType): boolean =>
    hintsIn(owner, widths).every(({ row, value }) => row.isInVersion1?.(value, owner));
  const hasOldHints = schema.records.every((record) => isOld(record) && record.members.every(isOld));
  return hasOldHints && allItems(schema.sequence).every(isVersion1Item) ? 1 : 2;
}
