/** Files that commands take in whole, and write back whole. */
import { blaming } from '../convert/blame.js';
import { bufferSource, type ByteSource } from '../support/byte-source.js';
import type { Warn } from '../support/errors.js';
import { checkLimit } from '../support/limits.js';
import { Input } from './input.js';
import { binaryOnTerminalError, withOutput } from './output.js';
import { warnAbout } from './report.js';

export function openWhole(path: string): ByteSource {
  return new Input(path).whole();
}

export function readWhole(path: string): ByteSource {
  const file = openWhole(path);
  checkLimit('frameSize', file.size, { file: file.name });
  return bufferSource(file.name, file.read(0, file.size));
}

export function readBytes(path: string): Uint8Array {
  const file = readWhole(path);
  return file.read(0, file.size);
}

/** Runs a reader of the file, so that its errors and warnings name it. */
export function about<T>({ name }: ByteSource, read: (warn: Warn) => T): T {
  return blaming(name, () => read(warnAbout(name)));
}

/** A file is replaced atomically. */
export function writeWhole(path: string, pieces: readonly Uint8Array[]): Promise<void> {
  return withOutput(path, ({ write, isTerminal }) => {
    if (isTerminal) throw binaryOnTerminalError();
    for (const piece of pieces) write(piece);
  });
}
