/** A run of bytes at an address. It is read on demand, so it may be far larger than memory. */
export interface Segment {
  readonly address: bigint;
  readonly size: number;
  /** All of them, where they are held whole. */
  readonly bytes?: Uint8Array;
  /** The result need only stay valid until the next call. Throws where the file is cut short. */
  read(offset: number, length: number): Uint8Array;
}

/** A variable that the debug information knows to be an array. */
export interface KnownArray {
  readonly name: string;
  readonly length: number;
}

/** Bytes with addresses. */
export interface Memory {
  /** In any order, and not overlapping. */
  readonly segments: readonly Segment[];
  /** The function that a function pointer with this value calls. */
  functionName?(address: bigint): string | undefined;
  /** The array that starts at an address, if it has more than one element of this size. */
  arrayAt?(address: bigint, elementSize: number): KnownArray | undefined;
}
