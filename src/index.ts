/** The public API. All that is exported here is promised to keep working; docs/library.md describes it. */
import type { OpenSink } from './binary/record-sink.js';
import type { BindRequest } from './convert/bind.js';
import { BINDING_RULES, checkOptions, checkValue, FLAG, FUNCTION } from './convert/check-options.js';
import { LOCATION_RULES, oneOf, type Rule, type Rules, SCHEMA_RULES } from './convert/check-options.js';
import { layoutsOf } from './convert/layouts.js';
import { BYTES, bytesOfText, gatherBytes, gatherText, guarded, warnOf } from './convert/library.js';
import { LoadedSchema } from './convert/load-schema.js';
import type { BindingOptions, LocationOptions, SchemaOptions, WarningOptions } from './convert/options.js';
import { type BinaryRequest, BinaryStream, readBinary } from './convert/read-binary.js';
import { dumpSink, textReader } from './convert/text.js';
import { EXPORT_SINKS } from './export/formats.js';
import type { Layout } from './export/layout/types.js';
import { Decoder } from './export/values/decoder.js';
import { encodeValues } from './export/values/encoder.js';
import { type ByteSink, feed } from './support/byte-buffer.js';

export { type ErrorCode, type Place, StructdumpError, type Warning } from './support/errors.js';
export type { Layout, SchemaOptions };

/** What `loadSchema` returns. */
export interface Schema {
  /** The name of the ABI that its types are laid out for. */
  readonly target: string;
}

export interface DecodeOptions extends LocationOptions, WarningOptions {
  /** Needed for all but a pack. */
  readonly schema?: Schema;
}

export interface EncodeOptions extends BindingOptions, WarningOptions {
  readonly schema: Schema;
}

export interface ToTextOptions extends DecodeOptions {
  /** Only `text`, the default, can be turned back into a binary. */
  readonly format?: 'text' | 'json' | 'csv' | 'dot';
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

const SCHEMA: Rule = { wanted: 'what loadSchema returns', accepts: (value) => loadedSchemas.has(value as Schema) };
const DECODE_RULES: Rules<DecodeOptions> = { ...LOCATION_RULES, schema: SCHEMA, onWarning: FUNCTION };
const ENCODE_RULES: Rules<EncodeOptions> = { ...BINDING_RULES, schema: SCHEMA, onWarning: FUNCTION };
const TO_TEXT_RULES: Rules<ToTextOptions> = {
  ...DECODE_RULES,
  format: oneOf('text', ...Object.keys(EXPORT_SINKS)),
  values: FLAG,
};

function loadedOf(schema: Schema): LoadedSchema {
  checkValue('schema', schema, SCHEMA);
  return loadedSchemas.get(schema) as LoadedSchema;
}

function requestOf<Options extends DecodeOptions | FromTextOptions>(
  options: Options,
): Omit<Options, 'schema'> & Pick<BinaryRequest, 'schema' | 'warn'> {
  const { schema } = options;
  return { ...options, schema: () => schema && loadedOf(schema), warn: warnOf(options) };
}

function bindRequest(options: FromTextOptions): BindRequest {
  return requestOf(checkOptions<FromTextOptions>(options, ENCODE_RULES));
}

function sinkOf({ format = 'text', values }: ToTextOptions, output: ByteSink): OpenSink {
  return format === 'text' ? dumpSink({ values }, output) : EXPORT_SINKS[format](output);
}

function copying(output: ByteSink): ByteSink {
  checkValue('output', output, FUNCTION);
  return (bytes) => void (bytes.length > 0 && output(new Uint8Array(bytes)));
}

export function loadSchema(options: SchemaOptions): Schema {
  const checked = checkOptions(options, SCHEMA_RULES);
  if (checked.source === undefined) checkValue('file', checked.file, SCHEMA_RULES.file);
  const loaded = new LoadedSchema({ ...checked, file: checked.file ?? 'source', onWarning: warnOf(checked) });
  const { target } = checked.type === undefined ? loaded.types : loaded.schema;
  const schema = Object.freeze({ target: target.name });
  loadedSchemas.set(schema, loaded);
  return schema;
}

/** One for each type that the `type` option names, else for each outermost struct. */
export function layout(schema: Schema): Layout[] {
  return layoutsOf(loadedOf(schema)).map((surveyed) => surveyed.layout);
}

/** The records as plain objects. `T` is taken on trust. */
export function decode<T = Record<string, unknown>>(binary: Uint8Array, options: DecodeOptions = {}): T[] {
  checkValue('the binary', binary, BYTES);
  const records: T[] = [];
  readBinary(binary, requestOf(checkOptions(options, DECODE_RULES)), () => new Decoder(records));
  return records;
}

/** Makes a raw file, or with `kind: 'pack'` a pack, of records in the form that `decode` gives. */
export function encode(records: readonly object[], options: EncodeOptions): Uint8Array {
  checkValue('the records', records, { wanted: 'an array', accepts: Array.isArray });
  const checked = checkOptions(options, ENCODE_RULES, 'schema');
  const { schema } = loadedOf(checked.schema);
  return gatherBytes((output) => encodeValues(records, schema, { ...checked, warn: warnOf(checked) }, output));
}

export function toText(binary: Uint8Array, options: ToTextOptions = {}): string {
  checkValue('the binary', binary, BYTES);
  const checked = checkOptions(options, TO_TEXT_RULES);
  return gatherText((output) => readBinary(binary, requestOf(checked), sinkOf(checked, output)));
}

export function fromText(text: string | Uint8Array, options: FromTextOptions = {}): Uint8Array {
  const [bytes, request] = [bytesOfText(text), bindRequest(options)];
  return gatherBytes((output) => {
    const reader = textReader(request, () => output);
    feed(reader, bytes);
  });
}

/** For input of any size. `output` is given UTF-8 text as it is ready, and may keep it. */
export function createToText(output: (text: Uint8Array) => void, options: ToTextOptions = {}): Converter {
  const checked = checkOptions(options, TO_TEXT_RULES);
  return guarded(new BinaryStream(requestOf(checked), sinkOf(checked, copying(output))));
}

/** For input of any size. `output` is given bytes as they are ready, and may keep them. */
export function createFromText(output: (binary: Uint8Array) => void, options: FromTextOptions = {}): Converter {
  const sink = copying(output);
  return guarded(textReader(bindRequest(options), () => sink));
}
