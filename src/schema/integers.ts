/** Integers of any size, byte order and bit position, by the plain route. */
import type { PointerField, ScalarField } from './fields.js';

export function readUnsigned(view: DataView, at: number, size: number, little: boolean): bigint {
  if (size === 8) return view.getBigUint64(at, little);
  if (size === 4) return BigInt(view.getUint32(at, little));
  let value = 0n;
  for (let i = 0; i < size; i++) value = (value << 8n) | BigInt(view.getUint8(at + (little ? size - 1 - i : i)));
  return value;
}

/** Writes the low bytes of the value. */
export function writeUnsigned(view: DataView, at: number, size: number, little: boolean, value: bigint): void {
  if (size === 8) return view.setBigUint64(at, value, little);
  for (let i = 0; i < size; i++, value >>= 8n) view.setUint8(at + (little ? i : size - 1 - i), Number(value & 0xffn));
}

/** One code unit of a string. */
export function readUnit(view: DataView, at: number, size: number, little: boolean): number {
  return size === 1 ? view.getUint8(at) : size === 2 ? view.getUint16(at, little) : view.getUint32(at, little);
}

export function writeUnit(view: DataView, at: number, size: number, little: boolean, unit: number): void {
  if (size === 1) view.setUint8(at, unit);
  else if (size === 2) view.setUint16(at, unit, little);
  else view.setUint32(at, unit, little);
}

/** Where a field's value lies: `width` bits, `shift` bits up, in an integer of `size` bytes. */
export interface Storage {
  readonly size: number;
  readonly shift: number;
  readonly width: number;
}

export function storageOf(field: ScalarField | PointerField): Storage {
  const { type } = field;
  if (field.kind === 'pointer' || field.bits === undefined) {
    const size = type.kind === 'float' && type.format === 'x87' ? 10 : type.size;
    return { size, shift: 0, width: size * 8 };
  }
  const { start, width } = field.bits;
  const size = Math.ceil((start + width) / 8);
  return { size, shift: field.little ? start : size * 8 - start - width, width };
}

export function isSigned(field: ScalarField | PointerField): boolean {
  const { type } = field;
  return type.kind === 'pointer' ? (type.offset?.integer.signed ?? false) : type.kind !== 'float' && type.signed;
}

/** A pair of doubles has the high one first in either byte order. */
function inPairOrder({ type, little }: ScalarField | PointerField, bits: bigint): bigint {
  if (!little || type.kind !== 'float' || type.format !== 'ibm128') return bits;
  return (BigInt.asUintN(64, bits) << 64n) | (bits >> 64n);
}

/** An integer's value, a pointer's address, or a float's bits. */
export function readField(field: ScalarField | PointerField, view: DataView, base: number): bigint {
  const { size, shift, width } = storageOf(field);
  const stored = inPairOrder(field, readUnsigned(view, base + field.offset, size, field.little));
  const bits = shift === 0 ? stored : stored >> BigInt(shift);
  return isSigned(field) ? BigInt.asIntN(width, bits) : BigInt.asUintN(width, bits);
}

/** Leaves neighbouring bits alone. The caller has checked the range. */
export function writeField(field: ScalarField | PointerField, view: DataView, base: number, value: bigint): void {
  const { size, shift, width } = storageOf(field);
  const at = base + field.offset;
  if (width !== size * 8) {
    const mask = ((1n << BigInt(width)) - 1n) << BigInt(shift);
    value = (readUnsigned(view, at, size, field.little) & ~mask) | ((value << BigInt(shift)) & mask);
  }
  writeUnsigned(view, at, size, field.little, inPairOrder(field, value));
}

export function rangeOf(field: ScalarField | PointerField): readonly [least: bigint, most: bigint] {
  const width = BigInt(storageOf(field).width);
  return isSigned(field) ? [-(1n << (width - 1n)), (1n << (width - 1n)) - 1n] : [0n, (1n << width) - 1n];
}

/** The bits of a pointer that say where it leads. */
export function pointerAddress(field: PointerField, view: DataView, base: number): bigint {
  const value = readField(field, view, base);
  return field.mask === undefined ? value : value & field.mask;
}

/** Where the other bits of a masked pointer start: a pack has them after its reference of 8 bytes. */
function tagShift({ type }: PointerField): bigint {
  return type.size > 8 ? 64n : 0n;
}

/** The bits of a pointer that a `mask` hint leaves out of its address, such as a flag in bit 0. */
export function pointerTag(field: PointerField, view: DataView, base: number): bigint {
  if (field.mask === undefined) return 0n;
  return BigInt.asUintN(field.type.size * 8, readField(field, view, base) & ~field.mask) >> tagShift(field);
}

export function writePointerTag(field: PointerField, view: DataView, base: number, tag: bigint): void {
  writeField(field, view, base, pointerAddress(field, view, base) | (tag << tagShift(field)));
}
