/** Reads the file as any command would, under some options, and keeps a sample of what comes out. */
import type { Contents, RecordSink } from '../binary/record-sink.js';
import type { Bytes } from '../binary/walk.js';
import type { LoadedSchema } from '../convert/load-schema.js';
import { readBinary } from '../convert/read-binary.js';
import { mergeSettings, readSettings, type Settings } from '../convert/settings.js';
import type { Type } from '../schema/types.js';
import { ByteBuffer } from '../support/byte-buffer.js';
import { StructdumpError, type Warning } from '../support/errors.js';
import type { Option } from './proposal.js';

/** How many bytes of records are kept. Every record is still read and checked. */
const SAMPLE_SIZE = 1 << 18;

/** A record, or what a pointer leads to: one `type` or several, in `Reading.heap`. */
export interface SampledObject {
  readonly type: Type;
  readonly at: number;
  readonly end: number;
  readonly isArray: boolean;
}

export interface Reading extends Contents {
  readonly settings: Settings;
  readonly loaded: LoadedSchema;
  /** A raw file itself, or the objects of an image one after another. */
  readonly heap: Bytes;
  readonly objects: readonly SampledObject[];
  /** Those beyond the sample too. */
  readonly objectCount: number;
  /** How many bytes follow the last record. */
  readonly leftover: number;
  readonly warnings: readonly Warning[];
}

export function withOptions(settings: Settings, options: readonly Option[]): Settings {
  const origin = { path: String, fault: (name: string) => new StructdumpError('usage', `${name} is not an option`) };
  return options.reduce((all, [name, value]) => mergeSettings(all, readSettings({ [name]: value }, origin)), settings);
}

class Sampler implements RecordSink {
  readonly heap: Bytes;
  readonly objects: SampledObject[] = [];
  objectCount = 0;
  leftover = 0;
  private sampledSize = 0;
  /** The records of a raw file are looked at where they lie. Those of an image are copied. */
  private readonly copies: ByteBuffer | undefined;

  constructor(
    readonly contents: Contents,
    file: Uint8Array,
  ) {
    this.copies = contents.kind === 'raw' ? undefined : new ByteBuffer();
    this.heap = this.copies ?? { bytes: file, view: new DataView(file.buffer, file.byteOffset, file.length) };
  }

  records: RecordSink['records'] = ({ element, shape }, { bytes }, from, size, count, offset = 0, fileSize = size) => {
    const { copies } = this;
    for (let i = 0; i < count && this.sampledSize < SAMPLE_SIZE; i++) {
      const at = copies?.length ?? offset + i * fileSize;
      copies?.append(bytes.subarray(from + i * size, from + (i + 1) * size));
      this.objects.push({ type: element, at, end: copies?.length ?? at + fileSize, isArray: shape !== 'single' });
      this.sampledSize += Math.max(1, fileSize);
    }
    this.objectCount += count;
  };

  graph: RecordSink['graph'] = ({ objects, heap }) => {
    for (const { type, at, size } of objects) this.records(type, heap, at, size, 1);
  };

  outside: RecordSink['outside'] = (where, bytes) => {
    if (where === 'tail') this.leftover += bytes.length;
  };

  flush(): void {}
  end(): void {}
}

/** `header` has been loaded with the same settings, but for the type and the hints. */
export function readWith(file: Uint8Array, header: LoadedSchema, settings: Settings): Reading {
  const loaded = header.with({ type: settings.type, hints: settings.hints });
  const warnings: Warning[] = [];
  const samplers: Sampler[] = [];
  readBinary(file, { ...settings, schema: () => loaded, warn: (warning) => warnings.push(warning) }, (contents) => {
    if (contents.kind === 'pack') throw packError();
    return (samplers[0] = new Sampler(contents, file));
  });
  const [{ contents, heap, objects, objectCount, leftover }] = samplers;
  return { ...contents, settings, loaded, heap, objects, objectCount, leftover, warnings };
}

export function packError(): StructdumpError {
  return new StructdumpError('wrong-input', 'this is a pack, which holds its own layout and hints', {
    help: 'structdump to-text reads it with no options',
  });
}
