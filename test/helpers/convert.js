import { LoadedSchema } from '../../src/convert/load-schema.js';
import { readBinary } from '../../src/convert/read-binary.js';
import { dumpSink, textReader } from '../../src/convert/text.js';
import { collect } from '../../src/support/byte-buffer.js';
import { StructdumpError } from '../../src/support/errors.js';

const INCLUDES = '#include <stdint.h>\n#include <stdbool.h>\n#include <stddef.h>\n#include <uchar.h>\n';

/** A schema from the text of a header, with the standard types declared. */
export function schemaOf(source, options = {}) {
  return new LoadedSchema({ file: 'test.h', source: INCLUDES + source, target: 'x86_64-linux', ...options });
}

export function bytesOf(hex) {
  return Buffer.from(hex.replace(/\s/g, ''), 'hex');
}

/** Warnings go to `options.warnings`; without that list, one fails the test. */
function warnOf({ warnings }) {
  return ({ message }) => {
    if (warnings === undefined) throw new Error(`unexpected warning: ${message}`);
    warnings.push(message);
  };
}

export function hexOf(bytes) {
  return Buffer.from(bytes).toString('hex');
}

export function toText(bytes, schema, options = {}) {
  const request = { ...options, schema: () => schema, warn: warnOf(options) };
  return collect((output) => readBinary(bytes, request, dumpSink(options, output))).toString();
}

export function valuesOf(bytes, schema, options = {}) {
  return toText(bytes, schema, { ...options, values: true });
}

/** `options.chunk` is how many bytes arrive at a time. */
export function fromText(text, schema, options = {}) {
  const { chunk = 1 << 20 } = options;
  const bytes = Buffer.from(text);
  return collect((output) => {
    const reader = textReader({ ...options, schema: () => schema, warn: warnOf(options) }, () => output);
    for (let at = 0; at < bytes.length; at += chunk) reader.write(bytes.subarray(at, at + chunk));
    reader.end();
  });
}

/** The bytes and warnings that a text gives, or our error. Any other error is thrown. */
export function outcomeOf(text, options = {}) {
  const warnings = [];
  try {
    return { bytes: fromText(text, options.schema, { ...options, warnings }).toString('hex'), warnings };
  } catch (error) {
    if (!(error instanceof StructdumpError)) throw error;
    return { code: error.code, message: error.message, place: error.place };
  }
}
