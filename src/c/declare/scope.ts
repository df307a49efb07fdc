/** The names that a header has declared so far. */
import { StructdumpError, type Warning } from '../../support/errors.js';
import type { Abi } from '../abi.js';
import type { Names } from '../evaluate/evaluate.js';
import type { Value } from '../evaluate/values.js';
import type { Run } from '../parse/syntax.js';
import type { Gaps } from '../preprocess/gaps.js';
import { errorAt, placeOf, type Token } from '../tokens.js';
import { broken, type CType, newTag, type Tag } from '../types.js';
import type { Pragmas } from './pragmas.js';
import { predeclaredType } from './predeclared.js';

/** The parts of declaring that a scope calls back into. */
export interface Declarer {
  typeOf(tokens: Run, scope: Scope): CType;
  declareVariables(tokens: Run, scope: Scope): void;
}

const MOST_DOUBTS = 8;

export class Scope implements Names {
  readonly typedefs = new Map<string, CType>();
  readonly tags = new Map<string, Tag>();
  /** Enumerators, variables and functions. */
  readonly values = new Map<string, Value | StructdumpError>();
  /** Every struct and union that has a definition, in order. */
  readonly records: Tag[] = [];
  /** The first static assertion that failed. */
  failure: StructdumpError | undefined;
  /** Declarations of variables and functions, which are read only if an expression needs one. */
  private unread: Run[] = [];
  private doubts: Warning[] = [];

  constructor(
    readonly abi: Abi,
    readonly pragmas: Pragmas,
    private readonly gaps: Gaps,
    private readonly declarer: Declarer,
  ) {}

  isTypeName(name: string): boolean {
    return this.typedefs.has(name) || (!this.values.has(name) && predeclaredType(name, this.abi) !== undefined);
  }

  typeNamed(at: Token): CType {
    const { text } = at;
    const declared = this.typedefs.get(text);
    if (declared) return declared;
    const type = predeclaredType(text, this.abi);
    if (text === 'bool' && this.gaps.anyMissing) {
      const message = 'bool is taken as the one-byte _Bool, but a missing include may define it otherwise';
      this.doubt({ message, place: placeOf(at), help: 'add its folder with -I, or confirm with -D bool=_Bool' });
    }
    if (typeof type === 'string')
      return broken(errorAt(at, 'unsupported', type, `define it, as in -D ${text}=int32_t`));
    if (type) return type;
    const tag = this.tags.get(text);
    const help = tag
      ? `in C it is called ${tag.keyword} ${text}`
      : `add the folder of its header with -I, or define it, as in -D ${text}=int32_t`;
    return broken(errorAt(at, 'unknown-type', `unknown type ${text}`, help));
  }

  /** The tag that `struct name` refers to, which this declares if it is new. */
  tagNamed(keyword: Tag['keyword'], name: Token): Tag {
    const tag = this.tags.get(name.text) ?? newTag(keyword, name.text, name);
    this.tags.set(name.text, tag);
    if (tag.keyword === keyword) return tag;
    const error = errorAt(name, 'header-syntax', `${name.text} is already the tag of a ${tag.keyword}`, 'rename one');
    return { ...newTag(keyword, name.text, name), body: broken(error) };
  }

  typeOf(tokens: Run): CType {
    return this.declarer.typeOf(tokens, this);
  }

  valueOf(name: Token): Value {
    const value = this.findValue(name.text);
    if (value instanceof StructdumpError) throw value;
    if (value) return value;
    const help = `add the folder of its header with -I, or define it, as in -D ${name.text}=…`;
    throw errorAt(name, 'header-syntax', `${name.text} is not a known constant or macro`, help);
  }

  private findValue(name: string): Value | StructdumpError | undefined {
    if (!this.values.has(name)) {
      const unread = this.unread;
      this.unread = [];
      for (const tokens of unread) this.withOwnDoubts(() => this.declarer.declareVariables(tokens, this));
    }
    const bool = name === 'true' || name === 'false' ? predeclaredType('bool', this.abi) : undefined;
    return (
      this.values.get(name) ?? (typeof bool === 'object' ? { type: bool, known: BigInt(name === 'true') } : undefined)
    );
  }

  postpone(tokens: Run): void {
    this.unread.push(tokens);
  }

  /** Notes a warning for whatever is being declared. */
  doubt(warning: Warning): void {
    if (this.doubts.length < MOST_DOUBTS && !this.doubts.includes(warning)) this.doubts.push(warning);
  }

  /** What is being declared shares the doubts about a type that it holds or measures. */
  relyOn(type: CType): void {
    type.doubts?.forEach((warning) => this.doubt(warning));
    if (type.kind === 'tagged') type.tag.doubts.forEach((warning) => this.doubt(warning));
    else if (type.kind === 'array') this.relyOn(type.element);
  }

  /** Runs `action`, and returns the doubts that it raised along with its result. */
  withOwnDoubts<T>(action: () => T): [T, Warning[]] {
    const outer = this.doubts;
    this.doubts = [];
    try {
      return [action(), this.doubts];
    } finally {
      this.doubts = outer;
    }
  }
}
