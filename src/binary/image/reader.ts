/** Reads the graph that the roots of an image reach. */
import type { Schema } from '../../schema/schema.js';
import type { Warn } from '../../support/errors.js';
import { checkGraphSize } from '../../support/graph-size.js';
import { plural } from '../../support/words.js';
import { Graph, type Indexed } from '../graph.js';
import { explainedBits } from '../hidden-bytes.js';
import type { Memory } from '../memory.js';
import { RecordChecks } from '../record-checks.js';
import type { LoadedSegment, Placement } from '../record-sink.js';
import { AddressSpace } from './address-space.js';
import { Discovery } from './discover.js';
import { mergeRegions, type Merges } from './merge-regions.js';
import { PointerDoubts } from './pointer-doubts.js';
import { RecordWalk, type Start } from './record-walk.js';
import type { Regions } from './regions.js';
import { bytesAt, SegmentFinder } from './segments.js';
import { sharedAmong } from './shared-strings.js';

export interface ImageGraph {
  readonly graph: Graph;
  addressOf(object: Indexed): bigint;
}

/** A graph of the outermost regions that the roots still reach, with the region of each of its objects. */
function withoutParts(regions: Regions, rootCount: number, outers: Merges['outers']): [Graph, Int32Array] {
  const graph = new Graph(regions.heap);
  const [regionOf, indexOf] = [new Int32Array(regions.objectCount), new Int32Array(regions.objectCount).fill(-1)];
  const objectFor = (region: number): number => {
    if (indexOf[region] >= 0) return indexOf[region];
    regionOf[graph.objectCount] = region;
    return (indexOf[region] = graph.add(regions.typeOf(region), regions.atOf(region), regions.sizeOf(region)));
  };
  for (let root = 0; root < rootCount; root++) objectFor(root);
  for (let index = 0; index < graph.objectCount; index++) {
    graph.beginLinks(index);
    for (let link = regions.firstLinkOf(regionOf[index]); link < regions.endLinkOf(regionOf[index]); link++) {
      const target = regions.targetOf(link);
      const outer = outers.get(target) ?? target;
      const offset = regions.offsetOf(link) + regions.positionOf(target) - regions.positionOf(outer);
      graph.addLink(index, regions.slotOf(link), regions.followOf(link), objectFor(outer), offset);
    }
  }
  return [graph, regionOf];
}

/** The records become the first regions. */
function readRoots(
  schema: Schema,
  space: AddressSpace,
  start: Start,
  regions: Regions,
  checks: RecordChecks,
  warn: Warn,
): void {
  const walk = new RecordWalk(schema, space, start, {
    record(type, { bytes }, at, size, position, fileSize) {
      checkGraphSize(regions.objectCount + 1, 0);
      const root = regions.addAt(position, type, regions.heap.append(bytes.subarray(at, at + size)));
      if (fileSize !== undefined) (regions.fileSizes ??= new Map()).set(root, fileSize);
    },
    checksum: (found) => found.stored === found.computed || checks.noteWrong(found, {}),
  });
  walk.run();
  if (walk.warning !== undefined) warn(walk.warning);
}

export function readImage(schema: Schema, memory: Memory, start: Start, warn: Warn): ImageGraph {
  const space = new AddressSpace(memory.segments);
  const doubts = new PointerDoubts(memory, schema.target.pointerSize);
  const discovery = new Discovery(space, doubts);
  const { regions } = discovery;
  const checks = new RecordChecks(false);
  readRoots(schema, space, start, regions, checks, warn);
  const rootCount = regions.objectCount;
  discovery.followAll();
  const { outers, overlaps } = mergeRegions(regions, rootCount);
  const [graph, regionOf] = outers.size === 0 ? [regions] : withoutParts(regions, rootCount, outers);
  for (let root = 0; root < rootCount; root++) graph.roots.push(graph.object(root));
  graph.functionName = memory.functionName?.bind(memory);
  graph.fileSizes = regions.fileSizes;
  const addressOf = ({ index }: Indexed): bigint => space.addressAt(regions.positionOf(regionOf?.[index] ?? index));
  graph.addressOf = addressOf;
  doubts.report(space, regions, outers, warn);
  if (overlaps > 0) {
    warn({
      message: `${plural(overlaps, 'object')} overlap${overlaps === 1 ? 's' : ''} another of a different type; each is shown on its own`,
      help: 'an edit must be made in both, and a pack holds them as separate copies',
    });
  }
  for (let index = 0; index < graph.objectCount; index++) {
    const { plan } = graph.typeOf(index);
    if (checks.isNeededFor(plan)) checks.check(plan, graph.heap, graph.atOf(index), graph.sizeOf(index), {});
  }
  checks.report(warn);
  return { graph, addressOf };
}

/**
 * Clears, in the segments themselves, every bit that the graph explains. A string that something else uses as well is
 * not the graph's alone, so its bytes stay: they outlive a pointer that is set to null, and they show up an edit.
 */
export function placeGraph(
  { graph, addressOf }: ImageGraph,
  segments: readonly LoadedSegment[],
  schema: Schema,
  isFirmware: boolean,
): Placement {
  const finder = new SegmentFinder(segments);
  const strings = new Map<bigint, number>();
  for (let index = 0; index < graph.objectCount; index++) {
    const [{ plan, shape }, size, address] = [graph.typeOf(index), graph.storedSizeOf(index), addressOf({ index })];
    const at = finder.find(address, size);
    const { bytes } = segments[finder.segment];
    const mask = explainedBits(plan, graph.heap, graph.atOf(index), graph.sizeOf(index));
    for (let i = 0; i < size; i++) bytes[at + i] &= ~mask[i];
    if (shape === 'string') strings.set(address, index);
  }
  for (const address of sharedAmong(schema, segments, [...strings.keys()], isFirmware)) {
    const { at, size } = graph.object(strings.get(address) as number);
    bytesAt(segments, address, size)?.set(graph.heap.bytes.subarray(at, at + size));
  }
  return { hidden: segments, addressOf };
}
