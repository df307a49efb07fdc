/** An image that is held whole, as segments in address order. */
import { firstPassing } from '../../support/search.js';
import { hex } from '../../support/words.js';
import type { Segment } from '../memory.js';
import type { LoadedSegment } from '../record-sink.js';

/** The segment that holds `size` bytes at an address, and where they start in it. */
export function findLoaded(
  segments: readonly LoadedSegment[],
  address: bigint,
  size: number,
): [segment: number, at: number] | undefined {
  const index = firstPassing(segments, (segment) => segment.address > address) - 1;
  if (index < 0) return undefined;
  const at = Number(address - segments[index].address);
  return at + size <= segments[index].bytes.length ? [index, at] : undefined;
}

/** To read or to write; undefined unless the image has them all. */
export function bytesAt(segments: readonly LoadedSegment[], address: bigint, size: number): Uint8Array | undefined {
  const found = findLoaded(segments, address, size);
  return found && segments[found[0]].bytes.subarray(found[1], found[1] + size);
}

export function loadedSegment({ address, bytes }: LoadedSegment): Segment {
  return { address, size: bytes.length, read: (offset, length) => bytes.subarray(offset, offset + length) };
}

/** Completes "the image …". */
export function describeExtent(segments: readonly Segment[]): string {
  const ranges = segments
    .filter(({ size }) => size > 0)
    .map(({ address, size }) => `${hex(address)}..${hex(address + BigInt(size) - 1n)}`);
  return ranges.length === 0
    ? 'is empty'
    : `holds ${ranges.slice(0, 4).join(', ')}${ranges.length > 4 ? ' and more' : ''}`;
}
