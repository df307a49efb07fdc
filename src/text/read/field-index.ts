/** Finds a field by its path, in any member of a union. */
import type { Field, UnionField } from '../../schema/fields.js';

export interface FieldEntry {
  readonly field: Exclude<Field, UnionField>;
  /** The unions that it lies in, outermost first, each with the member that holds it. */
  readonly arms: readonly (readonly [UnionField, number])[];
}

const indexes = new WeakMap<readonly Field[], ReadonlyMap<string, FieldEntry>>();

function entriesOf(fields: readonly Field[], arms: FieldEntry['arms']): FieldEntry[] {
  return fields.flatMap((field) =>
    field.kind === 'union'
      ? field.arms.flatMap((arm, index) => entriesOf(arm, [...arms, [field, index]]))
      : { field, arms },
  );
}

export function fieldIndex(fields: readonly Field[]): ReadonlyMap<string, FieldEntry> {
  const index = indexes.get(fields) ?? new Map(entriesOf(fields, []).map((entry) => [entry.field.path, entry]));
  indexes.set(fields, index);
  return index;
}
