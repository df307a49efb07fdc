/** Reads a binary of any kind, and passes its records or graphs to a sink. */
import type { StoredImage } from '../binary/image/containers/container.js';
import { FLAT } from '../binary/image/containers/flat.js';
import { INTEL_HEX } from '../binary/image/containers/intel-hex.js';
import { PackReader } from '../binary/pack/reader.js';
import { RawReader } from '../binary/raw.js';
import type { OpenSink } from '../binary/record-sink.js';
import { baseOfBinary } from '../elf/firmware.js';
import { warnOfDoubts } from '../schema/doubts.js';
import type { Schema } from '../schema/schema.js';
import { ByteBuffer, type ByteConsumer, feed } from '../support/byte-buffer.js';
import { bufferSource, type ByteSource } from '../support/byte-source.js';
import { StructdumpError, type Warn } from '../support/errors.js';
import { checkLimit } from '../support/limits.js';
import { noRootError } from './find-root.js';
import { LoadedSchema, noSchemaError } from './load-schema.js';
import { openElf, openStored } from './open-image.js';
import type { LocationOptions, SchemaOptions } from './options.js';
import { convertImage } from './read-image.js';
import { listingRefusal, readListing } from './read-listing.js';
import {
  type InputFormat,
  isOwnText,
  mayBeTitle,
  needsMore,
  OVERRIDE_HELP,
  refuseMistakes,
  sniff,
  SNIFF_SIZE,
} from './sniff.js';

export interface BinaryRequest extends LocationOptions {
  /** Not called for a pack, which needs no schema. */
  schema(): LoadedSchema | undefined;
  /** Such as hints, for an ELF file that is read with no schema but its own. */
  readonly ownSchemaOptions?: Partial<SchemaOptions>;
  /** Show what can be read of a raw file that does not fit its type. */
  readonly salvage?: boolean;
  readonly warn: Warn;
}

/** A function reads the whole input at once, in any order. */
type Reader = ByteConsumer | ((source: ByteSource) => void);

function isLinkedByOffsets({ records }: Schema): boolean {
  return records.some(({ members }) => members.some(({ hints }) => hints?.offset !== undefined));
}

function usage(message: string, help: string): StructdumpError {
  return new StructdumpError('usage', message, { help });
}

function schemaFor(request: BinaryRequest): LoadedSchema {
  const loaded = request.schema();
  if (loaded === undefined) throw noSchemaError('this file');
  return loaded;
}

function contentsOf(source: ByteSource): Uint8Array {
  checkLimit('frameSize', source.size);
  return source.read(0, source.size);
}

function refuseBase({ base, offset }: BinaryRequest): void {
  if (base === undefined && !offset) return;
  throw usage('this file has its own addresses, so --base and --offset do not apply', 'say where to start with --root');
}

function readElf(elf: ByteSource, given: LoadedSchema | undefined, request: BinaryRequest, open: OpenSink): void {
  const { ownSchemaOptions, root, warn } = request;
  const loaded = given ?? new LoadedSchema({ ...ownSchemaOptions, file: elf.name, onWarning: warn }, elf);
  if (root === undefined && loaded.options.type === undefined) throw noRootError();
  refuseBase(request);
  convertImage(openElf(elf, loaded.program, warn), loaded, request, open);
}

function readStored(name: string, read: () => StoredImage, request: BinaryRequest, open: OpenSink): void {
  const loaded = schemaFor(request);
  refuseBase(request);
  convertImage(openStored(name, read(), 0, loaded.program), loaded, request, open);
}

function readFlat(
  source: ByteSource,
  address: bigint,
  loaded: LoadedSchema,
  request: BinaryRequest,
  open: OpenSink,
): void {
  if (address < 0n)
    throw usage('--base is less than --offset, so the skipped bytes have no address', 'cut them off first');
  const { settings, segments } = FLAT.read(contentsOf(source), request.warn);
  const image = { settings, segments: [{ ...segments[0], address }] };
  convertImage(openStored(FLAT.name, image, request.offset ?? 0, loaded.program), loaded, request, open);
}

function readPasted(source: ByteSource, format: 'listing' | 'plain-hex', request: BinaryRequest, open: OpenSink): void {
  const text = contentsOf(source);
  const listing = readListing(text, format, request);
  const openPasted: OpenSink = listing ? (contents) => open({ ...contents, refusal: listingRefusal() }) : open;
  if (listing?.kind === 'memory') {
    // Written back, the bytes of one stretch make a plain file, and those of several need their addresses.
    const container = listing.segments.length === 1 ? FLAT : INTEL_HEX;
    return readStored(container.name, () => container.create(listing.segments, request), request, openPasted);
  }
  const file = bufferSource(source.name, listing?.bytes ?? text);
  const start = file.read(0, SNIFF_SIZE);
  const inner = sniff(start);
  const reader = readerFor(
    inner === 'listing' || inner === 'plain-hex' ? 'bytes' : inner,
    start,
    file,
    request,
    openPasted,
  );
  if (typeof reader === 'function') reader(file);
  else feed(reader, contentsOf(file));
}

/** For a file that says nothing of itself: the options and the schema tell whether it is raw, or a flat image. */
function plainReader(start: Uint8Array, size: number | undefined, request: BinaryRequest, open: OpenSink): Reader {
  const { kind, base, root, warn, salvage, offset = 0, tail = false } = request;
  const loaded = schemaFor(request);
  if (kind === 'raw' && (base !== undefined || root !== undefined))
    throw usage('a raw file has no addresses', 'leave out --base and --root, or --kind raw');
  // With an address as --root and no --base, the user counts from the start of the file.
  const mayBeProgram = kind !== 'raw' && offset === 0 && (root === undefined || typeof root === 'string');
  const ownBase = mayBeProgram && loaded.program !== undefined ? baseOfBinary(loaded.program, start) : undefined;
  const address = base === undefined ? ownBase : BigInt(base) - BigInt(offset);
  if (
    kind === 'image' ||
    address !== undefined ||
    root !== undefined ||
    (kind === undefined && isLinkedByOffsets(loaded.schema))
  )
    return (source) => readFlat(source, address ?? 0n, loaded, request, open);
  const { schema } = loaded;
  warnOfDoubts(schema, warn);
  const options = { offset, tail, salvage, size, warn, explainSize: (each: number) => loaded.explainSize(each) };
  return new RawReader(schema, options, () => open({ kind: 'raw', schema }));
}

function readerFor(
  format: InputFormat,
  start: Uint8Array,
  file: ByteSource | undefined,
  request: BinaryRequest,
  open: OpenSink,
): Reader {
  const { kind, base, root, warn } = request;
  if (kind === 'pack' || (kind === undefined && format === 'pack')) return new PackReader(open, request.warn);
  if (typeof format === 'object')
    return (source) => readStored(format.name, () => format.read(contentsOf(source), warn), request, open);
  if (format === 'listing' || format === 'plain-hex') return (source) => readPasted(source, format, request, open);
  if (kind === undefined) refuseMistakes(start, file?.read(Math.max(0, file.size - 4), 4), warn);
  if (format === 'elf' && base === undefined) {
    const loaded = request.schema();
    // With a header and no root, the user may well mean the bytes of the ELF file itself.
    if (loaded === undefined || loaded.program !== undefined || root !== undefined)
      return (source) => readElf(source, loaded, request, open);
  }
  return plainReader(start, file?.size, request, open);
}

function chooseReader(start: Uint8Array, file: ByteSource | undefined, request: BinaryRequest, open: OpenSink): Reader {
  return readerFor(request.kind === 'raw' ? 'bytes' : sniff(start), start, file, request, open);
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
  private reader: Reader | undefined;
  /** Whether it was taken for records on seeing so little text that this may be the title of something else. */
  private isInDoubt = false;

  constructor(
    private readonly request: BinaryRequest,
    private readonly open: OpenSink,
  ) {}

  write(bytes: Uint8Array): void {
    if (typeof this.reader === 'object') {
      if (this.isInDoubt) this.lookAgain(bytes);
      return this.reader.write(bytes);
    }
    this.held.append(bytes);
    if (this.reader === undefined && (this.request.kind === 'raw' || !needsMore(this.held.contents()))) this.begin();
  }

  end(): void {
    const reader = this.reader ?? this.begin();
    if (typeof reader === 'object') reader.end();
    else reader(bufferSource('the input', this.held.contents()));
  }

  skip(): number {
    return typeof this.reader === 'object' ? (this.reader.skip?.() ?? 0) : 0;
  }

  private begin(): Reader {
    const start = this.held.contents();
    this.reader = chooseReader(start, undefined, this.request, this.open);
    this.isInDoubt = this.request.kind === undefined && mayBeTitle(start);
    if (typeof this.reader === 'object') this.reader.write(start);
    return this.reader;
  }

  private lookAgain(bytes: Uint8Array): void {
    this.held.append(bytes.subarray(0, SNIFF_SIZE));
    const start = this.held.contents();
    this.isInDoubt = mayBeTitle(start);
    if (sniff(start) === 'bytes' && !isOwnText(start)) return;
    throw new StructdumpError('wrong-input', 'this input began as records might, but goes on as text of another kind', {
      help: `save it to a file first; ${OVERRIDE_HELP}`,
    });
  }
}
