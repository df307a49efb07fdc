/** Follows the path of one argument, through arrays and pointers, and stores its value. */
import { leadsToWhole, stepsInto } from '../binary/graph.js';
import { stringLength } from '../binary/walk.js';
import {
  elementFields,
  type Field,
  lengthOf,
  type PointerField,
  type RepeatField,
  type RunField,
} from '../schema/fields.js';
import { joinPath, type Slice, spellSteps, type Step, type ValueNode } from '../schema/syntax.js';
import { StructdumpError, type Warn } from '../support/errors.js';
import { suggest } from '../support/suggest.js';
import { plural } from '../support/words.js';
import { isStruct, sectionPrefix } from '../text/format.js';
import { fieldIndex } from '../text/read/field-index.js';
import { type Destination, scalarValue, typeError, unitsValue, valueError } from '../text/values/interpret.js';
import type { Item } from '../document/item.js';
import type { Argument } from './argument.js';
import type { Edit } from './edit.js';
import { aimPointer, type PointerContext } from './pointers.js';

export interface AssignmentContext extends PointerContext {
  editOf(item: Item): Edit;
  readonly warn: Warn;
}

interface Site {
  readonly item: Item;
  readonly base: number;
  readonly path: string;
}

function unknown(message: string, help?: string): StructdumpError {
  return new StructdumpError('unknown-member', message, { help });
}

export class SetAssignment {
  constructor(
    private readonly context: AssignmentContext,
    private readonly argument: Argument,
  ) {}

  applyTo(item: Item): void {
    const { steps } = this.argument;
    const path = sectionPrefix(item.type);
    if (path !== '' && steps[0] !== path) throw unknown(`a ${item.type.label} has the one member ${path}`);
    this.descend(item.type.plan.fields, { item, base: 0, path }, steps.slice(path === '' ? 0 : 1));
  }

  private destination(path: string): Destination {
    const message = `${path} was given more digits than its type keeps, and was rounded`;
    return { path, line: this.argument.trimmed, rounded: () => this.context.warn({ message }) };
  }

  /** `node` is undefined until the argument has been parsed, which depends on the member that it is for. */
  private descend(fields: readonly Field[], outer: Site, steps: readonly Step[], node?: ValueNode): void {
    let names = 0;
    while (typeof steps[names] === 'string') names++;
    const index = fieldIndex(fields);
    const nameOf = (count: number): string => steps.slice(0, count).join('.');
    const wanted = joinPath(outer.path, nameOf(names));
    // The names may go on past a pointer.
    while (names > 0 && !index.has(nameOf(names))) names--;
    const entry = index.get(nameOf(names));
    const rest = steps.slice(names);
    if (entry === undefined || (typeof rest[0] === 'string' && entry.field.kind !== 'pointer')) {
      const known = [...index.keys()].map((each) => joinPath(outer.path, each));
      const inside = known.find((each) => each.startsWith(`${wanted}.`));
      if (inside !== undefined)
        throw unknown(`${wanted} is a struct or union`, `assign its members, such as ${inside}`);
      const help = entry && 'stride' in entry.field ? 'an array takes an index' : suggest(wanted, known);
      throw unknown(`${outer.item.type.label} has no member ${wanted}`, help);
    }
    const { field, arms } = entry;
    const site = { ...outer, path: joinPath(outer.path, field.path) };
    const { item, base, path } = site;
    for (const [union, arm] of arms) this.context.editOf(item).useArm({ union, base, arm, path });
    if (field.kind === 'pointer') return this.pointer(field, site, rest, node);
    if (field.kind !== 'scalar') return this.array(field, site, rest, node);
    if (rest.length > 0) throw unknown(`${path} is not an array`);
    const value = scalarValue(field, node ?? this.argument.nodeFor(field), this.destination(path));
    this.context.editOf(item).put(field, base, value, path);
  }

  private array(field: RunField | RepeatField, site: Site, [step, ...rest]: readonly Step[], given?: ValueNode): void {
    const element = (index: number, steps: readonly Step[], value?: ValueNode): void => {
      const inner = { ...site, base: site.base + field.offset + index * field.stride, path: `${site.path}[${index}]` };
      this.descend(elementFields(field), inner, steps, value);
    };
    if (typeof step === 'number') {
      this.makeRoom(field, site, step + 1);
      return element(step, rest, given);
    }
    if (rest.length > 0) throw unknown('a range of indexes must end its path');
    const slice = step as Slice | undefined;
    const node = given ?? this.argument.nodeFor(field.kind === 'run' ? field : undefined);
    const to = this.destination(slice === undefined ? site.path : spellSteps([slice], site.path));
    const room = slice === undefined ? field.length : slice.last - slice.first + 1;
    const fit = (count: number): void => {
      if (room === 'flexible') return this.context.editOf(site.item).resize(count);
      if (count === room) return this.makeRoom(field, site, (slice?.first ?? 0) + count);
      throw valueError('count-mismatch', node, to, `has ${plural(count, 'element')}, but ${to.path} has ${room}`);
    };
    if (node.kind === 'list') {
      fit(node.values.length);
      return node.values.forEach((value, i) => element((slice?.first ?? 0) + i, [], value));
    }
    if (field.kind === 'repeat') throw typeError(node, to, 'a [list], or an index and a member');
    const units = unitsValue(field, node, room === 'flexible' ? Infinity : room, to);
    const at = site.base + field.offset;
    let count = units.length;
    if (node.kind === 'string' && slice === undefined && room !== 'flexible') {
      // The old string is wiped, and what lay after its NUL stays.
      const old = stringLength(site.item.source, site.item.at + at, field.stride, room);
      count = field.form === 'string' ? Math.min(room, Math.max(count + 1, old)) : room;
    } else fit(count);
    const edit = this.context.editOf(site.item);
    for (let i = 0; i < count; i++)
      edit.put(field.element, at + ((slice?.first ?? 0) + i) * field.stride, BigInt(units[i] ?? 0), to.path);
  }

  private makeRoom(field: RunField | RepeatField, { item, path }: Site, end: number): void {
    const length = lengthOf(field, item.rest);
    if (end <= length) return;
    if (field.length === 'flexible') return this.context.editOf(item).resize(end);
    throw unknown(`${path} has ${plural(length, 'element')}, so there is no ${path}[${end - 1}]`);
  }

  private pointer(field: PointerField, site: Site, steps: readonly Step[], given?: ValueNode): void {
    const { item, base, path } = site;
    const { context } = this;
    if (steps.length === 0) {
      const node = given ?? this.argument.nodeFor(context.isLinked ? field : undefined);
      const inline = aimPointer(context, context.editOf(item), field, base, node, this.destination(path));
      const value = node.kind === 'boxed' ? node.value : node;
      return inline && this.descend(inline.follow.plan.fields, { item: inline.target, base: 0, path }, [], value);
    }
    const edge = item.edgeAt(base + field.offset);
    if (edge === undefined)
      throw unknown(`${path} is null or is not followed, so there is no ${spellSteps(steps, path)}`);
    const { target, follow } = edge;
    if (leadsToWhole(edge)) return this.descend(follow.plan.fields, { item: target, base: 0, path }, steps, given);
    const into = [...stepsInto(edge)];
    const [first, last] = [steps[0], into.at(-1)];
    // As in C, an index counts from the element that the pointer is at.
    if (typeof first === 'number' && typeof last === 'number') into.splice(-1, 1, last + first, ...steps.slice(1));
    else into.push(...steps);
    const start = { item: target, base: 0, path: isStruct(target.type) ? `@${target.id}` : `@${target.id}.value` };
    this.descend(target.type.plan.fields, start, into, given);
  }
}
