/** The names that a header has declared so far. */
import { StructdumpError } from '../../support/errors.js';
import type { Abi } from '../abi.js';
import type { Budget } from '../budget.js';
import { type Doubt, mergeDoubts } from '../doubts.js';
import type { Names } from '../evaluate/evaluate.js';
import type { Value } from '../evaluate/values.js';
import { supplyMacro } from '../macro-names.js';
import { isCplusplusError } from '../parse/syntax-errors.js';
import type { EnumSpecifier, RecordSpecifier, Run } from '../parse/syntax.js';
import type { Gaps } from '../preprocess/gaps.js';
import { intOf } from '../scalars.js';
import { errorAt, placeOf, type Token } from '../tokens.js';
import { broken, type CType, newTag, type Tag } from '../types.js';
import type { Pragmas } from './pragmas.js';
import { headerOf, predeclaredType } from './predeclared.js';

/** The parts of declaring that a scope calls back into. */
export interface Declarer {
  typeOf(tokens: Run, scope: Scope): CType;
  tagOf(specifier: RecordSpecifier | EnumSpecifier, scope: Scope): Tag;
  /** For a language whose variables are postponed. */
  declareVariables?(tokens: Run, scope: Scope): void;
}

/** An enumerator or a variable. */
interface NamedValue {
  readonly value: Value | StructdumpError;
  readonly doubts: readonly Doubt[];
  /** When it was declared, as `Budget.spent` tells it. */
  readonly order: number;
}

export class Scope implements Names {
  readonly typedefs = new Map<string, CType>();
  readonly tags = new Map<string, Tag>();
  private readonly values = new Map<string, NamedValue>();
  /** Every struct and union that has a definition, in order. */
  readonly records: Tag[] = [];
  /** The standard headers whose names have been used with no declaration. */
  readonly impliedIncludes = new Set<string>();
  /** The first static assertion that failed. */
  failure: StructdumpError | undefined;
  /** Whether a name was unknown, or a declaration could not be read. */
  metUnknown = false;
  /** Declarations of variables, which are read only if an expression needs one. */
  private readonly unread: (readonly [tokens: Run, doubts: readonly Doubt[], order: number])[] = [];
  /** Set while one of those is read. */
  private lateOrder: number | undefined;
  /** The doubts about the whole of the current declaration, and about the part of it being read. */
  private shared: readonly Doubt[] = [];
  protected doubts: readonly Doubt[] = [];

  constructor(
    readonly abi: Abi,
    readonly pragmas: Pragmas,
    readonly gaps: Gaps,
    readonly budget: Budget,
    private readonly declarer: Declarer,
  ) {}

  isTypeName({ text: name }: Token): boolean {
    return this.typedefs.has(name) || (!this.values.has(name) && predeclaredType(name, this.abi) !== undefined);
  }

  typeNamed(at: Token): CType {
    const { text } = at;
    const declared = this.typedefs.get(text);
    if (declared) return declared;
    if (text === 'bool' && this.gaps.anyMissing) {
      const message = 'bool is taken as the one-byte _Bool, but a missing include may define it otherwise';
      this.doubt({ message, place: placeOf(at), help: 'add its folder with -I, or confirm with -D bool=_Bool' });
    }
    const type = this.predeclared(at);
    if (type) return type;
    this.metUnknown = true;
    const tag = this.tags.get(text);
    // C++ lets a tag name its type, and so may a typedef in a missing include. They differ only for an empty struct.
    if (tag && !this.gaps.anyMissing) this.gaps.noteCplusplus();
    if (tag && (tag.body?.kind !== 'record' || tag.body.members.length > 0)) return { kind: 'tagged', tag };
    return broken(this.unknownType(at, tag && `in C it is called ${tag.keyword} ${text}`));
  }

  /** A type's name, as a layout shows it. */
  spellingOf(name: Token): string {
    return name.text;
  }

  predeclared(at: Token): CType | undefined {
    const type = predeclaredType(at.text, this.abi);
    if (typeof type !== 'string') return type && this.implying(at.text, type);
    return broken(errorAt(at, 'unsupported', type, `say what it is, as in -D ${at.text}=TYPE`));
  }

  unknownType(at: Token, help?: string): StructdumpError {
    const byMacro = /^\w+$/.test(at.text) ? `, or say what it is, as in -D ${at.text}=TYPE` : '';
    return errorAt(
      at,
      'unknown-type',
      `unknown type ${at.text}`,
      help ?? `add the folder of its header with -I${byMacro}`,
    );
  }

  /** The typedef that a new one of this name would repeat. */
  ownTypedef(name: Token): CType | undefined {
    return this.typedefs.get(name.text);
  }

  defineTypedef(name: Token, type: CType): void {
    this.typedefs.set(name.text, type);
  }

  /** Told of each declaration that could not be read. */
  noteFailure(error: StructdumpError): void {
    if (isCplusplusError(error)) this.gaps.noteCplusplus();
  }

  private implying<T>(name: string, meaning: T): T {
    const header = headerOf(name);
    if (header !== undefined) this.impliedIncludes.add(header);
    return meaning;
  }

  /** The tag that `struct name` refers to, which this declares if it is new. */
  tagNamed(keyword: Tag['keyword'], name: Token): Tag {
    const tag = this.tags.get(name.text) ?? newTag(keyword, name.text, name);
    this.tags.set(name.text, tag);
    if (tag.keyword === keyword) return tag;
    const error = errorAt(name, 'header-syntax', `${name.text} is already the tag of a ${tag.keyword}`, 'rename one');
    return { ...newTag(keyword, name.text, name), body: broken(error) };
  }

  /** The tag that a specifier names or defines. */
  tagOf(specifier: RecordSpecifier | EnumSpecifier): Tag {
    return this.declarer.tagOf(specifier, this);
  }

  typeOf(tokens: Run): CType {
    return this.declarer.typeOf(tokens, this);
  }

  valueOf(name: Token): Value {
    const { text } = name;
    if (!this.values.has(text)) this.readPostponed();
    const { value, doubts } = this.values.get(text) ?? {};
    this.doubts = mergeDoubts(this.doubts, doubts);
    if (value instanceof StructdumpError) throw value;
    if (value) return value;
    if (text === 'true' || text === 'false')
      return this.implying(text, { type: intOf(this.abi, 'bool', false), known: BigInt(text === 'true') });
    this.metUnknown = true;
    throw errorAt(name, 'header-syntax', `${text} is not a known constant or macro`, supplyMacro(name));
  }

  defineValue(name: string, value: Value | StructdumpError): void {
    this.values.set(name, { value, doubts: this.doubts, order: this.lateOrder ?? this.budget.spent });
  }

  /** The names of all enumerators and variables, each with when it was declared. */
  valueOrders(): [name: string, order: number][] {
    this.readPostponed();
    return [...this.values].map(([name, { order }]) => [name, order]);
  }

  postpone(tokens: Run): void {
    this.unread.push([tokens, this.shared, this.budget.spent]);
  }

  private readPostponed(): void {
    for (const [tokens, doubts, order] of this.unread.splice(0)) {
      this.lateOrder = order;
      this.within(doubts, () => this.declarer.declareVariables?.(tokens, this));
      this.lateOrder = undefined;
    }
  }

  /** Notes a doubt about whatever is being declared. */
  doubt(doubt: Doubt): void {
    this.doubts = mergeDoubts(this.doubts, [doubt]);
  }

  /** What is being declared shares the doubts about a type that it holds or measures. */
  relyOn(type: CType): void {
    this.doubts = mergeDoubts(this.doubts, type.doubts);
    if (type.kind === 'tagged') this.doubts = mergeDoubts(this.doubts, type.tag.doubts);
    else if (type.kind === 'array') this.relyOn(type.element);
  }

  /** Reads one declaration, all of which is under these doubts. */
  within(doubts: readonly Doubt[], read: () => void): void {
    const outer = this.shared;
    this.shared = doubts;
    this.withOwnDoubts(read);
    this.shared = outer;
  }

  /** Runs `action`, and returns the doubts that it raised along with its result. */
  withOwnDoubts<T>(action: () => T): [T, readonly Doubt[]] {
    const outer = this.doubts;
    this.doubts = this.shared;
    try {
      return [action(), this.doubts];
    } finally {
      this.doubts = outer;
    }
  }
}
