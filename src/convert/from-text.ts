/** All that `from-text` does: picks the reader for text, JSON or CSV, and guards against what would be a silent loss. */
import type { Contents, RecordSink } from '../binary/record-sink.js';
import { CsvReader } from '../import/csv/reader.js';
import { JsonReader } from '../import/json/reader.js';
import type { RowOptions } from '../import/rows.js';
import type { ByteConsumer, ByteSink } from '../support/byte-buffer.js';
import { StructdumpError } from '../support/errors.js';
import type { Bind } from '../text/read/collector.js';
import { DumpReader } from '../text/read/dump-reader.js';
import { binder, type BindRequest } from './bind.js';
import type { Helpers } from './chunks/helpers.js';
import { SharedReader } from './chunks/shared-reader.js';

const READERS = { text: DumpReader, json: JsonReader, csv: CsvReader };

export type TextFormat = keyof typeof READERS;

export const TEXT_FORMATS = Object.keys(READERS) as TextFormat[];

export interface FromTextRequest extends BindRequest, Pick<RowOptions, 'isPlain' | 'onSlowRow'> {
  readonly format?: TextFormat;
  readonly helpers?: Helpers;
  /** Whether the output will replace a file that has content. */
  readonly replacesContent?: boolean;
}

/** Empty input is what a pipe gives when the command before it has failed. Only a dump can say that it is meant. */
function needingRecords(sink: RecordSink): RecordSink {
  let isEmpty = true;
  return {
    records(...batch) {
      isEmpty = false;
      sink.records(...batch);
    },
    graph(...graph) {
      isEmpty = false;
      sink.graph(...graph);
    },
    outside: (...bytes) => sink.outside(...bytes),
    flush: () => sink.flush(),
    end() {
      if (!isEmpty) return sink.end();
      throw new StructdumpError('cut-short', 'the input has no record, so the output file was left as it is', {
        help: 'if it comes from a pipe, the command before it may have failed; to empty the file, delete it first',
      });
    },
  };
}

function hasChecksums({ schema }: Contents): boolean {
  return schema.records.some(({ members }) => members.some(({ hints }) => hints?.checksum !== undefined));
}

/** `open` is told what will be written, and returns where its bytes go. */
export function fromTextReader(request: FromTextRequest, open: (contents: Contents) => ByteSink): ByteConsumer {
  const { format = 'text', fixChecksums, replacesContent, warn } = request;
  const bindPlainly = binder(request, open);
  const bind: Bind = (dump, firstLabel) => {
    const binding = bindPlainly(dump, firstLabel);
    if (fixChecksums && !hasChecksums(binding)) {
      const help =
        "say which member is one, as in --hint 'config.crc checksum=crc32(..)'; structdump suggest can find it";
      warn({ message: 'there is no checksum to fix: no member has a checksum hint', help });
    }
    return replacesContent && dump === undefined ? { ...binding, sink: needingRecords(binding.sink) } : binding;
  };
  const reader = new READERS[format]({ ...request, bind });
  return reader instanceof DumpReader && request.helpers ? new SharedReader(reader, request, request.helpers) : reader;
}
