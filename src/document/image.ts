/** The memory of an image: items go back where they lay, and the file changes only where memory has. */
import type { Patch } from '../binary/image/containers/container.js';
import { containerNamed } from '../binary/image/containers/table.js';
import { storedImage } from '../binary/image/moves.js';
import { writePointers } from '../binary/image/pointer-values.js';
import { bytesAt } from '../binary/image/segments.js';
import { sharedStringWarning } from '../binary/image/shared-strings.js';
import type { ImageFormat, LoadedSegment } from '../binary/record-sink.js';
import { StructdumpError, type Warn } from '../support/errors.js';
import { hex } from '../support/words.js';
import type { Document } from './document.js';
import { type Item, reachedFrom } from './item.js';

export type ImageMemory = readonly LoadedSegment[];

/** The bytes at an item's address, to read or to write. */
export function placeIn(memory: ImageMemory, { address = -1n, size, type }: Item, room = size): Uint8Array {
  const bytes = bytesAt(memory, address, room);
  if (bytes !== undefined) return bytes;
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
  writePointers(item, item.source.view, memory[0].address, (object) => (object as Item).address ?? 0n);
}

/** `changed` are the items whose bytes an edit has changed. */
export function warnOfSharedStrings({ contents, hidden = [] }: Document, changed: readonly Item[], warn: Warn): void {
  const addresses = changed.flatMap(({ type, address }) =>
    type.shape === 'string' && address !== undefined ? address : [],
  );
  const warning = sharedStringWarning(contents.schema, hidden, addresses);
  if (warning !== undefined) warn(warning);
}

/** A file that serves as the pattern for many is taken apart only once. */
const patches = new WeakMap<Uint8Array, Patch>();

/** `file` is what the document was read from, and `memory` covers the same addresses. */
export function writeImage({ contents }: Document, file: Uint8Array, memory: ImageMemory): Uint8Array {
  if ('refusal' in contents && contents.refusal !== undefined) throw contents.refusal;
  const format = contents.format as ImageFormat;
  const patch = patches.get(file) ?? containerNamed(format.name).patcher(file);
  patches.set(file, patch);
  return patch(storedImage(format, memory).segments);
}
