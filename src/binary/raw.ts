/** Files of structs as `fwrite` left them, read and written as a stream. */
import type { Schema } from '../schema/schema.js';
import { SequenceCursor } from '../schema/sequence.js';
import { ByteBuffer, type ByteConsumer, type ByteSink } from '../support/byte-buffer.js';
import { StructdumpError, type Warn, withPlace } from '../support/errors.js';
import { plural } from '../support/words.js';
import { ChecksumReport } from './checksums.js';
import type { RecordSink } from './record-sink.js';
import { measure, pathAt } from './walk.js';

export interface RawOptions {
  /** Bytes before the first record. */
  readonly offset: number;
  /** Accept a last partial record. */
  readonly tail: boolean;
  /** The size of the whole input where it is known, so that a wrong one is refused before any output. */
  readonly size?: number;
  readonly warn: Warn;
  /** Looks for other options under which this many bytes would be whole records. */
  explainSize?(size: number): string | undefined;
}

export class RawReader implements ByteConsumer {
  private readonly pending = new ByteBuffer(1 << 16);
  private readonly cursor: SequenceCursor;
  private readonly sink: RecordSink;
  private readonly checksums = new ChecksumReport(false);
  /** The file offset of the first pending byte. */
  private position = 0;

  constructor(
    private readonly schema: Schema,
    private readonly options: RawOptions,
    openSink: () => RecordSink,
  ) {
    this.cursor = new SequenceCursor(schema);
    if (options.size !== undefined) this.checkSize(options.size);
    this.sink = openSink();
  }

  private checkSize(size: number): void {
    const { offset, tail } = this.options;
    const { type, remaining } = this.cursor;
    if (size < offset) throw this.offsetError(size);
    if (tail || type === undefined || remaining !== Infinity || type.plan.flexible !== undefined) return;
    const left = (size - offset) % type.plan.size;
    if (left > 0) throw this.sizeError(size, left, type.plan.size);
  }

  write(bytes: Uint8Array): void {
    const { pending } = this;
    pending.append(bytes);
    let at = Math.min(pending.length, Math.max(0, this.options.offset - this.position));
    if (at > 0) this.sink.outside('head', pending.bytes.subarray(0, at));
    try {
      for (let used; at < pending.length && (used = this.readRecords(at)) > 0;) at += used;
    } catch (error) {
      throw withPlace(error, { offset: this.position + at });
    } finally {
      this.sink.flush();
    }
    pending.consume(at);
    this.position += at;
  }

  end(): void {
    const { pending, cursor, position } = this;
    if (position < this.options.offset) throw this.offsetError(position);
    const shortfall = cursor.shortfall();
    if (shortfall !== undefined) {
      throw new StructdumpError(
        'file-size',
        `the file ends after ${plural(position + pending.length, 'byte')}: ${shortfall}`,
        {
          place: { offset: position },
          help: `one ${cursor.type?.label} takes ${plural(cursor.type?.plan.size ?? 0, 'byte')}; check --type and --target, and whether the file was cut short`,
        },
      );
    }
    if (pending.length > 0 && cursor.type !== undefined) {
      const { plan } = cursor.type;
      const size = pending.length < plan.size ? plan.size : measure(plan, pending.view, 0);
      if (!this.options.tail) throw this.sizeError(position + pending.length, pending.length, size);
      this.sink.outside('tail', pending.contents());
    }
    this.sink.end();
    this.checksums.report(this.options.warn);
  }

  /** Passes on what is whole at `at`, and returns how many bytes that was. */
  private readRecords(at: number): number {
    const { pending, cursor } = this;
    const available = pending.length - at;
    if (cursor.type === undefined) {
      this.sink.outside('tail', pending.bytes.subarray(at, pending.length));
      return available;
    }
    const { plan } = cursor.type;
    if (available < plan.size) return 0;
    const size = measure(plan, pending.view, at);
    const count = Math.min(Math.floor(available / size), plan.flexible === undefined ? cursor.remaining : 1);
    if (count === 0) return 0;
    for (let i = 0; i < count && plan.checksums.length > 0; i++) {
      this.checksums.check(plan, pending, at + i * size, size, { offset: this.position + at + i * size });
    }
    this.sink.records(cursor.type, pending, at, size, count);
    cursor.advance(count, pending.bytes, at + (count - 1) * size);
    return count * size;
  }

  private offsetError(size: number): StructdumpError {
    return new StructdumpError(
      'file-size',
      `--offset is ${this.options.offset}, but the file has only ${plural(size, 'byte')}`,
    );
  }

  private sizeError(fileSize: number, left: number, recordSize: number): StructdumpError {
    const { type } = this.cursor;
    const { offset } = this.options;
    const file = `the file has ${plural(fileSize, 'byte')}${offset > 0 ? `, ${fileSize - offset} after --offset` : ''}`;
    const record = `${type?.plan.flexible === undefined ? 'one' : 'the last'} ${type?.label} takes ${recordSize} on ${this.schema.target.name}`;
    const causes = type?.plan.flexible === undefined ? this.options.explainSize?.(fileSize - offset) : undefined;
    const path = type && pathAt(type.plan.fields, new ByteBuffer(type.plan.size).view, 0, left);
    return new StructdumpError('file-size', `${file}, but ${record}: ${plural(left, 'byte')} left over`, {
      place: { offset: fileSize - left, path },
      help: `${causes === undefined ? '' : `${causes}; otherwise `}check --type, skip a header with --offset, or keep a partial record with --tail`,
    });
  }
}

export function rawWriter(output: ByteSink): RecordSink {
  return {
    records: (_type, source, at, size, count) => output(source.bytes.subarray(at, at + size * count)),
    graph: () => {
      throw new StructdumpError('usage', 'a raw file cannot hold followed pointers', { help: 'use --kind pack' });
    },
    outside: (_where, bytes) => output(bytes),
    flush: () => undefined,
    end: () => undefined,
  };
}
