/** Files that set, diff and merge take in whole, and write back whole. */
import { readFileSync, statSync } from 'node:fs';
import type { Document } from '../document/document.js';
import { readDocument } from '../document/read.js';
import { binaryRequest, type Settings } from '../convert/settings.js';
import type { Schema } from '../schema/schema.js';
import { bufferSource, type ByteSource, fileSource } from '../support/byte-source.js';
import { attemptIo, type Warn } from '../support/errors.js';
import { checkLimit } from '../support/limits.js';
import { blameInput } from './input.js';
import { binaryOnTerminalError, withOutput } from './output.js';
import { warnAbout } from './report.js';
import { STDIN } from './terminal.js';

/** A file is read as it is needed, since it may be a large core; a pipe, at once. */
export function openWhole(path: string): ByteSource {
  const name = path === '-' ? '<stdin>' : path;
  return attemptIo(`read ${name}`, () =>
    path !== '-' && statSync(path).isFile()
      ? fileSource(path)
      : bufferSource(name, readFileSync(path === '-' ? STDIN : path)),
  );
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
  try {
    return read(warnAbout(name));
  } catch (error) {
    throw blameInput(error, name);
  }
}

export function documentOf(file: ByteSource, settings: Settings, like?: Schema): Document {
  return about(file, (warn) => readDocument(file, binaryRequest(settings, warn), like));
}

/** A file is replaced atomically. */
export function writeWhole(path: string, bytes: Uint8Array): Promise<void> {
  return withOutput(path, ({ write, isTerminal }) => {
    if (isTerminal) throw binaryOnTerminalError();
    write(bytes);
  });
}
