/** The way from a record to one of its members, through arrays, unions and pointers. It is worked out once for a type. */
import { shownArm } from '../../binary/walk.js';
import type { ObjectType, PointerField, UnionField } from '../../schema/fields.js';
import { type Slice, spellSteps, type Step } from '../../schema/syntax.js';
import { StructdumpError } from '../../support/errors.js';
import { suggest } from '../../support/suggest.js';
import { plural } from '../../support/words.js';
import { elementAt, elementShapeOf, holdsStrings, type Position } from '../elements.js';
import { behind } from '../pointees.js';
import { type ArrayShape, type Entry, sectionShapeOf, type Shape, shapeOf } from '../shape.js';
import type { Instance } from '../view.js';

export interface Found extends Position {
  /** The record itself, or what the last pointer on the way leads to. */
  readonly instance: Instance;
}

export function wholeOf(instance: Instance): Found {
  return { instance, base: instance.at, extraBytes: instance.size - instance.plan.size };
}

/** A function gives an index that is worked out for each record. */
export type RouteStep = Step | (() => number);

/** Gives undefined where this record lacks the member: it is past a count, behind a null, or not the live one of a union. */
type Move = (from: Found) => Found | undefined;

export class Route {
  /** The steps as they were written, less the name of a type in front. */
  readonly steps: Step[] = [];
  /** The path of the last pointer on the way. */
  pointerPath = '';
  /** Whether it passes a pointer to a struct, which has a section of its own. */
  leavesSection = false;
  /** Whether it names a member of a union that the text never shows. */
  isNeverShown = false;
  private readonly moves: Move[] = [];

  constructor(
    public shape: Shape,
    private readonly label: string,
  ) {}

  find(instance: Instance): Found | undefined {
    let found: Found | undefined = wholeOf(instance);
    for (let i = 0; i < this.moves.length && found !== undefined; i++) found = this.moves[i](found);
    return found;
  }

  /** With `spansArrays`, a name may follow an array, and stands for that member of every element. */
  take(step: RouteStep, spansArrays: boolean): void {
    while (this.shape.kind === 'pointer' && this.shape.follow !== undefined) this.follow(this.shape);
    const { shape } = this;
    if (shape.kind === 'object' && typeof step === 'string') this.enterMember(shape.entries, shape.members, step);
    else if (shape.kind !== 'run' && shape.kind !== 'repeat') {
      throw this.miss(typeof step === 'string' ? `has no member ${step}` : 'is not an array');
    } else if (typeof step === 'object') this.enterSlice(shape, step);
    else if (typeof step !== 'string') this.enterElement(shape, step);
    else if (!spansArrays)
      throw this.miss('is an array', `give an index, as in ${spellSteps([...this.steps, 0, step])}`);
    else {
      this.shape = elementShapeOf(shape);
      return this.take(step, true);
    }
    this.steps.push(typeof step === 'function' ? 0 : step);
  }

  follow(pointer: PointerField): void {
    const { follow } = pointer;
    if (follow === undefined) return;
    this.shape = shapeOf(follow.plan);
    this.pointerPath = spellSteps(this.steps);
    this.leavesSection ||= this.shape.kind === 'object';
    this.moves.push(({ instance, base }) => {
      const target = behind(instance, pointer, base);
      return target && wholeOf(target);
    });
  }

  private enterMember(entries: readonly Entry[], members: ReadonlyMap<string, Shape>, name: string): void {
    const member = members.get(name);
    if (member === undefined) throw this.miss(`has no member ${name}`, suggest(name, members.keys()));
    for (const [union, arm] of armsAround(entries, name) ?? []) {
      // As in C, any member of a union can be read, unless something says which one is live.
      if (!union.tagged && union.select === undefined) this.isNeverShown ||= arm !== union.widest;
      else this.moves.push((at) => (shownArm(union, at.instance.source.view, at.base) === arm ? at : undefined));
    }
    this.shape = member;
  }

  private enterElement(array: ArrayShape, index: number | (() => number)): void {
    if (typeof index === 'number' && typeof array.length === 'number' && index >= array.length)
      throw this.miss(`has ${plural(array.length, 'element')}, so there is no [${index}]`, 'indexes count from 0');
    this.shape = elementShapeOf(array);
    this.moves.push((from) => {
      const element = elementAt(array, from.instance.source, from, typeof index === 'number' ? index : index());
      return element && { instance: from.instance, ...element };
    });
  }

  private enterSlice(array: ArrayShape, { first, last }: Slice): void {
    if (first > last) throw this.miss(`has no elements from ${first} up to ${last}`);
    if (holdsStrings(array)) throw this.miss('holds strings, which are named one by one');
    // The slice is there if its last element is, and lies back from that.
    this.enterElement(array, last);
    this.shape = { ...array, offset: (first - last) * array.stride, length: last - first + 1, count: undefined };
  }

  private miss(fault: string, help?: string): StructdumpError {
    return new StructdumpError('unknown-member', `${spellSteps(this.steps) || this.label} ${fault}`, { help });
  }
}

/** The unions that hold a member, outermost first, each with the arm that it is in. */
function armsAround(entries: readonly Entry[], name: string): [UnionField, number][] | undefined {
  for (const entry of entries) {
    if (entry.kind === 'member' && entry.name === name) return [];
    if (entry.kind !== 'union') continue;
    for (const [index, arm] of entry.arms.entries()) {
      const inner = armsAround(arm, name);
      if (inner !== undefined) return [[entry.union, index], ...inner];
    }
  }
  return undefined;
}

/**
 * The route in each of the types that has the member; it is an error if none has. A path may start with the name of
 * the type, as the columns of CSV do.
 */
export function routesTo(
  types: readonly ObjectType[],
  steps: readonly RouteStep[],
  spansArrays = false,
): Map<ObjectType, Route> {
  const routes = new Map<ObjectType, Route>();
  const [first] = steps;
  let miss: unknown;
  for (const type of types) {
    const shape = sectionShapeOf(type);
    const isMember = shape.members.has(first as string);
    if (first !== undefined && !isMember && first !== type.label) continue;
    const route = new Route(shape, type.label);
    try {
      for (const step of isMember ? steps : steps.slice(1)) route.take(step, spansArrays);
      routes.set(type, route);
    } catch (error) {
      miss ??= error;
    }
  }
  if (routes.size > 0) return routes;
  const names = new Set(types.flatMap((type) => [...sectionShapeOf(type).members.keys()]));
  const message = `${types.length === 1 ? `${types[0].label} has no` : 'no type here has a'} member ${String(first)}`;
  throw miss ?? new StructdumpError('unknown-member', message, { help: suggest(String(first), names) });
}
