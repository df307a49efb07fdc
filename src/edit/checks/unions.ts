/** Checks that the selectors of an edited item agree with the members of their unions. */
import { selectedArm, shownArm } from '../../binary/walk.js';
import { type Field, type UnionField, usedLength } from '../../schema/fields.js';
import { StructdumpError, type Warn } from '../../support/errors.js';
import type { Edit } from '../edit.js';

export interface ArmInUse {
  readonly union: UnionField;
  readonly base: number;
  readonly arm: number;
  readonly path: string;
}

function selectionError({ select }: UnionField, message: string): StructdumpError {
  const help = select ? `set ${select.selector.path} and the member together` : 'a pack holds one member of a union';
  return new StructdumpError('union-conflict', message, { help });
}

/** Returns whether any union now shows another member. */
export function checkUnions(edit: Edit, assigned: readonly ArmInUse[], warn: Warn): boolean {
  const { item, old } = edit;
  const { view } = item.source;
  for (const { union, base, arm, path } of assigned) {
    if (arm !== (union.tagged ? shownArm(union, view, base) : (selectedArm(union, view, base) ?? arm)))
      throw selectionError(union, `${path} is not in the member of its union that is in use`);
  }
  let hasSwitched = false;
  const visit = (fields: readonly Field[], base: number, extraBytes: number): void => {
    for (const field of fields) {
      const length = field.kind === 'repeat' ? usedLength(field, view, base, extraBytes) : 0;
      for (let i = 0; field.kind === 'repeat' && i < length; i++)
        visit(field.fields, base + field.offset + i * field.stride, 0);
      if (field.kind !== 'union') continue;
      const [arm, selector] = [shownArm(field, view, base), field.select?.selector.path];
      if (arm !== (selectedArm(field, view, base) ?? arm))
        throw selectionError(field, `${selector} selects another member than its union holds`);
      const start = base + field.offset;
      const isOther = start < old.bytes.length && arm !== shownArm(field, old.view, base);
      const kept = isOther && !field.tagged && edit.firstUnassigned(start, start + field.size);
      if (kept) warn({ message: `${selector} selects another member, so ${kept} now reads the bytes of the old one` });
      hasSwitched ||= isOther;
      visit(field.arms[arm], base, 0);
    }
  };
  visit(item.type.plan.fields, 0, item.extraBytes);
  return hasSwitched;
}
