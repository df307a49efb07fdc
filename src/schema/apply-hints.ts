/** Checks each hint word against its member, and gives the member its hints and its final type. */
import { StructdumpError, withPlace } from '../support/errors.js';
import { suggest } from '../support/suggest.js';
import { checksumAlgorithm } from './checksum-algorithms.js';
import { mapMembers } from './expression.js';
import { type PlacedWord, replaceInnermost } from './hint-targets.js';
import type { HintWord, MemberHints, Select } from './hints.js';
import { findMember, type FoundMember, firstName, namedMembers } from './members.js';
import { spellType } from './spelling.js';
import type { Mutable } from './type-copier.js';
import { arrayOf, innermost, isRecord, type Member, type PointerType, type RecordType, type Type } from './types.js';

export interface HintContext {
  /** The record whose members are the siblings. */
  readonly scope: RecordType;
  readonly pointerSize: number;
  findType(name: string): Type | undefined;
  typeNames(): readonly string[];
  constant(name: string): bigint | undefined;
}

type Word<Name> = Extract<HintWord, { word: Name }>;

/** Words that change the type come first, in an order where each can build on the last. */
const ORDER = ['offset', 'as', 'container', 'opaque', 'string', 'bytes'];
const RIVALS = [
  ['hex', 'flags', 'time'],
  ['string', 'bytes'],
  ['as', 'container', 'opaque'],
];

function bad(message: string, help?: string): StructdumpError {
  return new StructdumpError('bad-hint', message, { help });
}

/** Of two words that say the same thing differently, the later one wins. */
function latest(words: readonly PlacedWord[]): PlacedWord[] {
  const group = ({ hint }: PlacedWord): string => RIVALS.find((rivals) => rivals.includes(hint.word))?.[0] ?? hint.word;
  const rank = ({ hint }: PlacedWord): number => (ORDER.includes(hint.word) ? ORDER.indexOf(hint.word) : ORDER.length);
  return [...new Map(words.map((word) => [group(word), word])).values()].sort((a, b) => rank(a) - rank(b));
}

export function applyHints(member: Mutable<Member>, words: readonly PlacedWord[], context: HintContext): void {
  const hinted = new HintedMember(member, context);
  for (const { hint, place } of latest(words)) {
    try {
      hinted.apply(hint);
      if (hint.word === 'offset' && !words.some((word) => word.hint.word === 'as' || word.hint.word === 'container')) {
        throw bad(`offset= does not say what ${member.name} refers to`, 'add as=TYPE');
      }
    } catch (error) {
      throw withPlace(error, place);
    }
  }
  member.hints = hinted.hints;
}

class HintedMember {
  readonly hints: Mutable<MemberHints> = {};

  constructor(
    private readonly member: Mutable<Member>,
    private readonly context: HintContext,
  ) {}

  apply(hint: HintWord): void {
    const { hints, member } = this;
    switch (hint.word) {
      case 'offset':
        return this.applyOffset(hint);
      case 'as':
        hints.as = hint.name;
        return this.pointAt(hint, this.typeNamed(hint.name));
      case 'opaque':
        hints.opaque = true;
        return this.pointAt(hint, this.pointer(hint).target === 'function' ? 'function' : 'void');
      case 'container':
        return this.applyContainer(hint);
      case 'string':
      case 'bytes':
        return this.applyText(hint.word);
      case 'count':
        return this.applyCount(hint);
      case 'select':
        hints.select = this.resolveSelect(hint);
        return;
      case 'checksum':
        return this.applyChecksum(hint);
      case 'endian':
        this.require(member.bits === undefined, hint, 'a member that is not a bit-field');
        hints.endian = hint.endian;
        return;
      case 'flags': {
        const type = this.typeNamed(hint.name);
        if (type.kind !== 'enum') throw bad(`flags= needs an enum, but ${hint.name} is not one`);
        this.requireIntegers(hint);
        hints.flags = type;
        return;
      }
      case 'key': {
        const value = this.valueType();
        const isText =
          value.kind === 'int' && member.type.kind !== 'int' && (value.role === 'char' || value.size === 1);
        this.require(
          isText || member.type.kind === 'int' || member.type.kind === 'enum',
          hint,
          'an integer or a string',
        );
        hints.key = true;
        return;
      }
      default:
        this.requireIntegers(hint);
        hints[hint.word] = true;
    }
  }

  private require(holds: boolean, { word }: HintWord, what: string): void {
    const { name, type } = this.member;
    const spelled = this.member.declaredType ?? (spellType(type) || type.kind);
    if (!holds) throw bad(`the ${word} hint is for ${what}, but ${name ?? 'this member'} is ${spelled}`);
  }

  /** What the member holds in the end, through arrays and one pointer. */
  private valueType(): Type {
    const leaf = innermost(this.member.type);
    return leaf.kind === 'pointer' && typeof leaf.target !== 'string' ? innermost(leaf.target) : leaf;
  }

  private requireIntegers(hint: HintWord): void {
    const { kind } = this.valueType();
    this.require(kind === 'int' || kind === 'enum', hint, 'integers');
  }

  private typeNamed(name: string): Type {
    const type = this.context.findType(name);
    if (type !== undefined) return type;
    if (name.endsWith('*'))
      return { kind: 'pointer', size: this.context.pointerSize, target: this.typeNamed(name.slice(0, -1)) };
    throw bad(`there is no type ${name}`, suggest(name, this.context.typeNames()));
  }

  private pointer(hint: HintWord): PointerType {
    const leaf = innermost(this.member.type);
    this.require(leaf.kind === 'pointer', hint, 'a pointer, or an integer with offset=');
    return leaf as PointerType;
  }

  private pointAt(hint: HintWord, target: PointerType['target']): void {
    const { size, offset } = this.pointer(hint);
    this.member.type = replaceInnermost(this.member.type, { kind: 'pointer', size, offset, target });
  }

  private applyOffset(hint: Word<'offset'>): void {
    const integer = innermost(this.member.type);
    if (integer.kind !== 'int' || this.member.bits !== undefined) return this.require(false, hint, 'a whole integer');
    const offset = { origin: hint.origin, integer };
    this.member.type = replaceInnermost(this.member.type, {
      kind: 'pointer',
      size: integer.size,
      target: 'void',
      offset,
    });
    this.hints.offset = hint.origin;
  }

  private applyContainer(hint: Word<'container'>): void {
    const [name, ...path] = hint.path;
    const type = this.typeNamed(name);
    if (path.length === 0 || !isRecord(type))
      throw bad('container= takes a struct and one of its members, as in container=item.link');
    const found = findMember(type, path);
    if (found === undefined || found.member.bits !== undefined) {
      throw bad(`${name} has no member ${path.join('.')} to point at`, suggest(path[0], namedMembers(type).keys()));
    }
    const linkType = found.member.type;
    if (innermost(linkType).kind === 'pointer') {
      throw bad(`${hint.path.join('.')} is a pointer, but container= names the link that holds one`);
    }
    this.pointAt(hint, isRecord(linkType) ? (linkType.like ?? linkType) : linkType);
    this.hints.container = { type, path };
  }

  private applyText(word: 'string' | 'bytes'): void {
    const { member } = this;
    const leaf = innermost(member.type);
    const isUntyped = leaf.kind === 'pointer' && leaf.target === 'void' && this.hints.opaque === undefined;
    const unit: Type = isUntyped
      ? { kind: 'int', size: 1, signed: false, role: 'number', portableSize: 1 }
      : this.valueType();
    const sizes = word === 'string' ? [1, 2, 4] : [1];
    if (unit.kind !== 'int' || member.type.kind === 'int' || !sizes.includes(unit.size)) {
      return this.require(false, { word }, `arrays of, or pointers to, ${word === 'string' ? 'characters' : 'bytes'}`);
    }
    const portableSize = unit.role === 'char' ? unit.portableSize : unit.size;
    const text: Type = { ...unit, signed: false, role: word === 'string' ? 'char' : 'number', portableSize };
    if (leaf.kind !== 'pointer') member.type = replaceInnermost(member.type, text);
    else this.pointAt({ word }, typeof leaf.target === 'string' ? text : replaceInnermost(leaf.target, text));
    this.hints[word] = true;
  }

  private sibling(path: readonly string[]): FoundMember {
    const found = findMember(this.context.scope, path);
    if (found !== undefined) return found;
    const name = path.join('.');
    throw bad(
      `there is no member ${name} beside ${firstName(this.member)}`,
      suggest(name, namedMembers(this.context.scope).keys()),
    );
  }

  private integerSibling(path: readonly string[]): Member {
    const { member } = this.sibling(path);
    if (member.type.kind === 'int' || member.type.kind === 'enum') return member;
    throw bad(`${path.join('.')} is not an integer`);
  }

  private applyCount(hint: Word<'count'>): void {
    const { member } = this;
    const { type } = member;
    // Before C99, a flexible array was declared with a length of 0 or 1.
    const isLast = [...namedMembers(this.context.scope).values()].at(-1)?.member === member;
    if (type.kind === 'array' && (type.length ?? 0) <= 1 && isLast) member.type = arrayOf(type.element, undefined);
    else
      this.require(
        type.kind === 'pointer' && this.hints.container === undefined,
        hint,
        'a pointer or a flexible array at the end of a struct',
      );
    this.hints.count = mapMembers(hint.expression, (path) => {
      const isSibling = path.length > 1 || namedMembers(this.context.scope).has(path[0]);
      const value = isSibling ? undefined : this.context.constant(path[0]);
      if (value !== undefined) return { kind: 'number', value };
      this.integerSibling(path);
      return { kind: 'member', path };
    });
  }

  private resolveSelect(hint: Word<'select'>): Select {
    const union = this.member.type;
    this.require(union.kind === 'union', hint, 'a union');
    const arms = namedMembers(union as RecordType);
    const selector = this.integerSibling(hint.selector).type;
    const known = selector.kind === 'enum' ? selector.values : [];
    const seen = new Set<bigint>();
    const cases = hint.cases.map(({ label, arm }) => {
      const value =
        typeof label === 'bigint'
          ? label
          : (known.find(({ name }) => name === label)?.value ?? this.context.constant(label));
      const names = known.map(({ name }) => name);
      if (value === undefined) throw bad(`there is no constant ${label}`, suggest(`${label}`, names));
      if (seen.has(value)) throw bad(`select= lists the value ${label} twice`);
      seen.add(value);
      const found = arms.get(arm);
      if (found === undefined) throw bad(`the union has no member ${arm}`, suggest(arm, arms.keys()));
      const name = known.find((each) => each.value === value)?.name;
      return { value, label: name ?? `${value}`, arm: (union as RecordType).members.indexOf(found.chain[0]) };
    });
    return { selector: hint.selector, cases: cases.sort((a, b) => (a.value < b.value ? -1 : 1)) };
  }

  private applyChecksum(hint: Word<'checksum'>): void {
    const { member } = this;
    const algorithm = checksumAlgorithm(hint.algorithm);
    const isWhole = member.type.kind === 'int' && member.bits === undefined;
    this.require(
      isWhole && member.type.size * 8 >= algorithm.width,
      hint,
      `an integer of ${algorithm.width} bits or more`,
    );
    if (this.sibling(hint.from).offset > this.sibling(hint.to).offset) {
      throw bad(`${hint.from.join('.')} comes after ${hint.to.join('.')}`, 'give the first member, then the last');
    }
    this.hints.checksum = { algorithm: algorithm.name, from: hint.from, to: hint.to };
  }
}
