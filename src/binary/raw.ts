/** Reads a file of structs as `fwrite` left them, as a stream. */
import type { ObjectType } from '../schema/fields.js';
import type { Schema } from '../schema/schema.js';
import { ByteBuffer, type ByteConsumer } from '../support/byte-buffer.js';
import { StructdumpError, type Warn, withPlace } from '../support/errors.js';
import { checkLimit } from '../support/limits.js';
import { plural } from '../support/words.js';
import { spellResult } from './framing/faults.js';
import { type FoundChecksum, FramedChecksums } from './framing/framed-checksums.js';
import { type Frame, Framer } from './framing/framer.js';
import type { Rule } from './framing/rule.js';
import { RecordChecks } from './record-checks.js';
import type { RecordSink } from './record-sink.js';
import { pathAt } from './walk.js';

export interface RawOptions {
  /** Bytes before the first record. */
  readonly offset: number;
  /** Keep what cannot be read as records as hidden bytes. */
  readonly tail: boolean;
  /** As `tail`, and each error that this spares becomes a warning. It is for views that show a damaged file. */
  readonly salvage?: boolean;
  /** The size of the whole input where it is known, so that a wrong one is refused before any output. */
  readonly size?: number;
  readonly warn: Warn;
  /** What else may be the cause of a wrong size, such as options under which this many bytes would be whole records. */
  explainSize?(size?: number): string | undefined;
  /** Told of each checksum that only the framer can work out, right or wrong. */
  onFramedChecksum?(checksum: FoundChecksum): void;
}

const TAIL_HELP = 'keep the rest as it is with --tail';

export class RawReader implements ByteConsumer {
  private readonly pending = new ByteBuffer(1 << 16);
  private readonly framer: Framer;
  private readonly sink: RecordSink;
  private readonly checks = new RecordChecks(false);
  private framed: FramedChecksums | undefined;
  /** The file offset of the first pending byte. */
  private position = 0;
  /** How many pending bytes it takes to get further. */
  private needed = 0;
  /** Set once the rest of the file is not read as records. */
  private tail: { readonly start: number; readonly cause?: StructdumpError; readonly type?: ObjectType } | undefined;

  constructor(
    private readonly schema: Schema,
    private readonly options: RawOptions,
    openSink: () => RecordSink,
  ) {
    this.framer = new Framer(schema);
    const framed = new FramedChecksums(this.framer.position, (found) => {
      options.onFramedChecksum?.(found);
      if (found.stored === found.computed) return;
      this.checks.noteWrong(found, { offset: options.offset + found.slot });
      this.sink.wrongChecksum?.(found, options.offset + found.slot);
    });
    this.framed = framed.isNeeded ? framed : undefined;
    if (options.size !== undefined) this.checkSize(options.size);
    this.sink = openSink();
  }

  write(bytes: Uint8Array): void {
    this.pending.append(bytes);
    if (this.pending.length >= this.needed) this.read(false);
  }

  skip(): number {
    const { sink, pending, framer, position, options } = this;
    if (sink.isDone?.()) return Infinity;
    const rule = this.framer.position.step?.uniformRule;
    if (rule === undefined || options.size === undefined || position < options.offset || this.tail !== undefined)
      return 0;
    const { size } = rule.plan;
    const left = Math.min(framer.position.step?.remaining ?? 0, Math.floor((options.size - position) / size));
    const count = left > 1 ? (sink.unwanted?.(position, size, left - 1) ?? 0) : 0;
    if (count === 0) return 0;
    const held = pending.length;
    framer.skip(count, size);
    pending.truncate(0);
    [this.position, this.needed, this.framed] = [position + count * size, 0, undefined];
    return count * size - held;
  }

  end(): void {
    const { options, sink } = this;
    if (sink.isDone?.() !== true) {
      const size = this.position + this.pending.length;
      if (size < options.offset) throw this.offsetError(size);
      this.read(true);
      if (this.tail?.cause === undefined) this.framed?.settle(true);
    }
    sink.end();
    this.checks.report(options.warn);
    this.reportTail();
  }

  private checkSize(size: number): void {
    const { offset, tail, salvage } = this.options;
    if (size < offset) throw this.offsetError(size);
    const rule = this.framer.position.step?.uniformRule;
    if (tail || salvage || rule === undefined || this.framer.position.step?.remaining !== Infinity) return;
    const left = (size - offset) % rule.plan.size;
    if (left > 0) throw this.sizeError(rule, size, left, rule.plan.size);
  }

  private read(isLast: boolean): void {
    const { pending, sink, options, position } = this;
    let at = Math.min(pending.length, Math.max(0, options.offset - position));
    if (at > 0) sink.outside('head', pending.bytes.subarray(0, at), position);
    try {
      if (position + at >= options.offset) at = this.readFrames(at, isLast);
      // An empty tail still says that the records break off here.
      if (
        this.tail !== undefined &&
        (at < pending.length || (isLast && this.tail.cause && this.tail.start === position + at))
      ) {
        sink.outside('tail', pending.bytes.subarray(at, pending.length), position + at, this.tail.type);
        at = pending.length;
      }
    } finally {
      sink.flush();
    }
    pending.consume(at);
    this.position += at;
  }

  /** Passes on all that is whole from `at` on, and returns where that ends. */
  private readFrames(at: number, isLast: boolean): number {
    const { pending, framer } = this;
    this.needed = 0;
    try {
      while (this.tail === undefined) {
        const frame = framer.next(pending, at, pending.length, isLast);
        const size = frame.kind === 'records' ? frame.count * frame.fileSize + frame.padding : frame.fileSize;
        if (frame.kind === 'ended') this.tail = { start: this.position + at };
        else if (frame.kind === 'more' && isLast) throw this.endError(frame, at);
        else if (at + size > pending.length && !isLast) {
          checkLimit('recordSize', pending.length - at);
          this.needed = size;
          break;
        } else {
          if (frame.kind === 'erased') this.passGap('erased', at, at + size);
          else this.passRecords(frame, at);
          at = Math.min(at + size, pending.length);
          framer.pass(frame);
          this.framed?.settle();
        }
      }
    } catch (error) {
      this.giveUp(withPlace(error, { offset: this.position + at }), at);
    }
    return at;
  }

  private passRecords({ step, rule, source, at: from, size, count, fileSize, padding }: Frame, at: number): void {
    const { pending, checks, framed } = this;
    const { type, plan } = rule;
    const offset = this.position + at;
    for (let i = 0; i < count && checks.isNeededFor(plan); i++)
      checks.check(plan, source, from + i * size, size, { offset: offset + i * size });
    for (let i = 0; i < count && framed !== undefined; i++)
      framed.record(step, rule, pending, at + i * fileSize, fileSize, offset + i * fileSize - this.options.offset);
    this.sink.records(type, source, from, size, count, offset, fileSize);
    if (fileSize <= size && padding === 0) return;
    const [start, end] = [at + Math.min(size, fileSize), at + fileSize + padding];
    framed?.gap(pending.bytes.subarray(at + fileSize, Math.min(end, pending.length)));
    let isUsual = end <= pending.length && !this.options.salvage;
    for (let i = start; isUsual && i < end; i++) isUsual = pending.bytes[i] === (rule.erased ?? 0);
    if (!isUsual)
      this.sink.outside(
        end > pending.length ? 'unpadded' : 'pad',
        pending.bytes.subarray(start, Math.min(end, pending.length)),
        this.position + start,
      );
  }

  private passGap(where: 'erased', start: number, end: number): void {
    const bytes = this.pending.bytes.subarray(start, end);
    this.framed?.gap(bytes);
    this.sink.outside(where, bytes, this.position + start);
  }

  /** Under `--tail`, a fault in the framing ends the records, and the rest is kept. */
  private giveUp(error: unknown, at: number): void {
    const { tail, salvage } = this.options;
    if (!(error instanceof StructdumpError) || !['file-size', 'count-mismatch', 'no-choice'].includes(error.code))
      throw error;
    const mayBreakOff = this.framer.position.mayBreakOff();
    if (salvage || (tail && mayBreakOff))
      this.tail = { start: this.position + at, cause: error, type: this.framer.due[0] };
    else if (!mayBreakOff || error.help?.includes('--tail')) throw error;
    else
      throw new StructdumpError(error.code, error.message, {
        place: error.place,
        help: `${error.help}; or ${TAIL_HELP}`,
      });
  }

  private reportTail(): void {
    const { tail, position, options, framer } = this;
    if (tail?.cause === undefined) return;
    const { message, place, help, code } = tail.cause;
    if (!options.tail) return options.warn({ message, place, help });
    // A last partial record of a fixed size is just what `--tail` is for.
    if (
      code === 'file-size' &&
      framer.records > 0 &&
      this.framer.position.step?.uniformRule !== undefined &&
      framer.position.mayEnd()
    )
      return;
    const kept =
      framer.records === 0
        ? `no record was read, so all ${plural(position - tail.start, 'byte')}`
        : `the last ${plural(position - tail.start, 'byte')}`;
    options.warn({ message: `${kept} of the file went to ~tail: ${message}`, place });
  }

  private offsetError(size: number): StructdumpError {
    return new StructdumpError(
      'file-size',
      `--offset is ${this.options.offset}, but the file has only ${plural(size, 'byte')}`,
    );
  }

  /** The file ends inside a record, or before one that is due. */
  private endError({ rule, fileSize }: Frame, at: number): StructdumpError {
    const { pending, framer, position } = this;
    const [left, size] = [pending.length - at, position + pending.length];
    const { plan, type } = rule;
    const formula = rule.size ?? (typeof rule.length === 'object' ? rule.length : undefined);
    const shortfall = framer.position.shortfall();
    const fault = (message: string, help: string): StructdumpError =>
      new StructdumpError('file-size', `the file ends after ${plural(size, 'byte')}: ${message}`, {
        help: this.withCauses(help),
      });
    const record = `record ${framer.records}, a ${type.label},`;
    if (plan.flexible?.until !== undefined && left >= plan.size)
      return fault(
        `in ${record} no element of ${plan.flexible.field.path} is ${plan.flexible.until.text}`,
        'check the until= hint, and whether the file was cut short',
      );
    if (
      formula !== undefined &&
      (left >= plan.size || formula.evaluate(pending.view, at) !== undefined) &&
      (left > 0 || rule.plan.size === 0)
    )
      return fault(
        `${spellResult(formula, pending.view, at)}, so ${record} takes ${plural(fileSize, 'byte')}, of which ${left} are there`,
        'check the length, and whether the file was cut short',
      );
    if (shortfall === undefined) return this.sizeError(rule, size, left, fileSize);
    return fault(
      shortfall,
      `one ${type.label} takes ${plural(plan.size, 'byte')}; check --type and --target, and whether the file was cut short`,
    );
  }

  private sizeError({ type, plan }: Rule, fileSize: number, left: number, recordSize: number): StructdumpError {
    const { offset } = this.options;
    const file = `the file has ${plural(fileSize, 'byte')}${offset > 0 ? `, ${fileSize - offset} after --offset` : ''}`;
    const record = `${plan.flexible === undefined ? 'one' : 'the last'} ${type.label} takes ${recordSize} on ${this.schema.target.name}`;
    const help = 'check --type, skip a header with --offset, or keep a partial record with --tail';
    const path = pathAt(plan.fields, new ByteBuffer(plan.size).view, 0, left);
    return new StructdumpError('file-size', `${file}, but ${record}: ${plural(left, 'byte')} left over`, {
      place: { offset: fileSize - left, path },
      help: this.withCauses(help, plan.flexible === undefined ? fileSize - offset : undefined),
    });
  }

  private withCauses(help: string, size?: number): string {
    const causes = this.options.tail ? undefined : this.options.explainSize?.(size);
    return causes === undefined ? help : `${causes}; otherwise ${help}`;
  }
}
