/** Binaries to text and back: all at once, piece by piece, or as a web stream. */
import type { OpenSink } from '../binary/record-sink.js';
import { fromTextReader, TEXT_FORMATS } from '../convert/from-text.js';
import type { BindingOptions, WarningOptions } from '../convert/options.js';
import { BinaryStream, readBinary } from '../convert/read-binary.js';
import { dumpSink } from '../convert/text.js';
import { EXPORT_SINKS } from '../export/formats.js';
import { type ByteConsumer, type ByteSink, feed } from '../support/byte-buffer.js';
import { BYTES, checkOptions, checkValue, FLAG, oneOf, type Rules } from './check-options.js';
import { bytesOfText, copying, gatherBytes, gatherText, guarded } from './results.js';
import { requestOf, type Schema } from './schemas.js';
import { DECODE_RULES, type DecodeOptions, ENCODE_RULES } from './values.js';

export interface ToTextOptions extends DecodeOptions {
  /** Only `text`, the default, can be turned back into a binary. */
  readonly format?: 'text' | 'json' | 'csv' | 'dot';
  /** Sections alone, with no `%` or `~` lines. */
  readonly values?: boolean;
}

export interface FromTextOptions extends BindingOptions, WarningOptions {
  /** Needed for text with no preamble. Given with a dump, its values are bound to this schema by name. */
  readonly schema?: Schema;
  /** What the input is; by default, `text`. */
  readonly format?: 'text' | 'json' | 'csv';
}

/** Takes input piece by piece. Both methods throw a `StructdumpError` on bad input. */
export interface Converter {
  write(bytes: Uint8Array): void;
  end(): void;
}

/** The web's `TransformStream`, of bytes to bytes. It is spelled so that a program needs no DOM or Node types. */
export type WebTransform = typeof globalThis extends { TransformStream: { prototype: infer Stream } }
  ? Stream
  : unknown;

const TO_TEXT_RULES: Rules<ToTextOptions> = {
  ...DECODE_RULES,
  format: oneOf('text', ...Object.keys(EXPORT_SINKS)),
  values: FLAG,
};

const FROM_TEXT_RULES: Rules<FromTextOptions> = { ...ENCODE_RULES, format: oneOf(...TEXT_FORMATS) };

function sinkOf({ format = 'text', values }: ToTextOptions, output: ByteSink): OpenSink {
  return format === 'text' ? dumpSink({ values }, output) : EXPORT_SINKS[format](output);
}

function readerOf(options: FromTextOptions, output: ByteSink): ByteConsumer {
  return fromTextReader(requestOf(checkOptions(options, FROM_TEXT_RULES)), () => output);
}

export function toText(binary: Uint8Array, options: ToTextOptions = {}): string {
  checkValue('the binary', binary, BYTES);
  const checked = checkOptions(options, TO_TEXT_RULES);
  return gatherText((output) => readBinary(binary, requestOf(checked), sinkOf(checked, output)));
}

export function fromText(text: string | Uint8Array, options: FromTextOptions = {}): Uint8Array {
  const bytes = bytesOfText(text);
  return gatherBytes((output) => feed(readerOf(options, output), bytes));
}

/** For input of any size. `output` is given UTF-8 text as it is ready, and may keep it. */
export function createToText(output: (text: Uint8Array) => void, options: ToTextOptions = {}): Converter {
  const checked = checkOptions(options, TO_TEXT_RULES);
  return guarded(new BinaryStream(requestOf(checked), sinkOf(checked, copying(output))));
}

/** For input of any size. `output` is given bytes as they are ready, and may keep them. */
export function createFromText(output: (binary: Uint8Array) => void, options: FromTextOptions = {}): Converter {
  return guarded(readerOf(options, copying(output)));
}

function streamOf<Chunk>(create: (output: ByteSink) => Converter, bytesOf: (chunk: Chunk) => Uint8Array): WebTransform {
  let converter: Converter;
  return new TransformStream<Chunk, Uint8Array>({
    start: (controller) => void (converter = create((bytes) => controller.enqueue(bytes))),
    transform: (chunk) => converter.write(bytesOf(chunk)),
    flush: () => converter.end(),
  });
}

/** Bytes in, UTF-8 text out. It fits `pipeThrough`, and Node's `pipeline`. */
export function toTextStream(options: ToTextOptions = {}): WebTransform {
  return streamOf<Uint8Array>(
    (output) => createToText(output, options),
    (bytes) => bytes,
  );
}

/** Text in, as strings or bytes, and bytes out. It fits `pipeThrough`, and Node's `pipeline`. */
export function fromTextStream(options: FromTextOptions = {}): WebTransform {
  return streamOf((output) => createFromText(output, options), bytesOfText);
}
