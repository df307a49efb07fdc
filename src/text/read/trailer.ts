/** Reads the end of an image's dump, and finds the address of each object. */
import type { Graph } from '../../binary/graph.js';
import { NO_ROOM_HELP } from '../../binary/image/reframe.js';
import { bytesAt } from '../../binary/image/segments.js';
import { sharedStringWarning } from '../../binary/image/shared-strings.js';
import type { TextPlacement } from '../../binary/image/writer.js';
import { isFramed } from '../../binary/raw-writer.js';
import type { LoadedSegment } from '../../binary/record-sink.js';
import type { Schema } from '../../schema/schema.js';
import type { HiddenLine, TrailerLine } from '../../schema/syntax.js';
import { StructdumpError, type Warn } from '../../support/errors.js';
import { checkLimit } from '../../support/limits.js';
import { hex, plural } from '../../support/words.js';
import type { ReaderRuntime } from '../fast/reader-runtime.js';
import { inlineName, rootId } from '../format.js';
import type { GraphBuilder } from './graph-builder.js';
import { fillHidden, sizeOfHidden } from './hidden.js';
import { Places } from './places.js';

function fault(message: string): StructdumpError {
  return new StructdumpError('preamble', message, { help: 'the % and ~ lines are not for editing' });
}

export class Trailer {
  readonly symbols = new Map<string, bigint>();
  private readonly segments: LoadedSegment[] = [];
  readonly places = new Places();
  private imageSize = 0;

  add(line: TrailerLine): void {
    if (line.kind === 'symbol') this.symbols.set(line.name, line.address);
    else if (line.kind === 'place') {
      const { owner, address, size } = line;
      if (address >> 64n > 0n) throw fault('this address has more than 64 bits');
      if (!this.places.add(owner.slice(1), Number(address >> 32n), Number(BigInt.asUintN(32, address)), size))
        throw fault(`${owner} is placed twice`);
    } else {
      const last = this.segments.at(-1);
      checkLimit('frameSize', (this.imageSize += line.size));
      if (last && line.address < last.address + BigInt(last.bytes.length))
        throw fault('this segment does not lie after the one before');
      this.segments.push({ address: line.address, bytes: new Uint8Array(line.size) });
    }
  }

  /** Reads `%place` lines quickly, and returns where it stopped. They are only kept if an image is to be written. */
  readPlaces(runtime: ReaderRuntime, p: number, limit: number, isKept: boolean): number {
    return this.places.readLines(runtime, p, limit, isKept);
  }

  addHidden(line: HiddenLine): void {
    const segment = this.segments.at(-1);
    const at = typeof line.where === 'bigint' && segment !== undefined ? Number(line.where - segment.address) : -1;
    const end = at + sizeOfHidden(line);
    if (segment === undefined || at < 0 || end > segment.bytes.length)
      throw fault('these bytes lie outside the %segment before them');
    fillHidden(segment.bytes.subarray(at, end), line);
  }

  /** The builder must have been given the names of `places`. */
  placementOf(builder: GraphBuilder, schema: Schema, warn: Warn): TextPlacement {
    const { graph } = builder;
    const { places } = this;
    if (this.segments.length === 0) throw fault('the %segment line is missing');
    const rootIds = new Map(graph.roots.map(({ index }, position) => [index, rootId(position)]));
    const nameOf = (index: number): string => {
      const holder = builder.holderOf(index);
      if (holder !== undefined) return inlineName(nameOf(holder.owner), builder.pathOf(holder));
      return rootIds.get(index) ?? places.names.nameOf(builder.idOf(index));
    };
    const numbers = new Int32Array(graph.objectCount);
    for (let index = 0; index < numbers.length; index++) {
      const isById = builder.idOf(index) >= 0 && !rootIds.has(index);
      const number = (numbers[index] = isById ? builder.idOf(index) : places.names.find(nameOf(index)));
      const [size, room] = [graph.fileSizeOf(index), places.sizeOf(number)];
      if (size <= room) continue;
      const message =
        room < 0
          ? `@${nameOf(index)} is new, and the image has no place for it`
          : `@${nameOf(index)} now takes ${plural(size, 'byte')}, but its place at ${hex(places.addressOf(number))} has ${room}`;
      throw new StructdumpError('no-room', message, { place: { line: builder.lineOf(index) }, help: NO_ROOM_HELP });
    }
    if (isFramed(schema) && places.sizeOf(places.names.find(rootId(graph.roots.length))) >= 0)
      throw new StructdumpError('no-room', 'a record has been taken out, and the others cannot move up', {
        help: NO_ROOM_HELP,
      });
    const warning = sharedStringWarning(schema, this.segments, this.changedStrings(graph, numbers));
    if (warning !== undefined) warn(warning);
    return { hidden: this.segments, addressOf: ({ index }) => places.addressOf(numbers[index]), schema };
  }

  /** The addresses of strings that shrank or went, or that differ from the old bytes which a shared one keeps. */
  private changedStrings(graph: Graph, numbers: Int32Array): bigint[] {
    const { places } = this;
    const changed: bigint[] = [];
    const keptAt = (number: number): Uint8Array | undefined => {
      const bytes = bytesAt(this.segments, places.addressOf(number), places.sizeOf(number));
      return bytes?.some((byte) => byte !== 0) ? bytes : undefined;
    };
    const isUsed = new Uint8Array(places.names.size);
    for (let index = 0; index < numbers.length; index++) {
      const number = numbers[index];
      isUsed[number] = 1;
      if (graph.typeOf(index).shape !== 'string') continue;
      const isEdited = keptAt(number)?.some((byte, i) => byte !== graph.heap.bytes[graph.atOf(index) + i]);
      if (isEdited || graph.sizeOf(index) < places.sizeOf(number)) changed.push(places.addressOf(number));
    }
    for (let number = 0; number < isUsed.length; number++) {
      if (isUsed[number] === 1 || places.sizeOf(number) < 0 || keptAt(number) !== undefined) continue;
      // What went with the section that held it was most likely that section's own.
      const section = places.names.find(places.names.nameOf(number).replace(/[.[*].*/, ''));
      if (isUsed[section] === 1) changed.push(places.addressOf(number));
    }
    return changed;
  }
}
