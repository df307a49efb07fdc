/** The text of one file, ready to be read line by line, and the way back to lines and columns. */
import { type Place, StructdumpError } from '../support/errors.js';

const SPLICE = /\\[ \t]*\n/g;
/** Matches comments, and whatever could hide or fake the start of one. */
const COMMENT_OR_QUOTED =
  /\/\*[^]*?(?:\*\/|$)|\/\/[^\n]*|"[^"\\\n]*(?:\\.[^"\\\n]*)*"?|'(?<!\b\d[\w.]{0,64}')[^'\\\n]*(?:\\.[^'\\\n]*)*'?|include[ \t]*<[^<>\n]*>/g;

/** How many of the ascending `values` are at most `limit`. */
export function countUpTo(values: readonly number[], limit: number): number {
  let [low, high] = [0, values.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (values[middle] <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

export class Source {
  /** Continued lines are joined, and comments are spaces. */
  readonly text: string;
  private readonly original: string;
  /** Where in `text` each splice was, and how many characters all splices up to it removed. */
  private readonly spliceOffsets: number[] = [];
  private readonly removed: number[] = [];
  private lineStarts: number[] | undefined;

  constructor(
    readonly name: string,
    content: string,
  ) {
    this.original = content.replace(/\r\n?/g, '\n');
    const joined = this.original.replace(SPLICE, (splice, offset: number) => {
      const before = this.removed.at(-1) ?? 0;
      this.spliceOffsets.push(offset - before);
      this.removed.push(before + splice.length);
      return '';
    });
    this.text = joined.replace(COMMENT_OR_QUOTED, (match, offset: number) => {
      if (match[0] !== '/') return match;
      if (match[1] === '*' && (match.length < 4 || !match.endsWith('*/'))) {
        throw new StructdumpError('header-syntax', 'this comment never ends', {
          place: this.place(offset, 2),
          help: 'close it with */',
        });
      }
      return ' '.repeat(match.length);
    });
  }

  place(offset: number, length: number): Place & { readonly line: number } {
    const position = offset + (this.removed[countUpTo(this.spliceOffsets, offset) - 1] ?? 0);
    this.lineStarts ??= this.findLineStarts();
    const line = countUpTo(this.lineStarts, position);
    const start = this.lineStarts[line - 1];
    const excerpt = this.original.slice(start, (this.lineStarts[line] ?? Infinity) - 1);
    return { file: this.name, line, column: position - start + 1, excerpt, length };
  }

  private findLineStarts(): number[] {
    const starts = [0];
    for (let end = -1; (end = this.original.indexOf('\n', end + 1)) >= 0;) starts.push(end + 1);
    return starts;
  }
}
