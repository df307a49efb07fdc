/** Lays a class out by the target's C++ ABI. */
import type { RecordShape } from '../../layout/shapes.js';
import type { CxxScope } from '../cxx-scope.js';
import type { ClassFacts, ClassParts, ClassPlacement } from './class-body.js';
import { placeItanium } from './itanium.js';
import { placeMicrosoftClass } from './microsoft.js';
import { plainnessOf } from './plainness.js';

export function placeClass(
  parts: ClassParts,
  shape: RecordShape,
  scope: CxxScope,
): ClassPlacement & { readonly facts: ClassFacts } {
  const plainness = plainnessOf(parts, scope.abi);
  const placement =
    scope.abi.compiler === 'msvc'
      ? placeMicrosoftClass(parts, shape, scope.abi)
      : placeItanium(parts, shape, plainness, scope);
  const { baseOffsets, positions } = placement;
  const bases = parts.bases.map((base, index) => ({ ...base, offset: baseOffsets[index] }));
  const members = parts.members.map(({ type }, index) => ({ type, offset: positions[index] / 8 }));
  return { ...placement, facts: { ...placement, ...plainness, bases, members } };
}
