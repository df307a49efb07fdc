/** The lines of a container that is text: to read, to write, and to overwrite in place. */
import type { ByteSink } from '../../../support/byte-buffer.js';
import { asBuffer, detectEncoding } from '../../../support/encoding.js';
import { LONGEST_STRING } from '../../../support/host.js';
import { type Place, StructdumpError } from '../../../support/errors.js';
import type { FormatSettings } from './container.js';

export interface TextLine extends Place {
  readonly line: number;
  readonly excerpt: string;
  /** Where it starts in the text. */
  readonly start: number;
}

/** Beside spaces: what padding, Ctrl-Z, the byte-order marks of joined files and no-break spaces leave in a text. */
export const BLANK = String.raw`[\s\0\x1a\xef\xbb\xbf\xc2]`;
export const COMMENT = String.raw`(?:;|#|//|/\*)`;

/** Each code unit of the file is one character of the text, so that a position in one gives that in the other. */
export class TextFile {
  readonly text: string;
  private readonly unitSize: number;
  /** Where the byte that holds the first ASCII character is. */
  private readonly firstByte: number;
  private readonly usesLowerCase: boolean;

  constructor(private readonly file: Uint8Array) {
    const { name, markLength } = detectEncoding(file);
    this.unitSize = name === 'utf-8' ? 1 : 2;
    if (file.length > LONGEST_STRING)
      throw new StructdumpError('limit', `more than ${LONGEST_STRING} bytes in an image that is text`);
    const body = asBuffer(file).subarray(markLength, file.length - (file.length % this.unitSize));
    const inOrder = name === 'utf-16be' ? Buffer.from(body).swap16() : body;
    this.text = inOrder.toString(name === 'utf-8' ? 'latin1' : 'utf16le');
    this.firstByte = markLength + Number(name === 'utf-16be');
    this.usesLowerCase = /\d[a-f]|[a-f]\d/.test(this.text) && !/\d[A-F]|[A-F]\d/.test(this.text);
  }

  get lineEnd(): string {
    return this.text.includes('\r\n') ? 'crlf' : 'lf';
  }

  *lines(): Generator<TextLine> {
    const pattern = /([^\r\n]*)(?:\r\n?|\n|$)/y;
    for (let line = 1; pattern.lastIndex < this.text.length; line++) {
      const start = pattern.lastIndex;
      yield { line, start, excerpt: pattern.exec(this.text)?.[1] ?? '' };
    }
  }

  /** A copy of the file with other bytes spelled in hex at these positions, in the letter case that it uses. */
  withDigits(edits: Iterable<readonly [position: number, bytes: Uint8Array]>): Uint8Array {
    const copy = new Uint8Array(this.file);
    for (const [position, bytes] of edits) {
      const digits = this.usesLowerCase ? asBuffer(bytes).toString('hex') : digitsOf(bytes);
      for (let i = 0; i < digits.length; i++)
        copy[this.firstByte + (position + i) * this.unitSize] = digits.charCodeAt(i);
    }
    return copy;
  }
}

export function digitsOf(bytes: Uint8Array): string {
  return asBuffer(bytes).toString('hex').toUpperCase();
}

export function writeLines(lines: Iterable<string>, settings: FormatSettings, output: ByteSink): void {
  const lineEnd = settings.get('eol') === 'crlf' ? '\r\n' : '\n';
  let text = '';
  for (const line of lines) {
    text += line + lineEnd;
    if (text.length < 1 << 16) continue;
    output(Buffer.from(text));
    text = '';
  }
  output(Buffer.from(text));
}
