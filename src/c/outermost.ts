import type { Scope } from './declare/scope.js';
import type { Source } from './source.js';
import type { Tag } from './types.js';

/** Names for the structs and unions of `source` that no other one there contains or points to. */
export function outermostNames(scope: Scope, source: Source | undefined): string[] {
  const isNamed = (tag: Tag): boolean => (tag.name ?? tag.typedefName) !== undefined;
  const candidates = [...new Set(scope.records)].filter((tag) => tag.at.source === source && isNamed(tag));
  const used = new Set<Tag>();
  for (const owner of candidates) {
    // A set visits what is added to it meanwhile, so this takes in the members of unnamed inner records.
    const reached = new Set(owner.uses);
    for (const tag of reached) {
      if (tag !== owner) used.add(tag);
      if (!isNamed(tag)) tag.uses.forEach((inner) => reached.add(inner));
    }
  }
  return candidates
    .filter((tag) => !used.has(tag))
    .map((tag) => {
      if (tag.name === undefined) return tag.typedefName ?? '';
      const rival = scope.typedefs.get(tag.name);
      return !rival || (rival.kind === 'tagged' && rival.tag === tag) ? tag.name : `${tag.keyword} ${tag.name}`;
    });
}
