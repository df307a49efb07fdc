/** Binaries to text and back: all at once, piece by piece, or as a web stream. */
import { fromTextReader, TEXT_FORMATS } from '../convert/from-text.js';
import type { BindingOptions, WarningOptions } from '../convert/options.js';
import { type BinaryRequest, BinaryStream, readBinary } from '../convert/read-binary.js';
import { dumpSink } from '../convert/text.js';
import { WRITE_AS_CHOICES, WriteAs } from '../convert/write-as.js';
import { type Export, openExport } from '../export/formats.js';
import { type FormatOptions, FORMATS, isDump, showsBytes } from '../export/options.js';
import { type ByteConsumer, type ByteSink, feed } from '../support/byte-buffer.js';
import type { Warn, Warning } from '../support/errors.js';
import { ADDRESS, BYTES, checkOptions, checkValue, COUNT, FLAG, NAME, oneOf, type Rules } from './check-options.js';
import { bytesOfText, copying, gatherBytes, gatherText, guarded } from './results.js';
import { requestOf, type Schema } from './schemas.js';
import { DECODE_RULES, type DecodeOptions, ENCODE_RULES } from './values.js';

export interface ToTextOptions extends DecodeOptions, FormatOptions {
  /** Sections alone, with no `%` or `~` lines. */
  readonly values?: boolean;
}

export interface FromTextOptions extends BindingOptions, WarningOptions {
  /** Needed for text with no preamble. Given with a dump, its values are bound to this schema by name. */
  readonly schema?: Schema;
  /** What the input is; by default, `text`. */
  readonly format?: 'text' | 'json' | 'csv';
  /** A file for a programmer or a loader, or a C array, in place of plain bytes. */
  readonly as?: 'ihex' | 'srec' | 'uf2' | 'ti-txt' | 'c';
  /** With `as`, the address of the first byte. */
  readonly base?: bigint | number;
  /** With `as: 'uf2'`, the ID of the chip's family. */
  readonly family?: number;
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
  format: oneOf(...FORMATS),
  values: FLAG,
  records: NAME,
  last: COUNT,
  where: NAME,
  only: NAME,
  at: NAME,
};

const FROM_TEXT_RULES: Rules<FromTextOptions> = {
  ...ENCODE_RULES,
  format: oneOf(...TEXT_FORMATS),
  as: oneOf(...WRITE_AS_CHOICES),
  base: ADDRESS,
  family: { wanted: 'an ID of 32 bits', accepts: (value) => COUNT.accepts(value) && (value as number) < 2 ** 32 },
};

/** What to read with, and where the records go. `finish` writes what had to wait for the end of the input. */
function textWriter(given: ToTextOptions, output: ByteSink): Export & { readonly request: BinaryRequest } {
  const options = checkOptions(given, TO_TEXT_RULES);
  const request = { ...requestOf(options), salvage: showsBytes(options) };
  if (isDump(options)) return { request, open: dumpSink(options, output), finish: () => undefined };
  // Only a page repeats its warnings, and a stream of any other format may be endless.
  const warnings: Warning[] = [];
  const noting: Warn = (warning) => (warnings.push(warning), request.warn(warning));
  const written = openExport(options, output, { warnings });
  return {
    request: options.format === 'html' ? { ...request, warn: noting } : request,
    open: (contents) => written.open(contents),
    finish: () => written.finish(),
  };
}

function endingWith(reader: ByteConsumer, finish: () => void): ByteConsumer {
  return { write: (bytes) => reader.write(bytes), end: () => (reader.end(), finish()) };
}

function textReader(given: FromTextOptions, output: ByteSink): ByteConsumer {
  const { as, base, family, ...request } = requestOf(checkOptions(given, FROM_TEXT_RULES));
  const container = new WriteAs({ as, base: base === undefined ? base : BigInt(base), family, warn: request.warn });
  const whole = { ...request, takeImage: container.takeImage };
  const reader = fromTextReader(whole, (contents) => container.open(contents, output));
  return endingWith(reader, () => container.end(output));
}

export function toText(binary: Uint8Array, options: ToTextOptions = {}): string {
  checkValue('the binary', binary, BYTES);
  return gatherText((output) => {
    const { request, open, finish } = textWriter(options, output);
    readBinary(binary, request, open);
    finish();
  });
}

export function fromText(text: string | Uint8Array, options: FromTextOptions = {}): Uint8Array {
  const bytes = bytesOfText(text);
  return gatherBytes((output) => feed(textReader(options, output), bytes));
}

/** For input of any size. `output` is given UTF-8 text as it is ready, and may keep it. */
export function createToText(output: (text: Uint8Array) => void, options: ToTextOptions = {}): Converter {
  const { request, open, finish } = textWriter(options, copying(output));
  return guarded(endingWith(new BinaryStream(request, open), finish));
}

/** For input of any size. `output` is given bytes as they are ready, and may keep them. */
export function createFromText(output: (binary: Uint8Array) => void, options: FromTextOptions = {}): Converter {
  return guarded(textReader(options, copying(output)));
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
