/**
 * CRCs of any width up to 64 bits. The register is always kept with the byte that meets the next input byte lowest:
 * reflected for a reflected CRC, with its bytes swapped for the others. So one loop serves both kinds.
 */
import type { Accumulator } from './accumulator.js';

/** The parameters of the Rocksoft model, named as catalogues and data sheets name them. */
export interface CrcParameters {
  readonly width: number;
  readonly poly: bigint;
  readonly init: bigint;
  readonly refin: boolean;
  readonly refout: boolean;
  readonly xorout: bigint;
}

/** Reverses the order of `count` groups of `bits` bits. */
function reverse(value: bigint, count: number, bits = 1): bigint {
  const step = BigInt(bits);
  let result = 0n;
  for (let i = 0; i < count; i++, value >>= step) result = (result << step) | BigInt.asUintN(bits, value);
  return result;
}

function toRegister(value: bigint, { width, refin }: CrcParameters): bigint {
  return refin ? reverse(value, width) : reverse(value << BigInt(64 - width), 8, 8);
}

function toResult(register: bigint, { width, refin, refout, xorout }: CrcParameters): bigint {
  const value = refin ? register : reverse(register, 8, 8) >> BigInt(64 - width);
  return (refin === refout ? value : reverse(value, width)) ^ xorout;
}

function half(register: bigint, which: 0 | 1): number {
  return Number(BigInt.asIntN(32, which === 0 ? register : register >> 32n));
}

/** Starts with one half of what each byte leaves in an empty register. */
function byteTable(crc: CrcParameters, which: 0 | 1, length: number): Int32Array {
  const table = new Int32Array(length);
  const top = 1n << BigInt(crc.width);
  let remainder = crc.poly;
  for (let bit = 0; bit < 8; bit++) {
    table[crc.refin ? 0x80 >> bit : 1 << bit] = half(toRegister(remainder, crc), which);
    remainder <<= 1n;
    if (remainder >= top) remainder ^= top | crc.poly;
  }
  // A CRC is linear: a byte leaves what its lowest bit leaves, XOR what its other bits leave.
  for (let byte = 1; byte < 256; byte++) table[byte] = table[byte & -byte] ^ table[byte & (byte - 1)];
  return table;
}

const sliced = new WeakMap<CrcParameters, Int32Array>();

/** For a CRC up to 32 bits, eight tables of 256: what a byte leaves when 0 to 7 bytes follow it. */
export function slicedTables(crc: CrcParameters): Int32Array {
  let table = sliced.get(crc);
  if (table !== undefined) return table;
  table = byteTable(crc, 0, 8 * 256);
  for (let i = 256; i < table.length; i++) table[i] = (table[i - 256] >>> 8) ^ table[table[i - 256] & 0xff];
  sliced.set(crc, table);
  return table;
}

class NarrowCrc implements Accumulator {
  private readonly tables: Int32Array;
  private readonly initial: number;
  private readonly xorout: number;
  private register = 0;

  constructor(private readonly crc: CrcParameters) {
    this.tables = slicedTables(crc);
    this.initial = half(toRegister(crc.init, crc), 0);
    this.xorout = half(crc.xorout, 0);
  }

  reset(): void {
    this.register = this.initial;
  }

  update(bytes: Uint8Array, start: number, end: number): void {
    const t = this.tables;
    let r = this.register;
    let at = start;
    for (; at + 8 <= end; at += 8) {
      r ^= bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);
      r = t[1792 + (r & 0xff)] ^ t[1536 + ((r >>> 8) & 0xff)] ^ t[1280 + ((r >>> 16) & 0xff)] ^ t[1024 + (r >>> 24)];
      r ^= t[768 + bytes[at + 4]] ^ t[512 + bytes[at + 5]] ^ t[256 + bytes[at + 6]] ^ t[bytes[at + 7]];
    }
    for (; at < end; at++) r = (r >>> 8) ^ t[(r ^ bytes[at]) & 0xff];
    this.register = r;
  }

  value(): number {
    const { register: r, crc } = this;
    if (crc.refin !== crc.refout) return Number(toResult(BigInt(r >>> 0), crc));
    if (crc.refin) return (r ^ this.xorout) >>> 0;
    const swapped = (r << 24) | ((r & 0xff00) << 8) | ((r >>> 8) & 0xff00) | (r >>> 24);
    return ((swapped >>> (32 - crc.width)) ^ this.xorout) >>> 0;
  }
}

/** The register is two 32-bit halves, since arithmetic on bigints is slow. */
class WideCrc implements Accumulator {
  private readonly lowTable: Int32Array;
  private readonly highTable: Int32Array;
  private readonly initial: bigint;
  private readonly register = new DataView(new ArrayBuffer(8));

  constructor(private readonly crc: CrcParameters) {
    this.lowTable = byteTable(crc, 0, 256);
    this.highTable = byteTable(crc, 1, 256);
    this.initial = toRegister(crc.init, crc);
  }

  reset(): void {
    this.register.setBigUint64(0, this.initial, true);
  }

  update(bytes: Uint8Array, start: number, end: number): void {
    const { lowTable, highTable, register } = this;
    let low = register.getInt32(0, true);
    let high = register.getInt32(4, true);
    for (let at = start; at < end; at++) {
      const index = (low ^ bytes[at]) & 0xff;
      low = ((low >>> 8) | (high << 24)) ^ lowTable[index];
      high = (high >>> 8) ^ highTable[index];
    }
    register.setInt32(0, low, true);
    register.setInt32(4, high, true);
  }

  value(): bigint {
    const { register, crc } = this;
    if (crc.refin !== crc.refout) return toResult(register.getBigUint64(0, true), crc);
    const value = register.getBigUint64(0, crc.refin);
    return (crc.refin ? value : value >> BigInt(64 - crc.width)) ^ crc.xorout;
  }
}

export function crcAccumulator(crc: CrcParameters): Accumulator {
  return crc.width <= 32 ? new NarrowCrc(crc) : new WideCrc(crc);
}
