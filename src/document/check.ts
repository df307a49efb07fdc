/** What must hold before an edited document is written, so that it reads back as it was meant. */
import { type Graph, type GraphObject, leadsToWhole, linkAt, roomInWhole } from '../binary/graph.js';
import { countError, LinkChecks, overlongArrayError } from '../binary/link-checks.js';
import { measure, pathAt, stringLength, walkLeaves } from '../binary/walk.js';
import type { Schema } from '../schema/schema.js';
import { Framer } from '../binary/framing/framer.js';
import { findSubobject } from '../schema/subobjects.js';
import { StructdumpError, withPlace } from '../support/errors.js';
import { checkSequenceEnd } from '../text/read/collector.js';
import { type Document, followsPointers, graphOf, partsOf } from './document.js';
import { type Item, reachedFrom } from './item.js';

function checkSequence(schema: Schema, records: Iterable<Item>, bareCount: number): void {
  const framer = new Framer(schema, bareCount);
  for (const { type, source, at, size } of records) {
    if (!framer.allows(type) && framer.due.length === 0) {
      throw new StructdumpError('count-mismatch', `there are more of ${type.label} than the type sequence calls for`, {
        help: 'change the count and the records together',
      });
    }
    if (!framer.allows(type)) checkSequenceEnd(framer);
    framer.admit(type, source, at, size);
  }
  checkSequenceEnd(framer);
}

/** An array of varying length must be as long as its count, its sentinel or its NUL says. */
export function checkItemLength({ type, source, at, size }: Item): void {
  const { flexible, size: fixed } = type.plan;
  if (flexible === undefined) return;
  const { field, until } = flexible;
  const length = (size - fixed) / field.stride;
  const count = flexible.count?.evaluate(source.view, at);
  if (flexible.count !== undefined && count !== BigInt(length))
    throw countError(flexible.count.text, count, length, field.path);
  if (until !== undefined && measure(type.plan, source.view, at, at + size) !== size)
    throw new StructdumpError(
      'count-mismatch',
      `the last element of ${field.path}, and no other, must be ${until.text}`,
    );
  if (type.shape === 'string' && stringLength(source, at, fixed, length) < length)
    throw new StructdumpError('value-range', 'a string ends at its first NUL, so it cannot hold one');
}

function checkPointers({ heap }: Graph, object: GraphObject, checks: LinkChecks): void {
  const { type, at, size } = object;
  walkLeaves(type.plan.pointers, heap.view, at, size - type.plan.size, (field, base) => {
    const link = linkAt(object, base + field.offset - at);
    if (link === undefined) return;
    const { target, follow, offset } = link;
    const room = leadsToWhole(link)
      ? roomInWhole(target, follow)
      : findSubobject(target.type, target.size, offset, follow.pointee)?.room;
    try {
      if (room === undefined) throw new StructdumpError('reference-type', 'this would point past the end of its array');
      checks.check(link, base, room);
    } catch (error) {
      throw withPlace(error, { path: `${type.label}.${pathAt(type.plan.pointers, heap.view, at, at + link.slot)}` });
    }
  });
}

/** `all` is every record, where the document leaves out some that no edit has touched. */
export function checkDocument(document: Document, all: Iterable<Item> = document.records): void {
  const bareCount = document.contents.kind === 'image' ? 1 : Infinity;
  for (const [schema, records] of partsOf(document, all)) checkSequence(schema, records, bareCount);
  reachedFrom(document.records).forEach(checkItemLength);
  if (!followsPointers(document)) return;
  const graph = graphOf(document.records);
  const checks = new LinkChecks(graph);
  for (const object of graph.objects) if (object.links.length > 0) checkPointers(graph, object, checks);
  checks.checkSentinels();
  // In an image, arrays that overlap are read as one, which no single count need cover.
  const overlong = document.contents.kind === 'pack' ? checks.overlongArray() : undefined;
  if (overlong !== undefined) throw overlongArrayError(overlong);
}
