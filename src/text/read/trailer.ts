/** Reads the end of an image's dump, and finds the address of each object. */
import type { Graph, GraphObject } from '../../binary/graph.js';
import { sharedStringWarning } from '../../binary/image/shared-strings.js';
import type { LoadedSegment, Placement } from '../../binary/record-sink.js';
import type { Schema } from '../../schema/schema.js';
import type { HiddenLine, TrailerLine } from '../../schema/syntax.js';
import { StructdumpError, type Warn } from '../../support/errors.js';
import { checkGraphSize } from '../../support/graph-size.js';
import { checkLimit } from '../../support/limits.js';
import { hex, plural } from '../../support/words.js';
import { inlineName, rootId } from '../format.js';
import type { GraphBuilder } from './graph-builder.js';
import { fillHidden, sizeOfHidden } from './hidden.js';

const NO_ROOM_HELP = 'an image is edited in place; to add or grow objects, write a pack with --kind pack';

function fault(message: string): StructdumpError {
  return new StructdumpError('preamble', message, { help: 'the % and ~ lines are not for editing' });
}

export class Trailer {
  readonly symbols = new Map<string, bigint>();
  private readonly segments: LoadedSegment[] = [];
  /** Leads into the two lists below, which take less memory than an object for each place. */
  private readonly places = new Map<string, number>();
  private readonly addresses: bigint[] = [];
  private readonly sizes: number[] = [];
  private imageSize = 0;

  add(line: TrailerLine): void {
    if (line.kind === 'symbol') this.symbols.set(line.name, line.address);
    else if (line.kind === 'place') {
      checkGraphSize(this.sizes.length + 1, 0);
      if (this.places.size === this.places.set(line.owner, this.sizes.length).size)
        throw fault(`${line.owner} is placed twice`);
      this.addresses.push(line.address);
      this.sizes.push(line.size);
    } else {
      const last = this.segments.at(-1);
      checkLimit('frameSize', (this.imageSize += line.size));
      if (last && line.address < last.address + BigInt(last.bytes.length))
        throw fault('this segment does not lie after the one before');
      this.segments.push({ address: line.address, bytes: new Uint8Array(line.size) });
    }
  }

  addHidden(line: HiddenLine): void {
    const segment = this.segments.at(-1);
    const at = typeof line.where === 'bigint' && segment !== undefined ? Number(line.where - segment.address) : -1;
    const end = at + sizeOfHidden(line);
    if (segment === undefined || at < 0 || end > segment.bytes.length)
      throw fault('these bytes lie outside the %segment before them');
    fillHidden(segment.bytes.subarray(at, end), line);
  }

  placementOf(builder: GraphBuilder, schema: Schema, warn: Warn): Placement {
    const { graph, byId, inlineOwners, lines } = builder;
    if (this.segments.length === 0) throw fault('the %segment line is missing');
    const names = new Array<string>(graph.objects.length);
    for (const [id, { index }] of byId) names[index] = id;
    graph.roots.forEach(({ index }, position) => (names[index] = rootId(position)));
    const nameOf = ({ index }: GraphObject): string => {
      const reference = inlineOwners.get(index);
      return reference === undefined
        ? `@${names[index]}`
        : inlineName(nameOf(reference.owner), builder.pathOf(reference));
    };
    const places = new Uint32Array(graph.objects.length);
    for (const object of graph.objects) {
      const name = nameOf(object);
      const place = this.places.get(name);
      const room = place === undefined ? -1 : this.sizes[place];
      if (place !== undefined && object.size <= room) places[object.index] = place;
      else {
        const message =
          place === undefined
            ? `${name} is new, and the image has no place for it`
            : `${name} now takes ${plural(object.size, 'byte')}, but its place at ${hex(this.addresses[place])} has ${room}`;
        throw new StructdumpError('no-room', message, { place: { line: lines[object.index] }, help: NO_ROOM_HELP });
      }
    }
    const warning = sharedStringWarning(schema, this.segments, ...this.touchedStrings(graph, places));
    if (warning !== undefined) warn(warning);
    return { hidden: this.segments, addressOf: ({ index }) => this.addresses[places[index]] };
  }

  /** Text does not say what a string was before, so only one that shrank or went is known to have changed. */
  private touchedStrings({ objects }: Graph, places: Uint32Array): [changed: bigint[], maybeChanged: bigint[]] {
    const [changed, maybeChanged]: bigint[][] = [[], []];
    const isUsed = new Uint8Array(this.sizes.length);
    for (const { index, type, size } of objects) {
      const place = places[index];
      isUsed[place] = 1;
      if (type.shape === 'string') (size < this.sizes[place] ? changed : maybeChanged).push(this.addresses[place]);
    }
    for (const [name, place] of objects.length < isUsed.length ? this.places : []) {
      // What went with the section that held it was most likely that section's own.
      const hasLostOnlyThis = isUsed[this.places.get(name.replace(/[.[*].*/, '')) ?? place] === 1;
      if (isUsed[place] === 0) (hasLostOnlyThis ? changed : maybeChanged).push(this.addresses[place]);
    }
    return [changed, maybeChanged];
  }
}
