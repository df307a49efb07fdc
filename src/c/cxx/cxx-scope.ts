/** The names that C++ has declared so far. It answers the same questions as C's scope, by C++'s rules. */
import { StructdumpError } from '../../support/errors.js';
import { limitError, LIMITS } from '../../support/limits.js';
import { Scope } from '../declare/scope.js';
import { type Doubt, mergeDoubts } from '../doubts.js';
import type { Value } from '../evaluate/values.js';
import type { Run } from '../parse/syntax.js';
import { attempt, errorAt, placeOf, type Token } from '../tokens.js';
import { broken, type CType, newTag, orBroken, type Tag, withDoubts } from '../types.js';
import { callFunction } from './declare/functions.js';
import { containerDoubt, libraryError } from './library.js';
import { lookUp } from './look-up.js';
import { lowerDeclarators, lowerExpression } from './read/lower.js';
import { foldNames, lastPart, type Path, pathOf } from './read/paths.js';
import { type Entity, Space, type Wanted } from './spaces.js';
import { templateOf } from './templates/template.js';

/** One name, as the user may ask for it with no qualifier. */
export interface Listed {
  readonly qualifiedName: string;
  readonly space: Space;
  readonly order: number;
}

interface Meaning {
  readonly space: Space;
  readonly result: Entity | StructdumpError | undefined;
  readonly doubts: readonly Doubt[];
}

export class CxxScope extends Scope {
  readonly global = new Space('namespace', '');
  /** Where the user's own names are looked up. From here, a name that is unique needs no qualifier. */
  readonly outside = new Space('namespace', '', this.global);
  current = this.global;
  /** Each name that is not in a template, with the places that declare it. */
  readonly listing = new Map<string, Listed[]>();
  /** The inside of each class and enum. */
  readonly spaces = new WeakMap<Tag, Space>();
  /** The meanings of folded names. Without this, the work would treble with each level of template arguments. */
  private readonly meanings = new WeakMap<Token, Meaning>();
  private depth = 0;

  /** Runs `action` with names looked up from, and declared in, `space`. */
  inside<T>(space: Space, at: Token, action: () => T): T {
    if (this.depth >= 2 * LIMITS.nesting.most) throw limitError('nesting', placeOf(at));
    const outer = this.current;
    this.current = space;
    this.depth++;
    try {
      return action();
    } catch (error) {
      // Templates, classes and expressions are each within the limit, but together they can fill the stack.
      throw error instanceof RangeError && this.depth === 1 ? limitError('nesting', placeOf(at)) : error;
    } finally {
      this.current = outer;
      this.depth--;
    }
  }

  define(name: string, entity: Entity, space = this.current, table: 'entries' | 'tags' = 'entries'): void {
    const order = space[table].get(name)?.order ?? this.budget.spent;
    const isNew = !space.entries.has(name) && !space.tags.has(name);
    space[table].set(name, { entity, order });
    if (!isNew || space.isTemplated) return;
    const listed = this.listing.get(name) ?? [];
    this.listing.set(name, listed);
    listed.push({ qualifiedName: space.prefix + name, space, order });
  }

  fold(tokens: Run): Run {
    return foldNames(tokens, { budget: this.budget, isTemplate: (path) => this.isTemplate(path) });
  }

  private isTemplate(path: Path): boolean | undefined {
    const [entity] = this.withOwnDoubts(() => attempt(() => lookUp(path, 'anything', this)));
    if (!entity || entity instanceof StructdumpError) return undefined;
    return entity.kind === 'function' || templateOf(entity) !== undefined;
  }

  /** Undefined if nothing has this name. */
  entityNamed(name: Token, wanted: Wanted = 'anything'): Entity | undefined {
    const path = pathOf(name);
    if (wanted !== 'anything' || !name.text.includes('<')) return lookUp(path, wanted, this);
    let meaning = this.meanings.get(name);
    if (meaning?.space !== this.current) {
      const [result, doubts] = this.withOwnDoubts(() => attempt(() => lookUp(path, wanted, this)));
      this.meanings.set(name, (meaning = { space: this.current, result, doubts }));
    }
    this.doubts = mergeDoubts(this.doubts, meaning.doubts);
    if (meaning.result instanceof StructdumpError) throw meaning.result;
    return meaning.result;
  }

  override isTypeName(name: Token): boolean {
    const entity = attempt(() => this.entityNamed(name));
    return !(entity instanceof StructdumpError) && entity?.kind === 'type';
  }

  override typeNamed(at: Token): CType {
    return orBroken(() => {
      const entity = this.entityNamed(at);
      if (entity?.kind === 'type') {
        const doubt = containerDoubt(entity.type, at);
        return doubt && !entity.type.doubts ? withDoubts(entity.type, [doubt]) : entity.type;
      }
      if (entity) {
        const help = entity.kind === 'template' ? `give its arguments, as in ${at.text}<…>` : 'correct the name';
        throw errorAt(at, 'header-syntax', `${at.text} is a ${entity.kind}, not a type`, help);
      }
      throw libraryError(at) ?? this.unknownType(at);
    });
  }

  /** The parameter of a template is shown as its argument. */
  override spellingOf(name: Token): string {
    const entity = this.current.isTemplated ? attempt(() => this.entityNamed(name)) : undefined;
    return (entity && 'spelling' in entity && entity.spelling) || name.text;
  }

  override ownTypedef(name: Token): CType | undefined {
    const entity = this.current.entries.get(name.text)?.entity;
    return entity?.kind === 'type' ? entity.type : undefined;
  }

  override defineTypedef(name: Token, type: CType): void {
    if (type.kind === 'tagged') type.tag.qualifiedName ??= this.current.prefix + name.text;
    this.define(name.text, { kind: 'type', type });
  }

  /** The tag that `struct name` refers to. If there is none, this declares it in the nearest namespace. */
  override tagNamed(keyword: Tag['keyword'], name: Token): Tag {
    const entity = attempt(() => this.entityNamed(name, 'tag'));
    if (entity instanceof StructdumpError) return { ...newTag(keyword, name.text, name), body: broken(entity) };
    if (entity?.kind === 'type' && entity.type.kind === 'tagged') return entity.type.tag;
    if (!entity && lastPart(name).name === name) return this.declareTag(keyword, name, this.current.namespace);
    return { ...newTag(keyword, name.text, name), body: broken(libraryError(name) ?? this.unknownType(name)) };
  }

  /** The tag that a definition, or `struct name;`, is about. Unlike a use, it does not look further out. */
  declareTag(keyword: Tag['keyword'], name: Token, space = this.current): Tag {
    if (lastPart(name).name !== name) return this.tagNamed(keyword, name);
    const known = space.tags.get(name.text)?.entity;
    if (known?.kind === 'type' && known.type.kind === 'tagged') return known.type.tag;
    const tag: Tag = { ...newTag(keyword, name.text, name), qualifiedName: space.prefix + name.text };
    this.define(name.text, { kind: 'type', type: { kind: 'tagged', tag } }, space, 'tags');
    this.spaceOf(tag, space);
    return tag;
  }

  /** The inside of a class or enum, which is made on first use, in `parent`. */
  spaceOf(tag: Tag, parent = this.current): Space {
    const prefix = tag.qualifiedName === undefined ? parent.prefix : `${tag.qualifiedName}::`;
    const space = this.spaces.get(tag) ?? new Space(tag.keyword === 'enum' ? 'enum' : 'class', prefix, parent);
    this.spaces.set(tag, space);
    return space;
  }

  override valueOf(name: Token): Value {
    const entity = this.entityNamed(name);
    if (!entity) return super.valueOf(name);
    if (entity.kind !== 'value') {
      throw errorAt(
        name,
        'unsupported',
        `${name.text} is a ${entity.kind}, not a constant`,
        'give the value as a number',
      );
    }
    this.doubts = mergeDoubts(this.doubts, entity.doubts);
    if (entity.value instanceof StructdumpError) throw entity.value;
    return entity.value;
  }

  override defineValue(name: string, value: Value | StructdumpError): void {
    this.define(name, { kind: 'value', value, doubts: this.doubts });
  }

  override valueOrders(): [name: string, order: number][] {
    return [...this.listing].flatMap(([name, [{ space, order }]]) =>
      space.entries.get(name)?.entity.kind === 'value' ? [[name, order]] : [],
    );
  }

  /** A type that carries the doubts which `action` raises. */
  typeWithDoubts(action: () => CType): CType {
    const [type, doubts] = this.withOwnDoubts(() => orBroken(action));
    return withDoubts(type, doubts);
  }

  lower(rule: string, tokens: Run): Run {
    if (rule === 'Expression') return lowerExpression(tokens, (name) => this.isTypeName(name));
    return rule === 'TypeName' ? lowerDeclarators(tokens) : tokens;
  }

  call(name: Token, operands: readonly Run[]): Value {
    return callFunction(name, operands, this);
  }
}
