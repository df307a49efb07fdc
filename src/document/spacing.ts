/** What lies between the records of a raw file: erased space, and padding that is not the usual. */
import type { Schema } from '../schema/schema.js';
import { sameBytes } from './item.js';

export interface Erased {
  readonly byte: number;
  readonly length: number;
}

export interface Padding {
  /** `unpadded` where the file ends before the padding does. */
  readonly where: 'pad' | 'unpadded';
  readonly bytes: Uint8Array;
}

export function samePadding(a: Padding | undefined, b: Padding | undefined): boolean {
  return a && b ? a.where === b.where && sameBytes(a.bytes, b.bytes) : a === b;
}

export function mayHaveErased({ roots }: Schema): boolean {
  return roots.some(({ hints }) => hints?.erased !== undefined);
}

/** All go by record number. The end of the file counts as one more record. */
export class Spacing {
  readonly erasedBefore = new Map<number, Erased>();
  readonly paddingAfter = new Map<number, Padding>();
  /** Where each starts, counted from the first. They are kept only where space may be erased, which gives records fixed places. */
  readonly starts: number[] = [];

  /** Erased space comes in pieces. */
  addErased(number: number, bytes: Uint8Array): void {
    const length = (this.erasedBefore.get(number)?.length ?? 0) + bytes.length;
    if (bytes.length > 0) this.erasedBefore.set(number, { byte: bytes[0], length });
  }

  addPadding(number: number, { where, bytes }: Padding): void {
    const earlier = this.paddingAfter.get(number)?.bytes ?? new Uint8Array(0);
    this.paddingAfter.set(number, { where, bytes: Buffer.concat([earlier, bytes]) });
  }

  /** Where a record ends, with its padding. */
  endOf(number: number): number {
    return this.starts[number + 1] - (this.erasedBefore.get(number + 1)?.length ?? 0);
  }
}
