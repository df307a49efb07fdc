/** Settles which of the words for a member or a type hold, checks each, and gives the schema what they come to. */
import { type Place, StructdumpError, type Warn, withPlace } from '../../support/errors.js';
import { type AnyMemberHint, type AnyTypeHint, MEMBER_HINTS, TYPE_HINTS } from '../hints.js';
import type { Mutable } from '../type-copier.js';
import { innermost, type Member, type RecordType, type Type } from '../types.js';
import { badHint, type Hint } from './hint.js';
import { type HintContext, HintedMember, HintedType } from './subject.js';
import { type HintWord, PLAIN_WORD } from './words.js';

/** Where a word came from. Each wins over those before it. */
const ORIGINS = ['attribute', 'dump', 'comment', 'user'] as const;

export interface PlacedWord extends HintWord {
  readonly origin: (typeof ORIGINS)[number];
  readonly place: Place;
}

/** What is said about one member or type. */
export interface Said {
  readonly words: readonly PlacedWord[];
  /** Its type in the dump that is being bound to this schema. */
  readonly former?: Type;
}

export interface ApplyContext extends Omit<HintContext, 'onHeaderValue'> {
  readonly takesNewStyles: boolean;
  readonly warn: Warn;
}

type Table<Row> = Readonly<Record<string, Row | undefined>>;
type AnyHint<Owner> = Omit<Hint<never, unknown, unknown, Owner>, 'check'>;

export function memberRow(word: string): AnyMemberHint | undefined {
  return (MEMBER_HINTS as Table<AnyMemberHint>)[word];
}

export function typeRow(word: string): AnyTypeHint | undefined {
  return (TYPE_HINTS as Table<AnyTypeHint>)[word];
}

function holdsSameKind(a: Type, b: Type): boolean {
  if (a.kind === 'array' || b.kind === 'array') return a.kind === b.kind && holdsSameKind(innermost(a), innermost(b));
  return (a.kind === 'enum' ? 'int' : a.kind) === (b.kind === 'enum' ? 'int' : b.kind);
}

/**
 * The values of a dump are read as that dump shows them, so a hint that was added since must not change what they
 * mean. Only a new scale in place of an old one is taken: the value shown then stays, and the number stored changes.
 */
function asInDump<Owner>(
  words: readonly PlacedWord[],
  rowOf: (word: string) => AnyHint<Owner> | undefined,
  owner: Owner,
): PlacedWord[] {
  const carried = words.filter(({ origin }) => origin === 'dump');
  const isForShow = ({ word }: PlacedWord): boolean => rowOf(word)?.isForShow?.(owner) ?? false;
  const kept = carried.filter(isForShow);
  const isRescaled = ({ word }: PlacedWord): boolean =>
    rowOf(word)?.partner !== undefined && kept.some((old) => rowOf(old.word)?.partner !== undefined);
  const settled = settle(words, rowOf);
  const rescaled = settled.filter((word) => word.origin !== 'dump' && isRescaled(word));
  return settle([...settled.filter((word) => !isForShow(word)), ...kept, ...rescaled], rowOf, false);
}

/** Of two words that say the same thing differently, the later one wins. */
function settle<Owner>(
  words: readonly PlacedWord[],
  rowOf: (word: string) => AnyHint<Owner> | undefined,
  isRanked = true,
): PlacedWord[] {
  const rank = ({ origin }: PlacedWord): number => (isRanked ? ORIGINS.indexOf(origin) : 0);
  let held: PlacedWord[] = [];
  for (const later of words.toSorted((a, b) => rank(a) - rank(b))) {
    const { rivalry, partner } = rowOf(later.word) ?? {};
    const isBeaten = ({ word, origin }: PlacedWord): boolean =>
      later.word === PLAIN_WORD
        ? origin === 'dump' || origin === 'comment'
        : word === later.word || (rivalry !== undefined && rowOf(word)?.rivalry === rivalry && word !== partner);
    held = [...held.filter((earlier) => !isBeaten(earlier)), ...(later.word === PLAIN_WORD ? [] : [later])];
  }
  return held;
}

/** A word that came with a dump is dropped if it no longer suits. Returns those that named constants of the header. */
function checkEach(
  words: readonly PlacedWord[],
  context: ApplyContext,
  check: (word: PlacedWord, context: HintContext) => void,
): string | undefined {
  const written: string[] = [];
  const attempt = (word: PlacedWord): void => {
    let namesHeaderValue = false;
    try {
      check(word, { ...context, onHeaderValue: () => void (namesHeaderValue = true) });
      if (namesHeaderValue) written.push(word.text);
    } catch (error) {
      if (word.origin !== 'dump' || !(error instanceof StructdumpError)) throw withPlace(error, word.place);
      const { text, fallback, place } = word;
      const hasFallback = fallback !== undefined && fallback.text !== text && fallback.text.includes('=');
      context.warn({
        message: `the dump's hint ${text} ${hasFallback ? `is taken as ${fallback.text}` : 'no longer suits, and was dropped'}: ${error.message}`,
        place,
        help: 'give the hint anew with --hint, if that is not what you want',
      });
      if (hasFallback) attempt({ ...word, ...fallback, fallback: undefined });
    }
  };
  words.forEach(attempt);
  return written.join(' ') || undefined;
}

/** Whether a hint that holds makes one number of the member, which is an array. */
export function makesNumber({ words }: Said): boolean {
  return settle(words, memberRow).some(({ word }) => memberRow(word)?.makesNumber);
}

export function applyToMember(member: Mutable<Member>, holder: RecordType, said: Said, context: ApplyContext): void {
  const isAsInDump = !context.takesNewStyles && said.former !== undefined && holdsSameKind(said.former, member.type);
  const turn = ({ word }: PlacedWord): number => memberRow(word)?.turn ?? Number.MAX_SAFE_INTEGER;
  const words = isAsInDump ? asInDump(said.words, memberRow, member) : settle(said.words, memberRow);
  const names = words.map(({ word }) => word);
  const hints: Record<string, unknown> = {};
  const written = checkEach(
    words.toSorted((a, b) => turn(a) - turn(b)),
    context,
    ({ word, argument }, own) => {
      const row = memberRow(word);
      if (row === undefined)
        throw badHint(`${word}= is a hint on a type, not on a member`, `write it as '${holder.name} ${word}=…'`);
      hints[word] = row.check(argument, new HintedMember(word, own, member, holder, hints, names));
    },
  );
  member.hints = hints;
  member.writtenHints = written ?? member.writtenHints;
}

export function applyToType(record: Mutable<RecordType>, said: Said, context: ApplyContext): void {
  const words =
    said.former === undefined || context.takesNewStyles
      ? settle(said.words, typeRow)
      : asInDump(said.words, typeRow, record);
  const hints: Record<string, unknown> = {};
  const written = checkEach(words, context, ({ word, argument }, own) => {
    const row = typeRow(word);
    if (row === undefined) throw badHint('this hint names no member', `write it as '${record.name}.MEMBER WORDS'`);
    hints[word] = row.check(argument, new HintedType(word, own, record));
  });
  record.hints = hints;
  record.writtenHints = written ?? record.writtenHints;
}
