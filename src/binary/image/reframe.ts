/** Reads the records of an edited image again, to see that they are still where they were, and to find their checksums. */
import type { Schema } from '../../schema/schema.js';
import { viewOf } from '../../support/byte-buffer.js';
import { StructdumpError } from '../../support/errors.js';
import { hex } from '../../support/words.js';
import { recomputeSlots } from '../checksums.js';
import type { FoundChecksum } from '../framing/framed-checksums.js';
import { isFramed } from '../raw-writer.js';
import type { ImageFormat, LoadedSegment } from '../record-sink.js';
import { AddressSpace } from './address-space.js';
import { badSetting, type FormatSettings } from './containers/container.js';
import { RecordWalk } from './record-walk.js';
import { findLoaded, loadedSegment } from './segments.js';

export const NO_ROOM_HELP = 'an image is edited in place; to add or grow objects, write a pack with --kind pack';

export interface ImageChecksum extends FoundChecksum {
  /** The address that its offsets count from. */
  readonly origin: bigint;
}

export interface Framing {
  /** The bytes that each record takes in the image. */
  readonly sizes: readonly number[];
  readonly checksums: readonly ImageChecksum[];
}

/** Where erased space comes first, no record says where the sequence starts, so a dump has to. */
export function withStart(settings: FormatSettings, start: bigint, firstRecord: bigint | undefined): FormatSettings {
  return start === firstRecord ? settings : new Map([...settings, ['records', hex(start)]]);
}

function startIn({ settings }: ImageFormat, firstRecord: bigint | undefined): bigint | undefined {
  const given = settings.get('records');
  if (given !== undefined && !/^0x[0-9a-f]{1,16}$/i.test(given)) throw badSetting('records', 'an address');
  return given === undefined ? firstRecord : BigInt(given);
}

/** `addresses` are those of the records before the edit. */
export function reframe(
  schema: Schema,
  format: ImageFormat,
  segments: readonly LoadedSegment[],
  addresses: readonly bigint[],
): Framing {
  const [sizes, checksums]: [number[], ImageChecksum[]] = [[], []];
  const address = startIn(format, addresses.at(0));
  if (address === undefined || (addresses.length === 1 && !isFramed(schema))) return { sizes, checksums };
  const space = new AddressSpace(segments.map(loadedSegment));
  const moved = (): StructdumpError => {
    const message = `after this edit, the record at ${hex(addresses[sizes.length])} would no longer follow the one before`;
    return new StructdumpError('no-room', message, { help: NO_ROOM_HELP });
  };
  const start = { address, tail: true, crossesGap: () => sizes.length < addresses.length };
  new RecordWalk(schema, space, start, {
    record(_type, _source, _at, size, position, fileSize = size) {
      if (sizes.length === addresses.length) return;
      if (space.addressAt(position) !== addresses[sizes.length]) throw moved();
      sizes.push(fileSize);
    },
    checksum: (found, origin) => checksums.push({ ...found, origin }),
  }).run();
  if (sizes.length < addresses.length) throw moved();
  return { sizes, checksums };
}

export function recomputeInImage(checksums: readonly ImageChecksum[], segments: readonly LoadedSegment[]): void {
  for (const origin of new Set(checksums.map((each) => each.origin))) {
    const together = checksums.filter((each) => each.origin === origin);
    const [index] = findLoaded(segments, origin + BigInt(together[0].slot), 1) as [number, number];
    const { address, bytes } = segments[index];
    recomputeSlots(together, { bytes, view: viewOf(bytes) }, Number(origin - address));
  }
}
