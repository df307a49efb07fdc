/** Writes blocks as lines of offset, bytes, member and value. */
import type { WrongChecksum } from '../../binary/checksums.js';
import { hex, plural } from '../../support/words.js';
import type { TextOutput } from '../../text/write/text-output.js';
import type { PartKind } from '../html/page-data.js';
import type { Block } from './blocks.js';
import { type Part, ROW } from './parts.js';

/** Colours a piece of a line. A part's kind stands for its bytes and its remark, except that those of a value are plain. */
export type Paint = (role: Exclude<PartKind, 'value'> | 'title' | 'path' | 'value' | 'remark', text: string) => string;

/** Two bytes as bits fit where eight do in hex. */
const BIT_ROW = 2;

/** Of a longer stretch of an image that nothing points to, only the first line is shown. */
const MOST_UNREACHED = 256;

const BYTES_WIDTH = 3 * ROW - 1;

function spellBytes(bytes: Uint8Array): string {
  let text = '';
  for (const byte of bytes) text += `${text && ' '}${byte < 16 ? '0' : ''}${byte.toString(16)}`;
  return text;
}

/** High bit first, with a dot for each bit that is another part's. */
export function spellBits(bytes: Uint8Array, masks: Uint8Array): string {
  const bit = (index: number, shift: number): string =>
    (masks[index] >> shift) & 1 ? `${(bytes[index] >> shift) & 1}` : '.';
  return Array.from(bytes, (_, index) => [7, 6, 5, 4, 3, 2, 1, 0].map((shift) => bit(index, shift)).join('')).join(' ');
}

/** How many bytes from `start` are the same, in whole rows unless they reach the end. */
function repeatLength(bytes: Uint8Array, start: number): number {
  let end = start;
  while (end < bytes.length && bytes[end] === bytes[start]) end++;
  return end === bytes.length ? end - start : end - start - ((end - start) % ROW);
}

export class HexWriter {
  /** The kind of the last block that was written. */
  last: Block['kind'] | undefined;

  constructor(
    private readonly out: TextOutput,
    private readonly paint: Paint = (_role, text) => text,
  ) {}

  write(block: Block): void {
    this.heading(block);
    const isCut = block.kind === 'unreached' && block.bytes.length > MOST_UNREACHED;
    block.visitParts((part) => this.part(block, isCut ? { ...part, size: ROW } : part));
  }

  /** Writes only what holds one byte of the block. */
  writeByte(block: Block, byte: number): void {
    this.heading(block);
    block.visitParts((part) => {
      const end = part.start + part.size;
      if (byte < part.start || byte >= end) return;
      const isLong = part.path === '' && part.size > ROW;
      this.part(block, isLong ? { ...part, start: byte, size: Math.min(ROW, end - byte) } : part);
    }, byte);
  }

  /** A checksum that covers later records is only known to be wrong once they have been shown. */
  writeWrongChecksum({ path, computed }: WrongChecksum, offset: number): void {
    this.out.line(this.paint('wrong', `# wrong checksum at ${hex(offset)}: ${path} should be ${hex(computed)}`));
  }

  private heading({ kind, title, number, bytes }: Block): void {
    const followsOn = kind === 'pad' || kind === 'unpadded' || (kind === this.last && kind !== 'object');
    if (this.last !== undefined && !followsOn) this.out.line('');
    this.last = kind;
    if (kind !== 'object') return;
    const facts = `# ${number === undefined ? '' : `record ${number}, `}${plural(bytes.length, 'byte')}`;
    this.out.line(`${this.paint('title', title)}  ${this.paint('remark', facts)}`);
  }

  private part(block: Block, { kind, path, value, remark, start, size, bits }: Part): void {
    const { paint } = this;
    const bytes = block.bytes.subarray(start, start + size);
    const member = path && `${paint('path', path)} = ${paint('value', value)}`;
    const comment = remark && paint(kind === 'value' ? 'remark' : kind, `# ${remark}`);
    const label = member && comment ? `${member}  ${comment}` : member || comment;
    for (let at = 0, length = 1; at < Math.max(1, size); at += length) {
      const repeats = bits === undefined && (at > 0 || path === '') ? repeatLength(bytes, at) : 0;
      length = repeats > ROW ? repeats : bits === undefined ? ROW : BIT_ROW;
      const row = bytes.subarray(at, at + (repeats > ROW ? 1 : length));
      const text = bits ? spellBits(row, bits.subarray(at)) : spellBytes(row) + (repeats > ROW ? ` * ${repeats}` : '');
      const address = paint('remark', (block.address + BigInt(start + at)).toString(16).padStart(8, '0'));
      const after = at === 0 ? `${' '.repeat(BYTES_WIDTH - text.length)}  ${label}` : '';
      this.out.line(`${address}  ${kind === 'value' ? text : paint(kind, text)}${after}`);
    }
  }
}
