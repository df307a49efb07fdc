/** Writes records as a raw file: each cut or padded to its size there, with erased space and framed checksums. */
import type { ObjectType } from '../schema/fields.js';
import type { Schema } from '../schema/schema.js';
import type { Outside } from '../schema/syntax.js';
import { ByteBuffer, type ByteSink, copyBytes } from '../support/byte-buffer.js';
import { StructdumpError, type Warn } from '../support/errors.js';
import { plural } from '../support/words.js';
import { recomputeSlots } from './checksums.js';
import { type FoundChecksum, FramedChecksums } from './framing/framed-checksums.js';
import { type Frame, Framer } from './framing/framer.js';
import { FIX_CHECKSUMS_HELP, RecordChecks } from './record-checks.js';
import type { RecordSink } from './record-sink.js';
import type { Bytes } from './walk.js';

const FLUSH_SIZE = 1 << 16;

export interface RawWriterOptions {
  /** For the checksums that only the framer can work out. The others are for the caller to fix. */
  readonly fixChecksums?: boolean;
  /** Without it, wrong checksums pass in silence. */
  readonly warn?: Warn;
}

/** Gathers small pieces, so that records of many types do not each cost a write. */
class PlainWriter implements RecordSink {
  protected readonly buffer = new ByteBuffer(1 << 12);

  constructor(protected readonly output: ByteSink) {}

  records(_type: ObjectType, source: Bytes, at: number, size: number, count: number): void {
    this.put(source.bytes, at, size * count);
  }

  graph(): void {
    throw new StructdumpError('usage', 'a raw file cannot hold followed pointers', { help: 'use --kind pack' });
  }

  outside(_where: Outside, bytes: Uint8Array): void {
    this.put(bytes, 0, bytes.length);
  }

  flush(): void {
    if (this.buffer.length > 0) this.output(this.buffer.contents());
    this.buffer.truncate(0);
  }

  end(): void {
    this.flush();
  }

  private put(bytes: Uint8Array, at: number, size: number): void {
    const { buffer } = this;
    if (buffer.length + size > FLUSH_SIZE) this.flush();
    if (size > FLUSH_SIZE) return this.output(bytes.subarray(at, at + size));
    const to = buffer.extend(size);
    copyBytes(bytes, at, buffer.bytes, to, size);
  }
}

class FramedWriter extends PlainWriter {
  private readonly checksums: FramedChecksums;
  private readonly checks = new RecordChecks(false);
  private unfixed: FoundChecksum[] = [];
  /** Where the buffer starts, counted from the first record. */
  private flushed = 0;
  /** The bytes that are due after the last record: the rest of its size, then its alignment. */
  private readonly gap = { slack: 0, size: 0, given: 0, isCut: false };
  /** The last record, until no more padding can come for it, and where it starts in the buffer. */
  private last: Pick<Frame, 'step' | 'rule'> | undefined;
  private lastAt = 0;
  private hasTail = false;

  constructor(
    private readonly framer: Framer,
    output: ByteSink,
    private readonly options: RawWriterOptions,
  ) {
    super(output);
    this.checksums = new FramedChecksums(framer.position, (found) => {
      if (options.fixChecksums) this.unfixed.push(found);
      else if (found.stored !== found.computed) this.checks.noteWrong(found, { path: found.path });
    });
  }

  override records(type: ObjectType, source: Bytes, at: number, size: number, count: number): void {
    const { buffer, framer, gap } = this;
    for (let i = 0; i < count; i++, at += size) {
      this.endRecord();
      framer.leaveErased(type, this.fill);
      if (this.checksums.isNeeded) this.settle(false);
      const { step, rule, fileSize, padding } = framer.admit(type, source, at, size);
      const kept = Math.min(size, fileSize);
      this.lastAt = buffer.extend(fileSize + padding);
      copyBytes(source.bytes, at, buffer.bytes, this.lastAt, kept);
      gap.slack = fileSize - kept;
      gap.size = gap.slack + padding;
      gap.given = 0;
      gap.isCut = false;
      if (rule.erased) buffer.bytes.fill(rule.erased, this.lastAt + kept, buffer.length);
      this.last = { step, rule };
    }
  }

  override outside(where: Outside, bytes: Uint8Array): void {
    if (where === 'pad' || where === 'unpadded') return this.pad(bytes, where === 'unpadded');
    this.endRecord();
    if (where === 'erased') {
      this.framer.admitErased(bytes.length);
      this.checksums.gap(bytes);
    } else if (where === 'head') this.flushed -= bytes.length;
    else this.hasTail = true;
    this.buffer.append(bytes);
    this.drain();
  }

  /** The last record may yet be given its padding, and an open checksum may change what it covers. */
  override flush(): void {
    if (this.last !== undefined || this.unfixed.length > 0 || (this.options.fixChecksums && this.checksums.isOpen))
      return;
    this.flushed += this.buffer.length;
    super.flush();
  }

  override end(): void {
    const { buffer, gap } = this;
    const cut =
      this.last !== undefined && gap.isCut ? gap.size - Math.max(gap.slack, Math.min(gap.size, gap.given)) : 0;
    this.endRecord(true);
    buffer.truncate(buffer.length - cut);
    if (!this.hasTail) this.framer.leaveErased(undefined, this.fill);
    this.settle(true);
    this.flush();
    if (this.options.warn) this.checks.report(this.options.warn, FIX_CHECKSUMS_HELP);
  }

  private readonly fill = (byte: number, count: number): void => {
    const at = this.buffer.extend(count);
    this.checksums.gap(this.buffer.bytes.fill(byte, at, at + count).subarray(at, at + count));
  };

  /** Padding that an edit has left no room for is dropped, as its bytes mean nothing. */
  private pad(bytes: Uint8Array, isCut: boolean): void {
    const { buffer, gap, last } = this;
    if (last === undefined) throw new StructdumpError('wrong-section', 'this padding follows no record');
    const fits = bytes.subarray(0, Math.max(0, gap.size - gap.given));
    if (fits.length > 0) buffer.bytes.set(fits, buffer.length - gap.size + gap.given);
    const lost = bytes.subarray(fits.length);
    if (
      last.rule.size !== undefined &&
      lost.length >= last.rule.align &&
      lost.some((byte) => byte !== (last.rule.erased ?? 0))
    ) {
      throw new StructdumpError(
        'count-mismatch',
        `the size of this ${last.rule.type.label} leaves no room for ${plural(lost.length, 'byte')} after its values`,
        {
          help: 'if the record has been shortened, delete its ~pad line',
        },
      );
    }
    gap.given += bytes.length;
    gap.isCut = isCut;
  }

  private endRecord(isEnd = false): void {
    const { last, lastAt, buffer, gap, checksums } = this;
    if (last === undefined) return;
    this.last = undefined;
    if (checksums.isNeeded) {
      const end = buffer.length - (gap.size - gap.slack);
      checksums.record(last.step, last.rule, buffer, lastAt, end - lastAt, this.flushed + lastAt);
      checksums.gap(buffer.bytes.subarray(end, buffer.length));
    }
    if (!isEnd) this.drain();
  }

  private drain(): void {
    this.settle(false);
    if (this.buffer.length > FLUSH_SIZE) this.flush();
  }

  private settle(isEnd: boolean): void {
    this.checksums.settle(isEnd);
    if (this.unfixed.length === 0 || this.checksums.isOpen) return;
    recomputeSlots(this.unfixed, this.buffer, -this.flushed);
    this.unfixed = [];
  }
}

/** Whether a raw file of this schema is more than its records back to back. */
export function isFramed({ roots, records }: Schema): boolean {
  const hasFramedChecksum = records.some(({ members }) =>
    members.some(({ hints }) => hints?.checksum?.from.type ?? hints?.checksum?.to.type),
  );
  return hasFramedChecksum || roots.some(({ hints = {} }) => (hints.size ?? hints.align ?? hints.erased) !== undefined);
}

export function rawWriter(schema: Schema, output: ByteSink, options: RawWriterOptions = {}): RecordSink {
  return isFramed(schema) ? new FramedWriter(new Framer(schema), output, options) : new PlainWriter(output);
}
