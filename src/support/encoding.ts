import { attemptIo, StructdumpError } from './errors.js';
import { isUtf8, readFile } from './host.js';

export interface DetectedEncoding {
  readonly name: 'utf-8' | 'utf-16le' | 'utf-16be';
  readonly markLength: number;
}

/** Tells the encoding from a byte-order mark, or from the NULs that UTF-16 puts beside ASCII. Needs four bytes. */
export function detectEncoding([a, b, c, d]: Uint8Array): DetectedEncoding {
  if (a === 0xef && b === 0xbb && c === 0xbf) return { name: 'utf-8', markLength: 3 };
  if (a === 0xff && b === 0xfe) return { name: 'utf-16le', markLength: 2 };
  if (a === 0xfe && b === 0xff) return { name: 'utf-16be', markLength: 2 };
  const isText = (byte: number): boolean => (byte >= 0x20 && byte < 0x7f) || byte === 9 || byte === 10 || byte === 13;
  if (isText(a) && b === 0 && isText(c) && d === 0) return { name: 'utf-16le', markLength: 0 };
  if (a === 0 && isText(b) && c === 0 && isText(d)) return { name: 'utf-16be', markLength: 0 };
  return { name: 'utf-8', markLength: 0 };
}

export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** The error for one line that is not UTF-8. A legacy code page cannot be told from its bytes, so we never guess. */
export function notUtf8Error(lineBytes: Uint8Array, line: number, file?: string): StructdumpError {
  const excerpt = asBuffer(lineBytes).toString('utf8');
  return new StructdumpError('encoding', 'this line is not UTF-8; it may be in a legacy code page', {
    place: { file, line, column: excerpt.indexOf('\ufffd') + 1, excerpt },
    help: 'save the file as UTF-8, or write the byte as an escape such as \\xb0',
  });
}

/** Decodes a whole text file. With `legacy: 'latin1'`, bytes that are not UTF-8 are taken as Latin-1. */
export function decodeText(bytes: Uint8Array, file: string, legacy: 'refuse' | 'latin1' = 'refuse'): string {
  const { name, markLength } = detectEncoding(bytes);
  const body = asBuffer(bytes).subarray(markLength);
  if (name !== 'utf-8') return new TextDecoder(name).decode(body);
  if (isUtf8(body)) return body.toString('utf8');
  if (legacy === 'latin1') return body.toString('latin1');
  const lines = body
    .toString('latin1')
    .split('\n')
    .map((line) => Buffer.from(line, 'latin1'));
  const index = lines.findIndex((line) => !isUtf8(line));
  throw notUtf8Error(lines[index], index + 1, file);
}

export function readTextFile(file: string): string {
  return decodeText(
    attemptIo(`read ${file}`, () => readFile(file)),
    file,
  );
}
