/** What Intel HEX and S-record files have in common: lines of hex digits that put bytes at addresses. */
import type { ByteSink } from '../../support/byte-buffer.js';
import { type ErrorCode, type Place, StructdumpError } from '../../support/errors.js';
import { hex } from '../../support/words.js';
import type { ImageFormat, LoadedSegment } from '../record-sink.js';

export interface HexImage {
  readonly format: ImageFormat;
  readonly segments: readonly LoadedSegment[];
}

export interface HexLine {
  /** What comes before the hex digits: `:`, or `S` and the type. */
  readonly mark: string;
  readonly bytes: Buffer;
  readonly place: Place;
}

export function hexFault(message: string, place?: Place, code: ErrorCode = 'bad-image'): StructdumpError {
  return new StructdumpError(code, message, {
    place,
    help: 'the file is damaged or was edited by hand; get a fresh copy',
  });
}

export function* hexLines(text: string, pattern: RegExp, formatName: string): Generator<HexLine> {
  // DOS tools end a file with a Ctrl-Z.
  const body = text.endsWith('\x1a') ? text.slice(0, -1) : text;
  for (const [index, excerpt] of body.split(/\r\n?|\n/).entries()) {
    const place = { line: index + 1, excerpt };
    if (excerpt.trim() === '') continue;
    const match = pattern.exec(excerpt.trim());
    if (match === null || match[2].length % 2 === 1) throw hexFault(`this is not ${formatName}`, place);
    yield { mark: match[1].toUpperCase(), bytes: Buffer.from(match[2], 'hex'), place };
  }
}

export function byteSum(bytes: Iterable<number>): number {
  let sum = 0;
  for (const byte of bytes) sum += byte;
  return sum & 0xff;
}

/** Collects data records, in any order, into segments. */
export class Pieces {
  private readonly pieces: { address: number; data: Uint8Array; line: number | undefined }[] = [];
  private longest = 0;

  add(address: number, data: Uint8Array, { line }: Place): void {
    this.longest = Math.max(this.longest, data.length);
    if (data.length > 0) this.pieces.push({ address, data, line });
  }

  toImage(name: 'ihex' | 'srec', settings: Map<string, string>, text: string): HexImage {
    settings.set('record', `${this.longest || 16}`).set('eol', text.includes('\r\n') ? 'crlf' : 'lf');
    return { format: { name, settings }, segments: this.segments() };
  }

  private segments(): LoadedSegment[] {
    const runs: { address: number; end: number; pieces: Pieces['pieces'] }[] = [];
    for (const piece of this.pieces.sort((a, b) => a.address - b.address)) {
      if (piece.address > (runs.at(-1)?.end ?? -1)) runs.push({ address: piece.address, end: 0, pieces: [] });
      const run = runs[runs.length - 1];
      run.end = Math.max(run.end, piece.address + piece.data.length);
      run.pieces.push(piece);
    }
    return runs.map((run) => {
      const bytes = new Uint8Array(run.end - run.address);
      let filled = 0;
      for (const { address, data, line } of run.pieces) {
        const at = address - run.address;
        const clash = data.subarray(0, filled - at).findIndex((byte, i) => byte !== bytes[at + i]);
        if (clash >= 0)
          throw hexFault(`two records give different bytes for address ${hex(address + clash)}`, { line });
        bytes.set(data, at);
        filled = Math.max(filled, at + data.length);
      }
      return { address: BigInt(run.address), bytes };
    });
  }
}

/** Reads a setting of the `%format` line that is a whole number. */
export function numberSetting(
  { settings }: ImageFormat,
  name: string,
  least: number,
  most: number,
): number | undefined {
  const value = settings.has(name) ? Number(settings.get(name)) : undefined;
  if (value === undefined || (Number.isInteger(value) && value >= least && value <= most)) return value;
  throw new StructdumpError('preamble', `in %format, ${name} must be a number from ${least} to ${most}`);
}

export function bigEndian(value: number, size: number): number[] {
  return Array.from({ length: size }, (_, i) => Math.floor(value / 256 ** (size - 1 - i)) % 256);
}

export class HexOutput {
  private text = '';
  private readonly lineEnd: string;

  constructor(
    format: ImageFormat,
    private readonly output: ByteSink,
  ) {
    this.lineEnd = format.settings.get('eol') === 'crlf' ? '\r\n' : '\n';
  }

  line(mark: string, bytes: readonly number[]): void {
    this.text += mark + Buffer.from(bytes).toString('hex').toUpperCase() + this.lineEnd;
    if (this.text.length > 1 << 16) this.flush();
  }

  flush(): void {
    this.output(Buffer.from(this.text));
    this.text = '';
  }
}

/** Cuts segments into records of `length` bytes that cross no multiple of `boundary`. `limit` is the first address out of reach. */
export function* dataRecords(
  segments: readonly LoadedSegment[],
  length: number,
  boundary: number,
  limit: number,
): Generator<[address: number, data: Uint8Array]> {
  for (const { address: start, bytes } of segments) {
    if (start + BigInt(bytes.length) > limit)
      throw new StructdumpError('bad-address', `the segment at ${hex(start)} is beyond what this format can address`);
    for (let at = 0; at < bytes.length;) {
      const address = Number(start) + at;
      const data = bytes.subarray(at, at + Math.min(length, boundary - (address % boundary)));
      yield [address, data];
      at += data.length;
    }
  }
}
