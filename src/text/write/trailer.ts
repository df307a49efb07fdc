/** The end of an image's dump: the addresses, kept away from the values, and the bytes that nothing reached. */
import type { Placement } from '../../binary/record-sink.js';
import { pathAt } from '../../binary/walk.js';
import { hex } from '../../support/words.js';
import { putHex } from '../fast/put-integers.js';
import { inlineName, rootId } from '../format.js';
import type { GraphNames } from '../graph/graph-names.js';
import { writeHiddenInImage } from './hidden-lines.js';
import { Phrase, type TextOutput } from './text-output.js';

/** Writes the `%place` lines in parts, since there is one for each object. */
class PlaceWriter {
  private readonly opening = new Phrase('%place @');
  private size = -1;
  private ending = this.opening;

  constructor(
    private readonly out: TextOutput,
    private readonly names: GraphNames,
    private readonly placement: Placement,
    private readonly digits: number,
  ) {}

  /** With those of the objects that it has in line. */
  write(index: number, name: string): void {
    const { graph } = this.names;
    this.line(name, this.placement.addressOf({ index }), graph.fileSizeOf(index));
    for (let link = graph.firstLinkOf(index); link < graph.endLinkOf(index); link++) {
      if (!this.names.isInline({ index: graph.targetOf(link) })) continue;
      const at = graph.atOf(index);
      const path = pathAt(graph.typeOf(index).plan.pointers, graph.heap.view, at, at + graph.slotOf(link));
      this.write(graph.targetOf(link), inlineName(name, path ?? ''));
    }
  }

  private line(name: string, address: bigint, size: number): void {
    const { out, digits } = this;
    if (size !== this.size) [this.size, this.ending] = [size, new Phrase(` size=${size}\n`)];
    let o = out.putText(out.putText(out.putPhrase(out.length, this.opening), name), ' 0x');
    const value = Number(address);
    if (digits < 8 || value >= (digits === 8 ? 2 ** 32 : 2 ** 53)) o = out.putText(o, hex(address, digits).slice(2));
    else o = putHex(out.view, putHex(out.view, o, value / 2 ** 32, digits - 8), value >>> 0, 8);
    out.length = out.putPhrase(o, this.ending);
  }
}

/** `digits` is how many hex digits an address has. */
export function writeTrailer(
  out: TextOutput,
  names: GraphNames,
  placement: Placement | undefined,
  digits: number,
): void {
  for (const [name, address] of names.symbols) out.line(`%symbol ${name} ${hex(address, digits)}`);
  if (placement === undefined) return;
  const places = new PlaceWriter(out, names, placement, digits);
  const { graph, sectionIndexes } = names;
  for (let i = 0, roots = 0; i < sectionIndexes.length; i++) {
    const index = sectionIndexes[i];
    places.write(index, index === graph.roots.at(roots)?.index ? rootId(roots++) : `${names.idOf({ index })}`);
  }
  for (const segment of placement.hidden) {
    out.line(`%segment ${hex(segment.address, digits)} size=${segment.bytes.length}`);
    writeHiddenInImage(out, segment, digits);
  }
}
