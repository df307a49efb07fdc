/** What a helper thread runs. It is a bundle of its own. */
import { readSync } from 'node:fs';
import { workerData } from 'node:worker_threads';
import { chunkConverter } from '../../convert/chunks/convert-chunk.js';
import type { Chunk } from '../../convert/chunks/helpers.js';
import { Board } from './board.js';
import type { HelperData } from './threads.js';

const { job, memory, descriptor, size } = workerData as HelperData;
const board = new Board(memory);
let slot: Uint8Array = new Uint8Array(0);
let length = 0;

const convert = chunkConverter(
  job,
  (offset, bytes) => readSync(descriptor, bytes, 0, bytes.length, offset),
  (bytes) => {
    if (length + bytes.length <= slot.length) slot.set(bytes, length);
    length += bytes.length;
  },
);

for (let index; (index = board.claim(Math.ceil(size / job.chunkSize))) !== undefined;) {
  let chunk: Chunk | undefined;
  [slot, length] = [board.bytesOf(index), 0];
  try {
    chunk = convert(index);
  } finally {
    board.finish(index, length <= slot.length ? chunk : undefined, length);
  }
}
