/** Passes text on as UTF-8 with no byte-order mark, however it was saved. */
import type { ByteConsumer, ByteSink } from '../../support/byte-buffer.js';
import { detectEncoding } from '../../support/encoding.js';
import { StructdumpError } from '../../support/errors.js';

export class Utf8Stream implements ByteConsumer {
  /** The first bytes, until there are enough to tell the encoding. */
  private start: Uint8Array | undefined = new Uint8Array(0);
  private decode: ((bytes: Uint8Array, stream: boolean) => string) | undefined;

  constructor(private readonly output: ByteSink) {}

  write(bytes: Uint8Array): void {
    if (this.start === undefined) return this.pass(bytes, true);
    this.start = this.start.length === 0 && bytes.length >= 4 ? bytes : Buffer.concat([this.start, bytes]);
    if (this.start.length >= 4) this.begin(this.start);
  }

  end(): void {
    if (this.start !== undefined) this.begin(this.start);
    this.pass(new Uint8Array(0), false);
  }

  private begin(bytes: Uint8Array): void {
    const { name, markLength } = detectEncoding(bytes);
    const decoder = name === 'utf-8' ? undefined : new TextDecoder(name, { fatal: true });
    this.decode = decoder && ((piece, stream) => decoder.decode(piece, { stream }));
    this.start = undefined;
    this.pass(bytes.subarray(markLength), true);
  }

  private pass(bytes: Uint8Array, stream: boolean): void {
    if (this.decode === undefined) return this.output(bytes);
    let text: string;
    try {
      text = this.decode(bytes, stream);
    } catch {
      throw new StructdumpError('encoding', 'the input starts as UTF-16 text, but does not go on as such', {
        help: 'save it as UTF-8; if it is a binary, use to-text',
      });
    }
    this.output(Buffer.from(text));
  }
}
