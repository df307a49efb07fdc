import { slicedTables } from '../../schema/checksum/crc.js';

const ZLIB = { width: 32, poly: 0x04c11db7n, init: 0xffffffffn, refin: true, refout: true, xorout: 0xffffffffn };

let tables: Int32Array | undefined;

/** The CRC-32 of zlib. Frames are often tiny, where a call into zlib costs more than the sum itself. */
export function crc32(view: DataView, start: number, end: number): number {
  const t = (tables ??= slicedTables(ZLIB));
  let register = -1;
  let at = start;
  for (; at + 8 <= end; at += 8) {
    const a = register ^ view.getInt32(at, true);
    const b = view.getInt32(at + 4, true);
    register =
      t[1792 + (a & 0xff)] ^ t[1536 + ((a >>> 8) & 0xff)] ^ t[1280 + ((a >>> 16) & 0xff)] ^ t[1024 + (a >>> 24)];
    register ^= t[768 + (b & 0xff)] ^ t[512 + ((b >>> 8) & 0xff)] ^ t[256 + ((b >>> 16) & 0xff)] ^ t[b >>> 24];
  }
  for (; at < end; at++) register = (register >>> 8) ^ t[(register ^ view.getUint8(at)) & 0xff];
  return ~register >>> 0;
}
