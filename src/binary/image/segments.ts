/** An image that is held whole, as segments in address order. */
import { firstPassing } from '../../support/search.js';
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

/** As `findLoaded`, for many addresses of which most lie in the same segment as the one before. */
export class SegmentFinder {
  /** The one that was found last. */
  segment = 0;

  constructor(private readonly segments: readonly LoadedSegment[]) {}

  /** Where the bytes start in `segment`, or -1. */
  find(address: bigint, size: number): number {
    const last = this.segments[this.segment];
    const at = Number(address - last.address);
    if (at >= 0 && at + size <= last.bytes.length) return at;
    const found = findLoaded(this.segments, address, size);
    this.segment = found?.[0] ?? 0;
    return found?.[1] ?? -1;
  }
}

/** To read or to write; undefined unless the image has them all. */
export function bytesAt(segments: readonly LoadedSegment[], address: bigint, size: number): Uint8Array | undefined {
  const found = findLoaded(segments, address, size);
  return found && segments[found[0]].bytes.subarray(found[1], found[1] + size);
}

export function loadedSegment({ address, bytes }: LoadedSegment): Segment {
  return { address, size: bytes.length, bytes, read: (offset, length) => bytes.subarray(offset, offset + length) };
}
