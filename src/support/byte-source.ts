import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { attemptIo, StructdumpError } from './errors.js';

/** A file or buffer that is read piece by piece, in any order. */
export interface ByteSource {
  readonly name: string;
  readonly size: number;
  /** Returns fewer bytes than asked only at the end. The caller may keep the result, but not change it. */
  read(offset: number, length: number): Uint8Array;
}

export function bufferSource(name: string, bytes: Uint8Array): ByteSource {
  return { name, size: bytes.length, read: (offset, length) => bytes.subarray(offset, offset + length) };
}

/** Opens the file for each read, so that nothing needs closing; callers read in large pieces. */
export function fileSource(path: string): ByteSource {
  const withFile = <T>(use: (descriptor: number) => T): T =>
    attemptIo(`read ${path}`, () => {
      const descriptor = openSync(path, 'r');
      try {
        return use(descriptor);
      } finally {
        closeSync(descriptor);
      }
    });
  const size = withFile((descriptor) => fstatSync(descriptor).size);
  const read = (offset: number, length: number): Uint8Array =>
    withFile((descriptor) => {
      const bytes = new Uint8Array(Math.max(0, Math.min(length, size - offset)));
      for (let done = 0; done < bytes.length;) {
        const count = readSync(descriptor, bytes, done, bytes.length - done, offset + done);
        if (count === 0) throw new StructdumpError('io', `${path} shrank while it was being read`);
        done += count;
      }
      return bytes;
    });
  return { name: path, size, read };
}
