import type { Accumulator } from './accumulator.js';
import { slicedTables } from './crc.js';

const MPEG2 = { width: 32, poly: 0x04c11db7n, init: 0xffffffffn, refin: false, refout: false, xorout: 0n };

/** The CRC unit of an STM32: CRC-32/MPEG-2 of little-endian words, each taken from its highest byte down. */
export class Stm32Crc implements Accumulator {
  private readonly tables = slicedTables(MPEG2);
  /** With its bytes swapped, as the tables want it, and with the bytes of an unfinished word already XORed in. */
  private register = 0;
  /** How many bytes of the current word have come. */
  private phase = 0;

  reset(): void {
    this.register = -1;
    this.phase = 0;
  }

  private afterWord(r: number): number {
    const t = this.tables;
    return t[768 + (r & 0xff)] ^ t[512 + ((r >>> 8) & 0xff)] ^ t[256 + ((r >>> 16) & 0xff)] ^ t[r >>> 24];
  }

  update(bytes: Uint8Array, start: number, end: number): void {
    let { register, phase } = this;
    for (let at = start; at < end; at++) {
      register ^= bytes[at] << (24 - phase * 8);
      phase = (phase + 1) & 3;
      if (phase === 0) register = this.afterWord(register);
    }
    this.register = register;
    this.phase = phase;
  }

  /** A last word that is not whole is filled up with zero bytes. */
  value(): number {
    const r = this.phase === 0 ? this.register : this.afterWord(this.register);
    return ((r << 24) | ((r & 0xff00) << 8) | ((r >>> 8) & 0xff00) | (r >>> 24)) >>> 0;
  }
}
