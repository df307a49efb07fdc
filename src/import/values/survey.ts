/** Finds the objects that one record reaches, and which of them are members of others. */
import type { Follow, ObjectType } from '../../schema/fields.js';
import { findSubobject, sameType, subobjectAt } from '../../schema/subobjects.js';
import type { Step } from '../../schema/syntax.js';
import { LIMITS, checkLimit } from '../../support/limits.js';
import { isStruct } from '../../text/format.js';
import type { Shape } from '../../export/shape.js';
import { IN, isObject, memberOf, objectShapeOf } from '../../export/values/forms.js';

/** One JavaScript value, taken as an object of one type. */
export interface Found {
  readonly value: unknown;
  readonly type: ObjectType;
}

/** What a pointer leads to: a part of an object, or with no steps, all of it. */
export interface Location {
  readonly found: Found;
  readonly steps: readonly Step[];
}

/** A pointer with bits beside its address has its value under `@to`. */
export function untagged(value: unknown): unknown {
  return memberOf(value, '@to') ?? value;
}

export class Survey {
  readonly root: Found;
  private readonly byValue = new Map<unknown, Found[]>();
  /** Where each struct first appears as a member or an element. */
  private readonly homes = new Map<unknown, Location>();
  private readonly queue: Found[] = [];
  private readonly steps: Step[] = [];

  constructor(value: unknown, type: ObjectType) {
    this.root = this.add(value, type);
    for (const found of this.queue) this.visit(objectShapeOf(found.type), found.value, found);
  }

  /** For the value of a pointer. */
  locate(value: unknown, { object, inset, pointee }: Follow): Location {
    const found = isObject(value) ? this.add(value, object) : { value, type: object };
    const outer = this.outermost(found);
    if (outer.found === found || sameType(object.element, pointee)) return outer;
    const link = findSubobject(object, object.element.size, inset, pointee);
    return { ...outer, steps: [...outer.steps, ...(link?.steps ?? [])] };
  }

  /** For the object that a pointer points into; undefined unless the record reaches it some other way. */
  holderOf(value: unknown): Location | undefined {
    const found = this.byValue.get(value)?.[0];
    const { found: holder, steps } = (found && { found, steps: [] }) ?? this.homes.get(value) ?? {};
    const outer = holder && this.outermost(holder);
    return outer && { ...outer, steps: [...outer.steps, ...(steps ?? [])] };
  }

  private outermost(start: Found): Location {
    let location: Location = { found: start, steps: [] };
    // Values that do not follow the schema could make the chain a loop.
    while (location.steps.length < LIMITS.nesting.most) {
      const { found, steps } = location;
      const home = found === this.root || !isStruct(found.type) ? undefined : this.homes.get(found.value);
      const member = home && subobjectAt(home.found.type, Infinity, home.steps);
      if (home === undefined || member === undefined || !sameType(member.type, found.type.element)) break;
      location = { found: home.found, steps: [...home.steps, ...steps] };
    }
    return location;
  }

  private add(value: unknown, type: ObjectType): Found {
    const uses = this.byValue.get(value) ?? [];
    const known = uses.find((use) => use.type === type);
    if (known !== undefined) return known;
    const found = { value, type };
    this.byValue.set(value, [...uses, found]);
    checkLimit('objects', this.queue.push(found));
    return found;
  }

  /** What does not fit the shape is passed over here, and reported when its object is drafted. */
  private visit(shape: Shape, value: unknown, owner: Found): void {
    if (!isObject(value)) return;
    const { steps } = this;
    const enter = (step: Step, inner: Shape): void => {
      steps.push(step);
      this.visit(inner, memberOf(value, step), owner);
      steps.pop();
    };
    if (shape.kind === 'pointer') {
      const target = untagged(value);
      if (shape.follow !== undefined && isObject(target) && !Object.hasOwn(target, IN))
        this.add(target, shape.follow.object);
    } else if (shape.kind === 'object') {
      if (steps.length > 0 && !this.homes.has(value)) this.homes.set(value, { found: owner, steps: [...steps] });
      for (const [name, member] of shape.members) if (member.kind !== 'scalar') enter(name, member);
    } else if (shape.kind === 'repeat' && Array.isArray(value))
      value.forEach((_, index) => enter(index, shape.element));
  }
}
