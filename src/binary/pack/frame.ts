/** Checks the objects in one frame of a pack, and links them into a graph. */
import { type Field, holdsUnions, type ObjectType, usedLength } from '../../schema/fields.js';
import { findSubobject } from '../../schema/subobjects.js';
import type { ByteBuffer } from '../../support/byte-buffer.js';
import { StructdumpError } from '../../support/errors.js';
import { checkGraphSize } from '../../support/graph-size.js';
import { checkLimit } from '../../support/limits.js';
import { Graph, type GraphObject, type Link, reachableFrom, roomInWhole } from '../graph.js';
import { LinkChecks, overlongArrayError } from '../link-checks.js';
import { type Bytes, measure, selectedArm, shownArm, stringLength, walkLeaves } from '../walk.js';
import { OBJECT_HEADER_SIZE } from './format.js';

function invalid(message: string): StructdumpError {
  return new StructdumpError('bad-pack', message, {
    help: 'its checksums are right, so the program that wrote it is at fault',
  });
}

function checkUnions(fields: readonly Field[], view: DataView, base: number, extraBytes: number): void {
  for (const field of fields) {
    if (field.kind === 'union') {
      const arm = shownArm(field, view, base);
      if (arm >= field.arms.length || arm !== (selectedArm(field, view, base) ?? arm))
        throw invalid(`the union ${field.path} holds the wrong member`);
      checkUnions(field.arms[arm], view, base, 0);
    } else if (field.kind === 'repeat') {
      for (let i = 0; i < usedLength(field, view, base, extraBytes); i++)
        checkUnions(field.fields, view, base + field.offset + i * field.stride, 0);
    }
  }
}

function hasRightSize({ shape, plan, element }: ObjectType, source: Bytes, at: number, size: number): boolean {
  if (size < plan.size) return false;
  const { flexible } = plan;
  // The framer checks a length that the record alone does not give.
  if (shape === 'single' && flexible && !(flexible.count ?? flexible.until))
    return (size - plan.size) % flexible.field.stride === 0;
  if (shape === 'single') return size === measure(plan, source.view, at, at + size);
  const length = size / element.size;
  return (
    Number.isInteger(length) && (shape === 'array' || stringLength(source, at, element.size, length) === length - 1)
  );
}

export class FrameDecoder {
  private readonly withUnions: (boolean | undefined)[] = [];

  constructor(private readonly types: readonly ObjectType[]) {}

  /** Checks the object whose header is at `at`, in a frame that ends at `end`, and returns its type. */
  checkObject(source: Bytes, at: number, end: number): ObjectType {
    const { view } = source;
    const start = at + OBJECT_HEADER_SIZE;
    const number = view.getUint32(at, true);
    const type = this.types[number] as ObjectType | undefined;
    const size = view.getUint32(at + 4, true);
    if (start + size > end) throw invalid('an object runs past the end of its frame');
    if (type === undefined) throw invalid('an object has a type that the schema does not');
    checkLimit('recordSize', size);
    if (!hasRightSize(type, source, start, size)) throw invalid(`${size} bytes cannot be a ${type.label}`);
    const { plan } = type;
    if ((this.withUnions[number] ??= holdsUnions(plan.fields))) checkUnions(plan.fields, view, start, size - plan.size);
    return type;
  }

  /** The graph uses `buffer` as its heap. */
  decode(buffer: ByteBuffer, start: number, end: number): Graph {
    checkGraphSize(countObjects(buffer.view, start, end), 0);
    const graph = new Graph(buffer);
    for (let at = start; at < end;) {
      const type = this.checkObject(buffer, at, end);
      const { size } = graph.adopt(type, at + OBJECT_HEADER_SIZE, buffer.view.getUint32(at + 4, true));
      at += OBJECT_HEADER_SIZE + size;
    }
    graph.roots.push(graph.objects[0]);
    const checks = new LinkChecks(graph);
    let pointers = 0;
    const count = (): void => checkGraphSize(graph.objects.length, ++pointers);
    for (const object of graph.objects)
      if (object.type.plan.pointers.length > 0) object.links = linksOf(graph, object, checks, count);
    const overlong = checks.overlongArray();
    if (overlong !== undefined) throw overlongArrayError(overlong);
    if (reachableFrom(graph.roots, new Uint8Array(graph.objects.length)).length < graph.objects.length) {
      throw invalid('the frame holds an object that nothing points to');
    }
    return graph;
  }
}

function countObjects(view: DataView, start: number, end: number): number {
  let count = 0;
  for (let at = start; at < end; at += OBJECT_HEADER_SIZE + view.getUint32(at + 4, true)) count++;
  return count;
}

function linksOf(graph: Graph, { type, at, size }: GraphObject, checks: LinkChecks, count: () => void): Link[] {
  const { view } = graph.heap;
  const links: Link[] = [];
  walkLeaves(type.plan.pointers, view, at, size - type.plan.size, (field, base, live) => {
    const slot = base + field.offset;
    const [number, offset] = [view.getUint32(slot, true), view.getUint32(slot + 4, true)];
    if (field.kind !== 'pointer' || (number === 0 && offset === 0)) return;
    const { follow } = field;
    const target = graph.objects[number - 1] as GraphObject | undefined;
    if (follow === undefined || !live || target === undefined)
      throw invalid(`${type.label}.${field.path} points at no object`);
    const isWhole = offset === 0 && target.type === follow.object && follow.pointee === target.type.element;
    const room = isWhole
      ? roomInWhole(target, follow)
      : findSubobject(target.type, target.size, offset, follow.pointee)?.room;
    if (room === undefined) throw invalid(`${type.label}.${field.path} points at something of another type`);
    const link = { slot: slot - at, follow, target, offset };
    checks.check(link, base, room);
    count();
    links.push(link);
  });
  // An array that was pushed to keeps room for sixteen more, which adds up over millions of objects.
  return links.slice();
}
