/** The memory of an image: items go back where they lay, and the file changes only where memory has. */
import { originOf } from '../binary/image/discover.js';
import { findLoaded } from '../binary/image/reader.js';
import type { LoadedSegment } from '../binary/record-sink.js';
import { pathAt, walkLeaves } from '../binary/walk.js';
import { rangeOf, writeField } from '../schema/integers.js';
import { StructdumpError } from '../support/errors.js';
import { hex } from '../support/words.js';
import type { Document } from './document.js';
import { patchHexFile } from './hex-patch.js';
import { type Item, reachedFrom } from './item.js';

export type ImageMemory = readonly LoadedSegment[];

/** The bytes at an item's address, to read or to write. */
export function placeIn(memory: ImageMemory, { address = -1n, size, type }: Item, room = size): Uint8Array {
  const found = findLoaded(memory, address, room);
  if (found !== undefined) return memory[found[0]].bytes.subarray(found[1], found[1] + room);
  throw new StructdumpError('no-room', `the image has no room for the ${type.label} at ${hex(address)}`);
}

/** A copy of every byte of the image. */
export function memoryOf({ hidden, records }: Document): ImageMemory {
  if (hidden === undefined) {
    throw new StructdumpError('unsupported', 'an ELF file or a core can be read, but not written', {
      help: 'make a pack of its values with to-text and from-text, and work on that',
    });
  }
  const memory = hidden.map(({ address, bytes }) => ({ address, bytes: new Uint8Array(bytes) }));
  for (const item of reachedFrom(records)) placeIn(memory, item).set(item.bytes);
  return memory;
}

/** Gives each followed pointer of a detached item the address of its target. */
export function writeAddresses(item: Item, memory: ImageMemory): void {
  const { type, source, address = 0n } = item;
  const addressAt = (at: number) => (): bigint => address + BigInt(at);
  walkLeaves(type.plan.pointers, source.view, 0, item.rest, (field, base, _live, parent) => {
    const edge = item.edgeAt(base + field.offset);
    if (field.kind !== 'pointer' || edge === undefined) return;
    const target = (edge.target.address ?? 0n) + BigInt(edge.offset);
    const value = target - originOf(field, memory[0].address, addressAt(edge.slot), addressAt(parent));
    const [least, most] = rangeOf(field);
    if (value !== 0n && value >= least && value <= most) return writeField(field, source.view, base, value);
    const path = pathAt(type.plan.pointers, source.view, 0, edge.slot);
    const reason = value === 0n ? 'would be 0, which is null' : 'does not fit it';
    throw new StructdumpError(
      'bad-address',
      `${type.label}.${path} cannot point at ${hex(target)}: the value ${reason}`,
    );
  });
}

/** `file` is what the document was read from, and `memory` covers the same addresses. */
export function writeImage({ contents }: Document, file: Uint8Array, memory: ImageMemory): Uint8Array {
  return contents.format?.name === 'flat' ? memory[0].bytes : patchHexFile(file, memory);
}
