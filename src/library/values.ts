/** Binaries to JavaScript values, and back. */
import type { BindingOptions, LocationOptions, WarningOptions } from '../convert/options.js';
import { BinaryStream, readBinary } from '../convert/read-binary.js';
import { Decoder } from '../export/values/decoder.js';
import { encodeValues } from '../import/values/encoder.js';
import { BINDING_RULES, BYTES, checkOptions, checkValue, FUNCTION } from './check-options.js';
import { LOCATION_RULES, type Rules } from './check-options.js';
import { type Chunks, piecesOf } from './chunks.js';
import { gatherBytes, warnOf } from './results.js';
import { loadedOf, requestOf, type Schema, SCHEMA } from './schemas.js';

export interface DecodeOptions extends LocationOptions, WarningOptions {
  /** Needed for all but a pack. */
  readonly schema?: Schema;
}

export interface EncodeOptions extends BindingOptions, WarningOptions {
  readonly schema: Schema;
}

export const DECODE_RULES: Rules<DecodeOptions> = { ...LOCATION_RULES, schema: SCHEMA, onWarning: FUNCTION };
export const ENCODE_RULES: Rules<EncodeOptions> = { ...BINDING_RULES, schema: SCHEMA, onWarning: FUNCTION };

/** The records as plain objects. `T` is taken on trust; `structdump layout --typescript` writes it. */
export function decode<T = Record<string, unknown>>(binary: Uint8Array, options: DecodeOptions = {}): T[] {
  checkValue('the binary', binary, BYTES);
  const records: T[] = [];
  readBinary(binary, requestOf(checkOptions(options, DECODE_RULES)), () => new Decoder(records));
  return records;
}

/** As `decode`, for input of any size: each record is given when its bytes have come, and none is kept. */
export function decodeStream<T = Record<string, unknown>>(
  input: Chunks,
  options: DecodeOptions = {},
): AsyncGenerator<T, void, undefined> {
  const [pieces, ready] = [piecesOf(input), [] as T[]];
  const reader = new BinaryStream(requestOf(checkOptions(options, DECODE_RULES)), () => new Decoder(ready));
  // The records before a fault are given before it is thrown, wherever the pieces happen to end.
  function* readyAfter(step: () => void): Generator<T> {
    try {
      step();
    } finally {
      yield* ready.splice(0);
    }
  }
  return (async function* () {
    for await (const piece of pieces) yield* readyAfter(() => reader.write(piece));
    yield* readyAfter(() => reader.end());
  })();
}

/** Makes a raw file, or with `kind: 'pack'` a pack, of records in the form that `decode` gives. */
export function encode(records: readonly object[], options: EncodeOptions): Uint8Array {
  checkValue('the records', records, { wanted: 'an array', accepts: Array.isArray });
  const checked = checkOptions(options, ENCODE_RULES, 'schema');
  const { schema } = loadedOf(checked.schema);
  return gatherBytes((output) => encodeValues(records, schema, { ...checked, warn: warnOf(checked) }, output));
}
