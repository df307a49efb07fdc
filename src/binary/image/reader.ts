/** Reads the graph that the roots of an image reach. */
import type { Schema } from '../../schema/schema.js';
import type { Warn } from '../../support/errors.js';
import { plural } from '../../support/words.js';
import { RecordChecks } from '../record-checks.js';
import { Graph, type GraphObject } from '../graph.js';
import { explainedBits } from '../hidden-bytes.js';
import type { Memory } from '../memory.js';
import type { LoadedSegment, Placement } from '../record-sink.js';
import { AddressSpace } from './address-space.js';
import { Discovery, type Region } from './discover.js';
import { mergeRegions } from './merge-regions.js';
import { findRoots, type Start } from './roots.js';
import { findLoaded } from './segments.js';

export interface ImageGraph {
  readonly graph: Graph;
  addressOf(object: GraphObject): bigint;
}

/** Makes an object of each outermost region that the roots still reach. */
function buildGraph(discovery: Discovery, roots: readonly Region[]): { graph: Graph; positions: number[] } {
  const graph = new Graph(discovery.heap);
  const order: Region[] = [];
  const objectFor = (region: Region): GraphObject => {
    if (region.index < 0) {
      region.index = graph.adopt(region.type, region.at, region.size).index;
      order.push(region);
    }
    return graph.objects[region.index];
  };
  for (const root of roots) graph.roots.push(objectFor(root));
  for (const region of order) {
    if (region.pointers.length === 0) continue;
    graph.objects[region.index].links = region.pointers.map(({ slot, follow, target, offset }) => {
      const outer = target.outer ?? target;
      return { slot, follow, target: objectFor(outer), offset: offset + target.position - outer.position };
    });
  }
  return { graph, positions: order.map(({ position }) => position) };
}

export function readImage(schema: Schema, memory: Memory, start: Start, warn: Warn): ImageGraph {
  const space = new AddressSpace(memory.segments);
  const discovery = new Discovery(space, memory, schema.target.pointerSize);
  const roots = findRoots(schema, memory, space, discovery, start, warn);
  discovery.followAll();
  const overlaps = mergeRegions(discovery.regions, new Set(roots), discovery.heap);
  const { graph, positions } = buildGraph(discovery, roots);
  graph.functionName = memory.functionName?.bind(memory);
  discovery.warnOfDoubts(warn);
  if (overlaps > 0) {
    warn({
      message: `${plural(overlaps, 'object')} overlap${overlaps === 1 ? 's' : ''} another of a different type; each is shown on its own`,
      help: 'an edit must be made in both, and a pack holds them as separate copies',
    });
  }
  const checksums = new RecordChecks(false);
  for (const { type, at, size } of graph.objects)
    if (checksums.isNeededFor(type.plan)) checksums.check(type.plan, graph.heap, at, size, {});
  checksums.report(warn);
  graph.addressOf = ({ index }) => space.addressAt(positions[index]);
  return { graph, addressOf: graph.addressOf };
}

/** Clears, in the segments themselves, every bit that the graph explains. */
export function placeGraph({ graph, addressOf }: ImageGraph, segments: readonly LoadedSegment[]): Placement {
  for (const object of graph.objects) {
    const [segment, at] = findLoaded(segments, addressOf(object), object.size) ?? [0, 0];
    const { bytes } = segments[segment];
    const mask = explainedBits(object.type.plan, graph.heap, object.at, object.size);
    for (let i = 0; i < mask.length; i++) bytes[at + i] &= ~mask[i];
  }
  return { hidden: segments, addressOf };
}
