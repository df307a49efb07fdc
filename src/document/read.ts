/** Reads a binary whole. */
import type { Contents, OpenSink } from '../binary/record-sink.js';
import { blaming, warningAbout } from '../convert/blame.js';
import type { LoadedSchema } from '../convert/load-schema.js';
import { type BinaryRequest, openBinaryFile } from '../convert/read-binary.js';
import type { ByteConsumer } from '../support/byte-buffer.js';
import type { ByteSource } from '../support/byte-source.js';
import { LIMITS } from '../support/limits.js';
import { type Document, documentFrom, type HeldFile } from './document.js';
import { Gatherer, IGNORING_SINK } from './gather.js';

/** Small enough to stay in the processor's cache while it is copied and compared. */
const PIECE_SIZE = 1 << 18;

/** A file, and how to read it. */
export interface FileToRead {
  readonly file: ByteSource;
  readonly request: BinaryRequest;
}

const withNames = new WeakMap<LoadedSchema, LoadedSchema>();

/** People read what comes of this, so a union that would be shown as bytes shows its member that has names. */
export function showingNames({ file, request }: FileToRead): FileToRead {
  const schema = (): LoadedSchema | undefined => {
    const loaded = request.schema();
    if (loaded !== undefined && !withNames.has(loaded)) withNames.set(loaded, loaded.with({ showsNames: true }));
    return loaded && withNames.get(loaded);
  };
  return { file, request: { ...request, schema } };
}

export function feedFile(consumer: ByteConsumer, file: ByteSource): void {
  const room = new Uint8Array(Math.min(file.size, PIECE_SIZE));
  for (let at = 0; at < file.size; at += PIECE_SIZE) consumer.write(file.read(at, PIECE_SIZE, room));
  consumer.end();
}

/** Passes the file to a sink. Errors and warnings name it. */
export function readInto({ file, request }: FileToRead, open: OpenSink): void {
  blaming(file.name, () => {
    const consumer = openBinaryFile(file, { ...request, warn: warningAbout(file.name, request.warn) }, open);
    if (consumer !== undefined) feedFile(consumer, file);
  });
}

/** `others` are versions of the file that were read before, with which it shares what it can. */
export function readHeld(input: FileToRead, others?: readonly HeldFile[]): HeldFile {
  // Of a larger file, such as a core, only a part is ever held.
  const gatherer = new Gatherer(input.file.size > LIMITS.frameSize.most ? 0 : input.file.size, others);
  readInto(input, gatherer.open);
  return gatherer.finish();
}

export function readDocument(file: ByteSource, request: BinaryRequest): Document {
  return documentFrom(readHeld({ file, request }));
}

/** What a file is and which schema it has. Of a raw file, no record is read. */
export function contentsOf({ file, request }: FileToRead): Contents | undefined {
  let contents: Contents | undefined;
  const consumer = openBinaryFile(file, { ...request, warn: () => undefined }, (opened) => {
    contents ??= opened;
    return IGNORING_SINK;
  });
  if (contents === undefined && consumer !== undefined) feedFile(consumer, file);
  return contents;
}
