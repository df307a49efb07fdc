/** Follows the checksums that need the bytes of the file: those across records, and those of a record with `size=`. */
import type { RunningChecksum } from '../../schema/checksum-algorithms.js';
import { allLeaves, type ScalarField } from '../../schema/fields.js';
import { badHint } from '../../schema/hints/hint.js';
import { readUnsigned } from '../../schema/integers.js';
import { isOnce } from '../../schema/sequence.js';
import type { RecordType } from '../../schema/types.js';
import { ByteBuffer } from '../../support/byte-buffer.js';
import type { ChecksumSlot } from '../checksums.js';
import type { Bytes } from '../walk.js';
import type { Position, Step } from './position.js';
import type { Rule } from './rule.js';

/** Its offsets count from the first record. */
export interface FoundChecksum extends ChecksumSlot {
  readonly path: string;
  readonly stored: bigint;
  readonly computed: bigint;
}

type Range = NonNullable<ScalarField['framedChecksum']>;

function ancestry(step: Step | undefined): Step[] {
  return step === undefined ? [] : [step, ...ancestry(step.parent)];
}

function stepsIn(step: Step): Step[] {
  return step.children.length === 0 ? [step] : step.children.flatMap(stepsIn);
}

/** The steps that have the type, in the nearest group around the checksum that has any. */
function stepsWith(type: RecordType | undefined, holder: Step): Step[] {
  if (type === undefined) return [holder];
  const has = ({ rules }: Step): boolean => rules.some(({ record }) => record === type);
  return ancestry(holder)
    .map((group) => stepsIn(group).filter(has))
    .find((steps) => steps.length > 0) as Step[];
}

/** One checksum of one step. It starts anew in each round of `scope`, the group that holds all that it touches. */
class Span {
  readonly scope: Step;
  private readonly first: number;
  private readonly last: number;
  /** No record after this step can be followed by one that is covered. */
  private readonly limit: number;
  round = 0;
  isOpen = false;
  private running: RunningChecksum | undefined;
  /** Bytes that are covered only if more of the range comes. */
  private readonly pending = new ByteBuffer();
  private start = 0;
  private end = 0;
  private slot = -1;
  private stored = 0n;

  constructor(
    private readonly field: ScalarField,
    private readonly range: Range,
    private readonly holder: Step,
    private readonly rule: Rule,
  ) {
    const [from, to] = [stepsWith(range.from, holder)[0], stepsWith(range.to, holder).at(-1) as Step];
    const name = `${rule.type.label}.${field.path}`;
    if (from.order > to.order)
      throw badHint(`the range of ${name} ends before it starts`, 'give the first type, then the last');
    const isOwn = range.from === undefined && range.to === undefined;
    const around = ancestry(holder).filter((step) => ancestry(from).includes(step) && ancestry(to).includes(step));
    this.scope = isOwn ? holder : (around.find(({ children }) => children.length > 0) as Step);
    const below = (step: Step): Step[] => ancestry(step).slice(0, ancestry(step).indexOf(this.scope));
    if (below(holder).some(({ item }) => !isOnce(item.repetition)))
      throw badHint(
        `${name} repeats, but the records that it covers do not`,
        `put them in one group, as in (${from.name}, ${to.name})[]`,
      );
    [this.first, this.last] = [from.order, to.order];
    this.limit = (stepsIn(below(to).at(-1) ?? to).at(-1) as Step).order;
  }

  takeRecord(step: Step, rule: Rule, { bytes, view }: Bytes, at: number, size: number, offset: number): void {
    const { field, range, running } = this;
    const holds = rule === this.rule;
    const isCovered = step.order >= this.first && step.order <= this.last && (holds || this.scope !== this.holder);
    this.isOpen ||= holds || isCovered;
    if (holds && field.offset + field.type.size <= size) {
      this.slot = offset + field.offset;
      this.stored = readUnsigned(view, at + field.offset, field.type.size, field.little);
      // A checksum inside its own range counts as zero.
      [bytes, at] = [
        new Uint8Array(bytes.subarray(at, at + size)).fill(0, field.offset, field.offset + field.type.size),
        0,
      ];
    }
    if (!isCovered) return step.order <= this.limit ? this.takeGap(bytes.subarray(at, at + size)) : undefined;
    const [from, to] = [range.from ?? this.rule.record, range.to ?? this.rule.record];
    const low = running === undefined && rule.record === from ? Math.min(range.start, size) : 0;
    const high = Math.max(low, rule.record === to && range.end !== 'flexible' ? Math.min(range.end, size) : size);
    if (running === undefined) this.start = offset + low;
    this.running ??= range.algorithm.start(field.little);
    this.running.update(this.pending.bytes, 0, this.pending.length);
    this.running.update(bytes, at + low, at + high);
    this.pending.truncate(0);
    if (high < size) this.pending.append(bytes.subarray(at + high, at + size));
    this.end = offset + high;
  }

  takeGap(bytes: Uint8Array): void {
    if (this.running !== undefined) this.pending.append(bytes);
  }

  /** Undefined if the record that holds the checksum never came. */
  close(): FoundChecksum | undefined {
    const { field, range, slot, stored, running } = this;
    const computed = BigInt((running ?? range.algorithm.start(field.little)).finish());
    const [start, end] = running === undefined ? [slot, slot] : [this.start, this.end];
    this.pending.truncate(0);
    [this.isOpen, this.running, this.slot] = [false, undefined, -1];
    return slot < 0
      ? undefined
      : { field, algorithm: range.algorithm, path: field.path, slot, start, end, stored, computed };
  }
}

export class FramedChecksums {
  private readonly spans: readonly Span[];

  /** `found` is told of each checksum, once all that it covers has come. */
  constructor(
    { steps }: Position,
    private readonly found: (checksum: FoundChecksum) => void,
  ) {
    const spansOf = (step: Step, rule: Rule): Span[] =>
      allLeaves(rule.plan.fields).flatMap((field) =>
        field.kind === 'scalar' && field.framedChecksum ? new Span(field, field.framedChecksum, step, rule) : [],
      );
    this.spans = steps.flatMap((step) => step.rules.flatMap((rule) => spansOf(step, rule)));
  }

  get isNeeded(): boolean {
    return this.spans.length > 0;
  }

  /** Whether bytes that have come may still change, where checksums are being fixed. */
  get isOpen(): boolean {
    return this.spans.some(({ isOpen }) => isOpen);
  }

  /** Takes a record as the file has it. `settle` must follow, once the framer has moved past it. */
  record(step: Step, rule: Rule, source: Bytes, at: number, size: number, offset: number): void {
    for (const span of this.spans) span.takeRecord(step, rule, source, at, size, offset);
  }

  /** Takes padding or erased space. */
  gap(bytes: Uint8Array): void {
    for (const span of this.spans) span.takeGap(bytes);
  }

  /** Closes those whose group the framer has left; with `isEnd`, all. */
  settle(isEnd = false): void {
    for (const span of this.spans) {
      const checksum = span.isOpen && (isEnd || span.round !== span.scope.round) ? span.close() : undefined;
      span.round = span.scope.round;
      if (checksum !== undefined) this.found(checksum);
    }
  }
}
