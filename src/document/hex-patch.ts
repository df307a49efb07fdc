/** Rewrites those records of an Intel HEX or S-record file whose bytes have changed, and keeps the rest as written. */
import { byteSum } from '../binary/image/hex-records.js';
import { DATA, LINEAR_BASE, PAGE, SEGMENT_BASE } from '../binary/image/intel-hex.js';
import { findLoaded } from '../binary/image/reader.js';
import type { LoadedSegment } from '../binary/record-sink.js';
import { detectEncoding } from '../support/encoding.js';

/** The file has been read already, so its records are sound. */
function patchText(text: string, memory: readonly LoadedSegment[]): string {
  const usesLowerCase = /[a-f]/.test(text) && !/[A-F]/.test(text);
  let [base, wrap] = [0, Infinity];
  const byteAt = (address: number): number => {
    const [segment, at] = findLoaded(memory, BigInt(address), 1) as [number, number];
    return memory[segment].bytes[at];
  };
  return text.replace(/(:|S\d)([0-9a-f]+)/gi, (line, mark: string, digits: string) => {
    const record = Buffer.from(digits, 'hex');
    const isIntel = mark === ':';
    const type = isIntel ? record[3] : Number(mark[1]);
    if (isIntel && type === SEGMENT_BASE) [base, wrap] = [record.readUInt16BE(4) * 16, PAGE];
    if (isIntel && type === LINEAR_BASE) [base, wrap] = [record.readUInt16BE(4) * PAGE, Infinity];
    if (isIntel ? type !== DATA : type < 1 || type > 3) return line;
    const offset = record.readUIntBE(1, isIntel ? 2 : type + 1);
    const data = record.subarray(isIntel ? 4 : type + 2, -1);
    const fresh = data.map((_, i) => byteAt(isIntel ? (base + ((offset + i) % wrap)) % 2 ** 32 : offset + i));
    if (data.equals(fresh)) return line;
    data.set(fresh);
    const sum = byteSum(record.subarray(0, -1));
    record[record.length - 1] = isIntel ? -sum : ~sum;
    return mark + (usesLowerCase ? record.toString('hex') : record.toString('hex').toUpperCase());
  });
}

export function patchHexFile(file: Uint8Array, memory: readonly LoadedSegment[]): Uint8Array {
  const { name } = detectEncoding(file);
  const encoding = name === 'utf-8' ? 'latin1' : 'utf16le';
  const inOrder = (bytes: Buffer): Buffer => (name === 'utf-16be' ? bytes.swap16() : bytes);
  return inOrder(Buffer.from(patchText(inOrder(Buffer.from(file)).toString(encoding), memory), encoding));
}
