/** Writes the numbers, names, strings and bytes of JSON and CSV. Each field is turned into a function once. */
import { stringLength } from '../../binary/walk.js';
import type { RunField, ScalarField } from '../../schema/fields.js';
import { readField, storageOf } from '../../schema/integers.js';
import type { FloatType } from '../../schema/types.js';
import { putFloat32, putFloat64 } from '../../text/fast/put-floats.js';
import { putHex, putInt32, putInt64, putUint64 } from '../../text/fast/put-integers.js';
import { formatScalar } from '../../text/values/format.js';
import { decodeUnits, unitsAt } from '../../text/values/strings.js';
import { FULL, LONGEST_PART, type Phrase, type TextOutput } from '../../text/write/text-output.js';
import { characterUnits, integerReader, isWide } from '../numbers.js';
import { countOf } from '../shape.js';
import type { Put, RowSource } from './row-source.js';
import { markedText } from './strings.js';

export interface Dialect {
  /** Goes around a name, and around a number that JSON's numbers cannot hold. */
  readonly quote: string;
  readonly spacesBytes: boolean;
  /** `size` is the bytes in one code unit of its source. */
  text(text: string, size: number): string;
  flags(names: readonly string[]): string;
}

/** How many texts are remembered for one enum, flags, character or bool member. */
const MOST_REMEMBERED = 4096;

const QUOTE = 0x22;

function byteSet(pattern: RegExp): Uint8Array {
  return Uint8Array.from({ length: 256 }, (_, byte) => Number(pattern.test(String.fromCharCode(byte))));
}

/** The bytes that need no care in either format. */
const [PLAIN, PLAIN_FIRST] = [byteSet(/(?!["\\])[ -~]/), byteSet(/(?!["\\=+\-@'])[!-~]/)];

export class LeafWriter {
  constructor(
    private readonly out: TextOutput,
    private readonly row: RowSource,
    private readonly dialect: Dialect,
  ) {}

  /** Also makes room for a number or a short string, which are written without a check. */
  write(text: string): void {
    this.out.length = this.out.putText(this.out.length, text);
  }

  /** The same, for text that is written again and again. */
  writePhrase(phrase: Phrase): void {
    this.out.length = this.out.putPhrase(this.out.length, phrase);
  }

  writeByte(byte: number): void {
    const { out } = this;
    if (out.length > FULL) out.flush();
    out.bytes[out.length++] = byte;
  }

  scalar(field: ScalarField): Put {
    const { type, style } = field;
    if (type.kind === 'float') return this.float(field, type);
    const isNumber =
      style.kind === 'plain'
        ? type.kind === 'int' && type.role === 'number'
        : style.kind === 'hex' || style.kind === 'time';
    if (isNumber) return isWide(field) ? this.wideInteger(field) : this.integer(field);
    if (isWide(field)) return (base) => this.write(this.named(field, base));
    const read = integerReader(field);
    const texts = new Map<number, string>();
    return (base) => {
      const value = read(this.row.source.view, base);
      let text = texts.get(value);
      if (text === undefined) {
        text = this.named(field, base);
        if (texts.size < MOST_REMEMBERED) texts.set(value, text);
      }
      this.write(text);
    };
  }

  /** For any run but a list. */
  run(run: RunField): Put {
    if (run.form === 'bytes') return (base, elementCount) => this.bytes(base + run.offset, countOf(run, elementCount));
    const { form, stride, offset, element } = run;
    return (base, elementCount) => {
      const { source } = this.row;
      const [at, count] = [base + offset, countOf(run, elementCount)];
      const length = form === 'string' ? stringLength(source, at, stride, count) : count;
      if (stride === 1 && this.plainString(at, length)) return;
      const parts = decodeUnits(unitsAt(source.view, at, length, stride, element.little), stride);
      this.write(this.dialect.text(markedText(parts, stride), stride));
    };
  }

  private quoted(text: string): string {
    return this.dialect.quote + text + this.dialect.quote;
  }

  private named(field: ScalarField, base: number): string {
    const { type, style } = field;
    const { view } = this.row.source;
    const text = formatScalar(field, view, base);
    if (style.kind !== 'plain') return this.dialect.flags(text === '0' ? [] : text.split(' | '));
    if (type.kind !== 'int') return this.quoted(text);
    if (type.role === 'bool') return text;
    const parts = decodeUnits(characterUnits(field, view, base), type.size);
    return this.dialect.text(markedText(parts, type.size), type.size);
  }

  private integer(field: ScalarField): Put {
    const { out, row } = this;
    const read = integerReader(field);
    return (base) => {
      const value = read(row.source.view, base);
      if (value === (value | 0)) out.length = putInt32(out.view, out.length, value);
      else out.length = putInt64(out.view, out.length, Math.floor(value / 2 ** 32), value | 0);
    };
  }

  private wideInteger(field: ScalarField): Put {
    const { out, row, dialect } = this;
    const { type, offset, little } = field;
    const { size, width } = storageOf(field);
    if (size !== 8 || width !== 64)
      return (base) => this.write(this.quoted(`${readField(field, row.source.view, base)}`));
    const put = type.kind !== 'float' && type.signed ? putInt64 : putUint64;
    const [high, low] = little ? [offset + 4, offset] : [offset, offset + 4];
    return (base) => {
      const { view } = row.source;
      this.write(dialect.quote);
      out.length = put(out.view, out.length, view.getInt32(base + high, little), view.getInt32(base + low, little));
      this.write(dialect.quote);
    };
  }

  private float(field: ScalarField, { format }: FloatType): Put {
    const { out, row } = this;
    const slowly = (base: number): void => {
      const text = formatScalar(field, row.source.view, base);
      if (/^-?\d/.test(text)) this.write(isWide(field) ? this.quoted(text) : text);
      else this.write(this.quoted(text.endsWith('inf') ? text.replace('inf', 'Infinity') : 'NaN'));
    };
    const put = format === 'binary32' ? putFloat32 : format === 'binary64' ? putFloat64 : undefined;
    if (put === undefined) return slowly;
    return (base) => {
      const end = put(out.view, out.length, row.source.view, base + field.offset, field.little);
      if (end < 0) slowly(base);
      else out.length = end;
    };
  }

  private plainString(at: number, length: number): boolean {
    const { out } = this;
    const { bytes } = this.row.source;
    if (length > LONGEST_PART || (length > 0 && PLAIN_FIRST[bytes[at]] === 0)) return false;
    let o = out.length;
    out.bytes[o++] = QUOTE;
    for (const end = at + length; at < end; at++) {
      if (PLAIN[bytes[at]] === 0) return false;
      out.bytes[o++] = bytes[at];
    }
    out.bytes[o++] = QUOTE;
    out.length = o;
    return true;
  }

  private bytes(at: number, count: number): void {
    const { out } = this;
    const { bytes } = this.row.source;
    let o = out.length;
    out.bytes[o++] = QUOTE;
    for (let i = 0; i < count; i++) {
      if (o > FULL) o = out.drain(o);
      if (i > 0 && this.dialect.spacesBytes) out.bytes[o++] = 0x20;
      o = putHex(out.view, o, bytes[at + i], 2);
    }
    out.bytes[o++] = QUOTE;
    out.length = o;
  }
}
