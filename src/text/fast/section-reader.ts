/** Reads whole sections that are just as the writer gives them, and leaves any other untouched. */
import type { ObjectType, Plan } from '../../schema/fields.js';
import { ByteBuffer } from '../../support/byte-buffer.js';
import { LIMITS } from '../../support/limits.js';
import { sectionPrefix } from '../format.js';
import type { Collector, Header } from '../read/collector.js';
import { restoreHidden } from '../read/hidden.js';
import { type CompiledReader, compileReader } from './compile-reader.js';
import type { ReaderRuntime } from './reader-runtime.js';
import { takeInteger, taken } from './take-numbers.js';

interface Compiled {
  readonly type: ObjectType;
  readonly plan: Plan;
  readonly prefix: string;
  readonly keepsHidden: boolean;
  readonly fixed: CompiledReader;
  readonly rest: CompiledReader | undefined;
}

export interface SectionTypes {
  typeOf(label: string): ObjectType | undefined;
  keepsHidden(type: ObjectType): boolean;
}

export class SectionReader {
  private readonly byLabel = new Map<string, Compiled | undefined>();
  private label = '';
  private current: Compiled | undefined;
  private id: string | undefined;
  private readonly hidden = new ByteBuffer();

  constructor(
    private readonly runtime: ReaderRuntime,
    private readonly collector: Collector,
    private readonly types: SectionTypes,
  ) {}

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
      const isWhole = next >= 0 && (follower === 0x5b || follower === 0x25 || next === end);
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

  private lineEnd(p: number): number {
    const { text } = this.runtime;
    return text[p] === 0x0a ? p + 1 : text[p] === 0x0d && text[p + 1] === 0x0a ? p + 2 : -1;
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
    return text[end] === 0x5d ? this.lineEnd(end + 1) : -1;
  }

  private choose(label: string): void {
    const type = this.byLabel.has(label) ? undefined : this.types.typeOf(label);
    if (type !== undefined) this.byLabel.set(label, this.compile(type));
    this.label = label;
    this.current = this.byLabel.get(label);
  }

  /** Undefined where only the lines can tell how long the object is. */
  private compile(type: ObjectType): Compiled | undefined {
    if (type.shape !== 'single') return undefined;
    const { plan } = type;
    const prefix = sectionPrefix(type);
    const options = { isPrefixed: prefix !== '', isLinked: this.collector.isLinked };
    const fixed = compileReader(plan.rest === undefined ? plan.fields : plan.fields.slice(0, -1), options);
    const rest = plan.rest && compileReader([plan.rest.field], options);
    return { type, plan, prefix, keepsHidden: this.types.keepsHidden(type), fixed, rest };
  }

  private members({ plan, prefix, keepsHidden, fixed, rest }: Compiled, p: number, at: number, limit: number): number {
    const { runtime } = this;
    const { buffer } = this.collector;
    runtime.target = buffer;
    runtime.origin = at;
    runtime.prefix = prefix;
    p = fixed(runtime, p, at, 0);
    if (p >= 0 && rest !== undefined && plan.rest !== undefined) {
      const length = Number(plan.rest.count?.evaluate(buffer.view, at) ?? -1);
      const size = length * plan.rest.field.stride;
      // Each element takes at least a byte of text.
      if (length < 0 || length > limit - p || plan.size + size > LIMITS.recordSize.most) return -1;
      buffer.extend(size);
      p = rest(runtime, p, at, length);
    }
    if (p >= 0 && keepsHidden && runtime.text[p] === 0x7e) p = this.hiddenLines(plan, p, at);
    for (let next; p >= 0 && (next = this.lineEnd(p)) >= 0; p = next) runtime.line++;
    return p;
  }

  private hiddenLines(plan: Plan, p: number, at: number): number {
    const { runtime, hidden } = this;
    const { buffer } = this.collector;
    hidden.truncate(0);
    hidden.extend(buffer.length - at);
    runtime.target = hidden;
    for (; p >= 0 && runtime.text[p] === 0x7e; runtime.line++) p = this.hiddenLine(p + 1);
    if (p >= 0) restoreHidden(plan, buffer, at, hidden.bytes);
    return p;
  }

  private hiddenLine(p: number): number {
    const { runtime, hidden } = this;
    const { text } = runtime;
    if (text[p] === 0x2d || (p = takeInteger(runtime.textView, p)) < 0 || (p = runtime.matches(p, ' = x"')) < 0)
      return -1;
    const offset = taken[0];
    let count = 1;
    while (text[p + 3 * count - 1] === 0x20) count++;
    if (offset + count > hidden.length || (p = runtime.bytes(p, offset, count)) < 0 || text[p++] !== 0x22) return -1;
    if (count > 1 || text[p] !== 0x20) return this.lineEnd(p);
    if ((p = runtime.matches(p, ' * ')) < 0 || (p = takeInteger(runtime.textView, p)) < 0) return -1;
    if (taken[0] < 1 || offset + taken[0] > hidden.length) return -1;
    hidden.bytes.fill(hidden.bytes[offset], offset, offset + taken[0]);
    return this.lineEnd(p);
  }
}
