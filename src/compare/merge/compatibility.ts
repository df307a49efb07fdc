/** Whether bytes that were written under one version of a header mean the same under another. */
import { allLeaves, elementFields, type Field, type ObjectType } from '../../schema/fields.js';
import type { Style } from '../../schema/hints.js';
import { objectTypesOf } from '../../schema/object-types.js';
import type { Schema } from '../../schema/schema.js';
import { joinPath } from '../../schema/syntax.js';
import type { RecordType } from '../../schema/types.js';

/** Members that exist to be given a meaning later. */
const FILLER = /(^|[._])(reserved|rsvd|rsv|pad|padding|spare|unused)[\d_]*$/i;

/** By path: all that decides what the bytes of each value mean. */
function valuesOf(fields: readonly Field[], prefix: string, arrays: string): [string, string][] {
  return fields.flatMap((field): [string, string][] => {
    const path = joinPath(prefix, field.path);
    if (FILLER.test(field.path)) return [];
    if (field.kind === 'union') return valuesOf(field.arms.flat(), prefix, arrays);
    if ('stride' in field) {
      const inner = elementFields(field);
      return valuesOf(inner, `${path}[]`, `${arrays}[${field.offset}+${field.length}*${field.stride}]`);
    }
    const { type, offset, little } = field;
    const form = type.kind === 'float' ? type.format : type.kind === 'pointer' ? type.offset?.origin : 'integer';
    const { bits, checksum } = field.kind === 'scalar' ? field : { bits: undefined, checksum: undefined };
    const sum = checksum && `${checksum.algorithm.name} ${checksum.start} ${checksum.end};`;
    return [[path, `${[arrays, offset, type.size, form, little, bits?.start, bits?.width].join()};${sum ?? ''}`]];
  });
}

/** A checksum hint may be added or taken away, but not changed. */
function sameMeaning(a: string, b: string): boolean {
  return a.startsWith(b) || b.startsWith(a);
}

/** Members may be renamed, and one side may have more, as when reserved bytes come into use; none may move. */
function agree(a: ObjectType, b: ObjectType | undefined): boolean {
  if (b === undefined) return true;
  const [x, y] = [a, b].map(({ plan }) => new Map(valuesOf(plan.fields, '', '')));
  const [onlyX, onlyY] = [
    [x, y],
    [y, x],
  ].map(([own, other]) => new Set([...own].flatMap(([path, meaning]) => (other.has(path) ? [] : meaning))));
  return (
    a.plan.size === b.plan.size &&
    keepsScales(a, b) &&
    [...x].every(([path, meaning]) => sameMeaning(meaning, y.get(path) ?? meaning)) &&
    new Set([...onlyX, ...onlyY]).size === Math.max(onlyX.size, onlyY.size)
  );
}

function stylesOf({ plan }: ObjectType): Map<string, Style> {
  return new Map(
    allLeaves(plan.fields).flatMap((leaf) =>
      leaf.kind === 'pointer' ? [] : [[leaf.path, (leaf.kind === 'run' ? leaf.element : leaf).style]],
    ),
  );
}

function isScaled(style: Style): boolean {
  return style.meanings.includes('decimal');
}

/** A scale may be added to say what a number always meant, but another scale gives it another meaning. */
function keepsScales(a: ObjectType, b: ObjectType): boolean {
  const others = stylesOf(b);
  return [...stylesOf(a)].every(([path, style]) => {
    const other = others.get(path) ?? style;
    return !isScaled(style) || !isScaled(other) || [0n, 1n].every((n) => style.show(n, 64) === other.show(n, 64));
  });
}

/** A member that is shown as it is stored in one schema, and as another number in the other. Its text would be misread. */
export function restyledMember(a: Schema, b: Schema): string | undefined {
  const [x, y] = [a, b].map((schema) => new Map(objectTypesOf(schema).all.flatMap((type) => [...stylesOf(type)])));
  const isAsStored = (style: Style): boolean => !isScaled(style) && style.decode === undefined;
  return [...x].find(([path, style]) => isAsStored(style) !== isAsStored(y.get(path) ?? style))?.[0];
}

/** Where the records of a type lie in a file. */
function framingOf({ hints = {} }: RecordType): string {
  return [hints.align, hints.size?.kind === 'number' ? hints.size.value : hints.size?.kind].join();
}

export function areCompatible(a: Schema, b: Schema): boolean {
  const [typesOfA, typesOfB] = [objectTypesOf(a), objectTypesOf(b)];
  const numbers = new Map(a.enums.flatMap(({ values }) => values.map(({ name, value }) => [name, value])));
  // A last enumerator that counts the others grows with them.
  const keepsNumbers = b.enums.every(({ values }) =>
    values.every(
      ({ name, value }, index) =>
        (numbers.get(name) ?? value) === value || (index === values.length - 1 && /COUNT|MAX|LAST|NUM/i.test(name)),
    ),
  );
  return (
    keepsNumbers &&
    a.roots.map(framingOf).join(';') === b.roots.map(framingOf).join(';') &&
    a.roots.every((type, index) => agree(typesOfA.root(type), typesOfB.root(b.roots[index]))) &&
    [...typesOfA.pointedTo].every((type) => agree(type, typesOfB.labelled(type.label)))
  );
}

/** Whether binding by name treats the two alike. */
export function haveSameMembers(a: Schema, b: Schema): boolean {
  const [x, y] = [a, b].map((schema) =>
    objectTypesOf(schema).all.flatMap(({ plan }) => valuesOf(plan.fields, '', '').map(([path]) => path)),
  );
  return x.join() === y.join();
}
