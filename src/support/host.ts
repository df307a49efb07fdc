/**
 * All that the code outside cli/ asks of Node. The browser build puts host.browser.ts in its place, and supplies a
 * global `Buffer`. File operations throw Node's own errors, so callers wrap them in `attemptIo`.
 */
import { constants } from 'node:buffer';
import { closeSync, openSync, readFileSync, readSync, realpathSync, statSync, readdirSync } from 'node:fs';
import { getHeapStatistics } from 'node:v8';
import { inflateSync } from 'node:zlib';

export { isUtf8 } from 'node:buffer';
export { basename, dirname, extname, isAbsolute, join, relative, resolve, sep } from 'node:path';

export interface FileStatus {
  readonly kind: 'file' | 'folder' | 'device' | 'other';
  readonly size: number;
}

export function fileStatus(path: string): FileStatus {
  const status = statSync(path);
  const { size } = status;
  if (status.isFile()) return { kind: 'file', size };
  return { kind: status.isDirectory() ? 'folder' : status.isCharacterDevice() ? 'device' : 'other', size };
}

/** Whether a regular file is there. It never throws. */
export function isFile(path: string): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
  } catch {
    return false;
  }
}

export function readFile(path: string): Uint8Array {
  return readFileSync(path);
}

/** Fills `bytes` from `offset` on, and returns how many there were: fewer only at the end of the file. */
export function readFileAt(path: string, offset: number, bytes: Uint8Array): number {
  const descriptor = openSync(path, 'r');
  try {
    let done = 0;
    for (let count = -1; done < bytes.length && count !== 0; done += count)
      count = readSync(descriptor, bytes, done, bytes.length - done, offset + done);
    return done;
  } finally {
    closeSync(descriptor);
  }
}

/** The names in a folder. */
export function listFolder(path: string): string[] {
  return readdirSync(path);
}

/** The same for one file, whichever links lead to it. */
export function realPath(path: string): string {
  return realpathSync.native(path);
}

/** Inflates a zlib stream of `size` bytes. A damaged one throws, or gives another number of bytes. */
export function inflate(stream: Uint8Array, size: number): Uint8Array {
  // One chunk of the whole size spares a copy.
  return inflateSync(stream, { maxOutputLength: size + 1, chunkSize: size + 64 });
}

/** The processor and operating system, by Node's names for them. */
export const MACHINE: { readonly processor: string; readonly system: string } = {
  processor: process.arch,
  system: process.platform,
};

export const LONGEST_STRING: number = constants.MAX_STRING_LENGTH;

/** The size of the JavaScript heap, and the part of it that young objects and our own code take. */
export function heapLimit(): { readonly size: number; readonly reserved: number } {
  const young = parseInt(process.versions.v8) >= 13 ? 192 : 48;
  return { size: getHeapStatistics().heap_size_limit, reserved: (young + 16) * 2 ** 20 };
}
