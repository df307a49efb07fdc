/** Puts a graph back where it lay in its image. */
import { rangeOf, writeField } from '../../schema/integers.js';
import { type ByteSink, viewOf } from '../../support/byte-buffer.js';
import { StructdumpError, type Warn } from '../../support/errors.js';
import { hex } from '../../support/words.js';
import { ChecksumReport } from '../checksums.js';
import { type Graph, type GraphObject, linkAt } from '../graph.js';
import { explainedBits } from '../hidden-bytes.js';
import type { ImageFormat, Placement, RecordSink } from '../record-sink.js';
import { pathAt, walkLeaves } from '../walk.js';
import { originOf } from './discover.js';
import { writeIntelHex } from './intel-hex.js';
import { findLoaded } from './reader.js';
import { writeSrecords } from './srecord.js';

export const FIX_CHECKSUMS_HELP = 'after an edit, add --fix-checksums to recompute it';

function memberName({ heap }: Graph, { type, at }: GraphObject, inHeap: number): string {
  return `${type.label}.${pathAt(type.plan.fields, heap.view, at, inHeap) ?? ''}`.replace(/\.$/, '');
}

/** Gives each followed pointer its value, in the heap. */
function writePointers(graph: Graph, object: GraphObject, { hidden, addressOf }: Placement): void {
  const { type, at, size } = object;
  const { view } = graph.heap;
  const address = (inHeap: number) => (): bigint => addressOf(object) + BigInt(inHeap - at);
  walkLeaves(type.plan.pointers, view, at, size - type.plan.size, (field, base, _live, parent) => {
    const link = linkAt(object, base + field.offset - at);
    if (field.kind !== 'pointer' || link === undefined) return;
    const target = addressOf(link.target) + BigInt(link.offset);
    const value = target - originOf(field, hidden[0].address, address(base + field.offset), address(parent));
    const [least, most] = rangeOf(field);
    if (value === 0n || value < least || value > most) {
      const reason = value === 0n ? 'would be 0, which is null' : 'does not fit it';
      throw new StructdumpError(
        'bad-address',
        `${memberName(graph, object, base + field.offset)} cannot point at ${hex(target)}: the value ${reason}`,
        {
          help: 'use --kind pack, which has no addresses',
        },
      );
    }
    writeField(field, view, base, value);
  });
}

function writeObjects(graph: Graph, placement: Placement, checksums: ChecksumReport): void {
  const { heap } = graph;
  const { hidden } = placement;
  const written = hidden.map(({ bytes }) => new Uint8Array(bytes.length));
  for (const object of graph.objects) {
    const { type, size } = object;
    const address = placement.addressOf(object);
    const found = findLoaded(hidden, address, size);
    if (found === undefined)
      throw new StructdumpError('bad-address', `the ${type.label} at ${hex(address)} lies outside every %segment`);
    if (object.links.length > 0) writePointers(graph, object, placement);
    const [{ bytes }, taken, at] = [hidden[found[0]], written[found[0]], found[1]];
    const mask = explainedBits(type.plan, heap, object.at, size);
    for (let i = 0; i < size; i++) {
      const value = heap.bytes[object.at + i];
      if (((value ^ bytes[at + i]) & mask[i] & taken[at + i]) !== 0) {
        const name = memberName(graph, object, object.at + i);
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
    if (type.plan.checksums.length > 0) checksums.check(type.plan, { bytes, view: viewOf(bytes) }, at, size, {});
  }
}

export function imageWriter(format: ImageFormat, output: ByteSink, fixChecksums: boolean, warn: Warn): RecordSink {
  const refuse = (): never => {
    throw new StructdumpError('usage', 'an image can only be written where its addresses are known', {
      help: 'use --kind pack',
    });
  };
  return {
    records: refuse,
    outside: refuse,
    graph(graph, placement = refuse()) {
      const checksums = new ChecksumReport(fixChecksums);
      writeObjects(graph, placement, checksums);
      checksums.report(warn, FIX_CHECKSUMS_HELP);
      const { hidden: segments } = placement;
      if (format.name === 'ihex') writeIntelHex(segments, format, output);
      else if (format.name === 'srec') writeSrecords(segments, format, output);
      else if (segments.length === 1) output(segments[0].bytes);
      else throw new StructdumpError('preamble', 'a flat image has exactly one %segment');
    },
    flush: () => undefined,
    end: () => undefined,
  };
}
