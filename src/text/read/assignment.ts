/**
 * The assignment core: follows a path to a member, and stores a value there. Lines of text, the arguments of `set`,
 * JavaScript values, JSON and CSV all come through here, so that they are held to the same rules.
 */
import type { Field, PointerField, RepeatField, RunField, ScalarField } from '../../schema/fields.js';
import { readField } from '../../schema/integers.js';
import { joinPath, type Slice, spellSteps, type Step, type ValueNode } from '../../schema/syntax.js';
import { StructdumpError } from '../../support/errors.js';
import { plural } from '../../support/words.js';
import { type Destination, scalarValue, typeError, unitsValue, valueError } from '../values/interpret.js';
import type { Assignable, Given, Literal, Spot } from './assignable.js';
import { type Draft, NO_STEPS } from './draft.js';
import { explainUnknown, fieldsOfElement, stepInto } from './field-index.js';
import type { Leniency } from './leniency.js';

export interface AssignmentContext {
  /** The type that paths start from. */
  readonly label: string;
  readonly leniency: Leniency;
  /** The value of a constant of the header. */
  readonly constant?: (name: string) => bigint | undefined;
  /** Set for text that does not say under which hints it was written. */
  readonly mayPredateHints?: boolean;
}

/** An array that was assigned to, and the index after the last that was touched. */
export interface Visited<Kind extends Assignable = Draft> {
  readonly site: Spot<Kind>;
  readonly field: RunField | RepeatField;
  readonly next: number;
}

function eachElement(
  literal: Literal,
  count: number,
  take: (index: number, steps: readonly Step[], given: Given) => void,
): void {
  const { node, line, element } = literal;
  for (let i = 0; i < count && node.kind === 'list'; i++) {
    if (element === undefined) take(i, NO_STEPS, () => ({ node: node.values[i], line }));
    else element(i, (steps, given) => take(i, steps, given));
  }
}

/** What a pointer takes is the one thing in which new objects and edits differ wholly, so that is left to a subclass. */
export abstract class Assignment<Kind extends Assignable> {
  /** Outermost first. */
  readonly arrays: Visited<Kind>[] = [];

  constructor(protected readonly context: AssignmentContext) {}

  /** `steps` are those of the path that come after the pointer. */
  abstract pointer(field: PointerField, spot: Spot<Kind>, steps: readonly Step[], given: Given): void;

  /** As `assign`, for a path from the start of a section. One that is not a struct has one member: `spot.path`. */
  assignInSection(fields: readonly Field[], spot: Spot<Kind>, steps: readonly Step[], given: Given): void {
    if (spot.path === '') this.assign(fields, spot, steps, given);
    else if (steps[0] === spot.path) this.assign(fields, spot, steps.slice(1), given);
    else this.unknown(spellSteps(steps), () => `a section of this type has the one member ${spot.path}`);
  }

  /** Gives the value to the member that `steps` name among `fields`. */
  assign(fields: readonly Field[], outer: Spot<Kind>, steps: readonly Step[], given: Given): void {
    const found = stepInto(fields, steps, outer.draft.isEdit);
    if (found.entry === undefined)
      return this.unknown(joinPath(outer.path, found.name), () => explainUnknown(fields, outer.path, found.name));
    const { field, arms } = found.entry;
    const path = joinPath(outer.path, field.path);
    arms.forEach(([union, arm], depth) =>
      outer.draft.useArm(union, arm, { ...outer, path, isInUnion: outer.isInUnion || depth > 0 }),
    );
    const spot = { draft: outer.draft, base: outer.base, path, isInUnion: outer.isInUnion || arms.length > 0 };
    if (field.kind === 'pointer') this.pointer(field, spot, found.further, given);
    else if (field.kind !== 'scalar') this.array(field, spot, found.further, given);
    else if (found.further.length > 0) this.unknown(spellSteps(found.further, path), () => `${path} is not an array`);
    else this.scalar(field, spot, given(field, spot));
  }

  scalar(field: ScalarField, spot: Spot<Kind>, literal: Literal): void {
    const { draft, base, path } = spot;
    const current = draft.isEdit ? readField(field, draft.data.view, base) : undefined;
    const { label, leniency } = this.context;
    const rounded = (): void => {
      if (field.type.kind !== 'float')
        leniency.note(`${label}.${path}`, 'lies between two steps of its scale, and was rounded');
      else if (!literal.roundsSilently)
        leniency.note(`${label}.${path}`, 'was given more digits than its type keeps, and was rounded');
    };
    draft.put(field, spot, scalarValue(field, literal.node, { ...this.destination(path, literal), current, rounded }));
  }

  /** An error, unless the user has asked for such members to be dropped. */
  unknown(path: string, explain: () => string | undefined): void {
    const { label, leniency } = this.context;
    leniency.unknown(`${label}.${path}`, () => {
      const help = explain() ?? leniency.dropHelp('it');
      return new StructdumpError('unknown-member', `${label} has no member ${path}`, { place: { path }, help });
    });
  }

  /** Returns how many of `count` elements from `first` the array has. */
  makeRoom({ length }: Pick<RunField, 'length'>, spot: Spot<Kind>, first: number, count: number): number {
    const end = first + count;
    if (length === 'flexible' && end > spot.draft.length) spot.draft.resize(end);
    if (length === 'flexible' || end <= length) return count;
    const { label, leniency } = this.context;
    const { path } = spot;
    leniency.unknown(`${label}.${path} past ${plural(length, 'element')}`, () => {
      const message = `${path} has ${plural(length, 'element')}, so there is no ${path}[${Math.max(first, length)}]`;
      return new StructdumpError('unknown-member', message, { place: { path }, help: leniency.dropHelp('the rest') });
    });
    return Math.max(0, length - first);
  }

  /** Gives an array, or a slice of it, a string or bytes. */
  units(run: RunField, spot: Spot<Kind>, literal: Literal, slice?: Slice): void {
    const { node } = literal;
    const to = this.destination(slice === undefined ? spot.path : spellSteps([slice], spot.path), literal);
    const room = run.length === 'flexible' || slice !== undefined ? Infinity : run.length;
    if (run.form === 'strings' && node.kind !== 'bytes')
      throw typeError(node, to, 'a [list], or a string for each index');
    const units = unitsValue(run, node, run.count !== undefined && node.kind === 'bytes' ? Infinity : room, to);
    // A string needs no more than its NUL, but every element of any other array must be given.
    let count = room;
    if (node.kind !== 'string' || room === Infinity || run.count !== undefined)
      count = this.fit(run, spot, slice, units.length, node, to);
    else if (run.form === 'string') count = spot.draft.stringExtent(run, spot, units.length, room);
    const unit = { ...spot, base: spot.base + run.offset + (slice?.first ?? 0) * run.stride };
    for (let i = 0; i < count; i++, unit.base += run.stride)
      spot.draft.put(run.element, unit, BigInt(units[i] ?? run.pad ?? 0));
  }

  protected destination(path: string, { line }: Literal): Destination {
    const { label, leniency, constant, mayPredateHints } = this.context;
    const doubt = (message: string): void => (mayPredateHints ? leniency.note(`${label}.${path}`, message) : undefined);
    return { path, line, constant, doubt, rounded: () => undefined };
  }

  /** Gives an array with the `strings` hint one of its strings, or a list of them. */
  strings(run: RunField, spot: Spot<Kind>, steps: readonly Step[], given: Given): void {
    const [index] = steps;
    const { path, draft } = spot;
    if (index === undefined) {
      const literal = given(run, spot);
      if (literal.node.kind !== 'list') return this.units(run, spot, literal);
      draft.strings.clear(run, spot);
      return eachElement(literal, literal.node.values.length, (i, inner, value) =>
        this.strings(run, spot, [i, ...inner], value),
      );
    }
    if (typeof index !== 'number' || steps.length > 1)
      return this.unknown(spellSteps(steps, path), () => `${path} holds strings, each with one index`);
    const one: RunField = { ...run, form: 'string' };
    const literal = given(one, { ...spot, path: `${path}[${index}]` });
    const to = this.destination(`${path}[${index}]`, literal);
    draft.strings.set(run, spot, index, unitsValue(one, literal.node, Infinity, to));
  }

  private array(array: RunField | RepeatField, spot: Spot<Kind>, steps: readonly Step[], given: Given): void {
    if (array.kind === 'run' && array.form === 'strings') return this.strings(array, spot, steps, given);
    const [step, ...further] = steps;
    const element = (index: number, inner: readonly Step[], value: Given): void => {
      const base = spot.base + array.offset + index * array.stride;
      this.assign(fieldsOfElement(array), { ...spot, base, path: `${spot.path}[${index}]` }, inner, value);
    };
    if (typeof step === 'number') {
      this.arrays.push({ site: spot, field: array, next: step + 1 });
      return this.makeRoom(array, spot, step, 1) > 0 ? element(step, further, given) : undefined;
    }
    const slice = step as Slice | undefined;
    const path = slice === undefined ? spot.path : spellSteps([slice], spot.path);
    if (further.length > 0)
      return this.unknown(spellSteps(further, path), () => 'a range of indexes must end its path');
    const literal = given(array, spot);
    const { node } = literal;
    if (node.kind !== 'list' && array.kind === 'run') return this.units(array, spot, literal, slice);
    const to = this.destination(path, literal);
    if (node.kind !== 'list') throw typeError(node, to, 'a [list], or a value for each element');
    const count = this.fit(array, spot, slice, node.values.length, node, to);
    eachElement(literal, count, (i, inner, value) => element((slice?.first ?? 0) + i, inner, value));
  }

  /** Makes room for the `count` elements of a value, and returns how many of them the array takes. */
  private fit(
    array: RunField | RepeatField,
    spot: Spot<Kind>,
    slice: Slice | undefined,
    count: number,
    node: ValueNode,
    to: Destination,
  ): number {
    const { draft } = spot;
    const whole = draft.isEdit && array.count === undefined ? array.length : count;
    const wanted = slice === undefined ? whole : slice.last - slice.first + 1;
    if (slice === undefined && array.count !== undefined) draft.noteWholeList?.(array, spot, count);
    if (wanted === 'flexible') draft.resize(count);
    else if (wanted !== count)
      throw valueError('count-mismatch', node, to, `has ${plural(count, 'element')}, but ${to.path} has ${wanted}`);
    const first = slice?.first ?? 0;
    this.arrays.push({ site: spot, field: array, next: first + count });
    return this.makeRoom(array, spot, first, count);
  }
}
