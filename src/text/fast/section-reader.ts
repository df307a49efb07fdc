/** Reads whole sections without the grammar, by the compiled reader or the line scanner, and leaves any other untouched. */
import { fixedFields, type ObjectType, type Plan } from '../../schema/fields.js';
import { canGenerateCode } from '../../support/generated-code.js';
import { LIMITS } from '../../support/limits.js';
import { sectionPrefix } from '../format.js';
import type { Collector, Header } from '../read/collector.js';
import { restoreHidden } from '../read/hidden.js';
import type { Destination } from '../values/interpret.js';
import { type CompiledReader, compileReader } from './compile-reader.js';
import { HiddenReader } from './hidden-reader.js';
import { LineScanner } from './line-scanner.js';
import { skipBlanks } from './loose-values.js';
import { migration } from './migrated-fields.js';
import type { ReaderRuntime } from './reader-runtime.js';
import type { Shape } from './shapes.js';

/** What becomes of the `~` lines in a section. In an image they are no part of it. */
export type HiddenUse = 'kept' | 'dropped' | 'apart';

/** After a section that only the scanner could read, this many more go straight to it. */
const SCANNER_STREAK = 64;

interface Readers {
  readonly type: ObjectType;
  readonly plan: Plan;
  readonly prefix: string;
  readonly hidden: HiddenUse;
  /** The size of the type in the dump, which its `~` lines go by. */
  readonly formerSize: number;
  /** Bytes after the record that the compiled reader needs. */
  readonly spare: number;
  /**
   * A section that lacks members, or has some to drop, earns warnings or an error. So the first is left to the plain
   * route, and those that follow have no more to tell.
   */
  isUntried: boolean;
  readonly fixed: CompiledReader | undefined;
  readonly flexible: CompiledReader | undefined;
  /** Made when first needed. */
  scanner: LineScanner | undefined;
  streak: number;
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
  readonly constant: Destination['constant'];
}

export class SectionReader {
  private readonly byLabel = new Map<string, Readers | undefined>();
  /** The labels last met, the latest first, which spare a look-up where a few types take turns. */
  private readonly recent: { readonly label: string; readonly readers: Readers | undefined }[] = [];
  private current: Readers | undefined;
  private id: string | undefined;
  private readonly hidden: HiddenReader;
  /** A section of a new shape, as the scanner read it, while the plain route reads it too. */
  private trial: { readonly shape: Shape; readonly line: number; readonly bytes: Uint8Array } | undefined;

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
    while (p < limit) {
      const { line } = runtime;
      const start = this.header(p);
      const { current, id } = this;
      if (start < 0 || start > limit || current === undefined) break;
      const header: Header = { type: current.type, id, line };
      collector.begin(header);
      const at = collector.buffer.length;
      let next = current.streak > 0 ? -1 : this.attempt(current, false, start, at, limit, end);
      if (next === -1) next = this.attempt(current, true, start, at, limit, end);
      if (next < 0) break;
      collector.add(header, at, runtime.pointers);
      if (runtime.pointers.length > 0) runtime.pointers = [];
      p = next;
    }
    return p;
  }

  /** Told what the plain route made of the section that starts on this line. */
  compare(line: number, bytes: Uint8Array): void {
    const { trial } = this;
    if (trial?.line !== line) return;
    trial.shape.trust = Buffer.compare(trial.bytes, bytes) === 0 ? 'trusted' : 'refused';
    this.trial = undefined;
  }

  /** Returns the end of the section. Else it leaves no trace, and returns -1, or -2 if the plain route must have it. */
  private attempt(readers: Readers, isScanned: boolean, p: number, at: number, limit: number, end: number): number {
    const { runtime } = this;
    const { buffer } = this.collector;
    const line = runtime.line++;
    buffer.extend(readers.plan.size);
    runtime.target = buffer;
    runtime.origin = at;
    runtime.prefix = readers.prefix;
    p = isScanned ? (this.scannerOf(readers)?.read(p, at, limit) ?? -1) : this.compiled(readers, p, at, limit);
    if (p >= 0 && runtime.text[p] === 0x7e && !this.startsOutside(p)) p = this.hiddenLines(readers, p, at);
    for (let next; p >= 0 && p < limit && (next = runtime.pastLineEnd(p)) >= 0; p = next) runtime.line++;
    const isWhole = p >= 0 && p <= limit && (p === end || this.endsSection(p));
    if (isScanned) readers.streak = !isWhole ? 0 : readers.streak > 0 ? readers.streak - 1 : SCANNER_STREAK;
    if (isWhole && (isScanned ? this.isTrusted(readers, line, at) : !readers.isUntried)) return p;
    if (isWhole && !isScanned) readers.isUntried = false;
    if (runtime.pointers.length > 0) runtime.pointers = [];
    buffer.truncate(at);
    runtime.line = line;
    return isWhole ? -2 : -1;
  }

  private isTrusted({ scanner }: Readers, line: number, at: number): boolean {
    const shape = scanner?.shape;
    if (shape?.trust === 'untried') this.trial = { shape, line, bytes: this.collector.buffer.contents().slice(at) };
    return shape?.trust === 'trusted';
  }

  private endsSection(p: number): boolean {
    const { text } = this.runtime;
    const first = text[p] === 0x5b ? 0x5b : text[skipBlanks(text, p)];
    return first === 0x5b || first === 0x25 || this.startsOutside(p);
  }

  /** Whether a line such as `~pad` starts here, which ends the section before it. */
  private startsOutside(p: number): boolean {
    return this.runtime.text[p] === 0x7e && this.runtime.text[p + 1] >= 0x61 && this.types.hasOutside;
  }

  private header(p: number): number {
    const { runtime, recent } = this;
    const { text } = runtime;
    p = skipBlanks(text, p);
    if (text[p++] !== 0x5b) return -1;
    let end = -1;
    for (let i = 0; i < recent.length && end < 0; i++) {
      end = runtime.matches(p, recent[i].label);
      if (text[end] === 0x5d || text[end] === 0x20) this.current = recent[i].readers;
      else end = -1;
    }
    if (end < 0) {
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
    if (text[end] !== 0x5d) return -1;
    return text[end + 1] === 0x0a ? end + 2 : runtime.pastComment(end + 1);
  }

  private choose(label: string): void {
    const type = this.byLabel.has(label) ? undefined : this.types.typeOf(label);
    if (type !== undefined) this.byLabel.set(label, this.readersOf(type, this.types.formerTypeOf(label)));
    this.current = this.byLabel.get(label);
    this.recent.unshift({ label, readers: this.current });
    this.recent.length = Math.min(this.recent.length, 8);
  }

  /** Undefined for an object that is no struct or single value. */
  private readersOf(type: ObjectType, former: ObjectType | undefined): Readers | undefined {
    if (type.shape !== 'single') return undefined;
    const { plan } = type;
    const prefix = sectionPrefix(type);
    const options = { isPrefixed: prefix !== '', isLinked: this.collector.isLinked };
    const changed = former && migration(former.plan, plan);
    const isCompiled = canGenerateCode();
    return {
      type,
      plan,
      prefix,
      hidden: this.types.hiddenUse(type),
      formerSize: former?.plan.size ?? plan.size,
      spare: changed?.spare ?? 0,
      isUntried: changed !== undefined,
      fixed: isCompiled ? compileReader(changed?.fields ?? fixedFields(plan), options) : undefined,
      flexible: isCompiled && plan.flexible ? compileReader([plan.flexible.field], options) : undefined,
      scanner: undefined,
      streak: 0,
    };
  }

  private scannerOf(readers: Readers): LineScanner | undefined {
    const { buffer, isLinked } = this.collector;
    if (readers.prefix !== '') return undefined;
    return (readers.scanner ??= new LineScanner(this.runtime, buffer, readers.plan, isLinked, this.types.constant));
  }

  private compiled({ type, plan, spare, fixed, flexible }: Readers, p: number, at: number, limit: number): number {
    const { runtime, collector } = this;
    const { buffer } = collector;
    if (fixed === undefined) return -1;
    if (spare > 0) buffer.extend(spare);
    p = fixed(runtime, p, at, 0);
    if (spare > 0) buffer.truncate(at + plan.size);
    if (p < 0 || flexible === undefined || plan.flexible === undefined) return p;
    const length = Number(plan.flexible.count?.evaluate(buffer.view, at) ?? collector.framedLength?.(type, at) ?? -1);
    const size = length * plan.flexible.field.stride;
    // Each element takes at least a byte of text.
    if (length < 0 || length > limit - p || plan.size + size > LIMITS.recordSize.most) return -1;
    buffer.extend(size);
    return flexible(runtime, p, at, length);
  }

  private hiddenLines({ plan, hidden, formerSize }: Readers, p: number, at: number): number {
    const { buffer } = this.collector;
    const size = buffer.length - at;
    if (hidden === 'dropped' && this.types.hasDroppedHidden) return this.hidden.read(p, 2 * size + formerSize);
    if (hidden !== 'kept') return p;
    const end = this.hidden.read(p, size);
    // A value that has grown over hidden bytes earns a warning.
    return end >= 0 && restoreHidden(plan, buffer, at, this.hidden.bytes) >= 0 ? -1 : end;
  }
}
