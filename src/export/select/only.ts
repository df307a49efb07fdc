/** `--only`: which members are shown. */
import type { ObjectType } from '../../schema/fields.js';
import type { Slice, Step } from '../../schema/syntax.js';
import { StructdumpError } from '../../support/errors.js';
import { elementShapeOf } from '../elements.js';
import { type ArrayShape, type Entry, objectOf, type Shape, shapeOf } from '../shape.js';
import type { MemberPath } from './member-path.js';
import { routesTo } from './routes.js';

/** The paths that are wanted below some place. A path of no steps wants all of it; no path at all wants none. */
export type Wanted = readonly (readonly Step[])[];

export const EVERYTHING: Wanted = [[]];

/** Each element that is picked by its index is a key or a column of its own. */
const MOST_PICKED = 100_000;

/** What is wanted of the sections of each type. */
export type Only = (type: ObjectType) => Wanted;

export function onlyOf(paths: readonly MemberPath[], types: readonly ObjectType[]): Only {
  const wanted = new Map<ObjectType, Step[][]>();
  for (const { text, steps } of paths) {
    for (const [type, route] of routesTo(types, steps, true)) {
      if (route.leavesSection) {
        throw new StructdumpError('usage', `--only ${text} leads into another section`, {
          help: 'name the members of that section as they stand in it; or use get, which follows pointers',
        });
      }
      if (route.isNeverShown) {
        throw new StructdumpError('usage', `--only ${text} names a member of a union that is shown as another`, {
          help: 'choose it with a show= or select= hint; or use get, which reads any member',
        });
      }
      wanted.set(type, [...(wanted.get(type) ?? []), route.steps]);
    }
  }
  // A string or numbers with a section of their own are shown whole, if the pointer to them is shown.
  return (type) => wanted.get(type) ?? (types.includes(type) ? [] : EVERYTHING);
}

/** All of the types that have any of the members, and nothing of the others. */
export function typesHaving(paths: readonly MemberPath[], types: readonly ObjectType[]): Only {
  const having = new Set(paths.flatMap(({ steps }) => [...routesTo(types, steps).keys()]));
  return (type) => (having.has(type) ? EVERYTHING : []);
}

export function wantsAll(wanted: Wanted): boolean {
  return wanted === EVERYTHING || wanted.some(({ length }) => length === 0);
}

function sliceOf(step: number | Slice): Slice {
  return typeof step === 'number' ? { first: step, last: step } : step;
}

/** What is wanted of one member or element. A path that gives no index wants its member of every element. */
function below(wanted: Wanted, step: string | number): Wanted {
  if (wantsAll(wanted)) return EVERYTHING;
  return wanted.flatMap(([first, ...others]) => {
    if (typeof first === 'string')
      return typeof step === 'number' ? [[first, ...others]] : first === step ? [others] : [];
    const slice = sliceOf(first);
    return typeof step === 'number' && step >= slice.first && step <= slice.last ? [others] : [];
  });
}

/** The same, for a path as the text spells it. */
export function wantedAt(wanted: Wanted, path: string): Wanted {
  if (wantsAll(wanted)) return EVERYTHING;
  const steps = path.match(/\[\d+\]|[^.[]+/g) ?? [];
  return steps.reduce((left, step) => below(left, step.startsWith('[') ? Number(step.slice(1, -1)) : step), wanted);
}

/** The elements that are wanted of an array, in order and each once. */
export function wantedSlices(wanted: Wanted, length: number): Slice[] {
  const named = wanted.map(([step]) => (typeof step === 'string' || step === undefined ? undefined : sliceOf(step)));
  const slices = named.map((slice) => slice ?? { first: 0, last: Infinity }).sort((a, b) => a.first - b.first);
  let next = 0;
  return slices.flatMap((slice) => {
    const [first, last] = [Math.max(slice.first, next), Math.min(slice.last, length - 1)];
    next = Math.max(next, last + 1);
    return first <= last ? { first, last } : [];
  });
}

/** The shape with only the wanted members, for the formats that nest. */
export function pick(shape: Shape, wanted: Wanted): Shape {
  if (wantsAll(wanted)) return shape;
  switch (shape.kind) {
    case 'scalar':
      return shape;
    case 'pointer':
      return { ...shape, pointee: shape.follow && pick(shapeOf(shape.follow.plan), wanted) };
    case 'object':
      return objectOf(pickEntries(shape.entries, wanted));
    case 'run':
    case 'repeat':
      return pickElements(shape, wanted);
  }
}

export function pickEntries(entries: readonly Entry[], wanted: Wanted): Entry[] {
  return entries.flatMap((entry): Entry | [] => {
    if (entry.kind === 'union') return { ...entry, arms: entry.arms.map((arm) => pickEntries(arm, wanted)) };
    const inner = below(wanted, entry.kind === 'member' ? entry.name : entry.index);
    return inner.length === 0 ? [] : { ...entry, shape: pick(entry.shape, inner) };
  });
}

function pickElements(array: ArrayShape, wanted: Wanted): Shape {
  if (array.kind === 'repeat' && wanted.every(([step]) => typeof step === 'string'))
    return { ...array, element: pick(array.element, wanted) };
  const slices = wantedSlices(wanted, typeof array.length === 'number' ? array.length : Infinity);
  if (slices.some(({ first, last }) => last - first >= MOST_PICKED)) {
    throw new StructdumpError('limit', `--only picks more than ${MOST_PICKED} elements of ${array.path} by index`, {
      help: 'name the whole array, or use get',
    });
  }
  const indexes = slices.flatMap(({ first, last }) => Array.from({ length: last - first + 1 }, (_, i) => first + i));
  return objectOf(
    pickEntries(
      indexes.map((index) => ({ kind: 'element', name: `${index}`, array, index, shape: elementShapeOf(array) })),
      wanted,
    ),
  );
}
