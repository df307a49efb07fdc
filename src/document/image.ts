/** The memory of an image: items go back where they lay, and the file changes only where memory has. */
import { explainedBits } from '../binary/hidden-bytes.js';
import type { Patch } from '../binary/image/containers/container.js';
import { containerNamed } from '../binary/image/containers/table.js';
import { applyMoves, movesIn, storedImage } from '../binary/image/moves.js';
import { writePointers } from '../binary/image/pointer-values.js';
import { type Framing, type ImageChecksum, NO_ROOM_HELP, recomputeInImage, reframe } from '../binary/image/reframe.js';
import { findLoaded } from '../binary/image/segments.js';
import { sharedStringWarning } from '../binary/image/shared-strings.js';
import type { ImageFormat, LoadedSegment } from '../binary/record-sink.js';
import type { ObjectType } from '../schema/fields.js';
import { isRecord } from '../schema/types.js';
import { StructdumpError, type Warn } from '../support/errors.js';
import { hex } from '../support/words.js';
import type { Document } from './document.js';
import { type Item, reachedFrom } from './item.js';

export type ImageMemory = readonly LoadedSegment[];

/** A record with a `size` hint may be shorter in the image than its type, but has all the bytes of its values there. */
function storedSize({ type, source, at, size }: Item): number {
  if (!mayBeCut(type)) return size;
  return explainedBits(type.plan, source, at, size).findLastIndex((bits) => bits !== 0) + 1;
}

function mayBeCut({ element }: ObjectType): boolean {
  return isRecord(element) && element.hints?.size !== undefined;
}

/** The bytes at an item's address, to read or to write. */
export function placeIn(memory: ImageMemory, item: Item, room = storedSize(item)): Uint8Array {
  const { address = -1n, type } = item;
  const [index, at] = findLoaded(memory, address, mayBeCut(type) ? 0 : room) ?? [];
  if (index !== undefined && at !== undefined) return memory[index].bytes.subarray(at, at + room);
  throw new StructdumpError('no-room', `the image has no room for the ${type.label} at ${hex(address)}`);
}

/** Those of an item's own bytes that belong at `placeIn`. */
export function storedBytes(item: Item): Uint8Array {
  return item.bytes.subarray(0, storedSize(item));
}

/** A copy of every byte of the image. */
export function memoryOf({ hidden, records }: Document): ImageMemory {
  if (hidden === undefined) {
    throw new StructdumpError('unsupported', 'an ELF file or a core can be read, but not written', {
      help: 'make a pack of its values with to-text and from-text, and work on that',
    });
  }
  const memory = hidden.map(({ address, bytes }) => ({ address, bytes: new Uint8Array(bytes) }));
  for (const item of reachedFrom(records)) {
    const [place, { bytes }] = [placeIn(memory, item), item];
    for (let i = 0; i < place.length; i++) place[i] |= bytes[i];
  }
  return memory;
}

/** Gives each followed pointer of a detached item the address of its target. */
export function writeAddresses(item: Item, memory: ImageMemory): void {
  writePointers(item, item.source.view, item.address ?? 0n, memory[0].address, (slot) => {
    const edge = item.edgeAt(slot);
    return edge && (edge.target.address ?? 0n) + BigInt(edge.offset);
  });
}

/** `changed` are the items whose bytes an edit has changed. */
export function warnOfSharedStrings({ contents, hidden = [] }: Document, changed: readonly Item[], warn: Warn): void {
  const addresses = changed.flatMap(({ type, address }) =>
    type.shape === 'string' && address !== undefined ? address : [],
  );
  const warning = sharedStringWarning(contents.schema, hidden, addresses);
  if (warning !== undefined) warn(warning);
}

/** What does not change from one edit of a file to the next. */
interface Original {
  readonly patch: Patch;
  readonly framing: Framing;
}

/** A file that serves as the pattern for many is taken apart only once. */
const originals = new WeakMap<Uint8Array, Original>();

/** Refuses an edit that moves a record or lengthens it, and brings the checksums across records up to date. */
function refresh(before: Framing, after: Framing, addresses: readonly bigint[], memory: ImageMemory): void {
  const grown = after.sizes.findIndex((size, i) => size > before.sizes[i]);
  if (grown >= 0) {
    const message = `the record at ${hex(addresses[grown])} would take ${after.sizes[grown]} bytes, but its place has ${before.sizes[grown]}`;
    throw new StructdumpError('no-room', message, { help: NO_ROOM_HELP });
  }
  // One that is just as wrong as before was not touched, and stays.
  const keyOf = ({ origin, slot, stored, computed }: ImageChecksum): string => [origin, slot, stored, computed].join();
  const untouched = new Set(before.checksums.filter(({ stored, computed }) => stored !== computed).map(keyOf));
  recomputeInImage(
    after.checksums.filter((each) => !untouched.has(keyOf(each))),
    memory,
  );
}

/** `file` is what the document was read from, and `memory` covers the same addresses. */
export function writeImage({ contents, records }: Document, file: Uint8Array, memory: ImageMemory): Uint8Array {
  if (contents.refusal !== undefined) throw contents.refusal;
  const [{ schema }, format] = [contents, contents.format as ImageFormat];
  const container = containerNamed(format.name);
  const addresses = records.map(({ address = 0n }) => address);
  let original = originals.get(file);
  if (original === undefined) {
    const places = storedImage(format, memory).segments;
    const { segments } = container.read(file, () => undefined);
    // A flat file does not hold its address.
    const old = segments.map(({ bytes }, i) => ({ address: places[i].address, bytes }));
    const framing = reframe(schema, format, applyMoves(old, movesIn(format.settings)), addresses);
    originals.set(file, (original = { patch: container.patcher(file), framing }));
  }
  refresh(original.framing, reframe(schema, format, memory, addresses), addresses, memory);
  return original.patch(storedImage(format, memory).segments);
}
