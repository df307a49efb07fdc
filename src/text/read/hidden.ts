/** Puts the bytes of `~` lines back. */
import { explainedBits } from '../../binary/hidden-bytes.js';
import type { Plan } from '../../schema/fields.js';
import type { HiddenLine } from '../../schema/syntax.js';
import type { ByteBuffer } from '../../support/byte-buffer.js';
import { checkLimit } from '../../support/limits.js';

export function sizeOfHidden({ bytes, times }: HiddenLine): number {
  const size = (bytes.hex.length / 2) * times;
  checkLimit('frameSize', size);
  return size;
}

/** Repeats the line's bytes to fill `into`. */
export function fillHidden(into: Uint8Array, { bytes }: HiddenLine): void {
  if (into.length > 0) Buffer.from(into.buffer, into.byteOffset, into.length).fill(bytes.hex, 'hex');
}

/** Values win: a bit that a value explains, or that `given` marks, stays as it is. The record ends the buffer. */
export function restoreHidden(
  plan: Plan,
  buffer: ByteBuffer,
  at: number,
  hidden: Uint8Array,
  given?: Uint8Array,
): void {
  const size = buffer.length - at;
  const explained = explainedBits(plan, buffer, at, size);
  for (let i = 0; i < size; i++) {
    if (hidden[i] !== 0) buffer.bytes[at + i] |= hidden[i] & ~explained[i] & ~(given?.[i] ?? 0);
  }
}
