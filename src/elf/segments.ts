/** Builds the segments of a `Memory` from parts of files. */
import type { Segment } from '../binary/memory.js';
import type { ByteSource } from '../support/byte-source.js';
import { firstPassing } from '../support/search.js';

export interface Range {
  readonly address: bigint;
  readonly size: number;
}

const BLOCK_SIZE = 4096;
const KEPT_BLOCKS = 8192;

export function endOf({ address, size }: Range): bigint {
  return address + BigInt(size);
}

export function inAddressOrder<T extends { readonly address: bigint }>(ranges: readonly T[]): T[] {
  return ranges.toSorted((a, b) => (a.address < b.address ? -1 : a.address > b.address ? 1 : 0));
}

/** The index of the first of these ordered, separate ranges that ends after the address. */
export function firstEndingAfter(ranges: readonly Range[], address: bigint): number {
  return firstPassing(ranges, (range) => endOf(range) > address);
}

/** Serves small reads from the blocks that were read last. */
export function cached(source: ByteSource): ByteSource {
  const blocks = new Map<number, Uint8Array>();
  const read = (offset: number, length: number): Uint8Array => {
    const start = offset % BLOCK_SIZE;
    if (start + length > BLOCK_SIZE) return source.read(offset, length);
    let block = blocks.get(offset - start);
    if (block === undefined) {
      if (blocks.size === KEPT_BLOCKS) blocks.clear();
      blocks.set(offset - start, (block = source.read(offset - start, BLOCK_SIZE)));
    }
    return block.subarray(start, start + length);
  };
  return { name: source.name, size: source.size, read };
}

export function fileSegment(source: ByteSource, fileOffset: number, { address, size }: Range): Segment {
  return { address, size, read: (offset, length) => source.read(fileOffset + offset, Math.min(length, size - offset)) };
}

export function zeroSegment({ address, size }: Range): Segment {
  return { address, size, read: (offset, length) => new Uint8Array(Math.min(length, size - offset)) };
}

function part(segment: Segment, address: bigint, end: bigint): Segment {
  const source = { name: '', size: segment.size, read: segment.read };
  return fileSegment(source, Number(address - segment.address), { address, size: Number(end - address) });
}

/** The places that two or more of the ranges cover. */
export function overlaps(ranges: readonly Range[]): Range[] {
  const shared: Range[] = [];
  let reached = 0n;
  for (const range of inAddressOrder(ranges)) {
    const { address, size } = range;
    if (address < reached) shared.push({ address, size: Math.min(size, Number(reached - address)) });
    if (endOf(range) > reached) reached = endOf(range);
  }
  return shared;
}

/** What is left of the segments outside the holes. */
export function without(segments: readonly Segment[], holes: readonly Range[]): Segment[] {
  const merged: Range[] = [];
  for (const hole of inAddressOrder(holes)) {
    const last = merged.at(-1);
    if (last === undefined || hole.address > endOf(last)) merged.push(hole);
    else if (endOf(hole) > endOf(last))
      merged[merged.length - 1] = { ...last, size: Number(endOf(hole) - last.address) };
  }
  return segments.flatMap((segment) => {
    const parts: Segment[] = [];
    const end = endOf(segment);
    let start = segment.address;
    for (let i = firstEndingAfter(merged, start); i < merged.length && merged[i].address < end; i++) {
      if (merged[i].address > start) parts.push(part(segment, start, merged[i].address));
      start = endOf(merged[i]);
    }
    if (start < end) parts.push(start === segment.address ? segment : part(segment, start, end));
    return parts;
  });
}

function concatenated(run: readonly Segment[]): Segment {
  const { address } = run[0];
  const size = Number(endOf(run[run.length - 1]) - address);
  const read = (offset: number, wanted: number): Uint8Array => {
    const length = Math.min(wanted, size - offset);
    let index = Math.min(firstEndingAfter(run, address + BigInt(offset)), run.length - 1);
    let start = offset - Number(run[index].address - address);
    if (start + length <= run[index].size) return run[index].read(start, length);
    const bytes = new Uint8Array(length);
    for (let done = 0; done < length; index++, start = 0) {
      const count = Math.min(length - done, run[index].size - start);
      bytes.set(run[index].read(start, count), done);
      done += count;
    }
    return bytes;
  };
  return { address, size, read };
}

/** Makes one segment of those that touch, because an object may lie across two mappings. */
export function joined(segments: readonly Segment[]): Segment[] {
  const runs: Segment[][] = [];
  for (const segment of inAddressOrder(segments)) {
    const run = runs.at(-1);
    if (run !== undefined && endOf(run[run.length - 1]) === segment.address) run.push(segment);
    else runs.push([segment]);
  }
  return runs.map((run) => (run.length === 1 ? run[0] : concatenated(run)));
}
