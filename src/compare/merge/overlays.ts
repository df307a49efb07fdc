/** Unions whose live member is not known, so that a merge must be right whichever it is. */
import { allLeaves, elementFields, type Field, lengthOf, type UnionField } from '../../schema/fields.js';
import { type Versions, winnerOf } from './conflicts.js';
import type { Version } from './version.js';

function isWord([field, ...others]: readonly Field[]): boolean {
  const scalar = field?.kind === 'run' && field.form !== 'string' ? field.element : field;
  return others.length === 0 && scalar?.kind === 'scalar' && scalar.type.kind === 'int' && scalar.bits === undefined;
}

/** As with a register, a plain integer that lies over bit-fields is only another view of them. */
function armsThatCount({ arms }: UnionField): UnionField['arms'] {
  const hasBits = allLeaves(arms.flat()).some((leaf) => leaf.kind === 'scalar' && leaf.bits !== undefined);
  return hasBits ? arms.filter((arm) => !isWord(arm)) : arms;
}

/** Whether all members but the one that is shown are arrays of bytes: a way to send it, and no values of their own. */
export function isOverBytes({ arms, widest }: UnionField): boolean {
  const isBytes = ([field, ...others]: readonly Field[]): boolean =>
    others.length === 0 && field?.kind === 'run' && field.form === 'bytes';
  return arms.every((arm, index) => isBytes(arm) !== (index === widest));
}

/** Whether the two sides changed one value in different ways, in any member of any union. */
export function clashes(versions: Versions<Version>, field: Field, base: number): boolean {
  const at = base + field.offset;
  const inSpan = (size: number): boolean => !winnerOf(versions, (a, b) => a.sameSpan(b, at, at + size));
  if (field.kind === 'scalar') return !winnerOf(versions, (a, b) => a.sameScalar(b, field, base));
  if (field.kind === 'pointer') return inSpan(field.type.size);
  if (field.kind === 'union')
    return armsThatCount(field).some((arm) => arm.some((each) => clashes(versions, each, base)));
  const length = lengthOf(field, 0);
  if (field.kind === 'run' && field.form !== 'list' && field.form !== 'bytes') return inSpan(length * field.stride);
  const inner = elementFields(field);
  for (let i = 0; i < length; i++)
    if (inner.some((each) => clashes(versions, each, at + i * field.stride))) return true;
  return false;
}
