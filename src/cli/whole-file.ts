/** Files that set, diff and merge take in whole, and write back whole. */
import { readFileSync, statSync } from 'node:fs';
import type { Document } from '../compare/document/document.js';
import { readDocument } from '../compare/document/read.js';
import { binaryRequest, type Settings } from '../convert/settings.js';
import type { Schema } from '../schema/schema.js';
import { bufferSource, type ByteSource, fileSource } from '../support/byte-source.js';
import { attemptIo, StructdumpError, type Warn, withPlace } from '../support/errors.js';
import { checkLimit } from '../support/limits.js';
import { withOutput } from './output.js';
import { warnAbout } from './report.js';
import { STDIN } from './terminal.js';

/** Errors of these codes are not the fault of the input. */
const NOT_ABOUT_INPUT = ['io', 'usage', 'config', 'unknown-target', 'unknown-type', 'ambiguous-type', 'bad-hint'];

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
  const warn = warnAbout(name);
  try {
    // The usual advice on a wrong checksum is about dumps.
    return read((warning) =>
      warn(warning.message.startsWith('wrong checksum') ? { ...warning, help: undefined } : warning),
    );
  } catch (error) {
    const isElsewhere = error instanceof StructdumpError && !error.place && NOT_ABOUT_INPUT.includes(error.code);
    throw isElsewhere ? error : withPlace(error, { file: name });
  }
}

export function documentOf(file: ByteSource, settings: Settings, like?: Schema): Document {
  return about(file, (warn) => readDocument(file, binaryRequest(settings, warn), like));
}

/** A file is replaced atomically. */
export function writeWhole(path: string, bytes: Uint8Array): Promise<void> {
  return withOutput(path, ({ write, isTerminal }) => {
    if (!isTerminal) return write(bytes);
    throw new StructdumpError('usage', 'the output is binary, and would garble the terminal', {
      help: 'add -o FILE, or redirect it',
    });
  });
}
