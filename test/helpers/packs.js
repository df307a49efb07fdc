/** Builds packs and takes them apart by their specification, without the product. */
import { crc32 } from 'node:zlib';

export const word = (value) => Buffer.from(Uint32Array.of(value).buffer);
export const summed = (bytes) => Buffer.concat([bytes, word(crc32(bytes))]);
export const frame = (payload) => Buffer.concat([summed(word(payload.length)), summed(payload)]);
export const packHeader = (version) => summed(Buffer.concat([Buffer.from('895344500d0a1a0a', 'hex'), word(version)]));

/** The payloads of a pack's frames, and a function that makes a sound pack of others. */
export function unpack(pack) {
  const payloads = [];
  for (let at = 16; at < pack.length; at += 12 + payloads.at(-1).length)
    payloads.push(pack.subarray(at + 8, at + 8 + pack.readUInt32LE(at)));
  return [payloads, (others) => Buffer.concat([pack.subarray(0, 16), ...others.map(frame)])];
}
