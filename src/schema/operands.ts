/** Reads the members that an expression names from the bytes of a record. */
import { StructdumpError } from '../support/errors.js';
import { asInteger, compileExpression, type Evaluate, type Integer, integerOperand, isTrue } from './evaluate.js';
import { type Expression, type MemberOperand, operandsOf, spellExpression } from './expression.js';
import type { Count, ScalarField, Sentinel } from './fields.js';
import { styleOf } from './hints.js';
import { readField, storageOf } from './integers.js';
import { namedMembers } from './members.js';
import { UNION_TAG_SIZE } from './schema.js';
import { type ArrayType, innermost, type IntType, isByteArray, isRecord, type Member, type Type } from './types.js';
import { PLAIN, storedAsNumber } from './value-style.js';

/** A struct or an element, somewhere in an object. */
export interface Holder {
  readonly type: Type;
  readonly offset: number;
  readonly little: boolean;
}

/** How far the bytes go, where an operand may lie past them. Reading there sets `isShort`, and has no result. */
export interface Bounds {
  end: number;
  isShort: boolean;
}

export interface Location {
  readonly type: Type;
  /** Not counting the indices. */
  readonly offset: number;
  readonly indices: readonly { readonly index: Expression; readonly array: ArrayType }[];
  /** The members passed on the way, anonymous ones too. */
  readonly chain: readonly Member[];
}

/** Undefined if the type has no such part. An element that is no struct is called `value`. */
export function locate(type: Type, path: MemberOperand['path']): Location | undefined {
  let location: Location = { type, offset: 0, indices: [], chain: [] };
  for (const step of !isRecord(type) && path[0] === 'value' ? path.slice(1) : path) {
    const { type: outer, offset, indices, chain } = location;
    if (typeof step !== 'string') {
      if (outer.kind !== 'array') return undefined;
      location = { type: outer.element, offset, indices: [...indices, { index: step, array: outer }], chain };
      continue;
    }
    const found = isRecord(outer) ? namedMembers(outer).get(step) : undefined;
    if (found === undefined) return undefined;
    location = { type: found.member.type, offset: offset + found.offset, indices, chain: [...chain, ...found.chain] };
  }
  return location;
}

function isLittle({ chain }: Location, holder: Holder): boolean {
  const endian = chain.findLast(({ hints }) => hints?.endian !== undefined)?.hints?.endian;
  return endian === undefined ? holder.little : endian === 'little';
}

/** The field of an integer, or of an array that a hint has made one. Its offset does not count the indices. */
export function integerField(holder: Holder, path: MemberOperand['path']): ScalarField {
  const location = locate(holder.type, path) as Location;
  const { hints, bits } = location.chain.at(-1) ?? {};
  const style = hints === undefined ? PLAIN : styleOf(hints);
  const common = { kind: 'scalar', path: spellExpression({ kind: 'member', path }), style } as const;
  const offset = holder.offset + location.offset;
  const { type } = location;
  if (style.isInArray && isByteArray(type)) return { ...common, offset, ...storedAsNumber(type) };
  if (type.kind === 'int' || type.kind === 'enum')
    return { ...common, offset, type, bits, little: isLittle(location, holder) };
  throw new StructdumpError('bad-hint', `${common.path} is not a plain integer, so no hint can read it`);
}

/** Reads the number that a C program means by the field, which is not scaled. */
function numberReader(field: ScalarField): (view: DataView, base: number) => Integer | undefined {
  const { width } = storageOf(field);
  const { decode } = field.style;
  if (decode !== undefined) {
    return (view, base) => {
      const value = decode(BigInt.asUintN(width, readField(field, view, base)), width);
      return value === undefined ? undefined : integerOperand(value);
    };
  }
  return storedReader(field);
}

/** Reads the number stored, without BigInt where it can: a size or a selector is read for every record. */
export function storedReader(field: ScalarField): (view: DataView, base: number) => Integer {
  const { offset, little, type } = field;
  const { size, width } = storageOf(field);
  const signed = type.kind !== 'float' && type.signed;
  if (width === size * 8 && !signed) {
    if (size === 1) return (view, base) => view.getUint8(base + offset);
    if (size === 2) return (view, base) => view.getUint16(base + offset, little);
    if (size === 4) return (view, base) => view.getUint32(base + offset, little);
  }
  if (width === 32 && size === 4) return (view, base) => view.getInt32(base + offset, little);
  return (view, base) => integerOperand(readField(field, view, base));
}

/** No literal is longer, and a flexible array may be huge. */
const LONGEST_COMPARED = 4096;

function textAt(view: DataView, at: number, length: number, pad: number | undefined): string {
  let text = '';
  while (pad !== undefined && length > 0 && view.getUint8(at + length - 1) === pad) length--;
  for (let i = 0; i < Math.min(length, LONGEST_COMPARED); i++) text += String.fromCharCode(view.getUint8(at + i));
  return text;
}

/** Reads the part, given the base and the further offset that its indices make. */
function partReader(holder: Holder, path: MemberOperand['path'], bounds: Bounds | undefined): Evaluate<DataView> {
  const { type, offset, chain } = locate(holder.type, path) as Location;
  const hints = chain.at(-1)?.hints ?? {};
  const isText = isByteArray(type) && !styleOf(hints).isInArray;
  const field = type.kind === 'pointer' || isText ? undefined : integerField(holder, path);
  const start = holder.offset + offset;
  const end = start + (field === undefined ? type.size : storageOf(field).size);
  let read: Evaluate<DataView>;
  if (field !== undefined) read = numberReader(field);
  else if (type.kind === 'pointer')
    read = (view, base) => +/[^\0]/.test(textAt(view, base + start, type.size, undefined));
  else read = (view, base) => textAt(view, base + start, type.size || (bounds?.end ?? 0) - base - start, hints.pad);
  if (bounds === undefined) return read;
  return (view, base) => (base + end <= bounds.end ? read(view, base) : void (bounds.isShort = true));
}

/** The bytes that an operand is read from, where they are not those that the expression is given. */
export interface Elsewhere {
  view: DataView | undefined;
}

export function operandReader(
  holder: Holder,
  { path }: MemberOperand,
  compile: (index: Expression) => Evaluate<DataView>,
  bounds?: Bounds & Partial<Elsewhere>,
): Evaluate<DataView> {
  const read = partReader(holder, path, bounds);
  const isElsewhere = bounds !== undefined && 'view' in bounds;
  const { indices } = locate(holder.type, path) as Location;
  if (indices.length === 0) return isElsewhere ? () => bounds.view && read(bounds.view, 0) : read;
  const steps = indices.map(({ index, array }) => ({ evaluate: compile(index), array }));
  return (view, base) => {
    let offset = 0;
    for (const { evaluate, array } of steps) {
      const index = evaluate(view, base);
      if (typeof index !== 'number' || index < 0 || index >= (array.length ?? (bounds ? Infinity : 0)))
        return undefined;
      offset += index * array.element.size;
    }
    return isElsewhere ? bounds.view && read(bounds.view, offset) : read(view, base + offset);
  };
}

/** For an expression whose members all lie in the holder. */
export function evaluatorOf(expression: Expression, holder: Holder): Evaluate<DataView> {
  const compile = (each: Expression): Evaluate<DataView> =>
    compileExpression(each, (operand) => operandReader(holder, operand, compile));
  return compile(expression);
}

/** `governed` is the offset of the array that it counts, where that is no flexible one. */
export function countOf(expression: Expression, holder: Holder, governed = Infinity): Count {
  const evaluate = evaluatorOf(expression, holder);
  const isBefore = ({ path }: MemberOperand): boolean =>
    holder.offset + (locate(holder.type, path)?.offset ?? 0) < governed;
  return {
    text: spellExpression(expression),
    comesFirst: operandsOf(expression).every(isBefore),
    evaluate: (view, base) => asInteger(evaluate(view, base)),
  };
}

/** Padding does not count toward a zero element, as C leaves it undefined. */
function isZero(type: Type, view: DataView, at: number, little: boolean): boolean {
  if (type.kind === 'struct') {
    const isMemberZero = ({ type: own, offset, bits }: Member): boolean =>
      bits === undefined
        ? isZero(own, view, at + offset, little)
        : readField(
            { kind: 'scalar', path: '', offset, type: own as IntType, bits, little, style: PLAIN },
            view,
            at,
          ) === 0n;
    return type.members.every(isMemberZero);
  }
  if (type.kind === 'array' && isRecord(innermost(type))) {
    for (let offset = 0; offset < type.size; offset += type.element.size)
      if (!isZero(type.element, view, at + offset, little)) return false;
    return true;
  }
  // A union in a pack starts with the index of its member.
  for (let i = type.kind === 'union' && type.tagged ? UNION_TAG_SIZE : 0; i < type.size; i++)
    if (view.getUint8(at + i) !== 0) return false;
  return true;
}

export function sentinelOf(until: Expression | 'zero', element: Type, little: boolean): Sentinel {
  if (until === 'zero') return { text: until, holds: (view, at) => isZero(element, view, at, little) };
  const test = evaluatorOf(until, { type: element, offset: 0, little });
  return { text: spellExpression(until), holds: (view, at) => isTrue(test(view, at)) };
}
