/**
 * The shape of a section is all that the plain route's verdict on it depends on, apart from its values: which lines it
 * has, how many elements each gives, and what its counts and selectors say. The first section of each shape goes by
 * the plain route, which raises any error and gives any warning. If that makes the same bytes, the shape is trusted.
 */
import { lengthUntil, selectedArm, shownArm } from '../../binary/walk.js';
import { type Field, lengthOf, type Plan } from '../../schema/fields.js';
import type { LineKey } from './line-keys.js';

const MOST_SHAPES = 1 << 12;

export interface Shape {
  /** How many elements each line gives, by its key. */
  readonly elements: readonly (number | undefined)[];
  readonly lines: number;
  readonly choices: readonly number[];
  trust: 'untried' | 'trusted' | 'refused';
}

function hasChoices(field: Field): boolean {
  if (field.kind === 'union') return field.select !== undefined || field.arms.flat().some(hasChoices);
  return 'stride' in field && (field.count !== undefined || (field.kind === 'repeat' && field.fields.some(hasChoices)));
}

function noteChoices(
  fields: readonly Field[],
  view: DataView,
  base: number,
  extraBytes: number,
  choices: number[],
): void {
  for (const field of fields) {
    if (field.kind === 'union') {
      choices.push(selectedArm(field, view, base) ?? -1);
      for (const arm of field.arms) noteChoices(arm, view, base, 0, choices);
    } else if (field.kind === 'run' || field.kind === 'repeat') {
      if (field.count !== undefined) choices.push(Number(field.count.evaluate(view, base) ?? -1));
      for (let i = 0; field.kind === 'repeat' && i < lengthOf(field, extraBytes); i++)
        noteChoices(field.fields, view, base + field.offset + i * field.stride, 0, choices);
    }
  }
}

/** Whether the values of a section cannot collide: each union has one member given, and with `~` lines, the shown one. */
function hasLoneArms(keys: readonly LineKey<unknown>[], view: DataView, at: number, hasHidden: boolean): boolean {
  const uses = keys.flatMap(({ arms }) => arms);
  const firsts = new Map<object, Map<number, number>>();
  return uses.every(({ union, base, arm }) => {
    const byBase = firsts.get(union) ?? new Map<number, number>();
    firsts.set(union, byBase.set(base, byBase.get(base) ?? arm));
    return byBase.get(base) === arm && (!hasHidden || arm === shownArm(union, view, at + base));
  });
}

export class Shapes {
  private readonly byHash = new Map<number, Shape>();
  private readonly chosen: readonly Field[];
  private readonly choices: number[] = [];

  constructor(private readonly plan: Plan) {
    this.chosen = plan.fields.filter(hasChoices);
  }

  /** The shape of the record at `at`, whose lines had the first `lines` of `keys`. Undefined if there are too many. */
  find(
    keys: readonly LineKey<unknown>[],
    lines: number,
    view: DataView,
    at: number,
    size: number,
    hasHidden: boolean,
  ): Shape | undefined {
    const { plan, choices } = this;
    const { count, until, field } = plan.flexible ?? {};
    if (choices.length > 0) choices.length = 0;
    if (hasHidden) choices.push(-2);
    if (this.chosen.length > 0) noteChoices(this.chosen, view, at, size - plan.size, choices);
    if (count !== undefined) choices.push(Number(count.evaluate(view, at) ?? -1));
    if (until !== undefined && field !== undefined)
      choices.push(lengthUntil(until, view, at + plan.size, field.stride, at + size));
    let hash = 0;
    // A sum, so that the order of the lines does not matter.
    for (let i = 0; i < lines; i++)
      hash += Math.imul(Math.imul(keys[i].id + 1, 0x9e3779b1) >>> 7, 2 * keys[i].elements + 1) >>> 8;
    for (let i = 0; i < choices.length; i++) hash = Math.imul(hash, 31) + choices[i];
    const known = this.byHash.get((hash &= 0x3fffffff));
    if (known !== undefined) return this.isShapeOf(known, keys, lines) ? known : undefined;
    if (this.byHash.size >= MOST_SHAPES) return undefined;
    const used = keys.slice(0, lines);
    const elements: number[] = [];
    for (const key of used) elements[key.id] = key.elements;
    const shape: Shape = {
      elements,
      lines,
      choices: [...choices],
      trust: hasLoneArms(used, view, at, hasHidden) ? 'untried' : 'refused',
    };
    this.byHash.set(hash, shape);
    return shape;
  }

  private isShapeOf({ elements, lines, choices }: Shape, keys: readonly LineKey<unknown>[], count: number): boolean {
    if (lines !== count || choices.length !== this.choices.length) return false;
    for (let i = 0; i < count; i++) if (elements[keys[i].id] !== keys[i].elements) return false;
    for (let i = 0; i < choices.length; i++) if (choices[i] !== this.choices[i]) return false;
    return true;
  }
}
