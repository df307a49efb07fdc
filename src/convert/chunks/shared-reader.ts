/** Reads text, taking the records of each chunk that a helper has converted. */
import { describeSchema } from '../../schema/describe.js';
import type { ByteConsumer } from '../../support/byte-buffer.js';
import type { Body } from '../../text/read/body.js';
import type { DumpReader } from '../../text/read/dump-reader.js';
import { preambleOf } from '../../text/write/dump-writer.js';
import type { BindingOptions } from '../options.js';
import type { Converted, Helpers } from './helpers.js';

export class SharedReader implements ByteConsumer {
  /** The offset of the next byte to come, and of the next one that is needed. */
  private position = 0;
  private needed = 0;
  /** Where the next chunk starts. */
  private edge: number;
  private taken: Converted | undefined;
  /** The one that the helpers work for. */
  private body: Body | undefined;

  constructor(
    private readonly reader: DumpReader,
    private readonly options: BindingOptions,
    private readonly helpers: Helpers,
  ) {
    this.edge = helpers.chunkSize;
  }

  write(bytes: Uint8Array): void {
    const origin = this.position;
    this.position += bytes.length;
    for (;;) {
      const stop = Math.min(this.taken?.start ?? this.edge, this.position);
      if (stop > this.needed) this.reader.write(bytes.subarray(this.needed - origin, stop - origin));
      this.needed = Math.max(this.needed, stop);
      if (this.needed === this.taken?.start) this.adopt(this.taken);
      else if (this.taken === undefined && this.needed >= this.edge) this.beginChunk();
      else return;
    }
  }

  skip(): number {
    const count = Math.max(0, this.needed - this.position);
    this.position += count;
    return count;
  }

  end(): void {
    this.reader.end();
  }

  private beginChunk(): void {
    const { helpers, needed } = this;
    const { chunkSize } = helpers;
    const index = Math.floor(needed / chunkSize);
    this.edge = (index + 1) * chunkSize;
    if (this.body === undefined) return this.start(this.reader.body);
    const converted = helpers.take(index);
    if (converted !== undefined && converted.start >= needed) this.taken = converted;
  }

  private start(body: Body | undefined): void {
    if (body?.isDivisible !== true) return;
    const { binding, dump } = (this.body = body);
    const { missing, unknown, fixChecksums } = this.options;
    this.helpers.start({
      kind: 'from-text',
      chunkSize: this.helpers.chunkSize,
      preamble: dump === undefined ? [] : preambleOf(dump),
      schema: binding.schema === dump?.schema ? undefined : describeSchema(binding.schema),
      output: binding.kind,
      options: { missing, unknown, fixChecksums },
    });
  }

  private adopt({ bytes, lines, end }: Converted): void {
    this.taken = undefined;
    if (this.reader.adopt(this.body as Body, bytes, lines)) this.needed = end;
  }
}
