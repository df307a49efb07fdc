/** The two conversions, as the library and the commands both use them. */
import type { Contents, OpenSink } from '../binary/record-sink.js';
import type { ByteConsumer, ByteSink } from '../support/byte-buffer.js';
import { DumpReader, type ReadOptions } from '../text/read/dump-reader.js';
import { type DumpOptions, DumpWriter } from '../text/write/dump-writer.js';
import { binder, type BindRequest } from './bind.js';

export function dumpSink(options: DumpOptions, output: ByteSink): OpenSink {
  return (contents) => new DumpWriter(contents, options, output);
}

/** `open` is told what will be written, and returns where its bytes go. */
export function textReader(
  request: BindRequest & Pick<ReadOptions, 'isPlain' | 'onSlowLine'>,
  open: (contents: Contents) => ByteSink,
): ByteConsumer {
  return new DumpReader({ ...request, bind: binder(request, open) });
}
