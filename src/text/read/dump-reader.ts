/** Reads text as it arrives: whole sections by the compiled route where it can, and any other line by the grammar. */
import { startsWithPackMagic } from '../../binary/pack/format.js';
import { ByteBuffer, type ByteConsumer } from '../../support/byte-buffer.js';
import { notUtf8Error } from '../../support/encoding.js';
import { StructdumpError, withPlace } from '../../support/errors.js';
import { isUtf8 } from '../../support/host.js';
import { checkLimit } from '../../support/limits.js';
import { ReaderRuntime } from '../fast/reader-runtime.js';
import type { Body } from './body.js';
import { cutShort, DumpParser, type ParserOptions } from './dump-parser.js';
import { Utf8Stream } from './utf8-stream.js';

export interface ReadOptions extends ParserOptions {
  /** Leaves the compiled reader unused, for tests that compare the two routes. */
  readonly isPlain?: boolean;
  /** Told of each line that goes to the grammar, for tests that hold common text to the compiled route. */
  onSlowLine?(text: string): void;
}

/** A section is held back until all of it has arrived, unless it grows past this. */
const MOST_HELD = 1 << 21;

const [LF, CR] = [0x0a, 0x0d];

export class DumpReader implements ByteConsumer {
  private readonly pending = new ByteBuffer(1 << 12);
  private readonly runtime = new ReaderRuntime();
  private readonly stream = new Utf8Stream((bytes) => this.take(bytes));
  private readonly parser: DumpParser;
  private hasStarted = false;

  constructor(private readonly options: ReadOptions) {
    this.parser = new DumpParser(this.runtime, options);
  }

  /** The number of the line to be read next. */
  get line(): number {
    return this.runtime.line;
  }

  get body(): Body | undefined {
    return this.parser.body;
  }

  write(bytes: Uint8Array): void {
    this.stream.write(bytes);
  }

  /** Reads all that is held, for a caller who knows that a section starts next. */
  finishSections(): void {
    const { pending } = this;
    this.readUpTo(pending.length, pending.length);
    pending.truncate(0);
    this.parser.body?.finishSection();
  }

  /** Takes the records that another reader made of the sections that come next, if they are of `body`, and sound. */
  adopt(body: Body, records: Uint8Array, lines: number): boolean {
    this.finishSections();
    if (this.parser.body !== body || !body.adopt(records)) return false;
    this.runtime.line += lines;
    return true;
  }

  end(): void {
    this.stream.end();
    const { length } = this.pending;
    this.readUpTo(length, length);
    try {
      this.parser.end();
    } catch (error) {
      const isAboutText = error instanceof StructdumpError && ['cut-short', 'count-mismatch'].includes(error.code);
      throw isAboutText ? withPlace(error, { line: Math.max(1, this.runtime.line - 1) }) : error;
    }
  }

  private take(bytes: Uint8Array): void {
    const { pending } = this;
    if (!this.hasStarted) refuseBinary(bytes);
    this.hasStarted ||= bytes.length > 0;
    const start = pending.append(bytes);
    const limit = this.lastBreak(start);
    this.readUpTo(limit, -1);
    pending.consume(limit);
    checkLimit('lineLength', pending.length - MOST_HELD, { line: this.runtime.line });
    this.parser.body?.flush();
  }

  /** Where the text can be cut: before its last section or `%` line, else after its last line if much is held. */
  private lastBreak(newFrom: number): number {
    const { bytes, view, length } = this.pending;
    let lineStart = 0;
    for (let at = length - 1; at > 0 && at >= newFrom; at--) {
      while (at > newFrom + 4 && !mayHoldLineEnd(view.getInt32(at - 4))) at -= 4;
      if (bytes[at - 1] > CR || (bytes[at - 1] !== LF && (bytes[at - 1] !== CR || bytes[at] === LF))) continue;
      if (bytes[at] === 0x5b || bytes[at] === 0x25) return at;
      lineStart ||= at;
    }
    return length > MOST_HELD ? lineStart : 0;
  }

  private readUpTo(limit: number, end: number): void {
    const { runtime, parser } = this;
    runtime.setText(this.pending);
    for (let p = 0; p < limit;) {
      const body = this.options.isPlain === true ? undefined : parser.body;
      p = body?.readQuickly(p, limit, end) ?? p;
      if (p < limit) p = this.readLine(p, limit);
    }
  }

  private readLine(p: number, limit: number): number {
    const { text, line } = this.runtime;
    let end = p;
    let all = 0;
    for (; end < limit && text[end] !== LF && text[end] !== CR; end++) all |= text[end];
    checkLimit('lineLength', end - p, { line });
    let excerpt = text.toString('utf8', p, end);
    const isCut = end === limit && this.parser.isInDump && !/^\s*%end\s*(#|$)/i.test(excerpt);
    if (isCut) throw withPlace(cutShort('it ends inside a line, and has no %end line'), { line });
    if (all >= 0x80 && !isUtf8(text.subarray(p, end))) throw notUtf8Error(text.subarray(p, end), line);
    // Files that were joined keep their byte-order marks.
    if (excerpt.startsWith('\ufeff')) excerpt = excerpt.slice(1);
    this.options.onSlowLine?.(excerpt);
    try {
      this.parser.read(excerpt, line);
    } catch (error) {
      throw isAboutSchema(error) ? error : withPlace(error, { line, excerpt });
    }
    this.runtime.line++;
    return end + (text[end] === CR && text[end + 1] === LF ? 2 : 1);
  }
}

function mayHoldLineEnd(word: number): boolean {
  return ((word - 0x0e0e0e0e) & ~word & 0x80808080) !== 0;
}

/** Binding happens at the first section, which is not to blame for its faults. */
function isAboutSchema(error: unknown): boolean {
  return (
    error instanceof StructdumpError &&
    ['no-schema', 'usage', 'io', 'unknown-type', 'unknown-target'].includes(error.code)
  );
}

function refuseBinary(start: Uint8Array): void {
  const isPack = startsWithPackMagic(start);
  if (!isPack && !start.subarray(0, 512).includes(0)) return;
  throw new StructdumpError('wrong-input', `this is ${isPack ? 'a pack' : 'binary data'}, not text`, {
    help: 'to-text turns a binary into text',
  });
}
