/** Intel HEX: `:`, then length, offset, type, data and checksum. */
import type { ByteSink } from '../../support/byte-buffer.js';
import { hex } from '../../support/words.js';
import type { ImageFormat, LoadedSegment } from '../record-sink.js';
import {
  bigEndian,
  byteSum,
  dataRecords,
  hexFault,
  type HexImage,
  hexLines,
  HexOutput,
  numberSetting,
  Pieces,
} from './hex-records.js';

export const [DATA, END, SEGMENT_BASE, SEGMENT_START, LINEAR_BASE, LINEAR_START] = [0, 1, 2, 3, 4, 5];
const DATA_LENGTHS = [undefined, 0, 2, 4, 2, 4];
export const PAGE = 0x10000;

export function readIntelHex(text: string): HexImage {
  const pieces = new Pieces();
  const settings = new Map<string, string>();
  let base = 0;
  let isSegmented = false;
  let hasData = false;
  let hasEnded = false;
  for (const { bytes, place } of hexLines(text, /^(:)([0-9a-f]{10,})$/i, 'an Intel HEX record')) {
    const [length, , , type] = bytes;
    const data = bytes.subarray(4, -1);
    if (hasEnded) throw hexFault('a record follows the end-of-file record', place);
    if (length !== data.length)
      throw hexFault(`this record says it has ${length} bytes, but it has ${data.length}`, place);
    if (byteSum(bytes) !== 0) throw hexFault('the checksum of this record is wrong', place);
    if (type > LINEAR_START || length !== (DATA_LENGTHS[type] ?? length))
      throw hexFault(`Intel HEX has no record of type ${type} and this length`, place);
    if (type === DATA) {
      // Under a segment base the offset wraps at 64 KiB; under a linear one, the address wraps at 4 GiB.
      const offset = bytes.readUInt16BE(1);
      const fits = isSegmented ? PAGE - offset : 2 ** 32 - base - offset;
      pieces.add(base + offset, data.subarray(0, fits), place);
      pieces.add(isSegmented ? base : 0, data.subarray(fits), place);
      hasData = true;
    } else if (type === END) hasEnded = true;
    else if (type === SEGMENT_BASE || type === LINEAR_BASE) {
      isSegmented = type === SEGMENT_BASE;
      base = data.readUInt16BE() * (isSegmented ? 16 : PAGE);
      // `linear` says that even the first page has a record; without it, linear bases are written where needed.
      if (!isSegmented && !hasData) settings.set('bases', 'linear');
      else if (isSegmented && !settings.has('bases')) settings.set('bases', 'segment');
    } else settings.set(type === LINEAR_START ? 'start' : 'csip', hex(data.readUInt32BE(), 8));
  }
  if (!hasEnded)
    throw hexFault('the Intel HEX file is cut short: it has no end-of-file record', undefined, 'cut-short');
  return pieces.toImage('ihex', settings, text);
}

export function writeIntelHex(segments: readonly LoadedSegment[], format: ImageFormat, output: ByteSink): void {
  const lines = new HexOutput(format, output);
  const record = (type: number, offset: number, data: ArrayLike<number> & Iterable<number>): void => {
    const bytes = [data.length, ...bigEndian(offset, 2), type, ...data];
    lines.line(':', [...bytes, -byteSum(bytes) & 0xff]);
  };
  const bases = format.settings.get('bases');
  const isSegmented =
    bases === 'segment' && segments.every(({ address, bytes }) => address + BigInt(bytes.length) <= 16 * PAGE);
  let page = bases === 'linear' ? -1 : 0;
  for (const [address, data] of dataRecords(segments, numberSetting(format, 'record', 1, 255) ?? 16, PAGE, 2 ** 32)) {
    if (Math.floor(address / PAGE) !== page) {
      page = Math.floor(address / PAGE);
      record(isSegmented ? SEGMENT_BASE : LINEAR_BASE, 0, bigEndian(isSegmented ? page << 12 : page, 2));
    }
    record(DATA, address % PAGE, data);
  }
  for (const [type, name] of [
    [SEGMENT_START, 'csip'],
    [LINEAR_START, 'start'],
  ] as const) {
    const start = numberSetting(format, name, 0, 2 ** 32 - 1);
    if (start !== undefined) record(type, 0, bigEndian(start, 4));
  }
  record(END, 0, []);
  lines.flush();
}
