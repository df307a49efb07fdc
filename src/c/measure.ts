/** The size and alignment of a C type. */
import { limitError, LIMITS } from '../support/limits.js';
import type { Abi } from './abi.js';
import { isIntegerSize, type Measure, plainMeasure } from './layout/shapes.js';
import { errorAt, placeOf, type Token } from './tokens.js';
import { type ArrayCType, type CType, innerType, type PointerCType } from './types.js';

function scalar(abi: Abi, size: number): Measure {
  const align = size > 8 ? size : Math.min(size, abi.scalarAlign);
  // On i386 an 8-byte scalar is aligned to 4 as a member, and to 8 elsewhere.
  return plainMeasure(size, align, abi.scalarAlign === 4 ? size : align);
}

function natural(type: CType, abi: Abi, at: Token): Measure {
  switch (type.kind) {
    case 'int':
      return scalar(abi, type.model.size);
    case 'float':
      return type.model.format === 'x87'
        ? plainMeasure(type.model.size, abi.longDouble[2])
        : scalar(abi, type.model.size);
    case 'pointer':
      return scalar(abi, abi.pointerSize);
    case 'array':
      return type.measure;
    case 'broken':
      throw type.error;
    case 'tagged': {
      const { body, keyword, name } = type.tag;
      if (body)
        return body.kind === 'record' ? body.measure : natural(body.kind === 'enum' ? body.integer : body, abi, at);
      const help = 'include the header that defines it, with -I for its folder';
      throw errorAt(at, 'unknown-type', `${keyword} ${name} is declared, but not defined`, help);
    }
    default: {
      const what = type.kind === 'void' ? 'void' : 'a function';
      throw errorAt(at, 'unsupported', `${what} has no size`, 'use a pointer to it');
    }
  }
}

function atomic(measure: Measure, abi: Abi, at: Token): Measure {
  const { size } = measure;
  const isPowerOfTwo = size > 0 && (size & (size - 1)) === 0;
  if (abi.compiler === 'gcc') {
    const align = Math.max(measure.align, Math.min(size, abi.atomicAlign));
    return isPowerOfTwo && size <= 16 ? { ...measure, align, preferredAlign: align } : measure;
  }
  if (size > abi.atomicAlign) return measure;
  if (isPowerOfTwo) return { ...plainMeasure(size, size), depth: measure.depth };
  throw errorAt(at, 'unsupported', `_Atomic pads a type of ${size} bytes`, 'pad it to a power of two yourself');
}

function unsupportedAtomic(at: Token, where: string): Error {
  return errorAt(at, 'unsupported', `cannot lay out this atomic type ${where}`, 'use an alignment in place of _Atomic');
}

/** Refuses the cases in which the alignment depends on the order of declarations, or on the version of GCC. */
export function atomicOf(type: CType, abi: Abi, at: Token): CType {
  if (type.kind === 'tagged' && !type.tag.body) throw unsupportedAtomic(at, 'before its definition');
  if (type.kind === 'array' && abi.scalarAlign === 4) throw unsupportedAtomic(at, `for ${abi.name}`);
  if (type.align !== undefined) throw unsupportedAtomic(at, 'with an alignment of its own');
  return { ...type, atomic: true };
}

/** Throws if the type is incomplete or not understood; `at` is what needs its size. */
export function measureOf(type: CType, abi: Abi, at: Token): Measure {
  const measure = type.atomic ? atomic(natural(type, abi, at), abi, at) : natural(type, abi, at);
  if (type.align === undefined) return measure;
  const align = type.keepsNaturalAlign ? Math.max(type.align, measure.align) : type.align;
  const requiredAlign = Math.max(
    type.align,
    (type.keepsNaturalAlign ? measure.requiredAlign : measure.innerRequiredAlign) ?? 1,
  );
  return { ...measure, align, preferredAlign: align, requiredAlign, isAligned: true };
}

export function checkMeasure({ size, depth }: Measure, at: Token): void {
  if (depth > LIMITS.nesting.most) throw limitError('nesting', placeOf(at));
  if (size > LIMITS.recordSize.most) throw limitError('recordSize', placeOf(at));
}

export function arrayType(element: CType, length: number | undefined, abi: Abi, at: Token): ArrayCType {
  const inner = measureOf(element, abi, at);
  if (element.kind === 'array' && element.length === undefined) {
    throw errorAt(at, 'header-syntax', 'only the first length of an array may be left out', 'give the length');
  }
  if (element.atomic && abi.compiler === 'gcc' && inner.align !== natural(element, abi, at).preferredAlign) {
    throw unsupportedAtomic(at, 'in an array');
  }
  if (element.qualified && element.align !== undefined && abi.compiler === 'gcc') {
    const message = 'in an array, GCC drops the alignment of a const or volatile typedef';
    throw errorAt(at, 'unsupported', message, 'put the qualifier on the member');
  }
  if (inner.size % inner.align !== 0) {
    const message = `elements of ${inner.size} bytes cannot each be aligned to ${inner.align}`;
    throw errorAt(at, 'unsupported', message, 'align the array, not its element type');
  }
  const size = inner.size * (length ?? 0);
  const isIntegerLike = inner.isIntegerLike && isIntegerSize(size);
  const measure = { ...inner, naturalAlign: inner.align, size, isIntegerLike, depth: inner.depth + 1 };
  // Elements of no size must not make the length boundless.
  checkMeasure({ ...measure, size: Math.max(measure.size, length ?? 0) }, at);
  return { kind: 'array', element, length, measure };
}

export function vectorType(element: CType, size: number, abi: Abi, at: Token): ArrayCType {
  const length = element.kind === 'int' || element.kind === 'float' ? size / element.model.size : 0;
  if (!Number.isInteger(Math.log2(length)) || length < 1) {
    measureOf(element, abi, at);
    throw errorAt(at, 'unsupported', 'this vector is not a power of two of numbers', 'use an array');
  }
  if (size === 8 && abi.scalarAlign === 4) {
    throw errorAt(at, 'unsupported', `on ${abi.name}, -mmmx decides how this vector is aligned`, 'use an array');
  }
  const measure = { ...plainMeasure(size, Math.min(size, abi.vectorAlign)), depth: 1 };
  checkMeasure(measure, at);
  return { kind: 'array', element, length, measure, isVector: true };
}

export function pointerTo(target: CType, at: Token): PointerCType {
  let levels = 1;
  for (let type = innerType(target); type; type = innerType(type)) levels++;
  if (levels > LIMITS.nesting.most) throw limitError('nesting', placeOf(at));
  return { kind: 'pointer', target };
}
