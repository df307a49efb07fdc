/** Reads JSON as it arrives: objects one after another, as in JSON Lines, or in one array. */
import type { Span } from '../../schema/syntax.js';
import type { ByteConsumer } from '../../support/byte-buffer.js';
import { type ErrorCode, StructdumpError } from '../../support/errors.js';
import { placedInFile } from '../blame.js';
import type { Datum, JsonMember } from '../datum.js';
import { NumberSpelling } from '../numbers.js';
import { endsLine, PendingText } from '../pending-text.js';
import { type RowOptions, Rows } from '../rows.js';
import type { RowSyntax } from '../tuned/pattern.js';
import { CLOSE_ARRAY, isSpace, JsonParser, OPEN_ARRAY, OPEN_OBJECT, ValueScanner } from './parser.js';

/** The keys that say what a row is. No C name has an `@`. */
const [TYPE, GRAPH, ID] = ['@type', '@graph', '@id'];

const COMMA = 0x2c;

function jsonSyntax(): RowSyntax {
  return {
    numbers: new NumberSpelling(),
    sigil: '@',
    delimiter: 0,
    valueEnd: (text, start, limit) => new ValueScanner().endOf(text, start, limit),
    parse: (text, start, end) => new JsonParser(text, start, end).whole(),
  };
}

function textOf(members: readonly JsonMember[], key: string): string | undefined {
  const value = members.find(({ name }) => name.text === key)?.value;
  return value?.kind === 'string' ? value.text : undefined;
}

export class JsonReader implements ByteConsumer {
  private readonly text = new PendingText(() => this.read());
  private rows: Rows | undefined;
  /** In an array: at its start, after a record, or after a comma. */
  private state: 'outside' | 'start' | 'record' | 'comma' = 'outside';
  /** Set while a record has not all arrived. */
  private scanner: ValueScanner | undefined;
  private count = 0;

  constructor(private readonly options: RowOptions) {}

  write(bytes: Uint8Array): void {
    this.text.write(bytes);
    this.rows?.flush();
  }

  end(): void {
    this.text.end();
    if (this.state !== 'outside') throw this.error('cut-short', 'the JSON ends before the ] of its array');
    this.rowsFor(undefined).end();
  }

  private rowsFor(firstLabel: string | undefined): Rows {
    return (this.rows ??= new Rows(this.options.bind(undefined, firstLabel), jsonSyntax(), this.options));
  }

  private error(code: ErrorCode, message: string, help?: string): StructdumpError {
    const { position } = this.text;
    return new StructdumpError(code, message, { place: this.text.placeOf({ start: position, end: position }), help });
  }

  private read(): void {
    const { text } = this;
    while (text.position < text.limit) {
      const byte = text.bytes[text.position];
      if (byte === OPEN_OBJECT && this.state !== 'record') {
        if (!(this.scanner === undefined && this.rows?.readQuickly(text)) && !this.readRecord()) return;
        this.count++;
        if (this.state !== 'outside') this.state = 'record';
        continue;
      }
      if (!isSpace(byte)) this.punctuate(byte);
      else if (endsLine(text.bytes, text.position)) text.line++;
      text.position++;
    }
  }

  private punctuate(byte: number): void {
    const { state } = this;
    if (byte === OPEN_ARRAY && state === 'outside') this.state = 'start';
    else if (byte === COMMA && state === 'record') this.state = 'comma';
    else if (byte === CLOSE_ARRAY && (state === 'start' || state === 'record')) this.state = 'outside';
    else if (state === 'record') throw this.error('syntax', 'this is not JSON: a comma or ] is due here');
    else
      throw this.error('syntax', 'a JSON object is due here', 'give an object for each record, or one array of them');
  }

  /** False if it has not all arrived. */
  private readRecord(): boolean {
    const { text } = this;
    const start = text.position;
    let end = (this.scanner ??= new ValueScanner()).endOf(text.bytes, start, text.limit);
    if (end < 0 && !text.hasEnded) return false;
    if (end < 0) end = text.limit;
    const wasCut = this.scanner.hasWaited;
    this.scanner = undefined;
    if (wasCut && this.rows?.readQuickly(text)) return true;
    text.checkEncoding(end);
    const parser = new JsonParser(text.bytes, start, end);
    const { members } = this.blaming(
      () => parser.whole(),
      () => parser.position,
    ) as Datum & { kind: 'object' };
    const label = textOf(members, TYPE);
    const rows = this.rowsFor(label);
    const type = this.blaming(
      () => rows.typeOf(label, `"${TYPE}"`),
      () => start,
    );
    const header = { type, id: textOf(members, ID)?.replace(/^@/, ''), line: text.line };
    rows.read(
      {
        header,
        start,
        end,
        feed(values, assign) {
          for (const { name, value } of members) {
            if (name.text === GRAPH || name.text === ID) values.ignore(value);
            else if (name.text !== TYPE) values.feed(value, [name.text], assign, name);
          }
          values.current = undefined;
        },
        blame: (error, { current }) => this.blame(error, current ?? { start, end: start }),
      },
      text,
    );
    text.advanceTo(end);
    return true;
  }

  private blaming<T>(action: () => T, position: () => number): T {
    try {
      return action();
    } catch (error) {
      throw this.blame(error, { start: position(), end: position() });
    }
  }

  private blame(error: unknown, span: Span): unknown {
    return placedInFile(error, this.text.placeOf(span), ` (record ${this.count + 1})`);
  }
}
