/** The public API. All that is exported here is promised to keep working; docs/library.md describes it. */
export type { SchemaOptions } from './convert/options.js';
export type { Layout } from './export/layout/types.js';
export { check, diff, merge, set } from './library/files.js';
export type { Change, Conflict, DiffResult, MergeOptions, MergeResult } from './library/files.js';
export { layout, loadSchema, type Schema } from './library/schemas.js';
export { createFromText, createToText, fromText, fromTextStream, toText, toTextStream } from './library/text.js';
export type { Converter, FromTextOptions, ToTextOptions } from './library/text.js';
export { decode, type DecodeOptions, decodeStream, encode, type EncodeOptions } from './library/values.js';
export { type ErrorCode, type Place, StructdumpError, type Warning } from './support/errors.js';
