/**
 * Reads one value as people and scripts write it. Each function reads at `p` and returns the end, or -1 to leave the
 * section to the grammar, which alone raises errors and warnings.
 */
import type { ScalarField } from '../../schema/fields.js';
import { isSigned, rangeOf, storageOf } from '../../schema/integers.js';
import type { FixedPoint } from '../../schema/value-style.js';
import type { Destination } from '../values/interpret.js';
import { fixedPointOf } from './code.js';
import { leaveToPlainRoute, type ReaderRuntime, type Remembered, tableOf } from './reader-runtime.js';
import {
  HEX_VALUES,
  takeFixed,
  takeFloat32,
  takeFloat64,
  takeHex,
  takeInteger,
  takeInteger64,
  taken,
  takeRoundedFloat32,
} from './take-numbers.js';

const ENDS_VALUE = tableOf(/[ \t\r\n#,\]]/);
const IN_WORD = tableOf(/[\w$]/);

export function skipBlanks(text: Uint8Array, p: number): number {
  while (text[p] === 0x20 || text[p] === 0x09) p++;
  return p;
}

/** How a number is taken without the grammar. `other` is one that is only remembered, and `odd` not even that. */
type Way = 'integer' | 'wide' | 'fixed' | 'float' | 'double' | 'other' | 'odd';

function wayOf(field: ScalarField): Way {
  const { type, style } = field;
  if (type.kind === 'float')
    return type.format === 'binary32' ? 'float' : type.format === 'binary64' ? 'double' : 'odd';
  const { width, size } = storageOf(field);
  if (width > 32 && (width !== 64 || size !== 8)) return 'odd';
  if (fixedPointOf(field) !== undefined) return 'fixed';
  return style.decode !== undefined || style.meanings.includes('decimal') ? 'other' : width > 32 ? 'wide' : 'integer';
}

export class ScalarReader {
  private readonly way: Way;
  private readonly least: number;
  private readonly most: number;
  private readonly size: number;
  private readonly shift: number;
  private readonly width: number;
  private readonly fixedPoint: FixedPoint | undefined;
  private readonly remembered: Remembered = new Map();
  private readonly destination: Destination;
  /** Whether the plain route has been left a value that it warns of. It warns once, so later ones need not go there. */
  private readonly told = { rounded: false, doubt: false };

  constructor(
    private readonly runtime: ReaderRuntime,
    private readonly field: ScalarField,
    constant: Destination['constant'],
  ) {
    this.way = wayOf(field);
    [this.least, this.most] = rangeOf(field).map(Number);
    ({ size: this.size, shift: this.shift, width: this.width } = storageOf(field));
    this.fixedPoint = fixedPointOf(field);
    const once = (kind: 'rounded' | 'doubt') => (): void => {
      if (this.told[kind]) return;
      this.told[kind] = true;
      leaveToPlainRoute();
    };
    this.destination = { path: '', line: '', constant, rounded: once('rounded'), doubt: once('doubt') };
  }

  read(p: number, base: number): number {
    const { runtime, field, way } = this;
    const { text, textView } = runtime;
    const at = base + field.offset;
    let end = -1;
    if (way === 'integer') {
      end = text[p + 1] === 0x78 ? takeHex(textView, p) : takeInteger(textView, p);
      if (taken[0] < this.least || taken[0] > this.most || (text[p + 1] === 0x78 && taken[1] !== 0)) end = -1;
    } else if (way === 'float' || way === 'double') {
      end = way === 'double' ? takeFloat64(textView, p) : takeFloat32(textView, p);
      if (end < 0 && way === 'float' && this.told.rounded) end = takeRoundedFloat32(textView, p);
      if (end < 0 || ENDS_VALUE[text[end]] === 0) return runtime.scalar(p, field, base, this.destination);
      if (way === 'float') runtime.target.view.setFloat32(at, taken[0], field.little);
      else runtime.target.view.setFloat64(at, taken[0], field.little);
      return end;
    } else if (way === 'wide') end = this.takeWide(p);
    else if (way === 'fixed') end = this.takeFixed(p);
    else if (way === 'odd') return runtime.scalar(p, field, base, this.destination);
    if (end < 0 || ENDS_VALUE[text[end]] === 0 || hasMore(text, end))
      end = runtime.remembered(p, this.remembered, field, this.destination);
    if (end >= 0) this.store(at);
    return end;
  }

  private takeWide(p: number): number {
    const { text, textView } = this.runtime;
    const signed = isSigned(this.field);
    if (text[p + 1] !== 0x78) return takeInteger64(textView, p, signed);
    const end = takeHex(textView, p);
    return signed && taken[1] >= 2 ** 31 ? -1 : end;
  }

  private takeFixed(p: number): number {
    const { multiplier, offset, places } = this.fixedPoint as FixedPoint;
    const end = takeFixed(this.runtime.textView, p, places);
    const steps = taken[0] - offset;
    taken[0] = steps / multiplier;
    return steps % multiplier === 0 && taken[0] >= this.least && taken[0] <= this.most ? end : -1;
  }

  /** Stores the number just taken into bytes that are zero. */
  private store(at: number): void {
    const { size, width, shift } = this;
    const { little } = this.field;
    const { bytes, view } = this.runtime.target;
    if (width === 64) {
      view.setInt32(at, taken[little ? 0 : 1], little);
      view.setInt32(at + 4, taken[little ? 1 : 0], little);
    } else if (width === 8 && size === 1) bytes[at] = taken[0];
    else if (width === 32 && size === 4) view.setInt32(at, taken[0], little);
    else if (width === 16 && size === 2) view.setInt16(at, taken[0], little);
    else {
      const bits = taken[0] & (-1 >>> (32 - width));
      for (let i = 0; i < size; i++)
        bytes[at + (little ? i : size - 1 - i)] |= i === 0 ? bits << shift : bits >>> (8 * i - shift);
    }
  }
}

/** Whether a number goes on, as in `1 | 2` or `12 like "000"`. */
function hasMore(text: Uint8Array, p: number): boolean {
  return text[p] === 0x20 && (text[p + 1] === 0x7c || text[p + 1] === 0x6c);
}

/** Calls `element` for each item of a `[list]`. It gets the item's index, and returns where the item ends. */
export function readList(text: Uint8Array, p: number, element: (p: number, index: number) => number): number {
  if (text[p] !== 0x5b) return -1;
  p = skipBlanks(text, p + 1);
  for (let index = 0; text[p] !== 0x5d; index++) {
    if (index === 100_000 || (p = element(p, index)) < 0) return -1;
    p = skipBlanks(text, p);
    if (text[p] === 0x2c) p = skipBlanks(text, p + 1);
    else if (text[p] !== 0x5d) return -1;
  }
  return p + 1;
}

/** Calls `put` for each byte of `x"02 ff"`, which returns whether it could take it. */
export function readHex(text: Uint8Array, p: number, put: (byte: number, index: number) => boolean): number {
  if (text[p] !== 0x78 || text[p + 1] !== 0x22) return -1;
  p += 2;
  for (let index = 0; text[p] !== 0x22; index++) {
    const byte =
      (HEX_VALUES[text[p] | ((text[p] & 0x40) >> 1)] << 4) | HEX_VALUES[text[p + 1] | ((text[p + 1] & 0x40) >> 1)];
    if (byte < 0 || !put(byte, index)) return -1;
    p += text[p + 2] === 0x20 ? 3 : 2;
  }
  return p + 1;
}

/** The end of a string of printable ASCII with no escape. */
export function plainStringEnd(text: Uint8Array, p: number): number {
  if (text[p] !== 0x22) return -1;
  for (p++; text[p] !== 0x22; p++) if (text[p] < 0x20 || text[p] > 0x7e || text[p] === 0x5c) return -1;
  return p + 1;
}

const anyByte = (): boolean => true;

/** Passes a value that is dropped, which must still be a value. */
export function skipValue(runtime: ReaderRuntime, p: number): number {
  const { text, textView } = runtime;
  const first = text[p];
  let end = p + 1;
  if (first === 0x5b) return readList(text, p, (at) => (text[at] === 0x5b ? -1 : skipValue(runtime, at)));
  if (first === 0x22) end = plainStringEnd(text, p);
  else if (first === 0x78 && text[end] === 0x22) end = readHex(text, p, anyByte);
  else if (first === 0x40) end = runtime.idEnd(end) > end ? runtime.idEnd(end) : -1;
  else if (first > 0x39 && IN_WORD[first] === 1) while (IN_WORD[text[end]] === 1) end++;
  else if ((end = takeHex(textView, p)) < 0 && (end = takeFloat64(textView, p)) < 0)
    end = takeInteger64(textView, p, first === 0x2d);
  return end >= 0 && ENDS_VALUE[text[end]] === 1 && !hasMore(text, end) ? end : runtime.anyValue(p);
}
