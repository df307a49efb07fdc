import type { OpenSink } from '../binary/record-sink.js';
import type { ByteSink } from '../support/byte-buffer.js';
import { dotSink } from './dot.js';
import { csvSink } from './rows/csv.js';
import { jsonSink } from './rows/json.js';

/** The formats of docs/exports.md, which are written but never read. */
export const EXPORT_SINKS: Readonly<Record<'json' | 'csv' | 'dot', (output: ByteSink) => OpenSink>> = {
  json: jsonSink,
  csv: csvSink,
  dot: dotSink,
};
