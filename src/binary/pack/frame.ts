/** Checks the objects in one frame of a pack, and links them into a graph. */
import { type Field, holdsUnions, type ObjectType, usedLength } from '../../schema/fields.js';
import { findSubobject } from '../../schema/subobjects.js';
import type { ByteBuffer } from '../../support/byte-buffer.js';
import { StructdumpError } from '../../support/errors.js';
import { checkGraphSize } from '../../support/graph-size.js';
import { checkLimit } from '../../support/limits.js';
import { Graph, roomInWhole } from '../graph.js';
import { LinkChecks, overlongArrayError } from '../link-checks.js';
import { type Bytes, measure, selectedArm, shownArm, stringLength, type Visit, walkLeaves } from '../walk.js';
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
      const size = buffer.view.getUint32(at + 4, true);
      graph.add(type, at + OBJECT_HEADER_SIZE, size);
      at += OBJECT_HEADER_SIZE + size;
    }
    graph.roots.push(graph.object(0));
    const checks = new LinkChecks(graph);
    addLinks(graph, checks);
    checks.checkSentinels();
    const overlong = checks.overlongArray();
    if (overlong !== undefined) throw overlongArrayError(overlong);
    if (graph.reachableFrom(graph.roots, new Uint8Array(graph.objectCount)).length < graph.objectCount) {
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

function addLinks(graph: Graph, checks: LinkChecks): void {
  const { view } = graph.heap;
  let owner = 0;
  const addLink: Visit = (field, base, live) => {
    const slot = base + field.offset;
    const index = view.getUint32(slot, true) - 1;
    const offset = view.getUint32(slot + 4, true);
    if (field.kind !== 'pointer' || (index < 0 && offset === 0)) return;
    const { follow } = field;
    if (follow === undefined || !live || index < 0 || index >= graph.objectCount)
      throw invalid(`${graph.typeOf(owner).label}.${field.path} points at no object`);
    const target = { index, type: graph.typeOf(index), size: graph.sizeOf(index) };
    const isWhole = offset === 0 && target.type === follow.object && follow.pointee === target.type.element;
    const room = isWhole
      ? roomInWhole(target, follow)
      : findSubobject(target.type, target.size, offset, follow.pointee)?.room;
    if (room === undefined)
      throw invalid(`${graph.typeOf(owner).label}.${field.path} points at something of another type`);
    checks.check({ follow, target, offset }, base, room);
    checkGraphSize(graph.objectCount, graph.linkCount + 1);
    graph.addLink(owner, slot - graph.atOf(owner), follow, index, offset);
  };
  for (; owner < graph.objectCount; owner++) {
    const { pointers, size } = graph.typeOf(owner).plan;
    graph.beginLinks(owner);
    if (pointers.length > 0) walkLeaves(pointers, view, graph.atOf(owner), graph.sizeOf(owner) - size, addLink);
  }
}
