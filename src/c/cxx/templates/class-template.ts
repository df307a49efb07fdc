/** Class templates. As in a compiler, an instance is made only when its members or its size are needed. */
import type { StructdumpError } from '../../../support/errors.js';
import { readSpecifiers } from '../../declare/specifiers.js';
import { type Doubt, mergeDoubts } from '../../doubts.js';
import { parseAs } from '../../parse/parser.js';
import type { Run } from '../../parse/syntax.js';
import { errorAt, type Token } from '../../tokens.js';
import { broken, orBroken, type Tag } from '../../types.js';
import type { CxxScope } from '../cxx-scope.js';
import { CLASS_SYNTAX } from '../read/items.js';
import { lastPart } from '../read/paths.js';
import type { Entity, Space } from '../spaces.js';
import type { Argument } from './arguments.js';
import { type Pattern, readArguments } from './parameters.js';
import { chooseSpecialization, type Specialization } from './specializations.js';
import { INSTANCES, type Template } from './template.js';

class InstanceTag implements Tag {
  readonly uses = new Set<Tag>();
  readonly isInstance = true;
  private madeBody: Tag['body'];
  private madeDoubts: readonly Doubt[] = [];
  private isStarted = false;

  /** `make` gives the tag its body, and returns false if the template has no definition yet. */
  constructor(
    public keyword: Tag['keyword'],
    readonly name: string,
    readonly qualifiedName: string,
    public at: Token,
    private readonly make: (tag: InstanceTag) => boolean,
  ) {}

  private start(): void {
    if (this.isStarted) return;
    this.isStarted = true;
    const result = orBroken(() => this.make(this));
    if (typeof result === 'boolean') this.isStarted = result;
    else this.madeBody = result;
  }

  get body(): Tag['body'] {
    this.start();
    return this.madeBody;
  }

  set body(body) {
    this.madeBody = body;
  }

  get doubts(): readonly Doubt[] {
    this.start();
    return this.madeDoubts;
  }

  set doubts(doubts) {
    this.madeDoubts = doubts;
  }
}

export class ClassTemplate implements Template {
  readonly makesClasses = true;
  readonly declarations: Pattern[] = [];
  readonly specializations: Specialization[] = [];
  /** Set once a declaration that concerns it could not be read. */
  error: StructdumpError | undefined;
  private readonly instances = new Map<string, Tag>();

  constructor(
    private readonly name: Token,
    private readonly prefix: string,
  ) {}

  apply(written: readonly Run[], at: Token, scope: CxxScope): Entity {
    const given = readArguments(this.declarations, written, at, scope);
    const key = given.map(({ exact }) => exact).join();
    let tag = this.instances.get(key);
    if (!tag) {
      const name = `${this.name.text}<${given.map(({ spelling }) => spelling).join(', ')}>`;
      scope.budget.spend(20 + (key.length + name.length) / 16, at);
      tag = new InstanceTag('struct', name, this.prefix + name, at, (own) => this.make(own, given, scope));
      this.instances.set(key, tag);
      INSTANCES.set(tag, { template: this, templateArguments: given });
    }
    return { kind: 'type', type: { kind: 'tagged', tag } };
  }

  private make(tag: InstanceTag, given: readonly Argument[], scope: CxxScope): boolean {
    if (this.error) throw this.error;
    const [chosen, doubts] = scope.withOwnDoubts(() => chooseSpecialization(this.specializations, given, scope));
    const pattern = chosen?.pattern ?? this.declarations.find(isDefinition);
    if (!pattern || !isDefinition(pattern)) return false;
    const space = chosen?.space ?? pattern.newSpace();
    if (!chosen) given.forEach((argument, index) => pattern.bind(index, argument, space));
    // An assertion that fails in one instance says nothing about the others.
    const { failure } = scope;
    scope.failure = undefined;
    try {
      const all = this.specializations.length > 0 ? mergeDoubts(pattern.doubts, doubts) : pattern.doubts;
      scope.within(all, () => scope.inside(space, tag.at, () => this.define(tag, pattern, space, scope)));
      if (scope.failure) tag.body = broken(scope.failure);
    } finally {
      scope.failure = failure;
    }
    return true;
  }

  private define(tag: InstanceTag, { item, at }: Pattern, space: Space, scope: CxxScope): void {
    scope.define(this.name.text, { kind: 'type', type: { kind: 'tagged', tag } }, space, 'tags');
    scope.spaceOf(tag, space);
    // The head of a specialisation has arguments, and may be qualified. The plain name now means this instance.
    const tokens = scope
      .fold(item.tokens)
      .map((token) => (lastPart(token).name.text === this.name.text ? lastPart(token).name : token));
    const { specifiers } = parseAs('TypeName', tokens, scope);
    if (specifiers.some((specifier) => specifier.kind === 'record' && specifier.at.text === 'union'))
      tag.keyword = 'union';
    const { type } = readSpecifiers(specifiers, scope);
    if (type.kind === 'broken') throw type.error;
    const { body } = tag;
    if (!body) throw errorAt(at, 'header-syntax', 'cannot read this template', 'correct it');
    // Its comments stand above the word `template`.
    if (body.kind === 'record') tag.body = { ...body, keyword: at };
  }
}

export function isDefinition({ item }: Pattern): boolean {
  return item.tokens.some((token) => CLASS_SYNTAX.has(token));
}
