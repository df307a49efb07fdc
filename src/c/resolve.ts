/** Turns C types into the resolved model. */
import { arrayOf, type EnumType, type Member, type RecordType, type Type } from '../schema/types.js';
import { StructdumpError, type Warn } from '../support/errors.js';
import type { Abi } from './abi.js';
import { commentsOfMember, commentsOfRecord, holdsHint, remarksIn } from './comments.js';
import type { Doubt } from './doubts.js';
import { measureOf } from './measure.js';
import type { Comment } from './source.js';
import { attempt, type Token } from './tokens.js';
import type { Braces, CType, EnumBody, PlacedMember, RecordBody, Tag } from './types.js';

export class Resolver {
  /** The undefined macros on which the types resolved so far depend. */
  readonly undefinedMacros = new Set<string>();
  private readonly resolved = new Map<Tag, RecordType | EnumType>();
  /** The comments that have been given to a member or a type. */
  private readonly claimed = new Set<Comment>();
  private readonly warned = new Set<string>();

  constructor(
    private readonly abi: Abi,
    private readonly warn: Warn,
  ) {}

  /** Throws if the type is incomplete or not understood. */
  resolve(type: CType, at: Token): Type {
    measureOf(type, this.abi, type.kind === 'tagged' ? type.tag.at : at);
    this.report(type.doubts);
    if (type.kind === 'int' || type.kind === 'float') return type.model;
    if (type.kind === 'array') return arrayOf(this.resolve(type.element, at), type.length);
    if (type.kind === 'pointer') return this.pointer(type.target, at);
    const body = type.kind === 'tagged' ? type.tag.body : undefined;
    if (type.kind !== 'tagged' || !body || body.kind === 'broken') throw new TypeError('a measured type is complete');
    const { tag } = type;
    this.report(tag.doubts);
    const known = this.resolved.get(tag) ?? (body.kind === 'enum' ? enumOf(tag, body) : this.record(tag, body));
    this.resolved.set(tag, known);
    return known;
  }

  /** The one struct, union or enum of this name among those resolved so far. */
  onlyResolved(name: string): Type | undefined {
    const found = [...this.resolved.values()].filter((type) => type.name === name);
    return found.length === 1 ? found[0] : undefined;
  }

  private report(doubts: readonly Doubt[] = []): void {
    for (const doubt of doubts) {
      if (doubt.refusal) throw doubt.refusal;
      if (doubt.macro !== undefined) this.undefinedMacros.add(doubt.macro);
      if (doubt.isQuiet) continue;
      const key = `${doubt.place?.file}:${doubt.place?.line} ${doubt.message}`;
      if (!this.warned.has(key)) this.warn({ message: doubt.message, place: doubt.place, help: doubt.help });
      this.warned.add(key);
    }
  }

  private pointer(target: CType, at: Token): Type {
    let resolved: Type | 'void' | 'function' | undefined = target.kind === 'function' ? 'function' : undefined;
    const resolveTarget = (): Type | 'void' => {
      const result = attempt(() => this.resolve(target, at));
      return result instanceof StructdumpError ? 'void' : result;
    };
    return {
      kind: 'pointer',
      size: this.abi.pointerSize,
      get target() {
        return (resolved ??= resolveTarget());
      },
    };
  }

  private record(tag: Tag, { members, measure, keyword, braces }: RecordBody): RecordType {
    const own = this.claim(commentsOfRecord(keyword, braces));
    const record: RecordType = {
      kind: tag.keyword === 'union' ? 'union' : 'struct',
      name: tag.name ?? tag.typedefName ?? '',
      size: measure.size,
      members: members.map((member) => this.member(member, tag.at)),
      align: measure.align,
      cName: cNameOf(tag),
      ...(!tag.isInMember && remarksIn(own)),
    };
    this.reportStrayHints(braces);
    return record;
  }

  private claim(comments: readonly Comment[]): readonly Comment[] {
    for (const comment of comments) this.claimed.add(comment);
    return comments;
  }

  private reportStrayHints([open, close]: Braces): void {
    const { source } = open;
    const inside = source.comments.slice(source.firstCommentFrom(open.offset), source.firstCommentFrom(close.offset));
    const isSkipped = ({ start }: Comment): boolean => source.skipped.some(([from, to]) => from <= start && start < to);
    const stray = inside.find((comment) => !this.claimed.has(comment) && holdsHint(comment) && !isSkipped(comment));
    // It may belong to an inner struct that is not in use.
    if (!stray || close.source !== source || source.text.slice(open.offset + 1, close.offset).includes('{')) return;
    const help = "put it on the member's line, or on the line right above";
    this.report([{ message: 'this hint belongs to no member', place: source.place(stray.start, 2), help }]);
  }

  private member(member: PlacedMember, at: Token): Member {
    const { name, type, offset, bits, declaredType, hints, written, initial } = member;
    const comments = commentsOfMember(written.type, name === undefined ? undefined : member.at, written.braces);
    const remarks = remarksIn(this.claim(comments));
    const impliedHints = [...hints.map((words) => ({ words })), ...(remarks.impliedHints ?? [])];
    const optional = {
      ...(bits && { bits }),
      ...(initial && { initial: initial() }),
      ...remarks,
      ...(impliedHints.length > 0 && { impliedHints }),
    };
    return { name, type: this.resolve(type, at), offset, declaredType, ...optional };
  }
}

function cNameOf(tag: Tag): string | undefined {
  if (/[:<]/.test(tag.qualifiedName ?? '')) return undefined;
  return tag.name === undefined ? tag.typedefName : `${tag.keyword} ${tag.name}`;
}

function enumOf(tag: Tag, { integer, values }: EnumBody): EnumType {
  const { size, signed } = integer.model;
  return { kind: 'enum', name: tag.name ?? tag.typedefName ?? '', size, signed, values, cName: cNameOf(tag) };
}
