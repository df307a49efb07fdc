/** The standard streams. Writes block, so a slow reader slows us down rather than filling memory. */
import { Chalk, type ChalkInstance } from 'chalk';
import { fstatSync, readSync, statSync, writeSync } from 'node:fs';
import { isatty } from 'node:tty';
import { systemErrorCode } from '../support/errors.js';

export const [STDIN, STDOUT, STDERR] = [0, 1, 2];

/** The reader of our output has gone, as `head` does. That is no error. */
export class ClosedPipe extends Error {}

export function isTerminal(descriptor: number): boolean {
  // Node loads its networking code to answer, so files, pipes and the null device are ruled out first.
  const status = fstatSync(descriptor);
  if (!status.isCharacterDevice()) return false;
  return status.rdev !== statSync('/dev/null', { throwIfNoEntry: false })?.rdev && isatty(descriptor);
}

export function usesColour(descriptor: number): boolean {
  return isTerminal(descriptor) && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
}

export function coloursFor(descriptor: number): ChalkInstance {
  return new Chalk({ level: usesColour(descriptor) ? 1 : 0 });
}

function whenReady(transfer: () => number): number {
  for (let delay = 0.2; ; delay = Math.min(2 * delay, 20)) {
    try {
      return transfer();
    } catch (error) {
      const code = systemErrorCode(error);
      if (code === 'EPIPE') throw new ClosedPipe();
      if (code !== 'EAGAIN') throw error;
      // Whoever shares the pipe has made it non-blocking, so there is nothing to wait on but time.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, delay);
    }
  }
}

export function writeAll(descriptor: number, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length;) done += whenReady(() => writeSync(descriptor, bytes, done));
}

/** Waits for some bytes, and returns how many came: none at the end. */
export function readSome(descriptor: number, buffer: Uint8Array, position: number | null = null): number {
  return whenReady(() => readSync(descriptor, buffer, 0, buffer.length, position));
}

export function writeError(text: string): void {
  try {
    writeAll(STDERR, Buffer.from(text));
  } catch {
    // There is nowhere left to say so.
  }
}
