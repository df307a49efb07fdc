/** What every kind of template has in common. */
import type { Run } from '../../parse/syntax.js';
import type { Token } from '../../tokens.js';
import type { Tag } from '../../types.js';
import type { CxxScope } from '../cxx-scope.js';
import type { Entity } from '../spaces.js';
import type { Argument } from './arguments.js';

export interface Template {
  /** Unset for an alias, whose result may be any type. */
  readonly makesClasses?: boolean;
  /** What `name<arguments>` means. */
  apply(templateArguments: readonly Run[], at: Token, scope: CxxScope): Entity;
}

export interface Instance {
  readonly template: Template;
  readonly templateArguments: readonly Argument[];
}

/** What each instance of a class template was made from. */
export const INSTANCES = new WeakMap<Tag, Instance>();

/** Inside an instance, its name stands for the template too. */
export function templateOf(entity: Entity): Template | undefined {
  if (entity.kind === 'template') return entity.template;
  return entity.kind === 'type' && entity.type.kind === 'tagged' ? INSTANCES.get(entity.type.tag)?.template : undefined;
}
