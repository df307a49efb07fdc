/** Enums are C's, but for where their names go, and the `int` that an `enum class` has by default. */
import { StructdumpError } from '../../../support/errors.js';
import { enumTag } from '../../declare/enums.js';
import type { EnumSpecifier } from '../../parse/syntax.js';
import { tokenAt } from '../../tokens.js';
import type { Tag } from '../../types.js';
import type { CxxScope } from '../cxx-scope.js';
import { SCOPED_ENUMS } from '../read/items.js';
import { Space } from '../spaces.js';

export function cxxEnumTag(specifier: EnumSpecifier, scope: CxxScope): Tag {
  const { at, name, enumerators } = specifier;
  const isScoped = SCOPED_ENUMS.has(at);
  const base = specifier.base ?? (isScoped ? [tokenAt(at, 'name', 'int')] : null);
  if (!enumerators && !base) return enumTag(specifier, scope);
  const declared = name && scope.declareTag('enum', name);
  // The enumerators gather here until the enum is complete.
  const space = new Space('parameters', '', declared ? scope.spaceOf(declared).parent : scope.current);
  const tag = scope.inside(space, at, () => enumTag({ ...specifier, base }, scope));
  const own = scope.spaceOf(tag);
  for (const [enumerator, { entity: first }] of space.entries) {
    // In arithmetic it is still the integer that C would make of it.
    const entity =
      first.kind === 'value' && !(first.value instanceof StructdumpError)
        ? { ...first, value: { ...first.value, declared: { kind: 'tagged', tag } as const } }
        : first;
    scope.define(enumerator, entity, own);
    if (!isScoped) scope.define(enumerator, entity, own.parent);
  }
  return tag;
}
