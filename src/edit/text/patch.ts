/** Brings the lines of one section up to date with its edited object. Comments, and lines that still hold, stay. */
import type { Item } from '../../document/item.js';
import type { Leaf, ValueLine as Rendered, Values } from '../../document/values.js';
import { type RunField, usedLength } from '../../schema/fields.js';
import { joinPath, type Slice, spellSteps } from '../../schema/syntax.js';
import { formatRemark } from '../../text/values/format.js';
import type { Edit } from '../edit.js';
import { type Located, locate, type Section, type ValueLine, valueLines } from './sections.js';

/** By the index of a line: the lines that take its place. */
export type Replacements = Map<number, string[]>;

export interface SectionChange {
  readonly section: Section;
  readonly before: Item;
  readonly after: Item;
  /** Undefined where only an object that is written in line was edited. */
  readonly edit: Edit | undefined;
}

/** The lines that give one member its value. */
interface Group {
  readonly old: Located;
  readonly now: Located;
  readonly lines: ValueLine[];
}

function spell({ path, value }: Rendered): string {
  return `${path} = ${value}`;
}

function areSame(a: readonly Rendered[], b: readonly Rendered[]): boolean {
  return a.map(spell).join('\n') === b.map(spell).join('\n');
}

function lengthIn(item: Item, run: RunField, base: number): number {
  return usedLength(run, item.source.view, item.at + base, item.extraBytes);
}

export class SectionPatch {
  private readonly groups = new Map<string, Group>();

  constructor(
    private readonly lines: readonly string[],
    private readonly values: Values,
    private readonly change: SectionChange,
    private readonly replacements: Replacements,
  ) {
    for (const line of valueLines(lines, change.section)) {
      const [old, now] = [change.before, change.after].map((item) => locate(item, line.syntax.path.steps));
      const path = joinPath(now.prefix, now.field.path);
      const group = this.groups.get(path) ?? { old, now, lines: [] };
      this.groups.set(path, group);
      group.lines.push(line);
    }
  }

  apply(): void {
    for (const group of this.groups.values()) {
      const { old, now, lines } = group;
      if (old.isLive && !now.isLive) for (const line of lines) this.replace(line, []);
      else if (!this.patchElements(group)) this.patchWhole(group);
    }
    this.addMissing();
  }

  private render(item: Item, { field, base, prefix }: Located): Rendered[] {
    const lines = this.values.linesOf(item, [field], prefix, base);
    return lines.length > 0 ? lines : [{ path: joinPath(prefix, field.path), value: '[]' }];
  }

  /** As the user wrote it, if they did: 0x10 and a constant say more than 16. */
  private spelled(lines: readonly Rendered[], { field, base }: Pick<Located, 'field' | 'base'>): readonly Rendered[] {
    const value = field.kind === 'scalar' ? this.change.edit?.spellingOf(field, base) : undefined;
    return value === undefined ? lines : [{ path: lines[0].path, value }];
  }

  private patchWhole({ old, now, lines }: Group): void {
    const { before, after } = this.change;
    const fresh = this.render(after, now);
    if (areSame(this.render(before, old), fresh)) return;
    const { field, base } = now;
    const remarks = [before, after].map((item) =>
      field.kind === 'scalar' ? formatRemark(field, item.source.view, item.at + base) : '',
    );
    const isInStep = lines.length === fresh.length && lines.length > 1;
    lines.forEach((line, i) =>
      this.replace(line, isInStep ? [fresh[i]] : i === 0 ? this.spelled(fresh, now) : [], remarks),
    );
  }

  /** For an array that has a line for each element or range. False if the array cannot be patched so. */
  private patchElements({ now, lines }: Group): boolean {
    const { before, after, edit } = this.change;
    const { field, base, prefix } = now;
    if (field.kind !== 'run' || (field.form !== 'list' && field.form !== 'bytes')) return false;
    const steps = lines.map(({ syntax }) => locate(after, syntax.path.steps).further[0]);
    const length = lengthIn(after, field, base);
    if (steps.includes(undefined as never) || length !== lengthIn(before, field, base)) return false;
    const rows = (item: Item, { first, last }: Slice): Rendered[] =>
      this.values.rows(
        { item, field, base: item.at + base, path: joinPath(prefix, field.path) },
        first,
        last - first + 1,
      );
    const hasLine = new Uint8Array(length);
    lines.forEach((line, i) => {
      const slice = typeof steps[i] === 'number' ? { first: steps[i], last: steps[i] } : (steps[i] as Slice);
      hasLine.fill(1, slice.first, slice.last + 1);
      if (!areSame(rows(before, slice), rows(after, slice))) this.replace(line, rows(after, slice));
    });
    hasLine.forEach((has, i) => {
      const at = base + field.offset + i * field.stride;
      if (has === 0 && edit?.touches(at, at + field.stride))
        this.add(lines[lines.length - 1].index, rows(after, { first: i, last: i }));
    });
    return true;
  }

  /** Each new line goes after that of the member before it. */
  private addMissing(): void {
    const { section, before, after, edit } = this.change;
    const oldPaths = new Set(this.values.leaves(before).map(({ path }) => path));
    let last = section.start;
    for (const leaf of this.values.leaves(after)) {
      const group = this.groupOf(leaf);
      const place = { field: leaf.field, base: leaf.base - after.at };
      if (group !== undefined) last = group.lines[group.lines.length - 1].index;
      else if (!oldPaths.has(leaf.path) || edit?.hasAssigned(place.field, place.base))
        this.add(last, this.spelled(this.values.lines(leaf), place));
    }
  }

  /** A list may give all the elements of an array of arrays at once. */
  private groupOf({ path }: Leaf): Group | undefined {
    for (let end = path.length; end > 0; end = path.lastIndexOf('[', end - 1)) {
      const group = this.groups.get(path.slice(0, end));
      if (group !== undefined) return group;
    }
    return undefined;
  }

  private add(index: number, fresh: readonly Rendered[]): void {
    const [indent] = /^[ \t]*/.exec(this.lines[index]) ?? [''];
    const present = this.replacements.get(index) ?? [this.lines[index]];
    this.replacements.set(index, [...present, ...fresh.map((line) => indent + spell(line))]);
  }

  /** `remarks` are the comment that the writer gives the old value, such as its date, and that for the new. */
  private replace({ index, syntax }: ValueLine, [first, ...others]: readonly Rendered[], remarks = ['', '']): void {
    const text = this.lines[index];
    const { path, value } = syntax;
    const [indent, ending] = [text.slice(0, path.start), text.slice(value.end)];
    const comment = remarks[0] !== '' && ending.trimEnd() === remarks[0] ? remarks[1] : ending;
    if (first === undefined)
      return void this.replacements.set(index, ending.trim() === '' ? [] : [indent + ending.trim()]);
    const opening = first.path === spellSteps(path.steps) ? text.slice(0, value.start) : `${indent}${first.path} = `;
    this.replacements.set(index, [opening + first.value + comment, ...others.map((line) => indent + spell(line))]);
  }
}
