/**
 * A large file can be converted on several threads. The main thread goes through it in order, as it would alone, and at
 * each chunk asks whether a helper has converted that already. A helper declines any chunk that is not plain sailing,
 * so errors and warnings only ever come from the main thread.
 */
import type { BinaryKind } from '../../schema/syntax.js';
import type { BindingOptions } from '../options.js';

/** Schemas go between threads as their `%` lines. */
export type ChunkJob = { readonly chunkSize: number } & (
  | {
      readonly kind: 'to-text';
      readonly schema: readonly string[];
      readonly label: string;
      readonly values: boolean;
      /** Where chunk 0 starts. */
      readonly origin: number;
    }
  | {
      readonly kind: 'from-text';
      /** Empty for text that has none. */
      readonly preamble: readonly string[];
      /** Undefined where it is the preamble's. */
      readonly schema: readonly string[] | undefined;
      readonly output: BinaryKind;
      readonly options: BindingOptions;
    }
);

/** What a helper made of the input from `start` up to `end`, which has this many `lines` if it is text. */
export interface Chunk {
  readonly start: number;
  readonly end: number;
  readonly lines: number;
}

export interface Converted extends Chunk {
  /** Valid until the next chunk is asked for. */
  readonly bytes: Uint8Array;
}

export interface Helpers {
  /** About how many bytes of input make a chunk. */
  readonly chunkSize: number;
  /** Whether the file has these bytes at this offset, as it has not where they were decoded from text. */
  holds(offset: number, bytes: Uint8Array): boolean;
  start(job: ChunkJob): void;
  /** Undefined if the caller must convert the chunk itself. Chunks are asked for in rising order. */
  take(index: number): Converted | undefined;
}
