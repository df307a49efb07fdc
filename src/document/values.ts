/** The values of an item by path, as the text shows them. */
import { stepsInto } from '../binary/graph.js';
import { selectedArm, shownArm } from '../binary/walk.js';
import { type Field, lengthOf, type PointerField, type RunField, type ScalarField } from '../schema/fields.js';
import { readField } from '../schema/integers.js';
import { joinPath, spellSteps } from '../schema/syntax.js';
import { isIndexed, sectionPrefix } from '../text/format.js';
import { formatAddress, formatRow, formatScalar, ROW_LENGTHS } from '../text/values/format.js';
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
}

export function edgeOf({ item, field, base }: Leaf): Edge | undefined {
  return field.kind === 'pointer' ? item.edgeAt(base + field.offset - item.at) : undefined;
}

/** The member of the target that a pointer leads to, as in `.items[2]`; empty for the whole of it. */
export function pathInto(edge: Edge): string {
  return spellSteps(stepsInto(edge), '@').slice(1);
}

export class Values {
  /** With `asInPack`, a union with no selector shows the member that is the same on every target. */
  constructor(
    private readonly functionName: Document['functionName'] = undefined,
    private readonly asInPack = false,
  ) {}

  leaves(item: Item, fields = item.type.plan.fields, prefix = sectionPrefix(item.type), base = item.at): Leaf[] {
    const { view } = item.source;
    return fields.flatMap((field): Leaf | Leaf[] => {
      const path = joinPath(prefix, field.path);
      if (field.kind === 'union') {
        const isOpen = this.asInPack && !field.tagged && selectedArm(field, view, base) === undefined;
        return this.leaves(item, field.arms[isOpen ? field.fullest : shownArm(field, view, base)], prefix, base);
      }
      if (field.kind !== 'repeat') return { item, field, base, path };
      return Array.from({ length: lengthOf(field, item.extraBytes) }, (_, i) =>
        this.leaves(item, field.fields, `${path}[${i}]`, base + field.offset + i * field.stride),
      ).flat();
    });
  }

  /** Those of the object that is written in the place of a pointer. */
  inlineLeaves({ target, follow }: Edge, path: string): Leaf[] {
    return this.leaves(target, follow.plan.fields, path);
  }

  /** `count` elements from `first`, on as many lines as the text would take. */
  rows({ item, field, base, path }: Leaf<RunField>, first: number, count: number): ValueLine[] {
    const row = field.form === 'chars' ? Infinity : ROW_LENGTHS[field.form];
    const valueAt = (index: number, length: number): string =>
      formatRow(field, item.source, base + field.offset + index * field.stride, length);
    if (count <= row && count === lengthOf(field, item.extraBytes)) return [{ path, value: valueAt(0, count) }];
    return Array.from({ length: Math.ceil(count / row) }, (_, i) => {
      const [start, length] = [first + i * row, Math.min(row, count - i * row)];
      if (length > 1) return { path: `${path}[${start}..${start + length - 1}]`, value: valueAt(start, length) };
      const at = base + field.offset + start * field.stride;
      const value =
        field.form === 'bytes'
          ? `0x${valueAt(start, 1).slice(2, -1)}`
          : formatScalar(field.element, item.source.view, at);
      return { path: `${path}[${start}]`, value };
    });
  }

  lines(leaf: Leaf): ValueLine[] {
    const { item, field, base, path } = leaf;
    const { view } = item.source;
    if (field.kind === 'scalar') return [{ path, value: formatScalar(field, view, base) }];
    if (field.kind === 'run') return this.rows({ ...leaf, field }, 0, lengthOf(field, item.extraBytes));
    const edge = edgeOf(leaf);
    if (edge === undefined) {
      const name = field.type.target === 'function' ? this.functionName?.(readField(field, view, base)) : undefined;
      return [{ path, value: name ?? formatAddress(field, view, base) }];
    }
    const { target } = edge;
    if (!target.isInline) return [{ path, value: `@${target.id}${pathInto(edge)}` }];
    const lines = this.inlineLeaves(edge, path).flatMap((each) => this.lines(each));
    if (lines.length === 0) return [{ path, value: '[]' }];
    return isIndexed(target.type) || target.type.shape === 'string' ? lines : [{ path, value: `&${lines[0].value}` }];
  }

  /** The lines of some fields of an item, whose offsets count from `base` in it. */
  linesOf(item: Item, fields?: readonly Field[], prefix?: string, base = 0): ValueLine[] {
    return this.leaves(item, fields, prefix, item.at + base).flatMap((leaf) => this.lines(leaf));
  }
}
