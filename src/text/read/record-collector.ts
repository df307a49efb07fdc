/** Gathers sections that are plain records, and passes them on in batches. */
import { ChecksumReport } from '../../binary/checksums.js';
import { FIX_CHECKSUMS_HELP } from '../../binary/image/writer.js';
import type { ObjectType } from '../../schema/fields.js';
import { SequenceCursor } from '../../schema/sequence.js';
import { ByteBuffer } from '../../support/byte-buffer.js';
import { type Warn, withPlace } from '../../support/errors.js';
import { type Binding, checkRecordType, checkSequenceEnd, type Collector, type Header, placeOf } from './collector.js';

const BATCH_SIZE = 1 << 18;

export class RecordCollector implements Collector {
  readonly isLinked = false;
  readonly buffer = new ByteBuffer(1 << 12);
  private readonly cursor: SequenceCursor;
  private readonly checksums: ChecksumReport;
  /** The buffer starts with `count` records of this type and one size. */
  private type: ObjectType | undefined;
  private count = 0;

  constructor(
    private readonly binding: Binding,
    fixChecksums: boolean,
    private readonly warn: Warn,
  ) {
    this.cursor = new SequenceCursor(binding.schema);
    this.checksums = new ChecksumReport(fixChecksums);
  }

  begin(header: Header): void {
    checkRecordType(this.cursor, header);
    if (header.type !== this.type) this.flush();
    this.type = header.type;
  }

  add(header: Header, at: number): void {
    const { buffer } = this;
    const { plan } = header.type;
    if (plan.checksums.length > 0) this.checksums.check(plan, buffer, at, buffer.length - at, placeOf(header));
    try {
      this.cursor.advance(1, buffer.bytes, at);
    } catch (error) {
      throw withPlace(error, placeOf(header));
    }
    this.count++;
    if (plan.flexible !== undefined || buffer.length >= BATCH_SIZE) this.flush();
  }

  flush(): void {
    const { buffer, count, type } = this;
    if (type !== undefined && count > 0) this.binding.sink.records(type, buffer, 0, buffer.length / count, count);
    buffer.truncate(0);
    this.count = 0;
  }

  end(): void {
    checkSequenceEnd(this.cursor);
    this.flush();
    this.checksums.report(this.warn, FIX_CHECKSUMS_HELP);
  }
}
