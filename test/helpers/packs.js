/** Builds the parts of a pack by its specification, without the product. */
import { crc32 } from 'node:zlib';

export const word = (value) => Buffer.from(Uint32Array.of(value).buffer);
export const summed = (bytes) => Buffer.concat([bytes, word(crc32(bytes))]);
export const frame = (payload) => Buffer.concat([summed(word(payload.length)), summed(payload)]);
export const packHeader = (version) => summed(Buffer.concat([Buffer.from('895344500d0a1a0a', 'hex'), word(version)]));
