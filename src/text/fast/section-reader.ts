/** Reads whole sections that are just as the writer gives them, and leaves any other untouched. */
import { fixedFields, type ObjectType, type Plan } from '../../schema/fields.js';
import { LIMITS } from '../../support/limits.js';
import { sectionPrefix } from '../format.js';
import type { Collector, Header } from '../read/collector.js';
import { restoreHidden } from '../read/hidden.js';
import { type CompiledReader, compileReader } from './compile-reader.js';
import { HiddenReader } from './hidden-reader.js';
import { migration } from './migrated-fields.js';
import type { ReaderRuntime } from './reader-runtime.js';

/** What becomes of the `~` lines in a section. In an image they are no part of it. */
export type HiddenUse = 'kept' | 'dropped' | 'apart';

interface Compiled {
  readonly type: ObjectType;
  readonly plan: Plan;
  readonly prefix: string;
  readonly hidden: HiddenUse;
  /** Bytes after the record that the reading needs. */
  readonly spare: number;
  /**
   * A section that lacks members, or has some to drop, earns warnings or an error. So the first is left to the plain
   * route, and those that follow have no more to tell.
   */
  isUntried: boolean;
  readonly fixed: CompiledReader;
  readonly flexible: CompiledReader | undefined;
}

export interface SectionTypes {
  typeOf(label: string): ObjectType | undefined;
  /** The type as the dump declares it, where the text is bound to another schema. */
  formerTypeOf(label: string): ObjectType | undefined;
  hiddenUse(type: ObjectType): HiddenUse;
  /** Whether the plain route has warned that `~` lines are dropped. */
  readonly hasDroppedHidden: boolean;
  /** Whether the bytes between records are kept. */
  readonly hasOutside: boolean;
}

export class SectionReader {
  private readonly byLabel = new Map<string, Compiled | undefined>();
  private label = '';
  private current: Compiled | undefined;
  private id: string | undefined;
  private readonly hidden: HiddenReader;

  constructor(
    private readonly runtime: ReaderRuntime,
    private readonly collector: Collector,
    private readonly types: SectionTypes,
  ) {
    this.hidden = new HiddenReader(runtime);
  }

  startsAt(p: number): boolean {
    return this.header(p) >= 0 && this.current !== undefined;
  }

  /** Reads sections from `p` on, and returns where it stopped. `end` is where the text ends for good, or -1. */
  read(p: number, limit: number, end: number): number {
    const { runtime, collector } = this;
    const { buffer } = collector;
    while (p < limit && runtime.text[p] === 0x5b) {
      const { line } = runtime;
      const start = this.header(p);
      const { current, id } = this;
      if (start < 0 || current === undefined) break;
      const header: Header = { type: current.type, id, line };
      collector.begin(header);
      const at = buffer.extend(current.plan.size);
      runtime.line++;
      const next = this.members(current, start, at, limit);
      const follower = runtime.text[next];
      const isMatch = next >= 0 && (follower === 0x5b || follower === 0x25 || next === end || this.startsOutside(next));
      const isWhole = isMatch && !current.isUntried;
      if (isMatch) current.isUntried = false;
      if (isWhole) collector.add(header, at, runtime.pointers);
      if (runtime.pointers.length > 0) runtime.pointers = [];
      if (!isWhole) {
        buffer.truncate(at);
        runtime.line = line;
        break;
      }
      p = next;
    }
    return p;
  }

  /** Whether a line such as `~pad` starts here, which ends the section before it. */
  private startsOutside(p: number): boolean {
    return this.runtime.text[p] === 0x7e && this.runtime.text[p + 1] >= 0x61 && this.types.hasOutside;
  }

  private header(p: number): number {
    const { runtime } = this;
    const { text } = runtime;
    let end = runtime.matches(++p, this.label);
    if (end < 0 || (text[end] !== 0x5d && text[end] !== 0x20)) {
      for (end = p; text[end] > 0x20 && text[end] < 0x7f && text[end] !== 0x5d;) end++;
      this.choose(text.toString('latin1', p, end));
    }
    this.id = undefined;
    if (text[end] === 0x20 && text[end + 1] === 0x40) {
      const start = end + 2;
      end = runtime.idEnd(start);
      if (end === start) return -1;
      this.id = text.toString('latin1', start, end);
    }
    return text[end] === 0x5d ? runtime.pastLineEnd(end + 1) : -1;
  }

  private choose(label: string): void {
    const type = this.byLabel.has(label) ? undefined : this.types.typeOf(label);
    if (type !== undefined) this.byLabel.set(label, this.compile(type, this.types.formerTypeOf(label)));
    this.label = label;
    this.current = this.byLabel.get(label);
  }

  /** Undefined where only the lines can tell how long the object is. */
  private compile(type: ObjectType, former: ObjectType | undefined): Compiled | undefined {
    if (type.shape !== 'single') return undefined;
    const { plan } = type;
    const prefix = sectionPrefix(type);
    const options = { isPrefixed: prefix !== '', isLinked: this.collector.isLinked };
    const changed = former && migration(former.plan, plan);
    const fixed = compileReader(changed?.fields ?? fixedFields(plan), options);
    const flexible = plan.flexible && compileReader([plan.flexible.field], options);
    const hidden = this.types.hiddenUse(type);
    return {
      type,
      plan,
      prefix,
      hidden,
      spare: changed?.spare ?? 0,
      isUntried: changed !== undefined,
      fixed,
      flexible,
    };
  }

  private members(
    { type, plan, prefix, hidden, spare, fixed, flexible }: Compiled,
    p: number,
    at: number,
    limit: number,
  ): number {
    const { runtime } = this;
    const { buffer } = this.collector;
    runtime.target = buffer;
    runtime.origin = at;
    runtime.prefix = prefix;
    if (spare > 0) buffer.extend(spare);
    p = fixed(runtime, p, at, 0);
    if (spare > 0) buffer.truncate(at + plan.size);
    if (p >= 0 && flexible !== undefined && plan.flexible !== undefined) {
      const length = Number(
        plan.flexible.count?.evaluate(buffer.view, at) ?? this.collector.framedLength?.(type, at) ?? -1,
      );
      const size = length * plan.flexible.field.stride;
      // Each element takes at least a byte of text.
      if (length < 0 || length > limit - p || plan.size + size > LIMITS.recordSize.most) return -1;
      buffer.extend(size);
      p = flexible(runtime, p, at, length);
    }
    if (p >= 0 && runtime.text[p] === 0x7e && !this.startsOutside(p)) {
      const size = buffer.length - at;
      if (hidden === 'kept') {
        p = this.hidden.read(p, size);
        if (p >= 0) restoreHidden(plan, buffer, at, this.hidden.bytes);
      } else if (hidden === 'dropped' && this.types.hasDroppedHidden) p = this.hidden.read(p, 2 * size + spare);
    }
    for (let next; p >= 0 && (next = runtime.pastLineEnd(p)) >= 0; p = next) runtime.line++;
    return p;
  }
}
