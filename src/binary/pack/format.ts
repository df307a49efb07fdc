/** The fixed numbers of the pack format; see docs/pack-format.md. */

export const PACK_MAGIC = Uint8Array.of(0x89, 0x53, 0x44, 0x50, 0x0d, 0x0a, 0x1a, 0x0a);
/** The newest version that we read. A pack has the oldest that can hold it. */
export const PACK_VERSION = 2;

/** Magic, version, CRC. */
export const PACK_HEADER_SIZE = 16;
/** Length, and its CRC. */
export const FRAME_HEADER_SIZE = 8;
export const CRC_SIZE = 4;
/** Type number, size. */
export const OBJECT_HEADER_SIZE = 8;

export function startsWithPackMagic(bytes: Uint8Array, at = 0): boolean {
  return PACK_MAGIC.every((byte, index) => bytes[at + index] === byte);
}
