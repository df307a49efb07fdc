/** Follows a qualified name, part by part, to what it means. */
import { StructdumpError } from '../../support/errors.js';
import { listSome } from '../../support/suggest.js';
import { errorAt, type Token } from '../tokens.js';
import type { CxxScope } from './cxx-scope.js';
import { type Path, spellPath } from './read/paths.js';
import { type Entity, findFrom, findIn, type Search, type Space, type Wanted } from './spaces.js';
import { templateOf } from './templates/template.js';

/** Undefined if nothing has this name. */
export function lookUp(path: Path, wanted: Wanted, scope: CxxScope): Entity | undefined {
  let entity: Entity | undefined;
  for (const [index, { name, templateArguments }] of path.parts.entries()) {
    const search: Search = { name, wanted: index === path.parts.length - 1 ? wanted : 'type', budget: scope.budget };
    entity = entity ? memberOf(entity, search, scope) : firstPart(path, search, scope);
    if (!entity) return undefined;
    if (entity.kind === 'unreadable') throw entity.error;
    if (!templateArguments) continue;
    const template = templateOf(entity);
    if (template) entity = template.apply(templateArguments, name, scope);
    else throw errorAt(name, 'unsupported', `${name.text} is not a class template`, 'give the value as a number');
  }
  return entity;
}

function firstPart(path: Path, search: Search, scope: CxxScope): Entity | undefined {
  const found = path.isGlobal ? findIn(scope.global, search) : findFrom(scope.current, search);
  const entity = found?.entity ?? predeclared(search.name, scope);
  return entity ?? (scope.current === scope.outside && !path.isGlobal ? anywhere(path, search, scope) : undefined);
}

function predeclared(name: Token, scope: CxxScope): Entity | undefined {
  const type = scope.predeclared(name);
  return type && { kind: 'type', type };
}

/** Lets the user write `Config` for `net::Config`, if there is no other. */
function anywhere(path: Path, { name, wanted }: Search, scope: CxxScope): Entity | undefined {
  const listed = (scope.listing.get(name.text) ?? []).filter(({ space }) => space.own(name.text, wanted));
  // A member or a function named like a type is no rival to it.
  const rank = (space: Space): number => {
    const entity = space.own(name.text, wanted);
    if (entity?.kind === 'value')
      return entity.value instanceof StructdumpError || entity.value.known === undefined ? 0 : 1;
    return entity?.kind === 'function' ? 0 : space.prefix === 'std::' ? 1 : 2;
  };
  const best = Math.max(...listed.slice(0, 1000).map(({ space }) => rank(space)));
  const rivals = listed.filter(({ space }) => rank(space) === best);
  if (new Set(rivals.map(({ space }) => identityOf(space.own(name.text, wanted)))).size <= 1) {
    return rivals[0]?.space.own(name.text, wanted);
  }
  const names = rivals.map(({ space }) => space.prefix + spellPath(path));
  throw new StructdumpError('ambiguous-type', `${name.text} is declared in several places: ${listSome(names)}`, {
    help: `choose one, as in --type ${names[0]}`,
  });
}

function identityOf(entity: Entity | undefined): unknown {
  return entity?.kind === 'type' && entity.type.kind === 'tagged' ? entity.type.tag : entity;
}

function memberOf(owner: Entity, search: Search, scope: CxxScope): Entity | undefined {
  if (owner.kind === 'namespace') {
    const found = findIn(owner.space, search);
    if (found || owner.space.prefix !== 'std::') return found?.entity;
    // <cstdint> and its kin put the names of the C library into std.
    const ofC = /_t$|^(?:FILE|tm|timespec|va_list)$/.test(search.name.text);
    return ofC ? (findIn(scope.global, search)?.entity ?? predeclared(search.name, scope)) : undefined;
  }
  if (owner.kind !== 'type') return undefined;
  const { type } = owner;
  if (type.kind === 'broken') throw type.error;
  if (type.kind !== 'tagged') return undefined;
  // Asking for the body is what makes the instance of a template.
  const { body } = type.tag;
  // Which definition of a class is meant bears on each name in it.
  for (const doubt of type.doubts ?? []) scope.doubt(doubt);
  const space = scope.spaces.get(type.tag);
  const found = space && findIn(space, search);
  if (!found && body?.kind === 'broken') throw body.error;
  return found?.entity;
}
