import type { Declarations } from './c-declarations.js';
import type { Source } from './source.js';
import type { Tag } from './types.js';

/** Names for the structs and unions of `source` that no other one there contains or points to. */
export function outermostNames(declarations: Declarations, source: Source | undefined): string[] {
  const isNamed = (tag: Tag): boolean => !tag.isInstance && declarations.nameOf(tag) !== undefined;
  const candidates = [...new Set(declarations.scope.records)].filter((tag) => tag.at.source === source && isNamed(tag));
  const used = new Set<Tag>();
  for (const owner of candidates) {
    // A set visits what is added to it meanwhile, so this takes in the members of unnamed inner records.
    const reached = new Set(owner.uses);
    for (const tag of reached) {
      if (tag !== owner) used.add(tag);
      if (!isNamed(tag)) tag.uses.forEach((inner) => reached.add(inner));
    }
  }
  return candidates.filter((tag) => !used.has(tag)).flatMap((tag) => declarations.nameOf(tag) ?? []);
}
