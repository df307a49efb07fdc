/** The input of a command: a file, a pipe or standard input. */
import { closeSync, fstatSync, openSync, type Stats, statSync } from 'node:fs';
import type { OpenSink } from '../binary/record-sink.js';
import { blameInput } from '../convert/blame.js';
import type { Helpers } from '../convert/chunks/helpers.js';
import { type BinaryRequest, BinaryStream, openBinaryFile } from '../convert/read-binary.js';
import { ByteBuffer, type ByteConsumer } from '../support/byte-buffer.js';
import { bufferSource, type ByteSource, fileSource } from '../support/byte-source.js';
import { attemptIo, StructdumpError } from '../support/errors.js';
import { followLinks } from './links.js';
import { clearProgress, startProgress } from './progress.js';
import { readSome, STDIN } from './terminal.js';
import type { Threads } from './threads/threads.js';

const CHUNK_SIZE = 1 << 18;

/** A smaller file is converted before a second thread has warmed up. */
const LEAST_SHARED = 32 << 20;

/** A socket cannot be opened again by a name such as /dev/stdin. */
function socketNamed(path: string): number | undefined {
  const end = statSync(path).isSocket() ? followLinks(path) : undefined;
  return end?.kind === 'descriptor' ? end.descriptor : undefined;
}

/** Files under /proc and /sys are regular, but do not know their size. */
function knowsItsSize(status: Stats): boolean {
  return status.isFile() && (status.blocks > 0 || status.size > 1 << 16);
}

export class Input {
  /** What messages call it. */
  readonly name: string;
  /** Undefined for standard input. */
  readonly path: string | undefined;
  private readonly descriptor: number;
  private readonly isBorrowed: boolean;
  /** Undefined for anything but a regular file. */
  private readonly size: number | undefined;
  private position = 0;
  private threads: Threads | undefined;

  constructor(file: string | undefined) {
    const path = (this.path = file === '-' ? undefined : file);
    this.name = path ?? '<stdin>';
    const borrowed = path === undefined ? STDIN : this.attempt(() => socketNamed(path));
    this.isBorrowed = borrowed !== undefined;
    this.descriptor = borrowed ?? this.attempt(() => openSync(this.name, 'r'));
    const status = this.attempt(() => fstatSync(this.descriptor));
    if (status.isDirectory()) throw new StructdumpError('io', `cannot read ${this.name}: it is a folder`);
    this.size = knowsItsSize(status) ? status.size : undefined;
  }

  /** Whether the input may pause, as a pipe or a socket does. */
  get isStream(): boolean {
    return this.size === undefined;
  }

  /** Threads that may share the work on a large file. `STRUCTDUMP_THREADS` says how many, the main one included. */
  async helpers(): Promise<Helpers | undefined> {
    const { size, seekablePath, descriptor } = this;
    const wanted = Math.min(16, Number(process.env.STRUCTDUMP_THREADS)) || undefined;
    if (size === undefined || seekablePath === undefined || (wanted ?? size / LEAST_SHARED) <= 1) return undefined;
    const { Threads } = await import('./threads/threads.js');
    return (this.threads = new Threads(descriptor, size, wanted));
  }

  readBinary(request: BinaryRequest, open: OpenSink): Promise<void> {
    const path = this.seekablePath;
    return this.read(() =>
      path !== undefined ? openBinaryFile(fileSource(path), request, open) : new BinaryStream(request, open),
    );
  }

  /** Passes all of the input to what `open` returns. */
  async read(open: () => ByteConsumer | undefined): Promise<void> {
    try {
      const consumer = open();
      if (consumer !== undefined) await this.pump(consumer);
    } catch (error) {
      throw blameInput(error, this.name);
    } finally {
      clearProgress();
      this.close();
    }
  }

  /** All of it at once. A file is read as it is needed, since it may be a large core. */
  whole(): ByteSource {
    try {
      if (this.seekablePath !== undefined) return fileSource(this.seekablePath);
      const [all, buffer] = [new ByteBuffer(), new Uint8Array(CHUNK_SIZE)];
      for (let count; (count = this.attempt(() => readSome(this.descriptor, buffer))) > 0;)
        all.append(buffer.subarray(0, count));
      return bufferSource(this.name, all.contents());
    } catch (error) {
      throw blameInput(error, this.name);
    } finally {
      this.close();
    }
  }

  private get seekablePath(): string | undefined {
    return this.size === undefined ? undefined : this.path;
  }

  private close(): void {
    this.threads?.stop();
    if (!this.isBorrowed) closeSync(this.descriptor);
  }

  private attempt<T>(operation: () => T): T {
    return attemptIo(`read ${this.name}`, operation);
  }

  private async pump(consumer: ByteConsumer): Promise<void> {
    const progress = startProgress(this.size);
    for await (const chunk of this.path === undefined && this.size === undefined ? this.piped() : this.chunks()) {
      consumer.write(chunk);
      this.position += chunk.length + (consumer.skip?.() ?? 0);
      if (this.position === Infinity) break;
      progress(this.position);
    }
    consumer.end();
  }

  private async *piped(): AsyncGenerator<Uint8Array> {
    try {
      for await (const chunk of process.stdin) yield chunk as Buffer;
    } catch (error) {
      this.attempt(() => {
        throw error;
      });
    }
  }

  private async *chunks(): AsyncGenerator<Uint8Array> {
    const buffer = new Uint8Array(CHUNK_SIZE);
    const readNext = (): number =>
      readSome(this.descriptor, buffer, this.seekablePath === undefined ? null : this.position);
    for (let count; (count = this.attempt(readNext)) > 0;) {
      yield buffer.subarray(0, count);
      // A signal is only handled between turns of the event loop.
      if (count === CHUNK_SIZE) await new Promise(setImmediate);
    }
  }
}
