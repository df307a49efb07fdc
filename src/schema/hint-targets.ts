/** Reads hints as users write them, and finds the member or the type that each one names. */
import { type Place, StructdumpError, withPlace } from '../support/errors.js';
import { suggest } from '../support/suggest.js';
import { memberRow, type PlacedWord, type Said } from './hints/apply.js';
import { type HintWord, parseWords } from './hints/words.js';
import { namedMembers } from './members.js';
import { parseText } from './syntax.js';
import type { Mutable } from './type-copier.js';
import {
  type ImpliedHint,
  innermost,
  isRecord,
  type Member,
  type RecordType,
  replaceInnermost,
  type Type,
} from './types.js';

export interface Hint {
  /** The type's name, then members. */
  readonly path: readonly string[];
  readonly words: readonly HintWord[];
  readonly place: Place;
  /** Set where it is carried over from a dump to a new schema, which may no longer have what it names. */
  readonly former?: Type;
}

/** One hint a line, with blank lines and `#` comments. */
export function parseHints(text: string, file?: string): Hint[] {
  return text.split(/\r\n?|\n/).flatMap((excerpt, index) => {
    const place = { file: file ?? '--hint', line: file === undefined ? undefined : index + 1, excerpt };
    try {
      const line = parseText('HintLine', excerpt, 'bad-hint');
      return line === null ? [] : [{ path: line.path, words: parseWords(excerpt, line.start), place }];
    } catch (error) {
      throw withPlace(error, place);
    }
  });
}

function impliedWords({ words, place: known }: ImpliedHint, path: string): PlacedWord[] {
  const place = known ?? { excerpt: words, path };
  try {
    return parseWords(words).map((word) => ({ ...word, place, origin: known === undefined ? 'attribute' : 'comment' }));
  } catch (error) {
    if (!(error instanceof StructdumpError)) throw error;
    throw new StructdumpError(error.code, error.message, { place, help: error.help });
  }
}

/** Collects the words for each of a schema's own types, and for their members. */
export class HintTargets {
  private readonly said = new Map<Member | RecordType, Said>();

  /** With the words that the source gives. `path` is what an error calls it. */
  saidOf(owner: Member | RecordType, path: string): Said {
    const { words = [], former } = this.said.get(owner) ?? {};
    return { words: [...(owner.impliedHints ?? []).flatMap((each) => impliedWords(each, path)), ...words], former };
  }

  /** Returns the record that it names, or that holds the member. */
  attach(hint: Hint, type: RecordType): RecordType | undefined {
    const [typeName, ...steps] = hint.path;
    let record = type;
    for (const [index, step] of steps.entries()) {
      const found = namedMembers(record).get(step);
      if (found === undefined) {
        if (hint.former !== undefined) return undefined;
        const owner = [typeName, ...steps.slice(0, index)].join('.');
        throw badHint(hint, `${owner} has no member ${step}`, suggest(step, namedMembers(record).keys()));
      }
      if (index === steps.length - 1) {
        // An anonymous union has no name, so a hint reaches it through any of its members.
        const isUnion = innermost(found.member.type).kind === 'union';
        const union = isUnion ? undefined : found.chain.findLast(isAnonymousUnion);
        this.share(hint, union, found.member);
        return record;
      }
      const inner = this.ownRecord(found.member);
      if (inner === undefined && hint.former !== undefined) return undefined;
      if (inner === undefined) throw badHint(hint, `${step} is not a struct or union, so it has no members`);
      record = inner;
    }
    const unions = record.kind === 'struct' ? record.members.filter(isAnonymousUnion) : [];
    this.share(hint, unions.length === 1 ? unions[0] : undefined, record);
    return record;
  }

  /** The words that are for a union go to the anonymous one, if there is one. */
  private share(hint: Hint, union: Member | undefined, named: Member | RecordType): void {
    const forUnion = hint.words.filter(({ word }) => union !== undefined && memberRow(word)?.isForUnion);
    const isFormerUnion = union !== undefined && hint.former?.kind === 'union' && !('members' in named);
    if (union !== undefined && (forUnion.length > 0 || isFormerUnion)) this.add(union, hint, forUnion);
    if (!isFormerUnion)
      this.add(
        named,
        hint,
        hint.words.filter((word) => !forUnion.includes(word)),
      );
  }

  private add(owner: Member | RecordType, { place, former }: Hint, words: readonly HintWord[]): void {
    const old = this.said.get(owner);
    const placed = words.map((word): PlacedWord => ({
      ...word,
      place,
      origin: former === undefined ? 'user' : 'dump',
    }));
    this.said.set(owner, { words: [...(old?.words ?? []), ...placed], former: old?.former ?? former });
  }

  /** The record inside a member. A named one is replaced by a copy, since the hint is for this use of it alone. */
  private ownRecord(member: Mutable<Member>): RecordType | undefined {
    const leaf = innermost(member.type);
    if (leaf.kind === 'pointer') {
      const { target } = leaf;
      return typeof target !== 'string' && isRecord(target) && target.name === '' ? target : undefined;
    }
    if (!isRecord(leaf)) return undefined;
    if (leaf.name === '') return leaf;
    const copy = this.clone(leaf, { name: '', like: leaf.like ?? leaf });
    member.type = replaceInnermost(member.type, copy);
    return copy;
  }

  private clone(record: RecordType, changes: Partial<RecordType> = {}): RecordType {
    const members = record.members.map((member) => {
      const leaf = innermost(member.type);
      const isUnnamed = isRecord(leaf) && leaf.name === '';
      return this.alike(member, {
        ...member,
        type: isUnnamed ? replaceInnermost(member.type, this.clone(leaf)) : member.type,
      });
    });
    return this.alike(record, { ...record, members, ...changes });
  }

  private alike<Owner extends Member | RecordType>(original: Owner, copy: Owner): Owner {
    const said = this.said.get(original);
    if (said !== undefined) this.said.set(copy, said);
    return copy;
  }
}

function isAnonymousUnion(member: Member): boolean {
  return member.name === undefined && member.type.kind === 'union';
}

function badHint({ place }: Hint, message: string, help?: string): StructdumpError {
  return new StructdumpError('bad-hint', message, { place, help });
}
