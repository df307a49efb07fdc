import { fromTextReader } from '../../src/convert/from-text.js';
import { readBinary } from '../../src/convert/read-binary.js';
import { openExport } from '../../src/export/formats.js';
import { collect } from '../../src/support/byte-buffer.js';
import { StructdumpError } from '../../src/support/errors.js';

export function exported(bytes, schema, format, options = {}) {
  const request = { ...options, schema: () => schema, warn: () => {} };
  return collect((output) => {
    const view = openExport({ format }, output);
    readBinary(bytes, request, view.open);
    view.finish();
  }).toString();
}

/** `options.chunk` is how many bytes arrive at a time. Without `options.warnings`, a warning fails the test. */
export function imported(text, schema, format, options = {}) {
  const { chunk = 1 << 20, warnings } = options;
  const warn = ({ message }) => {
    if (warnings === undefined) throw new Error(`unexpected warning: ${message}`);
    warnings.push(message);
  };
  const bytes = Buffer.from(text);
  return collect((output) => {
    const reader = fromTextReader({ ...options, format, schema: () => schema, warn }, () => output);
    for (let at = 0; at < bytes.length; at += chunk) reader.write(bytes.subarray(at, at + chunk));
    reader.end();
  });
}

/** The bytes and warnings that an input gives, or our error. Any other error is thrown. */
export function outcomeOf(text, schema, format, options = {}) {
  const warnings = [];
  try {
    return { bytes: imported(text, schema, format, { ...options, warnings }).toString('hex'), warnings };
  } catch (error) {
    if (!(error instanceof StructdumpError)) throw error;
    return { code: error.code, message: error.message, line: error.place?.line, column: error.place?.column };
  }
}
