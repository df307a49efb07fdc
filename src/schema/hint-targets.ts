/** Reads hints as users write them, and finds the member that each one names. */
import { type Place, StructdumpError, withPlace } from '../support/errors.js';
import { nearest, suggest } from '../support/suggest.js';
import { HINT_WORDS, type HintWord } from './hints.js';
import { namedMembers } from './members.js';
import { parseText } from './syntax.js';
import type { Mutable } from './type-copier.js';
import { innermost, isRecord, type Member, type RecordType, type Type } from './types.js';

export interface Hint {
  /** The type's name, then members. */
  readonly path: readonly string[];
  readonly words: readonly HintWord[];
  readonly place: Place;
  /** Carried over from a dump to a new schema, which may no longer have the member. */
  readonly optional?: boolean;
}

export interface PlacedWord {
  readonly hint: HintWord;
  readonly place: Place;
}

/** One hint a line, with blank lines and `#` comments. */
export function parseHints(text: string, file?: string): Hint[] {
  return text.split(/\r\n?|\n/).flatMap((excerpt, index) => {
    const place = { file: file ?? '--hint', line: file === undefined ? undefined : index + 1, excerpt };
    try {
      const hint = parseText('HintLine', excerpt, 'bad-hint');
      return hint === null ? [] : [{ ...hint, place }];
    } catch (error) {
      throw withPlace(explainWord(error, excerpt), place);
    }
  });
}

function explainWord(error: unknown, text: string): unknown {
  const column = error instanceof StructdumpError ? (error.place?.column ?? 0) : 0;
  const word = column > 1 && /\s/.test(text[column - 2]) ? /^\w+/.exec(text.slice(column - 1))?.[0] : undefined;
  if (word === undefined) return error;
  const names = HINT_WORDS.map((form) => form.split('=')[0]);
  const form = HINT_WORDS[names.indexOf(nearest(word, names) ?? '')] as string | undefined;
  return new StructdumpError('bad-hint', `cannot read the hint ${/^\S+/.exec(text.slice(column - 1))?.[0]}`, {
    place: { column, length: word.length },
    help: form === undefined ? `the hints are ${names.join(', ')}` : `did you mean ${form}?`,
  });
}

/** Collects the words for each member of a schema's own types. */
export class HintTargets {
  readonly words = new Map<Member, PlacedWord[]>();

  /** Returns the record that holds the member. */
  attach(hint: Hint, type: RecordType): RecordType | undefined {
    const [typeName, ...steps] = hint.path;
    const selects = hint.words.some(({ word }) => word === 'select');
    let record = type;
    for (const [index, step] of steps.entries()) {
      const found = namedMembers(record).get(step);
      if (found === undefined) {
        if (hint.optional === true) return undefined;
        const owner = [typeName, ...steps.slice(0, index)].join('.');
        throw badHint(hint, `${owner} has no member ${step}`, suggest(step, namedMembers(record).keys()));
      }
      const isLast = index === steps.length - 1;
      if (isLast && (!selects || innermost(found.member.type).kind === 'union' || found.chain.length === 1)) {
        return this.add(found.member, hint, record);
      }
      // An anonymous union has no name, so `select` reaches it through any of its members.
      if (isLast) return this.add(found.chain.findLast(isAnonymousUnion) ?? found.member, hint, record);
      const inner = this.ownRecord(found.member);
      if (inner === undefined && hint.optional === true) return undefined;
      if (inner === undefined) throw badHint(hint, `${step} is not a struct or union, so it has no members`);
      record = inner;
    }
    const unions = record.members.filter(isAnonymousUnion);
    if (selects && unions.length === 1) return this.add(unions[0], hint, record);
    throw badHint(hint, 'this hint names no member', `write it as '${typeName}.MEMBER WORDS'`);
  }

  private add(member: Member, { words, place }: Hint, record: RecordType): RecordType {
    this.words.set(member, [...(this.words.get(member) ?? []), ...words.map((hint) => ({ hint, place }))]);
    return record;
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
    const copy = { ...this.clone(leaf), name: '', like: leaf.like ?? leaf };
    member.type = replaceInnermost(member.type, copy);
    return copy;
  }

  private clone(record: RecordType): RecordType {
    const members = record.members.map((member) => {
      const leaf = innermost(member.type);
      const isUnnamed = isRecord(leaf) && leaf.name === '';
      const copy = { ...member, type: isUnnamed ? replaceInnermost(member.type, this.clone(leaf)) : member.type };
      this.words.set(copy, this.words.get(member) ?? []);
      return copy;
    });
    return { ...record, members };
  }
}

function isAnonymousUnion(member: Member): boolean {
  return member.name === undefined && member.type.kind === 'union';
}

function badHint({ place }: Hint, message: string, help?: string): StructdumpError {
  return new StructdumpError('bad-hint', message, { place, help });
}

export function replaceInnermost(type: Type, replacement: Type): Type {
  return type.kind === 'array' ? { ...type, element: replaceInnermost(type.element, replacement) } : replacement;
}
