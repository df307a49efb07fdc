/** The values of an item by path, as the text shows them. */
import { stepsInto } from '../binary/graph.js';
import { walkPaths } from '../binary/walk.js';
import {
  type Field,
  holdsUnions,
  type PointerField,
  type RunField,
  type ScalarField,
  usedLength,
} from '../schema/fields.js';
import { readField } from '../schema/integers.js';
import { spellSteps } from '../schema/syntax.js';
import { isIndexed, sectionPrefix } from '../text/format.js';
import { spellTag } from '../text/graph/graph-names.js';
import { formatAddress, formatRow, formatScalar, ROW_LENGTHS } from '../text/values/format.js';
import { visitLines } from '../text/values/lines.js';
import type { Document } from './document.js';
import type { Edge, Item } from './item.js';

export interface Leaf<Kind = ScalarField | PointerField | RunField> {
  readonly item: Item;
  readonly field: Kind;
  /** What the field's offset counts from, in the item's source. */
  readonly base: number;
  readonly path: string;
}

export interface ValueLine {
  readonly path: string;
  readonly value: string;
  readonly unit?: string;
}

export function edgeOf({ item, field, base }: Leaf): Edge | undefined {
  return field.kind === 'pointer' ? item.edgeAt(base + field.offset - item.at) : undefined;
}

/** The member of the target that a pointer leads to, as in `.items[2]`; empty for the whole of it. */
export function pathInto(edge: Edge): string {
  return spellSteps(stepsInto(edge), '@').slice(1);
}

/** How many elements of an array are in use. */
export function lengthInUse({ item, field, base }: Leaf<RunField>): number {
  return usedLength(field, item.source.view, base, item.extraBytes);
}

function withUnit({ style: { unit } }: ScalarField, lines: ValueLine[]): ValueLine[] {
  return unit === undefined ? lines : lines.map((line) => ({ ...line, unit }));
}

function stringLines({ item, field, base, path }: Leaf<RunField>): ValueLine[] {
  const lines: ValueLine[] = [];
  visitLines([{ ...field, path: '' }], item.source, base, item.extraBytes, path, {
    line: (name, value) => void lines.push({ path: name, value }),
    pointer: () => undefined,
  });
  return lines;
}

const fieldsInPack = new WeakMap<readonly Field[], readonly Field[]>();

/** The fields, with each union that has no selector showing the member that a pack keeps. */
function asInPack(fields: readonly Field[]): readonly Field[] {
  if (!holdsUnions(fields)) return fields;
  const changed =
    fieldsInPack.get(fields) ??
    fields.map((field): Field => {
      if (field.kind === 'union') return { ...field, widest: field.fullest, arms: field.arms.map(asInPack) };
      return field.kind === 'repeat' ? { ...field, fields: asInPack(field.fields) } : field;
    });
  fieldsInPack.set(fields, changed);
  return changed;
}

export class Values {
  /** With `isAsInPack`, a union with no selector shows the member that is the same on every target. */
  constructor(
    private readonly functionName: Document['functionName'] = undefined,
    private readonly isAsInPack = false,
  ) {}

  leaves(item: Item, fields = item.type.plan.fields, prefix = sectionPrefix(item.type), start = item.at): Leaf[] {
    const leaves: Leaf[] = [];
    const shown = this.isAsInPack ? asInPack(fields) : fields;
    walkPaths(shown, item.source.view, start, item.extraBytes, prefix, (field, base, path) => {
      if (field.kind !== 'repeat') leaves.push({ item, field, base, path });
    });
    return leaves;
  }

  /** Those of the object that is written in the place of a pointer. */
  inlineLeaves({ target, follow }: Edge, path: string): Leaf[] {
    return this.leaves(target, follow.plan.fields, path);
  }

  /** `count` elements from `first`, on as many lines as the text would take. */
  rows(leaf: Leaf<RunField>, first: number, count: number): ValueLine[] {
    const { item, field, base, path } = leaf;
    const row = field.form === 'chars' ? Infinity : ROW_LENGTHS[field.form];
    const valueAt = (index: number, length: number): string =>
      formatRow(field, item.source, base + field.offset + index * field.stride, length);
    if (count <= row && count === lengthInUse(leaf))
      return withUnit(field.element, [{ path, value: valueAt(0, count) }]);
    const lines = Array.from({ length: Math.ceil(count / row) }, (_, i) => {
      const [start, length] = [first + i * row, Math.min(row, count - i * row)];
      if (length > 1) return { path: `${path}[${start}..${start + length - 1}]`, value: valueAt(start, length) };
      const at = base + field.offset + start * field.stride;
      const value =
        field.form === 'bytes'
          ? `0x${valueAt(start, 1).slice(2, -1)}`
          : formatScalar(field.element, item.source.view, at);
      return { path: `${path}[${start}]`, value };
    });
    return withUnit(field.element, lines);
  }

  lines(leaf: Leaf): ValueLine[] {
    const { item, field, base, path } = leaf;
    const { view } = item.source;
    if (field.kind === 'scalar') return withUnit(field, [{ path, value: formatScalar(field, view, base) }]);
    if (field.kind === 'run') {
      const run = { ...leaf, field };
      return field.form === 'strings' ? stringLines(run) : this.rows(run, 0, lengthInUse(run));
    }
    const edge = edgeOf(leaf);
    if (edge === undefined) {
      const name = field.type.target === 'function' ? this.functionName?.(readField(field, view, base)) : undefined;
      return [{ path, value: name ?? formatAddress(field, view, base) }];
    }
    const { target } = edge;
    if (!target.isInline) return [{ path, value: `@${target.id}${pathInto(edge)}${spellTag(field, view, base)}` }];
    const lines = this.inlineLeaves(edge, path).flatMap((each) => this.lines(each));
    if (lines.length === 0) return [{ path, value: '[]' }];
    return isIndexed(target.type) || target.type.shape === 'string' ? lines : [{ path, value: `&${lines[0].value}` }];
  }

  /** The lines of some fields of an item, whose offsets count from `base` in it. */
  linesOf(item: Item, fields?: readonly Field[], prefix?: string, base = 0): ValueLine[] {
    return this.leaves(item, fields, prefix, item.at + base).flatMap((leaf) => this.lines(leaf));
  }
}
