/** Packed decimal: 0x59 is 59. Bits that spell no number are shown in hex, which always means the bits themselves. */
import { hex } from '../../support/words.js';
import type { ValueStyle } from '../value-style.js';
import { ALWAYS, type MemberHint } from './hint.js';

function decode(stored: bigint): bigint | undefined {
  const digits = stored.toString(16);
  return /^\d+$/.test(digits) ? BigInt(digits) : undefined;
}

function show(stored: bigint, width: number): string {
  return decode(stored)?.toString() ?? hex(stored, Math.ceil(width / 4));
}

const STYLE: ValueStyle<'bcd'> = {
  kind: 'bcd',
  isPattern: true,
  meanings: ['integer', 'text'],
  decode,
  show,
  meaning(stored, width) {
    const value = decode(stored);
    return value === undefined ? { kind: 'text', text: show(stored, width) } : { kind: 'integer', value };
  },
  read(node, { width, path, refuse }) {
    if (node.kind !== 'integer' || node.isBits) return undefined;
    const stored = BigInt(`0x${node.magnitude}`);
    if (stored >> BigInt(width) === 0n && (!node.negative || stored === 0n)) return stored;
    const most = BigInt.asUintN(width, -1n).toString(16).replaceAll('f', '9');
    return refuse('value-range', `does not fit ${path} (packed decimal, 0..${most})`);
  },
};

export const bcd: MemberHint<void, true, typeof STYLE> = {
  rivalry: 'style',
  isForShow: ALWAYS,
  check: (_, subject) => subject.requireIntegers(),
  style: () => STYLE,
};
