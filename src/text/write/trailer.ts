/** The end of an image's dump: the addresses, kept away from the values, and the bytes that nothing reached. */
import type { GraphObject } from '../../binary/graph.js';
import type { Placement } from '../../binary/record-sink.js';
import { pathAt } from '../../binary/walk.js';
import { hex } from '../../support/words.js';
import { inlineName, rootId } from '../format.js';
import type { GraphNames } from '../graph/graph-names.js';
import { writeHiddenInImage } from './hidden-lines.js';
import type { TextOutput } from './text-output.js';

/** `digits` is how many hex digits an address has. */
export function writeTrailer(
  out: TextOutput,
  names: GraphNames,
  placement: Placement | undefined,
  digits: number,
): void {
  for (const [name, address] of names.symbols) out.line(`%symbol ${name} ${hex(address, digits)}`);
  if (placement === undefined) return;
  const { graph } = names;
  const place = (object: GraphObject, name: string): void => {
    out.line(`%place ${name} ${hex(placement.addressOf(object), digits)} size=${object.size}`);
    for (const { target, slot } of object.links) {
      if (!names.isInline(target)) continue;
      place(
        target,
        inlineName(name, pathAt(object.type.plan.pointers, graph.heap.view, object.at, object.at + slot) ?? ''),
      );
    }
  };
  let roots = 0;
  for (const section of names.sections) {
    place(section, `@${section === graph.roots[roots] ? rootId(roots++) : names.idOf(section)}`);
  }
  for (const segment of placement.hidden) {
    out.line(`%segment ${hex(segment.address, digits)} size=${segment.bytes.length}`);
    writeHiddenInImage(out, segment, digits);
  }
}
