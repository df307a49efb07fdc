/** Input that comes in pieces, from Node's streams, the web's, or any iterable. */
import { isUint8Array } from '../support/typed-arrays.js';
import { BYTES, checkValue } from './check-options.js';

/** A web `ReadableStream`, which not every browser can iterate over. */
export interface WebReadable {
  getReader(): {
    read(): Promise<{ readonly done: boolean; readonly value?: Uint8Array }>;
    cancel(): Promise<void>;
    releaseLock(): void;
  };
}

export type Chunks = Uint8Array | Iterable<Uint8Array> | AsyncIterable<Uint8Array> | WebReadable;

/** What one piece turns into is held until it is taken, so pieces are small. */
const PIECE_SIZE = 1 << 16;

async function* readAll(stream: WebReadable): AsyncGenerator<unknown> {
  const reader = stream.getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } finally {
    // A stream that has failed fails again here, and the first error is the one to keep.
    await reader.cancel().catch(() => undefined);
    reader.releaseLock();
  }
}

async function* cut(chunks: Iterable<unknown> | AsyncIterable<unknown>): AsyncGenerator<Uint8Array> {
  for await (const chunk of chunks) {
    checkValue('a piece of input', chunk, BYTES);
    const bytes = chunk as Uint8Array;
    for (let at = 0; at < bytes.length; at += PIECE_SIZE) yield bytes.subarray(at, at + PIECE_SIZE);
  }
}

function isChunks(value: unknown): boolean {
  const has = (name: PropertyKey): boolean => typeof value === 'object' && value !== null && name in value;
  return [Symbol.asyncIterator, Symbol.iterator, 'getReader'].some(has);
}

export function piecesOf(input: Chunks): AsyncIterable<Uint8Array> {
  checkValue('the input', input, { wanted: 'a stream, or an iterable of Uint8Array', accepts: isChunks });
  return cut(isUint8Array(input) ? [input] : 'getReader' in input ? readAll(input) : input);
}
