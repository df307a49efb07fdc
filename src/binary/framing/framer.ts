/**
 * The one place that tells where a record ends and what comes next. A reader asks `next` about the bytes ahead. A
 * writer shows `admit` each record that it is given, and learns whether the file would read back as that.
 */
import { isTrue } from '../../schema/evaluate.js';
import type { ObjectType } from '../../schema/fields.js';
import type { Schema } from '../../schema/schema.js';
import { ByteBuffer, copyBytes } from '../../support/byte-buffer.js';
import { LIMITS } from '../../support/limits.js';
import { type Bytes, measure } from '../walk.js';
import * as faults from './faults.js';
import { type Formula, Formulas } from './formulas.js';
import { Position, type Step } from './position.js';
import type { Rule } from './rule.js';

/** What lies ahead. The framer has one, which each call fills anew. */
export interface Frame {
  /** `more` needs `fileSize` bytes to tell or to be whole. `ended` is past the sequence, or at the end of the data. */
  kind: 'records' | 'erased' | 'more' | 'ended';
  step: Step;
  rule: Rule;
  /** How many records there are, back to back. */
  count: number;
  /** The size of a record as sinks get it: at least that of its plan, with zeros for what the file cuts off. */
  size: number;
  /** The bytes that one record, or all the erased space, takes in the file. */
  fileSize: number;
  /** The bytes after those, up to where the next record starts. */
  padding: number;
  /** The records as sinks get them. */
  source: Bytes;
  at: number;
}

export class Framer {
  readonly position: Position;
  /** How many records have been passed. */
  records = 0;
  private readonly formulas: Formulas;
  private readonly frame: Frame;
  /** Holds a record that is shorter in the file than its type. */
  private readonly whole = new ByteBuffer();
  private isInErasedRun = false;
  /** Erased bytes that a writer was given, and that fill no slot yet. */
  private erasedLeft = 0;

  /** `bareCount` is how many records a lone type name stands for. */
  constructor(schema: Schema, bareCount = Infinity) {
    this.formulas = new Formulas(schema.target.endian === 'little');
    this.position = new Position(schema, this.formulas, bareCount);
    const step = this.position.steps.find(({ rules }) => rules.length > 0) as Step;
    this.frame = {
      kind: 'ended',
      step,
      rule: step.rules[0],
      count: 0,
      size: 0,
      fileSize: 0,
      padding: 0,
      source: this.whole,
      at: 0,
    };
  }

  /** The types that may come next; none once the sequence is complete. */
  get due(): ObjectType[] {
    return this.position.step?.rules.map(({ type }) => type) ?? [];
  }

  /** Looks at the bytes from `at` up to `end`, which is the end of the data if `isLast`. It moves on only in `pass`. */
  next(source: Bytes, at: number, end: number, isLast: boolean): Frame {
    const { frame, position } = this;
    const { step } = position;
    if (position.fault !== undefined) throw position.fault;
    if (step === undefined || (at === end && isLast && position.mayEnd())) return this.tell('ended', 0);
    frame.step = step;
    const erased = this.erasedAhead(step, source.bytes, at, end, isLast);
    if (erased !== 0) return erased > 0 ? this.tell('erased', erased) : this.tell('more', end - at + 1);
    const { bounds } = this.formulas;
    bounds.end = end;
    const rule = this.choose(step, source.view, at, isLast);
    frame.rule = rule ?? step.rules[0];
    if (rule === undefined && (bounds.isShort || at === end))
      return this.tell('more', Math.max(frame.rule.plan.size, end - at + 1));
    if (rule === undefined) throw faults.noChoice(step, source.view, at, this.records);
    if (!this.measure(rule, source, at, end, isLast)) return frame;
    // A round that starts with no bytes would not be there if the data ended here.
    if (at === end && !isLast && position.mayEnd()) return this.tell('more', 1);
    frame.count = step.uniformRule ? Math.min(step.remaining, Math.floor((end - at) / frame.size)) : 1;
    return frame;
  }

  /** Moves past what `next` found. */
  pass({ kind, step, rule, count, size, fileSize, padding, source, at }: Frame): void {
    const { position } = this;
    this.isInErasedRun = kind === 'erased' && step.erasedSlot === undefined;
    if (kind === 'erased') {
      position.passErased(fileSize);
      const slots = Math.floor(fileSize / (step.erasedSlot ?? Infinity));
      if (slots > 0) position.advance(slots);
      return;
    }
    rule.latest?.keep(source.bytes, at + (count - 1) * size, size);
    position.offset += count * fileSize + padding;
    this.records += count;
    position.advance(count);
  }

  /** Moves past records of one size that are not read. At least one of their run must still follow. */
  skip(count: number, size: number): void {
    this.position.offset += count * size;
    this.records += count;
    this.position.advance(count);
  }

  /** Whether a record of this type may come next. Slots that may be erased are passed on the way, if need be. */
  allows(type: ObjectType): boolean {
    let { step } = this.position;
    if (step !== undefined && ruleFor(step, type) !== undefined) return true;
    while (step?.erasedSlot !== undefined && step.remaining !== Infinity) step = step.next;
    return step !== undefined && ruleFor(step, type) !== undefined;
  }

  /** Passes the slots that are left empty before a record of `type`, or before the end. `fill` is told their bytes. */
  leaveErased(type: ObjectType | undefined, fill?: (byte: number, count: number) => void): void {
    const { position } = this;
    for (let { step } = position; step?.erasedSlot !== undefined; { step } = position) {
      if (step.remaining === Infinity || position.mayEnd() || ruleFor(step, type) !== undefined) return;
      const size = step.remaining * step.erasedSlot - this.erasedLeft;
      fill?.(step.erased as number, size);
      this.admitErased(size);
    }
  }

  /** Checks one record that lies at `at`, and moves past it. */
  admit(type: ObjectType, source: Bytes, at: number, size: number): Frame {
    const { frame, position } = this;
    let rule = position.step && ruleFor(position.step, type);
    if (rule === undefined) {
      if (!this.allows(type)) throw faults.notDue(type, this.due, position.shortfall());
      this.leaveErased(type);
      rule = position.step && ruleFor(position.step, type);
      if (rule === undefined) throw faults.notDue(type, this.due, position.shortfall());
    }
    const step = position.step as Step;
    frame.kind = 'records';
    frame.step = step;
    frame.rule = rule;
    frame.source = source;
    frame.at = at;
    frame.count = 1;
    frame.size = frame.fileSize = size;
    frame.padding = 0;
    if (!rule.isUniform || step.rules.length > 1) this.check(frame);
    this.pass(frame);
    return frame;
  }

  /** For a writer: the length that the flexible array of the record at `at` must have, if the framing says one. */
  lengthOf(type: ObjectType, view: DataView, at: number): number | undefined {
    const rule = this.position.step && ruleFor(this.position.step, type);
    const { size, flexible } = type.plan;
    const formula = rule?.length ?? rule?.size;
    if (typeof formula !== 'object' || flexible === undefined || flexible.until !== undefined) return undefined;
    this.formulas.bounds.end = at + size;
    const value = formula.evaluate(view, at);
    if (typeof value !== 'number') return undefined;
    return formula === rule?.length ? value : Math.floor((value - size) / flexible.field.stride);
  }

  /** Takes erased space that a writer is given. */
  admitErased(size: number): void {
    const { position } = this;
    position.passErased(size);
    for (this.erasedLeft += size; this.erasedLeft > 0;) {
      const { step } = position;
      if (step === undefined || step.erased === undefined) throw faults.notErasable(this.due);
      const slots = Math.min(step.remaining, Math.floor(this.erasedLeft / (step.erasedSlot ?? Infinity)));
      this.erasedLeft = step.erasedSlot === undefined ? 0 : this.erasedLeft - slots * step.erasedSlot;
      if (slots === 0) return;
      position.advance(slots);
    }
  }

  /** For a writer at the end of its records: what is still owed, as a phrase. */
  shortfall(): string | undefined {
    this.leaveErased(undefined);
    return this.position.shortfall();
  }

  private tell(kind: Frame['kind'], fileSize: number): Frame {
    this.frame.kind = kind;
    this.frame.fileSize = fileSize;
    this.frame.padding = 0;
    return this.frame;
  }

  /** How many bytes of erased space start here; -1 if that cannot be told yet. */
  private erasedAhead(step: Step, bytes: Uint8Array, at: number, end: number, isLast: boolean): number {
    const byte = step.erased;
    if (byte === undefined) return 0;
    let stop = at;
    while (stop < end && bytes[stop] === byte) stop++;
    const [length, { erasedSlot, remaining }] = [stop - at, step];
    const { fixedSize, align } = step.rules.find(({ erased }) => erased !== undefined) as Rule;
    let whole = length >= fixedSize || this.isInErasedRun ? length - (length % align) : 0;
    if (erasedSlot !== undefined) whole = Math.min(remaining, Math.floor(length / erasedSlot)) * erasedSlot;
    if (whole > 0 || stop < end) return whole;
    return isLast ? (this.position.mayEnd() ? length : 0) : -1;
  }

  /** The first type whose conditions hold. While one of them lacks bytes, there is no telling. */
  private choose({ rules }: Step, view: DataView, at: number, isLast: boolean): Rule | undefined {
    const { bounds } = this.formulas;
    let wasShort = false;
    for (const rule of rules) {
      let holds = true;
      bounds.isShort = false;
      for (let i = 0; holds && i < rule.conditions.length; i++) holds = isTrue(rule.conditions[i].evaluate(view, at));
      if (bounds.isShort && !isLast) return undefined;
      if (holds) return rule;
      wasShort ||= bounds.isShort;
    }
    bounds.isShort = wasShort;
    return undefined;
  }

  /** The value of a size or a length; undefined while it lacks bytes. */
  private amount(formula: Formula, rule: Rule, view: DataView, at: number): number | undefined {
    const { bounds } = this.formulas;
    bounds.isShort = false;
    const value = formula.evaluate(view, at);
    if (bounds.isShort) return undefined;
    if (typeof value === 'number' && value >= 0 && value <= LIMITS.recordSize.most) return value;
    throw faults.impossibleSize(rule, formula, value, view, at, this.records);
  }

  /** Fills in the frame for a record in the file, and returns whether all of it is there. */
  private measure(rule: Rule, source: Bytes, at: number, end: number, isLast: boolean): boolean {
    const { frame } = this;
    const { plan, length } = rule;
    const stride = plan.flexible?.field.stride ?? 0;
    const available = end - at;
    let fileSize = rule.size === undefined ? plan.size : this.amount(rule.size, rule, source.view, at);
    if (fileSize === undefined || fileSize > available) return !this.tell('more', fileSize ?? plan.size);
    let size = plan.size;
    if (fileSize < plan.size && stride > 0)
      throw faults.tooSmall(rule, fileSize, plan.size, source.view, at, this.records);
    if (length === 'all') size = isLast ? available : Infinity;
    else if (length !== undefined) size += stride * (this.amount(length, rule, source.view, at) ?? Infinity);
    else if (plan.flexible?.count ?? plan.flexible?.until)
      size = measure(plan, source.view, at, rule.size ? at + fileSize : end);
    else if (stride > 0) size = fileSize - ((fileSize - size) % stride);
    if (rule.size === undefined) fileSize = size;
    else if (stride > 0 && size > fileSize) throw faults.tooSmall(rule, fileSize, size, source.view, at, this.records);
    // Where the end is not known, asking for twice as much keeps the search for it linear.
    if (fileSize > available)
      return !this.tell('more', fileSize === Infinity ? available + (available > 1 << 16 ? available : 1) : fileSize);
    frame.kind = 'records';
    frame.size = size;
    frame.fileSize = fileSize;
    frame.padding = this.paddingAfter(rule, fileSize);
    frame.source = source;
    frame.at = at;
    if (fileSize < size) this.makeWhole(frame);
    return true;
  }

  private paddingAfter({ align }: Rule, fileSize: number): number {
    return align === 1 ? 0 : (align - ((this.position.offset + fileSize) % align)) % align;
  }

  /** Puts zeros for the bytes that the file cuts off, which must hold no value that is shown. */
  private makeWhole(frame: Frame): void {
    const { whole } = this;
    const { rule, size, fileSize } = frame;
    if (whole.length < size) whole.extend(size - whole.length);
    copyBytes(frame.source.bytes, frame.at, whole.bytes, 0, fileSize);
    for (let i = fileSize; i < size; i++) whole.bytes[i] = 0;
    frame.source = whole;
    frame.at = 0;
    const extent = Math.max(1, rule.extent(whole, 0));
    if (extent > fileSize) throw faults.tooSmall(rule, fileSize, extent, whole.view, 0, this.records);
  }

  /** Refuses a record that a reader would take for another type or size, or for erased space. */
  private check(frame: Frame): void {
    const { step, rule, source, at, size } = frame;
    const { plan, length } = rule;
    const { view, bytes } = source;
    const number = this.records;
    if (this.erasedLeft > 0) throw faults.partSlot(step);
    this.formulas.bounds.end = at + size;
    const chosen = this.choose(step, view, at, true);
    if (chosen !== rule) throw faults.readsAsOther(rule, chosen, view, at);
    const stride = plan.flexible?.field.stride ?? 0;
    const elements = stride > 0 ? (size - plan.size) / stride : 0;
    if (typeof length === 'object' && this.amount(length, rule, view, at) !== elements)
      throw faults.wrongLength(rule, length, elements, view, at);
    if (rule.size !== undefined) {
      const fileSize = (frame.fileSize = this.amount(rule.size, rule, view, at) ?? 0);
      const fills = stride > 0 && (length ?? plan.flexible?.count ?? plan.flexible?.until) === undefined;
      let needed = stride > 0 ? size : Math.max(1, rule.extent(source, at) - at);
      for (let i = Math.max(needed, fileSize); i < size; i++) if (bytes[at + i] !== 0) needed = i + 1;
      if (fills && (fileSize < size || fileSize >= size + stride))
        throw faults.wrongSize(rule, fileSize, size, view, at);
      if (fileSize < needed) throw faults.tooSmall(rule, fileSize, needed, view, at, number);
    }
    frame.padding = this.paddingAfter(rule, frame.fileSize);
    const byte = step.erased;
    if (
      byte !== undefined &&
      bytes[at] === byte &&
      bytes.subarray(at, at + (step.erasedSlot ? size : rule.fixedSize)).every((each) => each === byte)
    )
      throw faults.looksErased(rule, byte);
  }
}

function ruleFor({ rules }: Step, type: ObjectType | undefined): Rule | undefined {
  for (const rule of rules) if (rule.type === type) return rule;
  return undefined;
}
