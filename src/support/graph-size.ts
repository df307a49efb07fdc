/** A graph is held in memory whole, so its size is checked against Node's heap too, which would otherwise just crash. */
import { StructdumpError } from './errors.js';
import { heapLimit } from './host.js';
import { checkLimit } from './limits.js';

/** The most heap that any conversion was measured to take for each, with a margin. */
const BYTES_PER_OBJECT = 290;
const BYTES_PER_POINTER = 190;

/** No heap is too small for this many objects and pointers, so most conversions never ask. */
const ALWAYS_FITTING = 20_000;

let heap: ReturnType<typeof heapLimit> | undefined;

export function checkGraphSize(objects: number, pointers: number): void {
  if (objects + pointers <= ALWAYS_FITTING) return;
  checkLimit('objects', objects);
  checkLimit('pointers', pointers);
  heap ??= heapLimit();
  if (objects * BYTES_PER_OBJECT + pointers * BYTES_PER_POINTER + heap.reserved <= heap.size) return;
  const mebibytes = Math.round(heap.size / 2 ** 20);
  throw new StructdumpError('limit', `the graph is too large for Node's heap of ${mebibytes} MiB`, {
    help: `set NODE_OPTIONS=--max-old-space-size=${Math.max(4096, 2 * mebibytes)}`,
  });
}
