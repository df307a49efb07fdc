/**
 * Numbers the bytes of a memory from 0, so that the graph walk can use plain numbers for addresses of any width.
 * Segments that touch are numbered as one run; between others, one number is left out.
 */
import { type ByteBuffer, copyBytes } from '../../support/byte-buffer.js';
import { firstPassing } from '../../support/search.js';
import { hex } from '../../support/words.js';
import type { Segment } from '../memory.js';

interface Numbered {
  readonly segment: Segment;
  readonly position: number;
  /** The position after the last byte of its run. */
  runEnd: number;
}

export class AddressSpace {
  private readonly parts: Numbered[] = [];
  /** The part that was used last, which is mostly the next too. */
  private last = 0;

  constructor(segments: readonly Segment[]) {
    let position = 0;
    for (const segment of segments.filter(({ size }) => size > 0).sort((a, b) => (a.address < b.address ? -1 : 1))) {
      const last = this.parts.at(-1)?.segment;
      if (last !== undefined && last.address + BigInt(last.size) !== segment.address) position++;
      this.parts.push({ segment, position, runEnd: (position += segment.size) });
    }
    for (let i = this.parts.length - 1; i > 0; i--) {
      const [before, part] = [this.parts[i - 1], this.parts[i]];
      if (before.runEnd === part.position) before.runEnd = part.runEnd;
    }
  }

  get firstAddress(): bigint | undefined {
    return this.parts.at(0)?.segment.address;
  }

  /** Completes "the image …". */
  describe(): string {
    const { parts } = this;
    const ranges = parts
      .slice(0, 4)
      .map(({ segment: { address, size } }) => `${hex(address)}..${hex(address + BigInt(size) - 1n)}`);
    return parts.length === 0 ? 'is empty' : `holds ${ranges.join(', ')}${parts.length > 4 ? ' and more' : ''}`;
  }

  /** The position of an address, or of the end of a run; undefined outside the memory. */
  locate(address: bigint): number | undefined {
    const last = this.parts[this.last] as Numbered | undefined;
    const intoLast = last === undefined ? -1 : Number(address - last.segment.address);
    if (last !== undefined && intoLast >= 0 && intoLast < last.segment.size) return last.position + intoLast;
    const next = firstPassing(this.parts, (each) => each.segment.address > address);
    const part = this.parts[next - 1] as Numbered | undefined;
    const into = part === undefined ? Infinity : Number(address - part.segment.address);
    return part !== undefined && into <= part.segment.size ? part.position + into : undefined;
  }

  /** The first address at or after this one that the memory has. */
  nextAddress(address: bigint): bigint | undefined {
    const next = firstPassing(this.parts, ({ segment }) => segment.address + BigInt(segment.size) > address);
    const start = this.parts.at(next)?.segment.address;
    return start === undefined || start > address ? start : address;
  }

  addressAt(position: number): bigint {
    const part = this.parts[this.indexAt(position)];
    return part.segment.address + BigInt(position - part.position);
  }

  /** How many bytes there are from a position to the next gap. */
  available(position: number): number {
    return this.parts[this.indexAt(position)].runEnd - position;
  }

  /** Appends bytes that are available. */
  copy(position: number, size: number, to: ByteBuffer): void {
    for (let index = this.indexAt(position); size > 0; index++) {
      const { segment, position: start } = this.parts[index];
      const length = Math.min(size, start + segment.size - position);
      if (segment.bytes !== undefined) {
        const at = to.extend(length);
        copyBytes(segment.bytes, position - start, to.bytes, at, length);
      } else if (length > 0) to.append(segment.read(position - start, length));
      position += length;
      size -= length;
    }
  }

  private indexAt(position: number): number {
    const last = this.parts[this.last];
    if (position >= last.position && position < last.position + last.segment.size) return this.last;
    return (this.last = firstPassing(this.parts, (part) => part.position > position) - 1);
  }
}
