/** The `~` lines, which keep the bytes that no value explains. */
import type { LoadedSegment } from '../../binary/record-sink.js';
import type { Outside } from '../../schema/syntax.js';
import { hex } from '../../support/words.js';
import { putBytes } from '../fast/put-integers.js';
import type { TextOutput } from './text-output.js';

/** Lines break at multiples of this, so that one changed byte changes one line. */
const ROW = 16;

function putLine(out: TextOutput, where: string, bytes: Uint8Array, start: number, end: number): void {
  const o = putBytes(out.view, out.putText(out.length, `~${where} = x"`), bytes, start, end - start);
  out.view.setUint16(o, 0x0a22, true);
  out.length = o + 2;
}

function putRepeat(out: TextOutput, where: string, byte: number, count: number): void {
  out.line(`~${where} = x"${byte.toString(16).padStart(2, '0')}" * ${count}`);
}

/** Where the whole rows from `start` that hold one byte throughout come to an end. */
function uniformEnd(bytes: Uint8Array, start: number): number {
  let end = start;
  while (end < bytes.length && bytes[end] === bytes[start]) end++;
  return end - ((end - start) % ROW);
}

/** Leaves out zeros, apart from up to `bridge` of them between other bytes. */
function writeSparse(out: TextOutput, bytes: Uint8Array, bridge: number, where: (at: number) => string): void {
  for (let row = 0; row < bytes.length;) {
    const uniform = uniformEnd(bytes, row);
    const end = uniform > row ? uniform : Math.min(row + ROW, bytes.length);
    if (uniform > row && bytes[row] !== 0) putRepeat(out, where(row), bytes[row], end - row);
    for (let start = row; start < end && uniform === row; start++) {
      if (bytes[start] === 0) continue;
      let last = start;
      for (let at = start; at < end && at - last <= bridge + 1; at++) if (bytes[at] !== 0) last = at;
      putLine(out, where(start), bytes, start, last + 1);
      start = last;
    }
    row = end;
  }
}

/** `hidden` is a record with its explained bits cleared. */
export function writeHiddenInRecord(out: TextOutput, hidden: Uint8Array): void {
  writeSparse(out, hidden, 1, String);
}

export function writeHiddenInImage(out: TextOutput, { address, bytes }: LoadedSegment, digits: number): void {
  writeSparse(out, bytes, ROW, (at) => hex(address + BigInt(at), digits));
}

/** The bytes before, between or after the records of a raw file, which arrive in pieces. Zeros count here. */
export class OutsideLines {
  private readonly row = new Uint8Array(ROW);
  private filled = 0;
  private repeated = 0;
  private repeats = 0;

  constructor(
    private readonly out: TextOutput,
    readonly where: Outside,
  ) {}

  add(bytes: Uint8Array): void {
    // That the file ends here is worth a line, even with no bytes.
    if (bytes.length === 0 && (this.where === 'unpadded' || this.where === 'tail'))
      putLine(this.out, this.where, bytes, 0, 0);
    for (const byte of bytes) {
      this.row[this.filled++] = byte;
      if (this.filled === ROW) this.endRow();
    }
  }

  end(): void {
    this.endRow();
    this.endRepeat();
    this.out.line('');
  }

  private endRow(): void {
    const { row, filled } = this;
    const isUniform = filled === ROW && uniformEnd(row, 0) === ROW;
    if (!isUniform || row[0] !== this.repeated) this.endRepeat();
    if (isUniform) [this.repeated, this.repeats] = [row[0], this.repeats + ROW];
    else if (filled > 0) putLine(this.out, this.where, row, 0, filled);
    this.filled = 0;
  }

  private endRepeat(): void {
    if (this.repeats > 0) putRepeat(this.out, this.where, this.repeated, this.repeats);
    this.repeats = 0;
  }
}
