// Takes packs apart, and puts sound ones together.
import { crc32 } from 'node:zlib';

export const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);
export const sealed = (bytes) => Buffer.concat([bytes, words(crc32(bytes))]);
const frame = (payload) => Buffer.concat([sealed(words(payload.length)), sealed(payload)]);

/** The payloads of a pack's frames, and a function that makes a sound pack of others. */
export function unpack(pack) {
  const payloads = [];
  for (let at = 16; at < pack.length; at += 12 + payloads.at(-1).length)
    payloads.push(pack.subarray(at + 8, at + 8 + pack.readUInt32LE(at)));
  return [payloads, (others) => Buffer.concat([pack.subarray(0, 16), ...others.map(frame)])];
}
