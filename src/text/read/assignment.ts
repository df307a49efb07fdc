/** Carries out one `path = value` line. */
import type { Field, PointerField, RepeatField, RunField, ScalarField, UnionField } from '../../schema/fields.js';
import { type AssignmentLine, joinPath, type Slice, spanPlace, spellSteps } from '../../schema/syntax.js';
import type { Step, ValueNode } from '../../schema/syntax.js';
import { type ErrorCode, StructdumpError } from '../../support/errors.js';
import { nearest, suggest } from '../../support/suggest.js';
import { plural } from '../../support/words.js';
import { isIndexed, isStruct } from '../format.js';
import { addressValue, type Destination, scalarValue, typeError, unitsValue, valueError } from '../values/interpret.js';
import { Draft, NO_STEPS, type PendingPointer } from './draft.js';
import { fieldIndex } from './field-index.js';
import type { Leniency } from './leniency.js';

export interface AssignmentContext {
  /** The type of the section. */
  readonly label: string;
  readonly leniency: Leniency;
  /** Whether pointers can lead to objects, or are only numbers. */
  readonly isLinked: boolean;
}

/** A place inside a draft. */
export interface Site {
  readonly draft: Draft;
  readonly base: number;
  readonly path: string;
  readonly isInUnion: boolean;
}

/** An array that a line assigned to, and the index after the last that it touched. */
export interface Visited {
  readonly site: Site;
  readonly field: RunField | RepeatField;
  readonly next: number;
}

export class Assignment {
  /** Outermost first. */
  readonly arrays: Visited[] = [];

  constructor(
    private readonly context: AssignmentContext,
    private readonly syntax: AssignmentLine,
    private readonly line: string,
    private readonly lineNumber: number,
  ) {}

  applyTo(draft: Draft): void {
    const { steps } = this.syntax.path;
    if (draft.path === '') this.into(draft, steps, this.syntax.value);
    else if (steps[0] === draft.path) this.into(draft, steps.slice(1), this.syntax.value);
    else this.unknown(spellSteps(steps), () => `a section of this type has the one member ${draft.path}`);
  }

  private into(draft: Draft, steps: readonly Step[], node: ValueNode): void {
    this.descend(draft.plan.fields, { draft, base: 0, path: draft.path, isInUnion: false }, steps, node);
  }

  private error(code: ErrorCode, message: string, path: string, help?: string): StructdumpError {
    return new StructdumpError(code, message, { place: { ...spanPlace(this.syntax.path), path }, help });
  }

  private unknown(path: string, help: () => string | undefined): void {
    const { label, leniency } = this.context;
    leniency.unknown(`${label}.${path}`, () =>
      this.error(
        'unknown-member',
        `${label} has no member ${path}`,
        path,
        help() ?? 'add --unknown drop to leave it out',
      ),
    );
  }

  private destination(path: string): Destination {
    const { label, leniency } = this.context;
    return { path, line: this.line, rounded: () => leniency.rounded(`${label}.${path}`) };
  }

  private descend(fields: readonly Field[], outer: Site, steps: readonly Step[], node: ValueNode): void {
    let names = 0;
    while (typeof steps[names] === 'string') names++;
    const name = steps.slice(0, names).join('.');
    const index = fieldIndex(fields);
    const entry = index.get(name);
    const path = joinPath(outer.path, name);
    if (entry === undefined) {
      const known = (): string[] => [...index.keys()].map((each) => joinPath(outer.path, each));
      return this.unknown(path, () => explainUnknown(path, known()));
    }
    const { field, arms } = entry;
    if (arms.length > 0 && !outer.isInUnion) outer.draft.recall(arms[0][0], outer.base);
    for (const [union, arm] of arms) this.useArm(outer, union, arm, path);
    const site = { ...outer, path, isInUnion: outer.isInUnion || arms.length > 0 };
    const rest = steps.slice(names);
    if (field.kind === 'pointer') this.pointer(field, site, rest, node);
    else if (field.kind !== 'scalar') this.array(field, site, rest, node);
    else if (rest.length > 0) this.unknown(spellSteps(rest, path), () => `${path} is not an array`);
    else this.put(field, site, scalarValue(field, node, this.destination(path)));
  }

  private useArm({ draft, base }: Site, union: UnionField, arm: number, path: string): void {
    if (draft.armsOf(union, base).add(arm).size > 1 && union.tagged) {
      throw this.error(
        'union-conflict',
        `${path} is in a union that already has another member`,
        path,
        'a pack holds one member of a union',
      );
    }
    if (union.tagged) draft.data.view.setUint16(base + union.offset, arm, true);
  }

  private put(field: ScalarField | PointerField, { draft, base, path, isInUnion }: Site, value: bigint): void {
    const fault = draft.put(field, base, value, isInUnion);
    if (fault === 'repeated') {
      throw this.error(
        'repeated-member',
        `${path} is given twice`,
        path,
        `remove one, or start a new record with [${this.context.label}]`,
      );
    }
    if (fault === 'conflict') {
      throw this.error(
        'union-conflict',
        `${path} disagrees with another member of its union`,
        path,
        'assign only one of them',
      );
    }
  }

  private array(field: RunField | RepeatField, site: Site, [step, ...rest]: readonly Step[], node: ValueNode): void {
    const { path } = site;
    const elementAt = (index: number): Site => ({
      ...site,
      base: site.base + field.offset + index * field.stride,
      path: `${path}[${index}]`,
    });
    const element = (index: number, steps: readonly Step[], value: ValueNode): void =>
      this.descend(field.kind === 'repeat' ? field.fields : elementFields(field), elementAt(index), steps, value);
    if (typeof step === 'number')
      return this.makeRoom(field, site, step, 1) > 0 ? element(step, rest, node) : undefined;
    const slice = step as Slice | undefined;
    const first = slice?.first ?? 0;
    const to = this.destination(slice === undefined ? path : spellSteps([slice], path));
    if (rest.length > 0) return this.unknown(spellSteps(rest, to.path), () => 'a range of indexes must end its path');
    if (node.kind === 'list') {
      const count = this.makeRoom(field, site, first, this.checkSlice(slice, node.values.length, node, to));
      return node.values.slice(0, count).forEach((value, i) => element(first + i, NO_STEPS, value));
    }
    if (field.kind === 'repeat') throw typeError(node, to, 'a line for each element, or a [list]');
    const room = field.length === 'flexible' || slice !== undefined ? Infinity : field.length;
    const units = unitsValue(field, node, room, to);
    const count = this.makeRoom(field, site, first, this.checkSlice(slice, units.length, node, to));
    // A string needs no more than its NUL, but every element of any other array must be given.
    const padding = node.kind !== 'string' || room === Infinity ? 0 : field.form === 'string' ? 1 : room;
    const unitSite = { ...site };
    for (let i = 0; i < Math.min(room, count + padding); i++) {
      unitSite.base = site.base + field.offset + (first + i) * field.stride;
      this.put(field.element, unitSite, BigInt(units[i] ?? 0));
    }
  }

  private checkSlice(slice: Slice | undefined, count: number, node: ValueNode, to: Destination): number {
    if (slice === undefined || slice.last - slice.first + 1 === count) return count;
    throw valueError(
      'count-mismatch',
      node,
      to,
      `has ${plural(count, 'element')}, which is not how many ${to.path} names`,
    );
  }

  /** Returns how many of `count` elements from `first` the array has. */
  private makeRoom(field: RunField | RepeatField, site: Site, first: number, count: number): number {
    const { length } = field;
    const end = first + count;
    this.arrays.push({ site, field, next: end });
    if (length === 'flexible' && end > site.draft.length) site.draft.resize(end);
    if (length === 'flexible' || end <= length) return count;
    const { label, leniency } = this.context;
    leniency.unknown(`${label}.${site.path} past ${plural(length, 'element')}`, () =>
      this.error(
        'unknown-member',
        `${site.path} has ${plural(length, 'element')}, so there is no ${site.path}[${Math.max(first, length)}]`,
        site.path,
        'add --unknown drop to leave the rest out',
      ),
    );
    return Math.max(0, length - first);
  }

  private pointer(field: PointerField, site: Site, steps: readonly Step[], node: ValueNode): void {
    const to = this.destination(site.path);
    const address = steps.length === 0 ? addressValue(field, node, to) : undefined;
    if (address !== undefined) return this.put(field, site, address);
    if (!this.context.isLinked) {
      throw typeError(node, to, 'null or an address in a raw file', 'to follow pointers, add --kind pack');
    }
    const object = field.follow?.object;
    const pend = (target: PendingPointer['target'], into = NO_STEPS): void => {
      this.put(field, site, 0n);
      site.draft.pointers.push({ field, base: site.base, line: this.lineNumber, target, steps: into });
    };
    if (steps.length === 0 && node.kind === 'word' && field.type.target === 'function') return pend(node.text);
    if (field.follow === undefined || object === undefined) {
      throw typeError(node, to, 'null or an address', 'it is not followed; the as= hint says what it points to');
    }
    if (steps.length === 0 && node.kind === 'reference') return pend(node.id, node.steps);
    const isBoxed = !isIndexed(object) && object.shape === 'single';
    if (isStruct(object) || (isBoxed ? steps.length > 0 || node.kind !== 'boxed' : node.kind === 'boxed')) {
      const inline = isBoxed ? '&value' : object.shape === 'string' ? 'a "string"' : 'an array';
      throw typeError(
        node,
        to,
        `null${isStruct(object) ? '' : `, ${inline}`} or the @id of a [${object.label}] section`,
      );
    }
    const slot = site.base + field.offset;
    let child = steps.length > 0 ? site.draft.children.get(slot) : undefined;
    if (child === undefined) {
      pend((child = new Draft(object, field.follow.plan, site.path)));
      site.draft.children.set(slot, child);
    }
    this.into(child, steps, isBoxed && node.kind === 'boxed' ? node.value : node);
  }
}

const elementLists = new WeakMap<RunField, readonly Field[]>();

function elementFields(run: RunField): readonly Field[] {
  const fields = elementLists.get(run) ?? [run.element];
  elementLists.set(run, fields);
  return fields;
}

function explainUnknown(path: string, known: readonly string[]): string | undefined {
  const inside = known.find((each) => each.startsWith(`${path}.`));
  if (inside !== undefined) return `${path} is a struct or union: assign its members, such as ${inside}`;
  const around = known.find((each) => path.startsWith(`${each}.`));
  if (around !== undefined) return `${around} has no members here: an array takes an index, and a pointer an @id`;
  return nearest(path, known) === undefined ? undefined : suggest(path, known);
}
