/** Gathers sections that are plain records, and passes them on in batches. */
import { Framer } from '../../binary/framing/framer.js';
import { FIX_CHECKSUMS_HELP, RecordChecks } from '../../binary/record-checks.js';
import type { ObjectType } from '../../schema/fields.js';
import { ByteBuffer, viewOf } from '../../support/byte-buffer.js';
import { type Warn, withPlace } from '../../support/errors.js';
import { type Binding, checkRecordType, checkSequenceEnd, type Collector, type Header, placeOf } from './collector.js';
import { VersionMarks } from './version-marks.js';

const BATCH_SIZE = 1 << 18;

export class RecordCollector implements Collector {
  readonly isLinked = false;
  readonly buffer = new ByteBuffer(1 << 12);
  private readonly framer: Framer;
  private readonly checks: RecordChecks;
  private readonly marks: VersionMarks;
  /** The buffer starts with `count` records of this type and one size. */
  private type: ObjectType | undefined;
  private count = 0;

  constructor(
    private readonly binding: Binding,
    fixChecksums: boolean,
    private readonly warn: Warn,
  ) {
    this.framer = new Framer(binding.schema);
    this.marks = new VersionMarks(binding.schema, warn);
    this.checks = new RecordChecks(fixChecksums);
  }

  begin(header: Header): void {
    checkRecordType(this.framer, header);
    if (header.type !== this.type) this.flush();
    this.type = header.type;
  }

  add(header: Header, at: number): void {
    const { buffer } = this;
    const { plan } = header.type;
    if (this.binding.newVersions?.has(header.type)) this.marks.stamp(header.type, buffer, at, buffer.length - at);
    if (this.checks.isNeededFor(plan)) this.checks.check(plan, buffer, at, buffer.length - at, placeOf(header));
    try {
      this.framer.admit(header.type, buffer, at, buffer.length - at);
    } catch (error) {
      throw withPlace(error, placeOf(header));
    }
    this.count++;
    if (plan.flexible !== undefined || buffer.length >= BATCH_SIZE) this.flush();
  }

  /** Whether the sequence is one type of one size, from start to end. */
  get isUniform(): boolean {
    const { step, steps } = this.framer.position;
    return steps.length === 2 && step?.remaining === Infinity && step.uniformRule !== undefined;
  }

  /** Takes whole records of a uniform sequence, unless one earns a warning, which would need its line. */
  adopt(bytes: Uint8Array): boolean {
    const [type] = this.framer.due;
    const { plan } = type;
    const [source, count, checks] = [{ bytes, view: viewOf(bytes) }, bytes.length / plan.size, new RecordChecks(false)];
    for (let i = 0; i < count && checks.isNeededFor(plan); i++)
      checks.check(plan, source, i * plan.size, plan.size, {});
    if (checks.hasFaults) return false;
    this.framer.skip(count, plan.size);
    this.binding.sink.records(type, source, 0, plan.size, count);
    return true;
  }

  framedLength(type: ObjectType, at: number): number | undefined {
    return this.framer.lengthOf(type, this.buffer.view, at);
  }

  erased(size: number): void {
    this.framer.admitErased(size);
  }

  flush(): void {
    const { buffer, count, type } = this;
    if (type !== undefined && count > 0) this.binding.sink.records(type, buffer, 0, buffer.length / count, count);
    buffer.truncate(0);
    this.count = 0;
  }

  end(hasTail = false): void {
    const shortfall = hasTail && this.framer.position.mayBreakOff() ? this.framer.position.shortfall() : undefined;
    if (shortfall === undefined) checkSequenceEnd(this.framer);
    else this.warn({ message: `the records break off where the ~tail lines start: ${shortfall}` });
    this.flush();
    this.checks.report(this.warn, FIX_CHECKSUMS_HELP);
  }
}
