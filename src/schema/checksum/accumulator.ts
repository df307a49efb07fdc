/** A number up to 32 bits, where a bigint would cost more than the sum itself; a bigint beyond. */
export type ChecksumValue = number | bigint;

/** A checksum under way. Bytes may come in pieces of any length. */
export interface Accumulator {
  /** Starts afresh. `little` is the byte order of the words, for an algorithm that adds words. */
  reset(little: boolean): void;
  update(bytes: Uint8Array, start: number, end: number): void;
  /** The checksum of the bytes so far. More may follow. */
  value(): ChecksumValue;
}
