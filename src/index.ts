/** The public API. All that is exported here is promised to keep working; docs/library.md describes it. */
import type { BindRequest } from './convert/bind.js';
import { LoadedSchema } from './convert/load-schema.js';
import type { BindingOptions, LocationOptions, SchemaOptions, WarningOptions } from './convert/options.js';
import { type BinaryRequest, BinaryStream, readBinary } from './convert/read-binary.js';
import { dumpSink, textReader } from './convert/text.js';
import { collect, feed } from './support/byte-buffer.js';
import { StructdumpError, type Warn } from './support/errors.js';

export { type ErrorCode, type Place, StructdumpError, type Warning } from './support/errors.js';
export type { SchemaOptions };

/** What `loadSchema` returns. */
export interface Schema {
  /** The name of the ABI that its types are laid out for. */
  readonly target: string;
}

export interface BinaryOptions extends LocationOptions, WarningOptions {
  /** Needed for all but a pack. */
  readonly schema?: Schema;
}

export interface ToTextOptions extends BinaryOptions {
  /** Sections alone, with no `%` or `~` lines. */
  readonly values?: boolean;
}

export interface FromTextOptions extends BindingOptions, WarningOptions {
  /** Needed for text with no preamble. Given with a dump, its values are bound to this schema by name. */
  readonly schema?: Schema;
}

/** Takes input piece by piece. Both methods throw a `StructdumpError` on bad input. */
export interface Converter {
  write(bytes: Uint8Array): void;
  end(): void;
}

const loadedSchemas = new WeakMap<Schema, LoadedSchema>();

function loadedOf({ schema }: { readonly schema?: Schema }): LoadedSchema | undefined {
  const loaded = schema && loadedSchemas.get(schema);
  if (schema !== undefined && loaded === undefined)
    throw new StructdumpError('usage', 'schema must come from loadSchema');
  return loaded;
}

/** A warning may mean that bytes were left out, so it is never silent by default. */
function warnOf({ onWarning }: WarningOptions): Warn {
  return onWarning ?? (({ message }) => console.warn(`structdump: ${message}`));
}

function binaryRequest(options: BinaryOptions): BinaryRequest {
  return { ...options, schema: () => loadedOf(options), warn: warnOf(options) };
}

function bindRequest(options: FromTextOptions): BindRequest {
  const { kind, missing, unknown, fixChecksums } = options;
  return { kind, missing, unknown, fixChecksums, schema: () => loadedOf(options), warn: warnOf(options) };
}

export function loadSchema(options: SchemaOptions): Schema {
  const loaded = new LoadedSchema({ ...options, onWarning: warnOf(options) });
  const { target } = options.type === undefined ? loaded.types : loaded.schema;
  const schema = Object.freeze({ target: target.name });
  loadedSchemas.set(schema, loaded);
  return schema;
}

export function toText(binary: Uint8Array, options: ToTextOptions = {}): string {
  const { values } = options;
  return collect((output) => readBinary(binary, binaryRequest(options), dumpSink({ values }, output))).toString();
}

export function fromText(text: string | Uint8Array, options: FromTextOptions = {}): Uint8Array {
  const bytes = typeof text === 'string' ? Buffer.from(text) : text;
  return collect((output) =>
    feed(
      textReader(bindRequest(options), () => output),
      bytes,
    ),
  );
}

/** For input of any size. `output` is given UTF-8 text as it is ready, and may keep it. */
export function createToText(output: (text: Uint8Array) => void, options: ToTextOptions = {}): Converter {
  return new BinaryStream(
    binaryRequest(options),
    dumpSink({ values: options.values }, (bytes) => output(bytes.slice())),
  );
}

/** For input of any size. `output` is given bytes as they are ready, and may keep them. */
export function createFromText(output: (binary: Uint8Array) => void, options: FromTextOptions = {}): Converter {
  return textReader(bindRequest(options), () => (bytes) => output(new Uint8Array(bytes)));
}
