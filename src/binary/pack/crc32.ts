/** Eight tables of 256, so that the loop takes eight bytes a step. */
let tables: Int32Array | undefined;

function buildTables(): Int32Array {
  const table = new Int32Array(8 * 256);
  for (let byte = 0; byte < 256; byte++) {
    let register = byte;
    for (let bit = 0; bit < 8; bit++) register = (register >>> 1) ^ (register & 1 ? 0xedb88320 : 0);
    table[byte] = register;
  }
  for (let i = 256; i < table.length; i++) table[i] = (table[i - 256] >>> 8) ^ table[table[i - 256] & 0xff];
  return table;
}

/** The CRC-32 of zlib. Frames are often tiny, where a call into zlib costs more than the sum itself. */
export function crc32(view: DataView, start: number, end: number): number {
  const t = (tables ??= buildTables());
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
