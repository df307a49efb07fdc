/** Reads the graph that the roots of an image reach. */
import type { Schema } from '../../schema/schema.js';
import { SequenceCursor } from '../../schema/sequence.js';
import { StructdumpError, type Warn } from '../../support/errors.js';
import { firstPassing } from '../../support/search.js';
import { hex, plural } from '../../support/words.js';
import { ChecksumReport } from '../checksums.js';
import { Graph, type GraphObject } from '../graph.js';
import { explainedBits } from '../hidden-bytes.js';
import type { Memory, Segment } from '../memory.js';
import type { LoadedSegment, Placement } from '../record-sink.js';
import { AddressSpace } from './address-space.js';
import { Discovery, type Region } from './discover.js';
import { mergeRegions } from './merge-regions.js';

export interface ImageGraph {
  readonly graph: Graph;
  addressOf(object: GraphObject): bigint;
}

export function loadedSegment({ address, bytes }: LoadedSegment): Segment {
  return { address, size: bytes.length, read: (offset, length) => bytes.subarray(offset, offset + length) };
}

function describeExtent({ segments }: Memory): string {
  const ranges = segments
    .filter(({ size }) => size > 0)
    .map(({ address, size }) => `${hex(address)}..${hex(address + BigInt(size) - 1n)}`);
  return ranges.length === 0
    ? 'is empty'
    : `holds ${ranges.slice(0, 4).join(', ')}${ranges.length > 4 ? ' and more' : ''}`;
}

function findRoots(schema: Schema, memory: Memory, space: AddressSpace, discovery: Discovery, start: bigint): Region[] {
  const roots: Region[] = [];
  const cursor = new SequenceCursor(schema, 1);
  for (let address = start; cursor.type !== undefined;) {
    const position = space.locate(address);
    const root = position === undefined ? undefined : discovery.regionAt(cursor.type, position);
    if (root === undefined && cursor.remaining === Infinity && roots.length > 0) break;
    if (root === undefined) {
      throw new StructdumpError(
        'bad-address',
        `the image does not hold a whole ${cursor.type.label} (${plural(cursor.type.plan.size, 'byte')}) at ${hex(address)}`,
        {
          help: `the image ${describeExtent(memory)}; check --base, --root and --target`,
        },
      );
    }
    roots.push(root);
    cursor.advance(1, discovery.heap.bytes, root.at);
    address += BigInt(root.size);
  }
  return roots;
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

/** `root` is the address of the first record; by default, that of the first byte. */
export function readImage(schema: Schema, memory: Memory, root: bigint | undefined, warn: Warn): ImageGraph {
  const space = new AddressSpace(memory.segments);
  const discovery = new Discovery(space);
  const roots = findRoots(schema, memory, space, discovery, root ?? space.firstAddress ?? 0n);
  discovery.followAll();
  const overlaps = mergeRegions(discovery.regions, new Set(roots), discovery.heap);
  const { graph, positions } = buildGraph(discovery, roots);
  graph.functionName = memory.functionName?.bind(memory);
  const { strayCount, firstStray } = discovery;
  if (firstStray !== undefined) {
    const rest =
      strayCount === 1 ? 'leads outside the image, and stays an address' : 'lead outside the image, and stay addresses';
    warn({
      message: `${plural(strayCount, 'pointer')} ${rest}; the first is ${firstStray.path} = ${hex(firstStray.value)}`,
      help: `the image ${describeExtent(memory)}; if that is right, the opaque hint silences this`,
    });
  }
  if (overlaps > 0) {
    warn({
      message: `${plural(overlaps, 'object')} overlap${overlaps === 1 ? 's' : ''} another of a different type; each is shown on its own`,
      help: 'an edit must be made in both, and a pack holds them as separate copies',
    });
  }
  const checksums = new ChecksumReport(false);
  for (const { type, at, size } of graph.objects)
    if (type.plan.checksums.length > 0) checksums.check(type.plan, graph.heap, at, size, {});
  checksums.report(warn);
  graph.addressOf = ({ index }) => space.addressAt(positions[index]);
  return { graph, addressOf: graph.addressOf };
}

/** The segment that holds `size` bytes at an address, and where they start in it. Segments are in address order. */
export function findLoaded(
  segments: readonly LoadedSegment[],
  address: bigint,
  size: number,
): [segment: number, at: number] | undefined {
  const index = firstPassing(segments, (segment) => segment.address > address) - 1;
  if (index < 0) return undefined;
  const at = Number(address - segments[index].address);
  return at + size <= segments[index].bytes.length ? [index, at] : undefined;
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
