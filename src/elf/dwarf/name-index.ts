/** Where each named type and variable is, from one pass over all entries. */
import { checkLimit } from '../../support/limits.js';
import { firstPassing } from '../../support/search.js';
import { distinctEnding, pathEndsWith, type QualifiedName } from '../names.js';
import { AT, OP, TAG } from './constants.js';
import type { DebugInfo, Unit } from './debug-info.js';
import type { Entry } from './entry.js';

export type Keyword = 'struct' | 'union' | 'enum';

export function keywordOf(tag: number): Keyword | undefined {
  if (tag === TAG.structure_type || tag === TAG.class_type) return 'struct';
  return tag === TAG.union_type ? 'union' : tag === TAG.enumeration_type ? 'enum' : undefined;
}

/** The entry, then those that it completes: its declaration, its abstract origin. */
export function withOrigins(entry: Entry): Entry[] {
  const chain: Entry[] = [];
  for (let next: Entry | undefined = entry; next !== undefined;) {
    checkLimit('nesting', chain.push(next), { file: entry.unit.info.file });
    next = next.follow(AT.specification) ?? next.follow(AT.abstract_origin);
  }
  return chain;
}

export function nameOf(entry: Entry): string | undefined {
  return entry.name ?? withOrigins(entry).find((origin) => origin.has(AT.name))?.name;
}

export function isThreadLocal(location: Uint8Array): boolean {
  // A lone address may end in any byte.
  if (location[0] === OP.addr || location[0] === OP.addrx || location.length < 2) return false;
  return location.at(-1) === OP.form_tls_address || location.at(-1) === OP.GNU_push_tls_address;
}

function hasStaticStorage(variable: Entry): boolean {
  const location = variable.block(AT.location)?.bytes;
  return location !== undefined && (location[0] === OP.addr || location[0] === OP.addrx || isThreadLocal(location));
}

/** Inlined calls nest far deeper than types do. */
const DEEPEST_ENTRY = 100_000;

type Table = Map<string, number[]>;

interface EnclosingEntry {
  readonly offset: number;
  readonly inFunction: boolean;
}

export class NameIndex {
  /** Definitions of structs, unions and enums. */
  readonly tags: Table = new Map();
  readonly typedefs: Table = new Map();
  readonly baseTypes: Table = new Map();
  readonly variables: Table = new Map();
  /** With the unnamed ones. */
  readonly enums: number[] = [];
  /** Entries that are not at file scope, in order, and the namespace, record or function around each. */
  private readonly nested: number[] = [];
  private readonly parents: number[] = [];
  private count = 0;

  constructor(private readonly info: DebugInfo) {
    for (const unit of info.units) this.scan(unit);
  }

  /** Such as `net::Socket`; empty at file scope. */
  scopeOf(entry: Entry): string {
    const names: string[] = [];
    for (let inner = entry, depth = 0; ; depth++) {
      checkLimit('nesting', depth, { file: this.info.file });
      const parent = this.parentOf(withOrigins(inner).at(-1)!.offset);
      if (parent === undefined) return names.join('::');
      inner = this.info.entry(parent);
      const name = nameOf(inner.follow(AT.signature) ?? inner);
      if (name !== undefined) names.unshift(name);
    }
  }

  /** The entries that a user means. As in C, a bare name is one at file scope if there is any. */
  lookUp(table: Table, { file, scope, name }: QualifiedName): Entry[] {
    const entries = (table.get(name) ?? [])
      .map((offset) => this.info.entry(offset))
      .filter((entry) => file === undefined || pathEndsWith(pathOf(entry), file));
    const exact = entries.filter((entry) => this.scopeOf(entry) === (scope ?? ''));
    if (exact.length > 0) return exact;
    return entries.filter((entry) => scope === undefined || this.scopeOf(entry).endsWith(`::${scope}`));
  }

  /** For each of these entries of one name, what to write to choose it. */
  choices(entries: readonly Entry[]): string[] {
    const names = entries.map((entry) => [this.scopeOf(entry), nameOf(entry)].filter(Boolean).join('::'));
    const paths = entries.map(pathOf);
    const distinct = new Set(names).size === names.length;
    return names.map((name, i) => (distinct || paths[i] === '' ? name : `${distinctEnding(paths[i], paths)}:${name}`));
  }

  private parentOf(offset: number): number | undefined {
    const index = firstPassing(this.nested, (each) => each >= offset);
    return this.nested[index] === offset ? this.parents[index] : undefined;
  }

  private scan(unit: Unit): void {
    const outer: (EnclosingEntry | undefined)[] = [];
    let scope: EnclosingEntry | undefined;
    for (let at = unit.firstEntry; at < unit.end;) {
      const entry = unit.entryAt(at);
      if (entry === undefined) {
        scope = outer.pop();
        at++;
        continue;
      }
      at = entry.end;
      const { tag, offset } = entry;
      const isScope = tag === TAG.subprogram || tag === TAG.namespace || keywordOf(tag) !== undefined;
      const isListed = this.list(entry, scope);
      const isStaticMember = tag === TAG.member && entry.has(AT.declaration);
      if (isScope || isListed || isStaticMember) this.note(offset, scope);
      if (!entry.abbreviation.hasChildren) continue;
      if (outer.push(scope) > DEEPEST_ENTRY) throw entry.damaged('is nested deeper than any program could be');
      if (isScope) scope = { offset, inFunction: tag === TAG.subprogram || scope?.inFunction === true };
    }
  }

  private note(offset: number, scope: EnclosingEntry | undefined): void {
    checkLimit('debugNames', ++this.count, { file: this.info.file });
    if (scope === undefined) return;
    this.nested.push(offset);
    this.parents.push(scope.offset);
  }

  /** Returns whether the entry's scope may be asked for. */
  private list(entry: Entry, scope: EnclosingEntry | undefined): boolean {
    switch (entry.tag) {
      case TAG.base_type:
        return add(this.baseTypes, entry);
      case TAG.typedef:
        return add(this.typedefs, entry);
      case TAG.variable:
        if (scope?.inFunction !== true || hasStaticStorage(entry)) return add(this.variables, entry);
        // It may be the abstract origin of a static variable.
        return !entry.has(AT.location) && entry.has(AT.name);
      default:
        if (keywordOf(entry.tag) === undefined || entry.flag(AT.declaration) || entry.has(AT.signature)) return false;
        if (entry.tag === TAG.enumeration_type) this.enums.push(entry.offset);
        return add(this.tags, entry);
    }
  }
}

function add(table: Table, entry: Entry): boolean {
  const name = nameOf(entry);
  if (name !== undefined && !table.get(name)?.push(entry.offset)) table.set(name, [entry.offset]);
  return name !== undefined;
}

/** After link-time optimisation, only the origin is in the unit of the source file. */
function pathOf(entry: Entry): string {
  return withOrigins(entry).at(-1)!.unit.path;
}
