/** Writes the numbers, names, strings and bytes of JSON and CSV. Each field is turned into pieces once. */
import { shownLength } from '../../binary/walk.js';
import { type RunField, type ScalarField, usedLength } from '../../schema/fields.js';
import { readField } from '../../schema/integers.js';
import { decodeUnits, unitsAt } from '../../schema/strings.js';
import { fixedPointOf } from '../../text/fast/code.js';
import { putFixed, putHex, putInt64 } from '../../text/fast/put-integers.js';
import { formatScalar, meaningOf } from '../../text/values/format.js';
import { FULL, LONGEST_PART, type TextOutput } from '../../text/write/text-output.js';
import { characterUnits, fitsNumber, integerReader, isPlainInteger, isWide, remembering } from '../numbers.js';
import { type Piece, valuePiece } from './pieces.js';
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

  write(text: string): void {
    this.out.length = this.out.putText(this.out.length, text);
  }

  /** For a scalar, a string or bytes. */
  pieces(field: ScalarField | RunField): Piece[] {
    if (field.kind === 'run') return [valuePiece(this.run(field))];
    if (field.type.kind === 'float') return [valuePiece((base) => this.float(field, base), field)];
    if (!isPlainInteger(field)) return [valuePiece(this.scaled(field) ?? this.named(field))];
    const quote = isWide(field) ? this.dialect.quote : '';
    return [quote, valuePiece(this.integer(field), field), quote];
  }

  private quoted(text: string): string {
    return this.dialect.quote + text + this.dialect.quote;
  }

  private integer(field: ScalarField): Put {
    const { out, row } = this;
    if (isWide(field)) return (base) => this.write(`${readField(field, row.source.view, base)}`);
    const read = integerReader(field);
    return (base) => {
      const value = read(row.source.view, base);
      out.length = putInt64(out.view, out.length, Math.floor(value / 2 ** 32), value | 0);
    };
  }

  /** The quick way, for a style that has one. */
  private scaled(field: ScalarField): Put | undefined {
    const { out, row } = this;
    const [fixed, read] = [fixedPointOf(field), integerReader(field)];
    if (fixed === undefined) return undefined;
    const { multiplier, offset, places } = fixed;
    return (base) => {
      out.length = putFixed(out.view, out.length, read(row.source.view, base) * multiplier + offset, places);
    };
  }

  private float(field: ScalarField, base: number): void {
    const text = formatScalar(field, this.row.source.view, base);
    if (/^-?\d/.test(text)) this.write(isWide(field) ? this.quoted(text) : text);
    else this.write(this.quoted(text.endsWith('inf') ? text.replace('inf', 'Infinity') : 'NaN'));
  }

  private named(field: ScalarField): Put {
    const textAt = remembering(field, (view, base) =>
      field.style.kind === 'plain' ? this.plainText(field, view, base) : this.styledText(field, view, base),
    );
    return (base) => this.write(textAt(this.row.source.view, base));
  }

  /** An enum, a bool or a character. */
  private plainText(field: ScalarField, view: DataView, base: number): string {
    const { type } = field;
    if (type.kind !== 'int') return this.quoted(formatScalar(field, view, base));
    if (type.role === 'bool') return formatScalar(field, view, base);
    return this.unitsText(characterUnits(field, view, base), type.size);
  }

  private styledText(field: ScalarField, view: DataView, base: number): string {
    const meaning = meaningOf(field, view, base);
    switch (meaning.kind) {
      case 'integer': {
        // As with an enum, a value that has no name is still a string.
        const isNumber = fitsNumber(field, meaning.value) && field.style.names === undefined;
        return isNumber ? `${meaning.value}` : this.quoted(`${meaning.value}`);
      }
      case 'decimal':
        return isWide(field) ? this.quoted(meaning.digits) : meaning.digits;
      case 'text':
        return /^\w+$/.test(meaning.text) ? this.quoted(meaning.text) : this.dialect.text(meaning.text, 1);
      case 'names':
        return this.dialect.flags(meaning.names);
    }
  }

  private unitsText(units: ArrayLike<number>, size: number): string {
    return this.dialect.text(markedText(decodeUnits(units, size), size), size);
  }

  private run(run: RunField): Put {
    const { form, stride, offset, element } = run;
    return (base, extraBytes) => {
      const { source } = this.row;
      const at = base + offset;
      const length = shownLength(run, source, at, usedLength(run, source.view, base, extraBytes));
      if (form === 'bytes') this.bytes(at, length);
      else if (stride !== 1 || !this.plainString(at, length))
        this.write(this.unitsText(unitsAt(source.view, at, length, stride, element.little), stride));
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
