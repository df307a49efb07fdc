import { checkLimit } from '../support/limits.js';
import type { Cursor } from './cursor.js';

/** Linkers let a string be the ending of another, so the strings add up to more than the table, but not much more. */
const MOST_REUSE = 8;
const ALLOWANCE = 1 << 20;

/** Strings by their offset, each decoded once. */
export class StringTable {
  private readonly known = new Map<number, string>();
  private total = 0;

  constructor(private readonly cursor: Cursor) {}

  at(offset: number): string {
    let text = this.known.get(offset);
    if (text === undefined) {
      text = this.cursor.seek(offset).string();
      this.total += text.length;
      if (this.total > MOST_REUSE * this.cursor.bytes.length + ALLOWANCE) {
        throw this.cursor.complain('is far smaller than the names that are said to be in it');
      }
      checkLimit('objects', this.known.set(offset, text).size);
    }
    return text;
  }
}
