/** Leads the framer through the records of an image, which lie one after another from its root. */
import type { ObjectType } from '../../schema/fields.js';
import type { Schema } from '../../schema/schema.js';
import { ByteBuffer } from '../../support/byte-buffer.js';
import { StructdumpError, type Warning } from '../../support/errors.js';
import { LIMITS } from '../../support/limits.js';
import { hex, plural } from '../../support/words.js';
import { type FoundChecksum, FramedChecksums } from '../framing/framed-checksums.js';
import { type Frame, Framer } from '../framing/framer.js';
import type { Bytes } from '../walk.js';
import type { AddressSpace } from './address-space.js';

export interface Start {
  readonly address: bigint;
  /** Whether to stop, with a warning, at what cannot be read as a record. */
  readonly tail: boolean;
  /** Whether records that run to the end go on after a gap in the addresses. */
  crossesGap(): boolean;
}

export interface RecordVisitor {
  /** `fileSize` is set where a `size` hint says what the record takes in the image. */
  record(type: ObjectType, source: Bytes, at: number, size: number, position: number, fileSize?: number): void;
  /** One that only the framer can work out. Its offsets count from the address `origin`. */
  checksum(found: FoundChecksum, origin: bigint): void;
}

const MOST_READ_AHEAD = 1 << 16;

export class RecordWalk {
  /** The first thing in doubt, once `run` has returned. */
  warning: Warning | undefined;
  private readonly framer: Framer;
  private readonly checksums: FramedChecksums;
  private readonly window = new ByteBuffer();
  /** Of the next record. */
  private address: bigint;
  /** The address that the framer's offsets count from, were there no gaps. */
  private origin = 0n;

  constructor(
    schema: Schema,
    private readonly space: AddressSpace,
    private readonly start: Start,
    private readonly visitor: RecordVisitor,
  ) {
    this.framer = new Framer(schema, 1);
    this.checksums = new FramedChecksums(this.framer.position, (found) => visitor.checksum(found, this.origin));
    this.address = start.address;
  }

  run(): void {
    try {
      do this.readStretch();
      while (this.passGap());
    } catch (error) {
      this.giveUp(error);
    }
    this.checksums.settle(true);
  }

  /** Reads up to the next gap, or to the end of the sequence. */
  private readStretch(): void {
    const { framer, space, window } = this;
    const first = space.locate(this.address);
    const end = first === undefined ? 0 : first + space.available(first);
    this.origin = this.address - BigInt(framer.position.offset);
    window.truncate(0);
    for (let position = first ?? 0, at = 0; ;) {
      const isLast = position - at + window.length === end;
      const frame = framer.next(window, at, window.length, isLast);
      const size = frame.kind === 'records' ? frame.count * frame.fileSize + frame.padding : frame.fileSize;
      if (frame.kind === 'ended' && (framer.position.step === undefined || this.address !== this.start.address)) return;
      if (frame.kind === 'ended' || (frame.kind === 'more' && (isLast || size > LIMITS.recordSize.most)))
        return this.endInside(frame, end - position);
      if (at + size > window.length && !isLast) {
        // A lone struct takes no more than its own bytes, and a long run is read in ever larger pieces.
        const wanted = Math.min(Math.max(size, Math.min(2 * window.length, MOST_READ_AHEAD)), end - position);
        window.consume(at);
        space.copy(position + window.length, wanted - window.length, window);
        at = 0;
        continue;
      }
      this.pass(frame, at, position);
      const used = Math.min(size, window.length - at);
      [at, position] = [at + used, position + used];
      this.address += BigInt(used);
    }
  }

  private pass(frame: Frame, at: number, position: number): void {
    const { framer, checksums, window } = this;
    const { kind, step, rule, source, size, count, fileSize, padding } = frame;
    for (let i = 0; kind === 'records' && i < count; i++) {
      const into = i * fileSize;
      this.visitor.record(rule.type, source, frame.at + i * size, size, position + into, rule.size && fileSize);
      checksums.record(step, rule, window, at + into, fileSize, framer.position.offset + into);
    }
    const gapStart = kind === 'records' ? at + count * fileSize : at;
    const gapEnd = Math.min(gapStart + (kind === 'records' ? padding : fileSize), window.length);
    if (checksums.isNeeded) checksums.gap(window.bytes.subarray(gapStart, gapEnd));
    framer.pass(frame);
    checksums.settle();
  }

  /** The stretch has only `left` bytes of the record that is due. An image need not end where its records do. */
  private endInside({ kind, rule, fileSize }: Frame, left: number): void {
    const { framer, address, start } = this;
    const mayEnd = framer.position.mayEnd() && address !== start.address;
    if (mayEnd && left < rule.plan.size) return;
    const [type, size] = kind === 'more' ? [rule.type, fileSize] : [framer.due[0], framer.due[0].plan.size];
    const amount = type.plan.flexible?.until ? 'with the element that ends its array' : plural(size, 'byte');
    const message = `the image does not hold a whole ${type.label} (${amount}) at ${hex(address)}`;
    const help = `the image ${this.space.describe()}; check --base, --root and --target`;
    throw new StructdumpError('bad-address', message, { help });
  }

  /** What follows the last record of an image may be anything, so a bad record in a run may be just its end. */
  private giveUp(error: unknown): void {
    const { framer, address, start } = this;
    const isOfFraming =
      error instanceof StructdumpError && ['bad-address', 'count-mismatch', 'no-choice'].includes(error.code);
    if (!isOfFraming) throw error;
    const mayEnd = framer.position.mayEnd() && address !== start.address;
    const message = error.code === 'bad-address' ? error.message : `at ${hex(address)}: ${error.message}`;
    const isPlain = framer.position.step?.rules.every(
      ({ size, conditions, erased }, i) =>
        i === 0 && size === undefined && erased === undefined && conditions.length === 0,
    );
    if (mayEnd && (start.tail || isPlain))
      return void (this.warning ??= { message: `the records end early: ${message}` });
    const help = mayEnd ? `${error.help}; if the records end there, add --tail` : error.help;
    throw new StructdumpError(error.code, message, { place: error.place, help });
  }

  /**
   * Moves to where the records go on, and returns false if they do not. After a record that the gap cuts they keep
   * their step. Otherwise the next stretch of the image starts with one.
   */
  private passGap(): boolean {
    const { framer, space, address } = this;
    const { step } = framer.position;
    if (step === undefined || this.checksums.isOpen || !this.start.crossesGap()) return false;
    const position = space.locate(address);
    const gap = address + BigInt(position === undefined ? 0 : space.available(position));
    const next = space.nextAddress(gap);
    if (next === undefined) return false;
    const slotSize = step.rules.length === 1 ? step.rules[0].slotSize : undefined;
    const late = slotSize === undefined ? 0 : Number((next - address) % BigInt(slotSize));
    this.address = gap > address && slotSize !== undefined && late > 0 ? next + BigInt(slotSize - late) : next;
    if (gap === address && late === 0) return true;
    this.warning ??= {
      message: `the gap in the image from ${hex(gap)} to ${hex(next)} is not whole records; they are taken to go on at ${hex(this.address)}`,
      help: "to read one stretch alone, give --root and a count, as in --type 'T[8]'",
    };
    return true;
  }
}
