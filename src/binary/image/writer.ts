/** Puts a graph back where it lay in its image. */
import type { Schema } from '../../schema/schema.js';
import { type ByteSink, viewOf } from '../../support/byte-buffer.js';
import { StructdumpError, type Warn } from '../../support/errors.js';
import { hex } from '../../support/words.js';
import { FIX_CHECKSUMS_HELP, RecordChecks } from '../record-checks.js';
import type { Graph } from '../graph.js';
import { explainedBits } from '../hidden-bytes.js';
import type { ImageFormat, LoadedSegment, Placement, RecordSink } from '../record-sink.js';
import { containerNamed } from './containers/table.js';
import { storedImage } from './moves.js';
import { memberName, writePointers } from './pointer-values.js';
import { recomputeInImage, reframe } from './reframe.js';
import { SegmentFinder } from './segments.js';

export interface ImageWriterOptions {
  readonly fixChecksums?: boolean;
  readonly warn: Warn;
  /** Takes the image, in place of the container that it came in. */
  readonly takeImage?: (segments: readonly LoadedSegment[], format: ImageFormat) => void;
}

/** Where the text puts a graph, with the schema that it was read by. */
export interface TextPlacement extends Placement {
  readonly schema: Schema;
}

function writeObjects(graph: Graph, placement: Placement, checks: RecordChecks): void {
  const { heap } = graph;
  const { hidden } = placement;
  const written = hidden.map(({ bytes }) => new Uint8Array(bytes.length));
  const finder = new SegmentFinder(hidden);
  let index = 0;
  const targetAt = (slot: number): bigint | undefined => {
    const link = graph.findLink(index, slot);
    return link < 0 ? undefined : placement.addressOf({ index: graph.targetOf(link) }) + BigInt(graph.offsetOf(link));
  };
  for (; index < graph.objectCount; index++) {
    const object = { index, type: graph.typeOf(index), at: graph.atOf(index), size: graph.sizeOf(index) };
    const { type } = object;
    const size = graph.storedSizeOf(index);
    const address = placement.addressOf(object);
    const at = finder.find(address, size);
    if (at < 0)
      throw new StructdumpError('bad-address', `the ${type.label} at ${hex(address)} lies outside every %segment`);
    if (graph.firstLinkOf(index) < graph.endLinkOf(index))
      writePointers(object, heap.view, address, hidden[0].address, targetAt);
    const { bytes } = hidden[finder.segment];
    const taken = written[finder.segment];
    const mask = explainedBits(type.plan, heap, object.at, object.size);
    for (let i = 0; i < size; i++) {
      const value = heap.bytes[object.at + i];
      if (((value ^ bytes[at + i]) & mask[i] & taken[at + i]) !== 0) {
        const name = memberName(object, heap.view, i);
        throw new StructdumpError(
          'union-conflict',
          `${name} shares the byte at ${hex(address + BigInt(i))} with another object, and they disagree`,
          {
            help: 'make the same edit in both, or use --kind pack',
          },
        );
      }
      bytes[at + i] = (bytes[at + i] & ~mask[i]) | (value & mask[i]);
      taken[at + i] |= mask[i];
    }
    if (!checks.isNeededFor(type.plan)) continue;
    // A checksum covers padding and addresses too, which only the image has. Those of a cut record are the framer's.
    if (size < object.size) checks.check(type.plan, heap, object.at, object.size, {});
    else checks.check(type.plan, { bytes, view: viewOf(bytes) }, at, size, {});
  }
}

export function imageWriter(format: ImageFormat, output: ByteSink, options: ImageWriterOptions): RecordSink {
  const { fixChecksums = false, warn, takeImage } = options;
  const container = containerNamed(format.name);
  const refuse = (): never => {
    throw new StructdumpError('usage', 'an image can only be written where its addresses are known', {
      help: 'use --kind pack',
    });
  };
  return {
    records: refuse,
    outside: refuse,
    graph(graph, placement: TextPlacement = refuse()) {
      const checks = new RecordChecks(fixChecksums);
      writeObjects(graph, placement, checks);
      const { checksums } = reframe(placement.schema, format, placement.hidden, graph.roots.map(placement.addressOf));
      if (fixChecksums) recomputeInImage(checksums, placement.hidden);
      else for (const each of checksums) if (each.stored !== each.computed) checks.noteWrong(each, {});
      checks.report(warn, FIX_CHECKSUMS_HELP);
      const image = storedImage(format, placement.hidden);
      if (takeImage === undefined) container.write(image, output);
      else takeImage(image.segments, format);
    },
    flush: () => undefined,
    end: () => undefined,
  };
}
