/** Copies the values of an object from a target's layout into that of a pack. The two plans have the same shape. */
import { portableSchema } from '../../schema/declarations.js';
import type {
  Field,
  ObjectType,
  PointerField,
  RepeatField,
  RunField,
  ScalarField,
  UnionField,
} from '../../schema/fields.js';
import { usedLength } from '../../schema/fields.js';
import { pointerTag, rangeOf, readField, writeField, writePointerTag } from '../../schema/integers.js';
import { objectTypesOf } from '../../schema/object-types.js';
import type { Schema } from '../../schema/schema.js';
import { type ByteBuffer, copyBytes } from '../../support/byte-buffer.js';
import { StructdumpError } from '../../support/errors.js';
import { convertFloat } from '../floats.js';
import { markFields } from '../hidden-bytes.js';
import { type Bytes, selectedArm, shownArm, stringLength, stringsEnd } from '../walk.js';

/** What the caller decides: pointers, and what to do about values that a pack cannot hold. */
export interface CopyEvents {
  pointer(field: PointerField, base: number, portableSlot: number): void;
  /** Bytes after a NUL, or outside the union member that is kept, were not zero. */
  droppedBytes(): void;
  unfit(error: StructdumpError): void;
}

interface Job {
  source: Bytes;
  output: Bytes;
  events: CopyEvents;
  /** The length of the field that varies. */
  length: number;
}

type Step = (job: Job, from: number, to: number) => void;

export interface PortableCopy {
  readonly type: ObjectType;
  /** The portable type's number in a pack. */
  readonly number: number;
  sizeFor(nativeSize: number): number;
  /** Appends the object to `output`. Pointers are left null. */
  append(source: Bytes, at: number, size: number, output: ByteBuffer, events: CopyEvents): void;
}

export function portableCopies(schema: Schema): (type: ObjectType) => PortableCopy {
  const copies = new Map<ObjectType, PortableCopy>();
  return (native) => {
    let copy = copies.get(native);
    if (copy === undefined) copies.set(native, (copy = compileCopy(schema, native)));
    return copy;
  };
}

function compileCopy(schema: Schema, native: ObjectType): PortableCopy {
  const table = objectTypesOf(portableSchema(schema));
  const type = table.labelled(native.portableLabel) as ObjectType;
  const step = compileFields(native.plan.fields, type.plan.fields);
  const [nativeSize, nativeStride] = [native.plan.size, native.plan.flexible?.field.stride ?? 1];
  const [portableSize, portableStride] = [type.plan.size, type.plan.flexible?.field.stride ?? 0];
  const lengthFor = (size: number): number => ((size - nativeSize) / nativeStride) | 0;
  const sizeFor = (size: number): number => portableSize + lengthFor(size) * portableStride;
  return {
    type,
    number: table.all.indexOf(type),
    sizeFor,
    append: (source, at, size, output, events) =>
      step({ source, output, events, length: lengthFor(size) }, at, output.extend(sizeFor(size))),
  };
}

function isVerbatim(native: ScalarField, portable: ScalarField): boolean {
  const [a, b] = [native.type, portable.type];
  if (native.bits !== undefined || a.size !== b.size || !(native.little === portable.little || a.size === 1))
    return false;
  if (a.kind === 'float' || b.kind === 'float')
    return a.kind === 'float' && b.kind === 'float' && a.format === b.format;
  return a.signed === b.signed || a.kind === 'int';
}

/** The size of a field whose bytes are the same in both layouts. */
function verbatimSize(native: Field, portable: Field): number | undefined {
  if (native.kind === 'scalar') return isVerbatim(native, portable as ScalarField) ? native.type.size : undefined;
  if (
    native.kind !== 'run' ||
    native.form === 'string' ||
    native.form === 'strings' ||
    native.length === 'flexible' ||
    native.count
  )
    return undefined;
  return isVerbatim(native.element, (portable as RunField).element) ? native.length * native.stride : undefined;
}

function compileFields(natives: readonly Field[], portables: readonly Field[]): Step {
  const steps: Step[] = [];
  const spans: { from: number; to: number; size: number }[] = [];
  for (const [index, native] of natives.entries()) {
    const portable = portables[index];
    const size = verbatimSize(native, portable);
    const last = spans.at(-1);
    if (size === undefined) steps.push(compileField(native, portable));
    else if (last && last.from + last.size === native.offset && last.to + last.size === portable.offset)
      last.size += size;
    else spans.push({ from: native.offset, to: portable.offset, size });
  }
  return (job, from, to) => {
    for (const span of spans) copyBytes(job.source.bytes, from + span.from, job.output.bytes, to + span.to, span.size);
    for (const step of steps) step(job, from, to);
  };
}

function compileField(native: Field, portable: Field): Step {
  switch (native.kind) {
    case 'scalar':
      return compileScalar(native, portable as ScalarField, native.path);
    case 'pointer':
      return ({ source, output, events }, from, to) => {
        events.pointer(native, from, to + portable.offset);
        if (native.mask)
          writePointerTag(portable as PointerField, output.view, to, pointerTag(native, source.view, from));
      };
    case 'run':
      return compileRun(native, portable as RunField);
    case 'union':
      return compileUnion(native, portable as UnionField);
    case 'repeat': {
      const { fields, offset, stride } = portable as RepeatField;
      const element = compileFields(native.fields, fields);
      return (job, from, to) => {
        const length = usedLength(native, job.source.view, from, job.length * native.stride);
        for (let i = 0; i < length; i++)
          element(job, from + native.offset + i * native.stride, to + offset + i * stride);
        noteDropped(job, native, from, length);
      };
    }
  }
}

function compileScalar(native: ScalarField, portable: ScalarField, path: string): Step {
  const [a, b] = [native.type, portable.type];
  const [least, most] = rangeOf(portable);
  const convert = (value: bigint): bigint | undefined => {
    if (a.kind === 'float' && b.kind === 'float')
      return a.format === b.format ? value : convertFloat(a.format, value, b.format);
    return a.kind === 'int' || (value >= least && value <= most) ? value : undefined;
  };
  return ({ source, output, events }, from, to) => {
    const value = convert(readField(native, source.view, from));
    if (value !== undefined) return writeField(portable, output.view, to, value);
    // Records are written in batches, so the line being read is not the one at fault.
    const place = { path, line: undefined, excerpt: undefined };
    events.unfit(new StructdumpError('value-range', `a pack has no exact form for the value of ${path}`, { place }));
  };
}

function compileRun(native: RunField, portable: RunField): Step {
  const { stride } = native;
  const element = isVerbatim(native.element, portable.element)
    ? undefined
    : compileScalar(native.element, portable.element, native.path);
  return (job, from, to) => {
    const [start, target] = [from + native.offset, to + portable.offset];
    let length = usedLength(native, job.source.view, from, job.length * stride);
    if (native.form === 'string') length = stringLength(job.source, start, stride, length);
    if (native.form === 'strings') length = stringsEnd(job.source, start, length);
    if (element === undefined) copyBytes(job.source.bytes, start, job.output.bytes, target, length * stride);
    else for (let i = 0; i < length; i++) element(job, start + i * stride, target + i * portable.stride);
    noteDropped(job, native, from, length);
  };
}

/** Looks at the elements of a fixed array after the `length` that were copied. */
function noteDropped({ source, events }: Job, array: RunField | RepeatField, from: number, length: number): void {
  if (array.length === 'flexible') return;
  const start = from + array.offset;
  let after = 0;
  for (let at = start + length * array.stride; at < start + array.length * array.stride; at++)
    after |= source.bytes[at];
  if (after !== 0) events.droppedBytes();
}

function compileUnion(native: UnionField, portable: UnionField): Step {
  const arms = native.arms.map((arm, index) => compileFields(arm, portable.arms[index]));
  return (job, from, to) => {
    const { source } = job;
    const shown = shownArm(native, source.view, from);
    const kept = native.tagged ? shown : (selectedArm(native, source.view, from) ?? native.fullest);
    job.output.view.setUint16(to + portable.offset, kept, true);
    arms[kept](job, from, to);
    if (kept === shown && (native.tagged || !native.isPartial || selectedArm(native, source.view, from) !== undefined))
      return;
    const start = from + native.offset;
    const mask = new Uint8Array(native.size);
    markFields(native.arms[kept], source, from, 0, mask, start);
    if (mask.some((bits, i) => (source.bytes[start + i] & ~bits) !== 0)) job.events.droppedBytes();
  };
}
