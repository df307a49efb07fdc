/** Namespaces, classes and the other places where C++ declares names, and the rules for looking a name up. */
import type { StructdumpError } from '../../support/errors.js';
import type { Budget } from '../budget.js';
import type { Doubt } from '../doubts.js';
import type { Value } from '../evaluate/values.js';
import type { Token } from '../tokens.js';
import type { CType } from '../types.js';
import type { ConstexprFunction } from './declare/functions.js';
import type { Template } from './templates/template.js';

export type Entity =
  /** `spelling` is set for a template's parameter: it is the argument as it was written. */
  | { readonly kind: 'type'; readonly type: CType; readonly spelling?: string }
  | { readonly kind: 'value'; readonly value: Value | StructdumpError; readonly doubts: readonly Doubt[] }
  | { readonly kind: 'namespace'; readonly space: Space }
  | { readonly kind: 'template'; readonly template: Template }
  | { readonly kind: 'function'; readonly definition: ConstexprFunction | undefined }
  /** Its declaration could not be read. It must still hide the same name further out. */
  | { readonly kind: 'unreadable'; readonly error: StructdumpError };

export interface Entry {
  readonly entity: Entity;
  /** When the name was first declared, as `Budget.spent` tells it. */
  readonly order: number;
}

/** A variable may hide a class of the same name, except before `::` and after `struct`. */
export type Wanted = 'anything' | 'type' | 'tag';

export class Space {
  readonly entries = new Map<string, Entry>();
  /** Classes and enums. */
  readonly tags = new Map<string, Entry>();
  /** In a template, a base that depends on a parameter is searched only for a qualified name. */
  readonly bases: { readonly space: Space; readonly isDependent: boolean }[] = [];
  /** The namespaces of `using namespace`, and the inline and unnamed ones. */
  readonly usings = new Set<Space>();
  /** Whether it is in a template. */
  readonly isTemplated: boolean;
  /** How many spaces are around it. */
  readonly depth: number;

  constructor(
    readonly kind: 'namespace' | 'class' | 'enum' | 'parameters',
    /** What qualifies the names in it, as in `net::Config::`. */
    readonly prefix: string,
    readonly parent?: Space,
    /** For a template's parameters: when it was defined. What was declared later is not seen from inside it. */
    readonly horizon = Infinity,
  ) {
    this.isTemplated = kind === 'parameters' || parent?.isTemplated === true;
    this.depth = (parent?.depth ?? -1) + 1;
  }

  own(name: string, wanted: Wanted, horizon = Infinity): Entity | undefined {
    const visible = (entry: Entry | undefined): Entity | undefined =>
      entry && entry.order <= horizon ? entry.entity : undefined;
    const [entity, tag] = [visible(this.entries.get(name)), visible(this.tags.get(name))];
    if (wanted === 'anything') return entity ?? tag;
    return tag ?? (entity?.kind === 'value' || entity?.kind === 'function' ? undefined : entity);
  }

  encloses(inner: Space | undefined): boolean {
    while (inner && inner !== this) inner = inner.parent;
    return inner !== undefined;
  }

  /** The namespace that it is, or is in. */
  get namespace(): Space {
    return this.kind === 'namespace' || !this.parent ? this : this.parent.namespace;
  }
}

export interface Search {
  readonly name: Token;
  readonly wanted: Wanted;
  readonly budget: Budget;
}

export interface Found {
  readonly entity: Entity;
  readonly space: Space;
}

/** Looks for `space::name`. In code that compiles no name is ambiguous, so the first one found is the one. */
export function findIn(start: Space, search: Search, horizon = Infinity, isQualified = true): Found | undefined {
  // A set visits what is added to it meanwhile.
  const spaces = new Set([start]);
  for (const space of spaces) {
    search.budget.spend(0.1, search.name);
    const entity = space.own(search.name.text, search.wanted, horizon);
    if (entity) return { entity, space };
    for (const base of space.bases) if (isQualified || space !== start || !base.isDependent) spaces.add(base.space);
    if (isQualified) for (const used of space.usings) spaces.add(used);
  }
  return undefined;
}

/** Looks for a name with no qualifier, from the inside out. */
export function findFrom(start: Space, search: Search): Found | undefined {
  // The names of a `using namespace` count as if they were in the nearest namespace around both.
  const used = new Set<Space>();
  let horizon = Infinity;
  for (let space: Space | undefined = start; space; space = space.parent) {
    const found = findIn(space, search, horizon, false);
    if (found) return found;
    for (const one of space.usings) used.add(one);
    for (const one of used) {
      search.budget.spend(0.1, search.name);
      for (const further of one.usings) used.add(further);
      const entity = space.encloses(one) ? one.own(search.name.text, search.wanted, horizon) : undefined;
      if (entity) return { entity, space: one };
    }
    horizon = Math.min(horizon, space.horizon);
  }
  return undefined;
}
