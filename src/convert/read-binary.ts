/** Reads a binary of any kind, and passes its records or graphs to a sink. */
import { PackReader } from '../binary/pack/reader.js';
import { RawReader } from '../binary/raw.js';
import type { OpenSink } from '../binary/record-sink.js';
import { warnOfUncountedArrays } from '../schema/uncounted-arrays.js';
import type { Schema } from '../schema/schema.js';
import { ByteBuffer, type ByteConsumer, feed } from '../support/byte-buffer.js';
import { bufferSource, type ByteSource } from '../support/byte-source.js';
import { StructdumpError, type Warn } from '../support/errors.js';
import { LoadedSchema, noSchemaError } from './load-schema.js';
import type { LocationOptions, SchemaOptions } from './options.js';
import { convertImage } from './read-image.js';
import { type InputFormat, needsMore, refuseMistakes, sniff, SNIFF_SIZE } from './sniff.js';

export interface BinaryRequest extends LocationOptions {
  /** Not called for a pack, which needs no schema. */
  schema(): LoadedSchema | undefined;
  /** Such as hints, for an ELF file that is read with no schema but its own. */
  readonly ownSchemaOptions?: Partial<SchemaOptions>;
  /** Show what can be read of a raw file that does not fit its type. */
  readonly salvage?: boolean;
  readonly warn: Warn;
}

/** Reads the whole input at once, in any order. */
type ImageReader = (source: ByteSource) => void;

function isLinkedByOffsets({ records }: Schema): boolean {
  return records.some(({ members }) => members.some(({ hints }) => hints?.offset !== undefined));
}

function readVariable(elf: ByteSource, given: LoadedSchema | undefined, request: BinaryRequest, open: OpenSink): void {
  const { ownSchemaOptions, root, warn } = request;
  const loaded = given ?? new LoadedSchema({ ...ownSchemaOptions, file: elf.name, onWarning: warn }, elf);
  if (root === undefined) {
    throw new StructdumpError('usage', 'say which variable to read from this ELF file', {
      help: 'add --root SYMBOL; or, to read its bytes as records, --kind raw',
    });
  }
  convertImage(elf, 'elf', loaded, request, warn, open);
}

function chooseReader(
  start: Uint8Array,
  file: ByteSource | undefined,
  request: BinaryRequest,
  open: OpenSink,
): ByteConsumer | ImageReader {
  const { kind, base, root, warn, offset = 0, tail = false } = request;
  let format: InputFormat = kind === 'raw' ? 'bytes' : sniff(start);
  if (kind === 'pack' || (kind === undefined && format === 'pack')) return new PackReader(open);
  if (kind === undefined) refuseMistakes(start, file?.read(Math.max(0, file.size - 4), 4), warn);
  const loaded = request.schema();
  // With a header or a base, the user may well mean the bytes of the ELF file itself.
  if (format === 'elf' && base === undefined && (loaded === undefined || loaded.program !== undefined)) {
    return (source) => readVariable(source, loaded, request, open);
  }
  if (loaded === undefined) throw noSchemaError('this file');
  if (format === 'pack' || (format === 'elf' && (root === undefined || base !== undefined))) format = 'bytes';
  const hasAddresses = format !== 'bytes' || base !== undefined || root !== undefined;
  if (kind === 'raw' && hasAddresses) {
    throw new StructdumpError('usage', 'a raw file has no addresses', {
      help: 'leave out --base and --root, or --kind raw',
    });
  }
  if (kind === 'image' || hasAddresses || (kind === undefined && isLinkedByOffsets(loaded.schema))) {
    return (source) => convertImage(source, format, loaded, request, warn, open);
  }
  const { schema } = loaded;
  warnOfUncountedArrays(schema, warn);
  const explainSize = (size: number): string | undefined => loaded.explainSize(size);
  const options = { offset, tail, salvage: request.salvage, size: file?.size, warn, explainSize };
  return new RawReader(schema, options, () => open({ kind: 'raw', schema }));
}

/** Returns what the caller must pass the file's bytes to, or undefined if all the work is done. */
export function openBinaryFile(file: ByteSource, request: BinaryRequest, open: OpenSink): ByteConsumer | undefined {
  const reader = chooseReader(file.read(0, SNIFF_SIZE), file, request, open);
  if (typeof reader !== 'function') return reader;
  reader(file);
  return undefined;
}

export function readBinary(bytes: Uint8Array, request: BinaryRequest, open: OpenSink): void {
  feed(openBinaryFile(bufferSource('the input', bytes), request, open), bytes);
}

/** For input that arrives piece by piece. */
export class BinaryStream implements ByteConsumer {
  private readonly held = new ByteBuffer();
  private reader: ByteConsumer | ImageReader | undefined;

  constructor(
    private readonly request: BinaryRequest,
    private readonly open: OpenSink,
  ) {}

  write(bytes: Uint8Array): void {
    if (typeof this.reader === 'object') return this.reader.write(bytes);
    this.held.append(bytes);
    if (this.reader === undefined && !needsMore(this.held.contents())) this.begin();
  }

  end(): void {
    const reader = this.reader ?? this.begin();
    if (typeof reader === 'object') reader.end();
    else reader(bufferSource('the input', this.held.contents()));
  }

  skip(): number {
    return typeof this.reader === 'object' ? (this.reader.skip?.() ?? 0) : 0;
  }

  private begin(): ByteConsumer | ImageReader {
    const start = this.held.contents();
    this.reader = chooseReader(start, undefined, this.request, this.open);
    if (typeof this.reader === 'object') this.reader.write(start);
    return this.reader;
  }
}
