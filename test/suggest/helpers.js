import { gzipSync } from 'node:zlib';
import { suggestFor } from '../../src/suggest/suggest.js';
import { seededRandom } from '../helpers/arbitrary.js';
import { scratch } from '../helpers/tools.js';

export const headerOf = (source) => `#include <stdint.h>\n${source}\n`;
export const crc32 = (bytes) => gzipSync(bytes).subarray(-8, -4);
export const sealed = (bytes) => Buffer.concat([bytes, crc32(bytes)]);
export const records = (count, make) =>
  Buffer.concat(Array.from({ length: count }, (_, index) => Buffer.from(make(index))));
export const le = (size, value) => [...Buffer.from(BigInt64Array.of(BigInt(value)).buffer, 0, size)];
export const be = (size, value) => le(size, value).reverse();
export const text = (size, string, fill = '\0') => [...Buffer.from(string.padEnd(size, fill), 'latin1')];

export function noise(size, seed) {
  const random = seededRandom(seed);
  return Buffer.from(Array.from({ length: size }, () => random(256)));
}

/** Each proposal as one line, such as `sure pack 1`. The target is given, unless `settings` says otherwise. */
export function proposed(source, bytes, settings = {}) {
  const file = `${scratch({ 's.h': headerOf(source) })}/s.h`;
  const { layout, hints } = suggestFor(bytes, { file, target: 'arm-none-eabi', ...settings }, () => undefined);
  const spell = ([name, value]) => (name === 'hint' ? value : `${name} ${value}`);
  return [...layout, ...hints].map(({ certainty, options }) => `${certainty} ${options.map(spell).join('; ')}`);
}
