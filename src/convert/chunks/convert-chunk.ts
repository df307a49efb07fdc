/** What a helper does with one chunk. */
import type { RecordSink } from '../../binary/record-sink.js';
import { parseDescribed } from '../../schema/declarations.js';
import type { ObjectType } from '../../schema/fields.js';
import { objectTypesOf } from '../../schema/object-types.js';
import { ByteBuffer, type ByteSink } from '../../support/byte-buffer.js';
import { StructdumpError } from '../../support/errors.js';
import type { Bind } from '../../text/read/collector.js';
import { DumpReader } from '../../text/read/dump-reader.js';
import { DumpWriter } from '../../text/write/dump-writer.js';
import { succession } from '../succession.js';
import type { Chunk, ChunkJob } from './helpers.js';

/** Fills `bytes` from `offset` on, and returns how many there were. */
export type ReadAt = (offset: number, bytes: Uint8Array) => number;

/** Undefined where it declines. */
export type ChunkConverter = (index: number) => Chunk | undefined;

/** A chunk of text runs on to the next section, if that starts within this many bytes. */
const MOST_OVERHANG = 1 << 14;

function toText(job: ChunkJob & { kind: 'to-text' }, read: ReadAt, output: ByteSink): ChunkConverter {
  const { chunkSize, origin, label, values } = job;
  const schema = parseDescribed(job.schema);
  const type = objectTypesOf(schema).labelled(label) as ObjectType;
  const input = new ByteBuffer(chunkSize);
  let isPastPreamble = false;
  const writer = new DumpWriter({ kind: 'raw', schema }, { values }, (text) => isPastPreamble && output(text));
  writer.flush();
  isPastPreamble = true;
  return (index) => {
    const start = origin + index * chunkSize;
    if (read(start, input.bytes.subarray(0, chunkSize)) < chunkSize) return undefined;
    writer.records(type, input, 0, type.plan.size, chunkSize / type.plan.size);
    writer.flush();
    return { start, end: start + chunkSize, lines: 0 };
  };
}

function fromText(job: ChunkJob & { kind: 'from-text' }, read: ReadAt, output: ByteSink): ChunkConverter {
  const { chunkSize } = job;
  const decline = (): never => {
    throw new StructdumpError('syntax', 'this is more than sections');
  };
  const sink: RecordSink = {
    records: (_type, { bytes }, at, size, count) => output(bytes.subarray(at, at + size * count)),
    flush: () => undefined,
    graph: decline,
    outside: decline,
    end: decline,
  };
  const bound = job.schema && parseDescribed(job.schema);
  const bind: Bind = (dump) => {
    const schema = bound ?? dump?.schema ?? decline();
    return { schema, kind: job.output, sink, ...succession(dump?.schema ?? schema, schema) };
  };
  let hasWarned = false;
  let reader: DumpReader | undefined;
  const input = Buffer.alloc(chunkSize + MOST_OVERHANG);
  return (index) => {
    // A byte earlier, so that a section at the very edge is seen to start a line.
    const origin = index * chunkSize - 1;
    const text = input.subarray(0, read(origin, input));
    const [start, end] = [text.indexOf('\n[') + 1, text.indexOf('\n[', chunkSize) + 1];
    if (start === 0 || end <= start) return undefined;
    try {
      hasWarned = false;
      if (reader === undefined) {
        reader = new DumpReader({ ...job.options, bind, warn: () => void (hasWarned = true) });
        reader.write(Buffer.from(job.preamble.map((line) => `${line}\n`).join('')));
        reader.finishSections();
      }
      const { line } = reader;
      reader.write(text.subarray(start, end));
      reader.finishSections();
      return hasWarned ? undefined : { start: origin + start, end: origin + end, lines: reader.line - line };
    } catch (error) {
      if (!(error instanceof StructdumpError)) throw error;
      return (reader = undefined);
    }
  };
}

export function chunkConverter(job: ChunkJob, read: ReadAt, output: ByteSink): ChunkConverter {
  return job.kind === 'to-text' ? toText(job, read, output) : fromText(job, read, output);
}
