/** Starts helper threads for a large file. Whatever befalls them, the main thread does what they have not. */
import { readSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { ChunkJob, Converted, Helpers } from '../../convert/chunks/helpers.js';
import { Board } from './board.js';

/** The main thread writes all the output, so more helpers than this would wait for it. */
const MOST_HELPERS = 3;

export interface HelperData {
  readonly job: ChunkJob;
  readonly memory: SharedArrayBuffer;
  readonly descriptor: number;
  readonly size: number;
}

export class Threads implements Helpers {
  readonly chunkSize = 1 << 19;
  private board: Board | undefined;

  /** `wanted` counts the main thread too. */
  constructor(
    private readonly descriptor: number,
    private readonly size: number,
    private readonly wanted = Math.min(availableParallelism(), MOST_HELPERS + 1),
  ) {}

  holds(offset: number, bytes: Uint8Array): boolean {
    const own = Buffer.alloc(bytes.length);
    return readSync(this.descriptor, own, 0, own.length, offset) === own.length && own.equals(bytes);
  }

  start(job: ChunkJob): void {
    if (this.board !== undefined || this.wanted < 2) return;
    const { descriptor, size } = this;
    try {
      const { memory } = (this.board = new Board());
      const workerData: HelperData = { job, memory, descriptor, size };
      // With their own output streams, they leave ours as they are: touching those would make a pipe non-blocking.
      const options = { workerData, stdout: true, stderr: true, execArgv: [] };
      for (let i = 1; i < this.wanted; i++)
        new Worker(join(__dirname, 'helper.cjs'), options).on('error', () => undefined).unref();
    } catch {
      this.stop();
    }
  }

  take(index: number): Converted | undefined {
    return this.board?.isStopped === false ? this.board.take(index) : undefined;
  }

  stop(): void {
    this.board?.stop();
  }
}
