/** A text that is to be edited: its lines as they were written, and which object each of its sections stands for. */
import { type Document, followsPointers } from '../../document/document.js';
import type { Item } from '../../document/item.js';
import { type Field, usedLength } from '../../schema/fields.js';
import { selectedArm, shownArm } from '../../binary/walk.js';
import { type AssignmentLine, joinPath, parseText, type SectionLine, type Step } from '../../schema/syntax.js';
import { sectionPrefix } from '../../text/format.js';
import type { NamedField } from '../../text/read/assignable.js';
import { stepInto } from '../../text/read/field-index.js';

export interface Section {
  readonly header: SectionLine;
  /** The indexes of its header line, and of the line after its last. */
  readonly start: number;
  readonly end: number;
}

export interface ValueLine {
  readonly index: number;
  readonly syntax: AssignmentLine;
}

/** The member that a line gives a value to, or a part of one. */
export interface Located {
  readonly field: NamedField;
  /** What the field's offset counts from, in the item. */
  readonly base: number;
  /** The path of what holds the field. */
  readonly prefix: string;
  /** What the line's path says after the member's name. */
  readonly further: readonly Step[];
  /** False in an element that is not in use, or a member of a union that is not the selected one. */
  readonly isLive: boolean;
}

/** The text has been read as a document already, so its lines are sound. */
export function sectionsIn(lines: readonly string[]): Section[] {
  const starts = lines.flatMap((line, index) => (/^\s*\[/.test(line) ? index : []));
  return starts.map((start, i) => ({
    start,
    end: starts[i + 1] ?? lines.length,
    get header() {
      return parseText('Line', lines[start].replace('\ufeff', '')) as SectionLine;
    },
  }));
}

export function valueLines(lines: readonly string[], { start, end }: Section): ValueLine[] {
  return lines.slice(start + 1, end).flatMap((text, i) => {
    const syntax = /^\s*[%~]/.test(text) ? undefined : parseText('Line', text);
    return syntax?.kind === 'assignment' ? { index: start + 1 + i, syntax } : [];
  });
}

export function locate(item: Item, path: readonly Step[]): Located {
  const { view } = item.source;
  const visit = (
    fields: readonly Field[],
    base: number,
    prefix: string,
    steps: readonly Step[],
    isLive: boolean,
  ): Located => {
    const { entry, further } = stepInto(fields, steps, false);
    const { field, arms } = entry as NonNullable<typeof entry>;
    isLive &&= arms.every(
      ([union, arm]) =>
        arm ===
        (union.tagged ? shownArm(union, view, item.at + base) : (selectedArm(union, view, item.at + base) ?? arm)),
    );
    const [index] = further;
    if (field.kind !== 'repeat' || typeof index !== 'number') return { field, base, prefix, further, isLive };
    const isUsed = isLive && index < usedLength(field, view, item.at + base, item.extraBytes);
    const name = `${joinPath(prefix, field.path)}[${index}]`;
    return visit(field.fields, base + field.offset + index * field.stride, name, further.slice(1), isUsed);
  };
  const prefix = sectionPrefix(item.type);
  return visit(item.type.plan.fields, 0, prefix, path.slice(prefix === '' ? 0 : 1), true);
}

/**
 * The item of each section. Where pointers are followed, the references of the text are walked beside those of the
 * document, and each item takes the ID that the text has for it.
 */
export function itemsOfSections(
  document: Document,
  lines: readonly string[],
  sections: readonly Section[],
): readonly Item[] {
  if (!followsPointers(document)) return document.records;
  const headers = sections.map(({ header }) => header);
  const byId = new Map<string | null, number[]>();
  headers.forEach(({ id }, index) => (byId.get(id) ?? byId.set(id, []).get(id))?.push(index));
  const items: Item[] = [];
  let root = 0;
  for (const record of document.records) {
    if (record.id !== undefined && items[byId.get(record.id)?.[0] ?? -1] === record) continue;
    while (items[root] !== undefined || headers[root].label !== record.type.label) root++;
    items[root] = record;
    const queue = [root];
    for (const index of queue) {
      const item = items[index];
      [item.id, item.isInline] = [headers[index].id ?? undefined, false];
      for (const { syntax } of valueLines(lines, sections[index])) {
        for (const [id, target] of referencesIn(item, syntax)) {
          const named = byId.get(id) ?? [];
          const section = named.find((each) => each >= root) ?? named[0];
          if (items[section] === undefined) items[queue[queue.push(section) - 1]] = target;
        }
      }
    }
  }
  return items;
}

/** The IDs that a line names, each with the item that it means. */
function referencesIn(
  item: Item,
  { path, value }: Pick<AssignmentLine, 'value'> & { path: { steps: readonly Step[] } },
): [string, Item][] {
  if (value.kind !== 'reference' && value.kind !== 'list' && value.kind !== 'boxed') return [];
  const { field, base, further } = locate(item, path.steps);
  const target = field.kind === 'pointer' ? item.edgeAt(base + field.offset)?.target : undefined;
  if (target !== undefined && value.kind === 'reference' && further.length === 0) return [[value.id, target]];
  if (target !== undefined) {
    const steps = [sectionPrefix(target.type), ...further];
    return referencesIn(target, { path: { steps }, value: value.kind === 'boxed' ? value.value : value });
  }
  if (field.kind !== 'repeat' || value.kind !== 'list') return [];
  const [slice] = further;
  const [first, steps] = typeof slice === 'object' ? [slice.first, path.steps.slice(0, -1)] : [0, path.steps];
  return value.values.flatMap((each, i) => referencesIn(item, { path: { steps: [...steps, first + i] }, value: each }));
}
