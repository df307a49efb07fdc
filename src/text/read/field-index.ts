/** Finds a field by its path, in any member of a union. */
import { elementFields, type Field, type RepeatField, type RunField, type UnionField } from '../../schema/fields.js';
import { joinPath, type Step } from '../../schema/syntax.js';
import { nearest, suggest } from '../../support/suggest.js';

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

const elementLists = new WeakMap<Field, readonly Field[]>();

/** Always the same list for one array, so that its index is made once. */
export function fieldsOfElement(array: RunField | RepeatField): readonly Field[] {
  const fields = elementLists.get(array) ?? elementFields(array);
  elementLists.set(array, fields);
  return fields;
}

export interface Stepped {
  /** The names that were used up, joined by dots. */
  readonly name: string;
  /** Undefined if no field has that name. */
  readonly entry: FieldEntry | undefined;
  readonly further: readonly Step[];
}

/** Follows a path up to its first index. With `stopsAtPointers`, the names may go on past a pointer, as in `next.id`. */
export function stepInto(fields: readonly Field[], steps: readonly Step[], stopsAtPointers: boolean): Stepped {
  const index = fieldIndex(fields);
  const take = (count: number): Stepped => {
    const name = steps.slice(0, count).join('.');
    return { name, entry: index.get(name), further: steps.slice(count) };
  };
  let names = 0;
  while (typeof steps[names] === 'string') names++;
  const whole = take(names);
  while (whole.entry === undefined && stopsAtPointers && --names >= 0) {
    const part = take(names);
    if (part.entry?.field.kind === 'pointer') return part;
  }
  return whole;
}

/** The help for a name that none of the fields has. `prefix` is the path of what holds them. */
export function explainUnknown(fields: readonly Field[], prefix: string, name: string): string | undefined {
  const path = joinPath(prefix, name);
  const known = [...fieldIndex(fields).keys()].map((each) => joinPath(prefix, each));
  const inside = known.find((each) => each.startsWith(`${path}.`));
  if (inside !== undefined) return `${path} is a struct or union: assign its members, such as ${inside}`;
  const around = known.find((each) => path.startsWith(`${each}.`));
  if (around !== undefined) return `${around} has no members here: an array takes an index, and a pointer an @id`;
  return nearest(path, known) === undefined ? undefined : suggest(path, known);
}
