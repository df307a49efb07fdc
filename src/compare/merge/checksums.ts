/** Recomputes the checksums of a merged file. One stays as it is where it and all that it covers came from one side, even if it is wrong there. */
import { type ChecksumSlot, recomputeChecksums, recomputeSlots } from '../../binary/checksums.js';
import { framedChecksumsOf, hasFramedChecksums } from '../../binary/framing/find-checksums.js';
import type { FoundChecksum } from '../../binary/framing/framed-checksums.js';
import { type Item, sameBytes } from '../../document/item.js';
import type { Schema } from '../../schema/schema.js';
import { viewOf } from '../../support/byte-buffer.js';
import type { ByteSource } from '../../support/byte-source.js';
import type { Merged } from './objects.js';

export function updateChecksums({ item, ours, theirs }: Merged): void {
  const { plan } = item.type;
  if (plan.checksums.length === 0 || item === ours || item === theirs) return;
  const isAsIn = (side: Item | undefined, { field, slot, start, end }: ChecksumSlot): boolean => {
    const agrees = (from: number, to: number): boolean =>
      side !== undefined && sameBytes(side.bytes.subarray(from, to), item.bytes.subarray(from, to));
    return agrees(slot, slot + field.type.size) && agrees(start, end === item.size ? Infinity : end);
  };
  recomputeChecksums(plan, item.source, 0, item.size, (slot) => !isAsIn(ours, slot) && !isAsIn(theirs, slot));
}

/** For those of a raw file that span records. `offset` is where its first record starts. */
export function withFramedChecksums(
  pieces: Uint8Array[],
  schema: Schema,
  offset: number,
  sides: readonly ByteSource[],
): Uint8Array[] {
  if (!hasFramedChecksums(schema)) return pieces;
  const bytes = Buffer.concat(pieces);
  const spell = ({ path, stored, computed }: FoundChecksum): string => `${path} ${stored} ${computed}`;
  const wrongBefore = sides.flatMap((file) =>
    framedChecksumsOf(schema, file.read(0, file.size), offset).filter(({ stored, computed }) => stored !== computed),
  );
  const untouched = new Set(wrongBefore.map(spell));
  const stale = framedChecksumsOf(schema, bytes, offset).filter((each) => !untouched.has(spell(each)));
  recomputeSlots(stale, { bytes, view: viewOf(bytes) }, offset);
  return [bytes];
}
