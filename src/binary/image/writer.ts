/** Puts a graph back where it lay in its image. */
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
import { findLoaded } from './segments.js';

export interface ImageWriterOptions {
  readonly fixChecksums?: boolean;
  readonly warn: Warn;
  /** Takes the image, in place of the container that it came in. */
  readonly takeImage?: (segments: readonly LoadedSegment[], format: ImageFormat) => void;
}

function writeObjects(graph: Graph, placement: Placement, checksums: RecordChecks): void {
  const { heap } = graph;
  const { hidden } = placement;
  const written = hidden.map(({ bytes }) => new Uint8Array(bytes.length));
  for (const object of graph.objects) {
    const { type, size } = object;
    const address = placement.addressOf(object);
    const found = findLoaded(hidden, address, size);
    if (found === undefined)
      throw new StructdumpError('bad-address', `the ${type.label} at ${hex(address)} lies outside every %segment`);
    if (object.links.length > 0) writePointers(object, heap.view, hidden[0].address, placement.addressOf);
    const [{ bytes }, taken, at] = [hidden[found[0]], written[found[0]], found[1]];
    const mask = explainedBits(type.plan, heap, object.at, size);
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
    // A checksum covers padding and addresses too, which only the image has.
    if (checksums.isNeededFor(type.plan)) checksums.check(type.plan, { bytes, view: viewOf(bytes) }, at, size, {});
  }
}

export function imageWriter(
  format: ImageFormat,
  output: ByteSink,
  options: ImageWriterOptions | boolean,
  oldWarn?: Warn,
): RecordSink {
  const {
    fixChecksums = false,
    warn,
    takeImage,
  } = typeof options === 'object' ? options : { fixChecksums: options, warn: oldWarn as Warn, takeImage: undefined };
  const container = containerNamed(format.name);
  const refuse = (): never => {
    throw new StructdumpError('usage', 'an image can only be written where its addresses are known', {
      help: 'use --kind pack',
    });
  };
  return {
    records: refuse,
    outside: refuse,
    graph(graph, placement = refuse()) {
      const checksums = new RecordChecks(fixChecksums);
      writeObjects(graph, placement, checksums);
      checksums.report(warn, FIX_CHECKSUMS_HELP);
      const image = storedImage(format, placement.hidden);
      if (takeImage === undefined) container.write(image, output);
      else takeImage(image.segments, format);
    },
    flush: () => undefined,
    end: () => undefined,
  };
}
