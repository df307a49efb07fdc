/** Puts the bytes of `~` lines back. */
import { explainedBits } from '../../binary/hidden-bytes.js';
import { walkPaths } from '../../binary/walk.js';
import type { Plan } from '../../schema/fields.js';
import type { HiddenLine } from '../../schema/syntax.js';
import type { ByteBuffer } from '../../support/byte-buffer.js';
import type { Warning } from '../../support/errors.js';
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

/**
 * Values win: a bit that a value explains, or that `given` marks, stays as it is. The record ends the buffer. Returns
 * the offset of the first hidden byte that a value has taken the place of, or -1.
 */
export function restoreHidden(
  plan: Plan,
  buffer: ByteBuffer,
  at: number,
  hidden: Uint8Array,
  given?: Uint8Array,
): number {
  const size = buffer.length - at;
  const explained = explainedBits(plan, buffer, at, size);
  let displaced = -1;
  for (let i = size - 1; i >= 0; i--) {
    if (hidden[i] === 0) continue;
    buffer.bytes[at + i] |= hidden[i] & ~explained[i] & ~(given?.[i] ?? 0);
    if ((hidden[i] & explained[i]) !== 0) displaced = i;
  }
  return displaced;
}

export function growthWarning(path: string): Warning {
  return {
    message: `${path} has grown over bytes after its old end that were not zero`,
    help: 'they may be leftovers; if they are more strings, give the member the strings hint',
  };
}

/** The strings of a record that lie over some of its hidden bytes. */
export function grownStrings(plan: Plan, source: ByteBuffer, hidden: Uint8Array, prefix: string): string[] {
  const explained = explainedBits(plan, source, 0, source.length);
  const paths: string[] = [];
  walkPaths(plan.fields, source.view, 0, source.length - plan.size, prefix, (field, base, path, length) => {
    if (field.kind !== 'run' || (field.form !== 'string' && field.form !== 'strings')) return;
    const at = base + field.offset;
    if (hidden.subarray(at, at + length * field.stride).some((byte, i) => (byte & explained[at + i]) !== 0))
      paths.push(path);
  });
  return paths;
}
