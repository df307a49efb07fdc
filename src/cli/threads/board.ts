/** The memory that the threads share: a ring of slots, one for each chunk that may be converted ahead. */
import type { Chunk, Converted } from '../../convert/chunks/helpers.js';

const SLOTS = 12;

/** A chunk whose result is longer is declined. Only the pages that are used take up memory. */
const SLOT_SIZE = 1 << 22;

/** A slot's tag is its chunk's index times four, plus one of these. */
const [CLAIMED, DONE, LEFT] = [1, 2, 3];

/** The first two words: the chunk that the main thread is at, and whether it has stopped. */
const [CURRENT, STOPPED, FIRST_TAG] = [0, 1, 2];

const FACTS_AT = 256;
const FACTS_PER_SLOT = 4;
const BYTES_AT = 4096;

/** A helper that takes longer than this over one chunk has failed. */
const PATIENCE_MS = 2000;

export class Board {
  private readonly words: Int32Array;
  private readonly facts: Float64Array;

  constructor(readonly memory = new SharedArrayBuffer(BYTES_AT + SLOTS * SLOT_SIZE)) {
    this.words = new Int32Array(memory, 0, FIRST_TAG + SLOTS);
    this.facts = new Float64Array(memory, FACTS_AT, SLOTS * FACTS_PER_SLOT);
  }

  get isStopped(): boolean {
    return Atomics.load(this.words, STOPPED) === 1;
  }

  stop(): void {
    Atomics.store(this.words, STOPPED, 1);
    Atomics.notify(this.words, CURRENT);
  }

  /** For the main thread: the chunk if a helper has it, or else undefined, after which none will start on it. */
  take(index: number): Converted | undefined {
    const { words } = this;
    const tag = FIRST_TAG + (index % SLOTS);
    Atomics.store(words, CURRENT, index);
    Atomics.notify(words, CURRENT);
    if (this.mark(index, LEFT)) return undefined;
    if (Atomics.wait(words, tag, 4 * index + CLAIMED, PATIENCE_MS) === 'timed-out') this.stop();
    if (Atomics.load(words, tag) !== 4 * index + DONE) return undefined;
    const [start, end, lines, length] = this.facts.subarray((index % SLOTS) * FACTS_PER_SLOT);
    return { start, end, lines, bytes: this.bytesOf(index).subarray(0, length) };
  }

  /** For a helper: the furthest chunk that is free, so that the main thread seldom has to wait for it. */
  claim(chunkCount: number): number | undefined {
    while (!this.isStopped) {
      const current = Atomics.load(this.words, CURRENT);
      for (let index = Math.min(current + SLOTS, chunkCount) - 1; index > current; index--)
        if (this.mark(index, CLAIMED)) return index;
      Atomics.wait(this.words, CURRENT, current, PATIENCE_MS);
    }
    return undefined;
  }

  bytesOf(index: number): Uint8Array {
    return new Uint8Array(this.memory, BYTES_AT + (index % SLOTS) * SLOT_SIZE, SLOT_SIZE);
  }

  /** With no `chunk`, it is left to the main thread. */
  finish(index: number, chunk: Chunk | undefined, length: number): void {
    const tag = FIRST_TAG + (index % SLOTS);
    if (chunk !== undefined)
      this.facts.set([chunk.start, chunk.end, chunk.lines, length], (index % SLOTS) * FACTS_PER_SLOT);
    Atomics.store(this.words, tag, 4 * index + (chunk === undefined ? LEFT : DONE));
    Atomics.notify(this.words, tag);
  }

  /** Takes the slot for this chunk, if it holds an earlier one that no helper is still writing. */
  private mark(index: number, state: number): boolean {
    const tag = FIRST_TAG + (index % SLOTS);
    const old = Atomics.load(this.words, tag);
    const isFree = old >> 2 < index && (old & 3) !== CLAIMED;
    return isFree && Atomics.compareExchange(this.words, tag, old, 4 * index + state) === old;
  }
}
