/** Copies one file into another that must stay the file it is: one with hard links, a mount, a disk or an EEPROM. */
import { closeSync, constants, fstatSync, fsyncSync, ftruncateSync, openSync, readSync, writeSync } from 'node:fs';
import { systemErrorCode } from '../support/errors.js';

const PIECE_SIZE = 1 << 20;

function withFile(path: string, flags: number, use: (descriptor: number) => void): void {
  const descriptor = openSync(path, flags);
  try {
    use(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

function copyRange(from: number, to: number, start: number, end: number): void {
  const piece = new Uint8Array(PIECE_SIZE);
  for (let at = start; at < end;)
    at += writeSync(to, piece, 0, readSync(from, piece, 0, Math.min(PIECE_SIZE, end - at), at), at);
}

/** `onFirstChange` is called before any old byte is touched. */
export function overwrite(path: string, sourcePath: string, onFirstChange: () => void): void {
  withFile(sourcePath, constants.O_RDONLY, (source) =>
    withFile(path, constants.O_WRONLY, (file) => {
      const [old, { size }] = [fstatSync(file), fstatSync(source)];
      const shared = old.isFile() ? Math.min(old.size, size) : size;
      // The file grows first, so that a full disk is met while the old contents are still whole.
      try {
        copyRange(source, file, shared, size);
      } catch (error) {
        ftruncateSync(file, old.size);
        throw error;
      }
      onFirstChange();
      copyRange(source, file, 0, shared);
      if (old.isFile() && size < old.size) ftruncateSync(file, size);
      try {
        fsyncSync(file);
      } catch (error) {
        // A file under /proc has nothing to flush.
        if (systemErrorCode(error) !== 'EINVAL') throw error;
      }
    }),
  );
}
