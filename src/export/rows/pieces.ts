/**
 * A row of JSON or CSV as a flat list of pieces, and the loop that writes one. The loop does the commonest numbers
 * itself, which is nearly as quick as generated code and needs none.
 */
import type { ScalarField } from '../../schema/fields.js';
import { isSigned } from '../../schema/integers.js';
import { putFloat32, putFloat64 } from '../../text/fast/put-floats.js';
import { putInt32, putInt64, putShort, putSmall, putUint64 } from '../../text/fast/put-integers.js';
import { Phrase, type TextOutput } from '../../text/write/text-output.js';
import type { Put, RowSource } from './row-source.js';

interface Value {
  /** Added to the base. */
  readonly shift: number;
  readonly put: Put;
  /** Set where all that `put` does is to write this member as a number. */
  readonly number?: ScalarField;
}

/** Fixed text, or a value. */
export type Piece = string | Value;

export function valuePiece(put: Put, number?: ScalarField): Piece {
  return { shift: 0, put, number };
}

/** The pieces for an element that lies this far into its array. */
export function shifted(pieces: readonly Piece[], by: number): Piece[] {
  return pieces.map((piece) => (typeof piece === 'string' ? piece : { ...piece, shift: piece.shift + by }));
}

export function joined(parts: readonly (readonly Piece[])[], separator: string): Piece[] {
  return parts.flatMap((part, index) => (index === 0 ? part : [separator, ...part]));
}

/** How the loop writes a value. */
const enum Way {
  Uint8,
  Uint16,
  Uint32,
  Uint64,
  Int8,
  Int16,
  Int32,
  Int64,
  Float32,
  Float64,
  Put,
}

function wayOf(field: ScalarField | undefined): Way {
  if (field === undefined || field.bits !== undefined) return Way.Put;
  const { type } = field;
  if (type.kind === 'float')
    return type.format === 'binary32' ? Way.Float32 : type.format === 'binary64' ? Way.Float64 : Way.Put;
  const ways = isSigned(field)
    ? [Way.Int8, Way.Int16, Way.Int32, Way.Int64]
    : [Way.Uint8, Way.Uint16, Way.Uint32, Way.Uint64];
  return ways[Math.log2(type.size)] ?? Way.Put;
}

/** A value, with the text that goes before it. */
interface Step {
  readonly before: Phrase;
  readonly way: Way;
  readonly offset: number;
  readonly little: boolean;
  readonly shift: number;
  readonly put: Put;
}

/** Writes the number at `at`, and returns the end; -1 leaves it to the step's own function. */
function putNumber(text: DataView, o: number, view: DataView, at: number, { way, little }: Step): number {
  switch (way) {
    case Way.Uint8:
      return putSmall(text, o, view.getUint8(at));
    case Way.Int8:
      return putShort(text, o, view.getInt8(at));
    case Way.Uint16:
      return putShort(text, o, view.getUint16(at, little));
    case Way.Int16:
      return putShort(text, o, view.getInt16(at, little));
    case Way.Uint32:
      return putUint64(text, o, 0, view.getInt32(at, little));
    case Way.Int32:
      return putInt32(text, o, view.getInt32(at, little));
    case Way.Uint64:
      return putUint64(
        text,
        o,
        view.getInt32(little ? at + 4 : at, little),
        view.getInt32(little ? at : at + 4, little),
      );
    case Way.Int64:
      return putInt64(
        text,
        o,
        view.getInt32(little ? at + 4 : at, little),
        view.getInt32(little ? at : at + 4, little),
      );
    case Way.Float32:
      return putFloat32(text, o, view, at, little);
    case Way.Float64:
      return putFloat64(text, o, view, at, little);
    case Way.Put:
      return -1;
  }
}

/** Writing a phrase makes room for a number or a short string, which are then written without a check. */
export function writerOf(pieces: readonly Piece[], out: TextOutput, row: RowSource): Put {
  const steps: Step[] = [];
  let text = '';
  for (const piece of pieces) {
    if (typeof piece === 'string') text += piece;
    else {
      const { shift, put, number } = piece;
      const { offset = 0, little = true } = number ?? {};
      steps.push({ before: new Phrase(text), way: wayOf(number), offset: shift + offset, little, shift, put });
      text = '';
    }
  }
  const after = new Phrase(text);
  return (base, extraBytes) => {
    const { view } = row.source;
    let o = out.length;
    for (let i = 0; i < steps.length; i++) {
      const step = steps[i];
      const start = out.putPhrase(o, step.before);
      o = putNumber(out.view, start, view, base + step.offset, step);
      if (o >= 0) continue;
      out.length = start;
      step.put(base + step.shift, extraBytes);
      o = out.length;
    }
    out.length = out.putPhrase(o, after);
  };
}
