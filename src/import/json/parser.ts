/**
 * Parses one JSON value. `JSON.parse` will not do: it rounds 64-bit integers, keeps only the last of two equal keys, and
 * says nothing of where a value stood. The `NaN` and `Infinity` that Python writes are taken too.
 */
import type { Span } from '../../schema/syntax.js';
import { StructdumpError } from '../../support/errors.js';
import { checkLimit } from '../../support/limits.js';
import type { Datum, JsonMember } from '../datum.js';

const BARE = /^(-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?|true|false|NaN|-?Infinity)$/;

const [QUOTE, BACKSLASH, COMMA, COLON] = [0x22, 0x5c, 0x2c, 0x3a];
export const [OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = [0x5b, 0x5d, 0x7b, 0x7d];

export function isSpace(byte: number): boolean {
  return byte === 0x20 || byte === 0x0a || byte === 0x0d || byte === 0x09;
}

function isInWord(byte: number): boolean {
  return byte > 0x20 && byte !== COMMA && byte !== COLON && byte !== QUOTE && (byte | 0x20) !== CLOSE_OBJECT;
}

/** Finds where a value ends without checking it. The text may stop anywhere, and is not scanned again when more comes. */
export class ValueScanner {
  private scanned = 0;
  private depth = 0;
  private isInString = false;

  /** Whether the text stopped inside the value at first. */
  get hasWaited(): boolean {
    return this.scanned > 0;
  }

  /** The end of the value that starts at `start`, or -1 if it has not ended by `limit`. */
  endOf(text: Uint8Array, start: number, limit: number): number {
    let p = start + this.scanned;
    for (; p < limit; p++) {
      const byte = text[p];
      if (this.isInString) {
        if (byte === BACKSLASH) p++;
        // No string has a line break, so one that lacks its closing quote ends there.
        else if (byte === 0x0a) return p + 1;
        else if (byte === QUOTE) this.isInString = false;
      } else if (byte === QUOTE) this.isInString = true;
      else if (byte === OPEN_ARRAY || byte === OPEN_OBJECT) this.depth++;
      else if (byte === CLOSE_ARRAY || byte === CLOSE_OBJECT) this.depth--;
      if (this.depth > 0 || this.isInString || (isInWord(byte) && isInWord(text[p + 1]))) continue;
      return p + 1;
    }
    this.scanned = p - start;
    return -1;
  }
}

export class JsonParser {
  /** After an error, the byte at fault. */
  position: number;

  constructor(
    private readonly text: Buffer,
    start: number,
    private readonly limit: number,
  ) {
    this.position = start;
  }

  /** The one value that the text holds. */
  whole(): Datum {
    const datum = this.value(1);
    if (this.peek() >= 0) throw this.unexpected('nothing more');
    return datum;
  }

  /** The next byte that is no space, or -1. */
  private peek(): number {
    while (this.position < this.limit && isSpace(this.text[this.position])) this.position++;
    return this.position < this.limit ? this.text[this.position] : -1;
  }

  private unexpected(wanted: string): StructdumpError {
    if (this.peek() < 0) return new StructdumpError('cut-short', `the JSON ends where ${wanted} is due`);
    return new StructdumpError('syntax', `this is not JSON: ${wanted} is due here`);
  }

  private value(depth: number): Datum {
    checkLimit('nesting', depth);
    const byte = this.peek();
    const start = this.position;
    if (byte === QUOTE) return { kind: 'string', ...this.string() };
    if (byte === OPEN_ARRAY) {
      const items = this.list(CLOSE_ARRAY, () => this.value(depth + 1));
      return { kind: 'array', items, start, end: this.position };
    }
    if (byte === OPEN_OBJECT) {
      const members = this.list(CLOSE_OBJECT, () => this.member(depth));
      return { kind: 'object', members, start, end: this.position };
    }
    let end = start;
    while (end < this.limit && isInWord(this.text[end])) end++;
    const text = this.text.toString('latin1', start, end);
    if (text !== 'null' && !BARE.test(text)) throw this.unexpected('a value');
    this.position = end;
    return text === 'null' ? { kind: 'null', start, end } : { kind: 'bare', text, start, end };
  }

  private list<Item>(close: number, item: () => Item): Item[] {
    const items: Item[] = [];
    this.position++;
    while (this.peek() !== close) {
      if (items.length > 0) this.expect(COMMA, `a comma or ${String.fromCharCode(close)}`);
      items.push(item());
    }
    this.position++;
    return items;
  }

  private expect(byte: number, wanted: string): void {
    if (this.peek() !== byte) throw this.unexpected(wanted);
    this.position++;
  }

  private member(depth: number): JsonMember {
    if (this.peek() !== QUOTE) throw this.unexpected('a name in double quotes');
    const name = this.string();
    this.expect(COLON, 'a colon');
    return { name, value: this.value(depth + 1) };
  }

  private string(): Span & { text: string } {
    const { text, limit, position: start } = this;
    let end = start + 1;
    let isPlain = true;
    for (; end < limit && text[end] !== QUOTE; end += text[end] === BACKSLASH ? 2 : 1)
      isPlain &&= text[end] >= 0x20 && text[end] !== BACKSLASH;
    if (end++ >= limit) throw new StructdumpError('syntax', 'the closing quote of this string is missing');
    try {
      const content = isPlain
        ? text.toString('utf8', start + 1, end - 1)
        : JSON.parse(text.toString('utf8', start, end));
      this.position = end;
      return { text: content, start, end };
    } catch {
      throw new StructdumpError('syntax', 'this string has an escape or a control character that JSON does not allow', {
        help: 'write a backslash as \\\\, and a tab as \\t',
      });
    }
  }
}
