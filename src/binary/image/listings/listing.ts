/** What a pasted hex dump comes down to. */
import { type Place, StructdumpError, type Warn } from '../../../support/errors.js';
import type { LoadedSegment } from '../../record-sink.js';
import type { ByteOrder } from './rows.js';

/** A dump of a file stands for that file, and a dump of memory for an image. */
export type Listing =
  | { readonly kind: 'file'; readonly bytes: Uint8Array }
  | { readonly kind: 'memory'; readonly segments: readonly LoadedSegment[] };

export interface ListingContext {
  /** Only asked where the dump shows words, since a pack needs no schema. */
  targetOrder(): ByteOrder;
  readonly warn: Warn;
}

export function unreadable(message: string, place: Place): StructdumpError {
  const help =
    "make the dump again in hex, as with xxd, hexdump -C, od -v -t x1 or gdb's x/64xb; if this file is no dump, add --kind raw";
  return new StructdumpError('bad-image', message, { place, help });
}

export function warnOfOrder(order: ByteOrder, { warn }: ListingContext): void {
  const reading = order === 'big' ? 'in the order written' : 'as little-endian words';
  warn({
    message: `this hex dump does not show the order of the bytes in its groups, so they are read ${reading}`,
    help: 'a dump of single bytes leaves no doubt, as from xxd -g 1',
  });
}
