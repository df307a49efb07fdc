/** A graph is held in memory whole, so its size is checked against Node's heap too, which would otherwise just crash. */
import { getHeapStatistics } from 'node:v8';
import { StructdumpError } from './errors.js';
import { checkLimit } from './limits.js';

/** The most heap that any conversion was measured to take for each, with a margin. */
const BYTES_PER_OBJECT = 290;
const BYTES_PER_POINTER = 190;

/** The part of the heap that graphs cannot use: that for young objects, and our own code. */
const RESERVED = ((parseInt(process.versions.v8) >= 13 ? 192 : 48) + 16) * 2 ** 20;

/** No heap is too small for this many objects and pointers, so most conversions never ask. */
const ALWAYS_FITTING = 20_000;

let heapSize: number | undefined;

export function checkGraphSize(objects: number, pointers: number): void {
  if (objects + pointers <= ALWAYS_FITTING) return;
  checkLimit('objects', objects);
  checkLimit('pointers', pointers);
  heapSize ??= getHeapStatistics().heap_size_limit;
  if (objects * BYTES_PER_OBJECT + pointers * BYTES_PER_POINTER + RESERVED <= heapSize) return;
  const mebibytes = Math.round(heapSize / 2 ** 20);
  throw new StructdumpError('limit', `the graph is too large for Node's heap of ${mebibytes} MiB`, {
    help: `set NODE_OPTIONS=--max-old-space-size=${Math.max(4096, 2 * mebibytes)}`,
  });
}
