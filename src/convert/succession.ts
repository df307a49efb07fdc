/** How the types of a dump relate to those of the schema that it is bound to. */
import { spellExpression } from '../schema/expression.js';
import { allLeaves, elementFields, type Field, type ObjectType } from '../schema/fields.js';
import { objectTypesOf } from '../schema/object-types.js';
import type { Schema } from '../schema/schema.js';
import { isRecord, type RecordType } from '../schema/types.js';
import type { Binding } from '../text/read/collector.js';

/** What each root that is gone becomes: the new root in its place, else the only one. */
export function renamedRoots(old: Schema, { roots }: Schema): Map<string, RecordType> {
  const gone = old.roots.filter((each) => !roots.some(({ name }) => name === each.name));
  const added = roots.filter((each) => !old.roots.some(({ name }) => name === each.name));
  const successors = added.length > 0 ? added : roots;
  if (successors.length !== gone.length && successors.length !== 1) return new Map();
  return new Map(gone.map(({ name }, index) => [name, successors[Math.min(index, successors.length - 1)]]));
}

/** All that says where each value lies, and nothing of how it is shown. */
function layoutOf(fields: readonly Field[]): unknown {
  return fields.map((field) => {
    const { path, offset } = field;
    if (field.kind === 'union') return [offset, field.size, field.arms.map(layoutOf)];
    if ('stride' in field) return [path, offset, field.stride, field.length, layoutOf(elementFields(field))];
    return [path, offset, field.type.size, field.little, field.kind === 'scalar' && field.bits];
  });
}

function hasSameLayout(a: ObjectType, b: ObjectType): boolean {
  const spell = ({ plan }: ObjectType): string => JSON.stringify([plan.size, layoutOf(plan.fields)]);
  return a === b || spell(a) === spell(b);
}

/** The hints that tell one version of a type from another. */
function marksOf({ plan, element }: ObjectType): string {
  const expected = allLeaves(plan.checked).flatMap((leaf) =>
    'expect' in leaf && leaf.expect ? `${leaf.path}=${spellExpression(leaf.expect.value)}` : [],
  );
  const when = isRecord(element) ? element.hints?.when : undefined;
  return [...expected, ...(when ? [spellExpression(when)] : [])].join(' ');
}

export function succession(old: Schema, schema: Schema): Pick<Binding, 'aliases' | 'newVersions' | 'isUnchanged'> {
  const [types, oldTypes] = [objectTypesOf(schema), objectTypesOf(old)];
  const aliases = new Map([...renamedRoots(old, schema)].map(([name, root]) => [name, types.root(root)]));
  const formersOf = (type: ObjectType): ObjectType[] => {
    const labels = [...aliases].flatMap(([label, each]) => (each === type ? label : []));
    return [...labels, type.label].flatMap((label) => oldTypes.labelled(label) ?? []);
  };
  const unchanged = new Map<ObjectType, boolean>();
  const isUnchanged = (type: ObjectType): boolean => {
    if (!unchanged.has(type)) {
      const formers = formersOf(type);
      unchanged.set(type, formers.length > 0 && formers.every((former) => hasSameLayout(former, type)));
    }
    return unchanged.get(type) as boolean;
  };
  // A record with the same layout and no mark of its version may be of any, so it is checked, not stamped.
  const succeeds = (type: ObjectType, former: ObjectType): boolean =>
    marksOf(former) !== marksOf(type) && (marksOf(former) !== '' || !hasSameLayout(former, type));
  const roots = old === schema ? [] : schema.roots.map((root) => types.root(root));
  const newVersions = roots.filter(
    (type) => marksOf(type) !== '' && formersOf(type).some((former) => succeeds(type, former)),
  );
  return { aliases, isUnchanged, newVersions: new Set(newVersions) };
}
