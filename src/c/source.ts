/** The text of one file, ready to be read line by line, and the way back to lines and columns. */
import { type Place, StructdumpError } from '../support/errors.js';
import { firstPassing } from '../support/search.js';

const SPLICE = /\\[ \t]*\n/g;
/** The start of a comment, or of whatever could hide or fake one. A quote inside a number separates digits. */
const COMMENT_OR_QUOTE = /\/[*/]|"|'(?<!\b\d[\w.]{0,64}')|include[ \t]*(?:<[^<>\n]*>|"[^"\\\n]*")/g;
/** In a literal of a file that is not Unicode, a byte above 127 is held as a lone surrogate: this much more. */
export const RAW_BYTE = 0xdc00;

/** Where the literal whose quote is at `start` ends. One that is not closed ends with its line. */
export function endOfQuoted(text: string, start: number): [end: number, isClosed: boolean] {
  let index = start + 1;
  for (; index < text.length && text[index] !== '\n'; index++) {
    if (text[index] === text[start]) return [index + 1, true];
    if (text[index] === '\\' && text[index + 1] !== '\n') index++;
  }
  return [index, false];
}

/** A raw string, as in `R"x(…)x"`, may span lines and hold anything. Undefined if this quote starts none. */
function endOfRawString(text: string, quote: number): number | undefined {
  if (!/(?:^|\W)(?:u8|[uUL])?R$/.test(text.slice(Math.max(0, quote - 4), quote))) return undefined;
  const delimiter = /^"([^\s()\\"]{0,16})\(/.exec(text.slice(quote, quote + 18))?.[1];
  if (delimiter === undefined) return undefined;
  const close = text.indexOf(`)${delimiter}"`, quote);
  return close < 0 ? text.length : close + delimiter.length + 2;
}

/** How many of the ascending `values` are at most `limit`. */
export function countUpTo(values: readonly number[], limit: number): number {
  return firstPassing(values, (value) => value > limit);
}

function withRawBytes(literal: string): string {
  return literal.replace(/[\x80-\xff]/g, (byte) => String.fromCharCode(RAW_BYTE + byte.charCodeAt(0)));
}

export interface Comment {
  readonly source: Source;
  /** Where it starts and ends in the source's `text`. */
  readonly start: number;
  readonly end: number;
  /** With its marks. */
  readonly text: string;
}

export class Source {
  /** Continued lines are joined, and comments and the insides of raw strings are spaces. */
  readonly text: string;
  readonly comments: Comment[] = [];
  /** The parts of `text` that a conditional has left out. */
  readonly skipped: (readonly [start: number, end: number])[] = [];
  private readonly original: string;
  /** Where in `text` each splice was, and how many characters all splices up to it removed. */
  private readonly spliceOffsets: number[] = [];
  private readonly removed: number[] = [];
  private lineStarts: number[] | undefined;
  /** The first backslash that joins code to a `//` comment for some compilers, but not for others. */
  doubtfulSplice: Place | undefined;

  /** With `isLegacy`, each character is one byte of an unknown code page. */
  constructor(
    readonly name: string,
    content: string,
    private readonly isLegacy = false,
  ) {
    this.original = content.replace(/\r\n?/g, '\n');
    const joined = this.original.replace(SPLICE, (splice, offset: number) => {
      const before = this.removed.at(-1) ?? 0;
      this.spliceOffsets.push(offset - before);
      this.removed.push(before + splice.length);
      return '';
    });
    this.text = this.withoutComments(joined);
  }

  /** Whether it is one of our own headers, whose names are as in `<stdint.h>`. */
  get isBuiltIn(): boolean {
    return this.name.startsWith('<');
  }

  place(offset: number, length: number): Place & { readonly line: number } {
    return this.placeInOriginal(offset + (this.removed[countUpTo(this.spliceOffsets, offset) - 1] ?? 0), length);
  }

  /** The index of the first comment that starts at `offset` or later. */
  firstCommentFrom(offset: number): number {
    return firstPassing(this.comments, ({ start }) => start >= offset);
  }

  /** As an editor shows it, with tab stops at every 8. */
  columnOf(offset: number): number {
    const { excerpt = '', column = 1 } = this.place(offset, 0);
    const pieces = excerpt.slice(0, column - 1).split('\t');
    return pieces.reduce((width, piece) => width + 8 - (width % 8) + piece.length, -8);
  }

  private placeInOriginal(position: number, length: number): Place & { readonly line: number } {
    this.lineStarts ??= this.findLineStarts();
    const line = countUpTo(this.lineStarts, position);
    const start = this.lineStarts[line - 1];
    const excerpt = this.original.slice(start, (this.lineStarts[line] ?? Infinity) - 1);
    return { file: this.name, line, column: position - start + 1, excerpt, length };
  }

  private withoutComments(text: string): string {
    const pieces: string[] = [];
    let copied = 0;
    COMMENT_OR_QUOTE.lastIndex = 0;
    for (let match; (match = COMMENT_OR_QUOTE.exec(text));) {
      const { 0: opening, index } = match;
      const rawEnd = opening === '"' && text[index - 1] === 'R' ? endOfRawString(text, index) : undefined;
      if (rawEnd !== undefined) {
        // What remains is `R""`, which no constant expression accepts.
        pieces.push(text.slice(copied, index), '""'.padEnd(rawEnd - index));
        COMMENT_OR_QUOTE.lastIndex = copied = rawEnd;
        continue;
      }
      if (opening.length === 1) [COMMENT_OR_QUOTE.lastIndex] = endOfQuoted(text, index);
      if (opening.length === 1 && this.isLegacy) {
        pieces.push(text.slice(copied, index), withRawBytes(text.slice(index, COMMENT_OR_QUOTE.lastIndex)));
        copied = COMMENT_OR_QUOTE.lastIndex;
      }
      if (opening[0] !== '/') continue;
      const close = text.indexOf(opening === '//' ? '\n' : '*/', index + 2);
      if (close < 0 && opening === '/*') {
        const place = this.place(index, 2);
        throw new StructdumpError('header-syntax', 'this comment never ends', { place, help: 'close it with */' });
      }
      const end = opening === '/*' ? close + 2 : close < 0 ? text.length : close;
      if (opening === '//') this.doubtfulSplice ??= this.doubtfulSpliceIn(text, index, end);
      this.comments.push({ source: this, start: index, end, text: text.slice(index, end) });
      pieces.push(text.slice(copied, index), ' '.repeat(end - index));
      COMMENT_OR_QUOTE.lastIndex = copied = end;
    }
    return pieces.join('') + text.slice(copied);
  }

  /** Spaces after a backslash undo it for MSVC, and in Shift JIS or GBK its byte may be half of a character. */
  private doubtfulSpliceIn(text: string, start: number, end: number): Place | undefined {
    const { spliceOffsets, removed } = this;
    for (let index = countUpTo(spliceOffsets, start); spliceOffsets[index] < end; index++) {
      const [offset, before] = [spliceOffsets[index], removed[index - 1] ?? 0];
      const isDoubtful = removed[index] - before > 2 || (this.isLegacy && text[offset - 1] > '\x80');
      const joined = text.slice(offset, Math.min(end, spliceOffsets[index + 1] ?? end));
      if (isDoubtful && /^\s*(?!\/\/)\S/.test(joined)) return this.placeInOriginal(offset + before, 1);
    }
    return undefined;
  }

  private findLineStarts(): number[] {
    const starts = [0];
    for (let end = -1; (end = this.original.indexOf('\n', end + 1)) >= 0;) starts.push(end + 1);
    return starts;
  }
}
