import { attemptIo, StructdumpError } from './errors.js';
import { fileStatus, readFileAt } from './host.js';

/** A file or buffer that is read piece by piece, in any order. */
export interface ByteSource {
  readonly name: string;
  readonly size: number;
  /**
   * Returns fewer bytes than asked only at the end. The caller may keep the result, but not change it. `room` may be
   * used for the result, to spare an allocation.
   */
  read(offset: number, length: number, room?: Uint8Array): Uint8Array;
}

export function bufferSource(name: string, bytes: Uint8Array): ByteSource {
  return { name, size: bytes.length, read: (offset, length) => bytes.subarray(offset, offset + length) };
}

/** Opens the file for each read, so that nothing needs closing; callers read in large pieces. */
export function fileSource(path: string): ByteSource {
  const { size } = attemptIo(`read ${path}`, () => fileStatus(path));
  const read = (offset: number, length: number, room?: Uint8Array): Uint8Array => {
    const count = Math.max(0, Math.min(length, size - offset));
    const bytes = room?.subarray(0, count) ?? new Uint8Array(count);
    if (attemptIo(`read ${path}`, () => readFileAt(path, offset, bytes)) === bytes.length) return bytes;
    throw new StructdumpError('io', `${path} shrank while it was being read`);
  };
  return { name: path, size, read };
}
