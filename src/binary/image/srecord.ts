/** Motorola S-records: `S` and a type, then count, address, data and checksum. */
import type { ByteSink } from '../../support/byte-buffer.js';
import { StructdumpError } from '../../support/errors.js';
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

/** By type: S0 is the header, S1 to S3 data, S5 and S6 a count of data records, and S7 to S9 the start address. */
const ADDRESS_SIZES = [2, 2, 3, 4, 0, 2, 3, 4, 3, 2];

export function readSrecords(text: string): HexImage {
  const pieces = new Pieces();
  const settings = new Map<string, string>();
  let records = 0;
  let widest = 2;
  let isClosed = false;
  for (const { mark, bytes, place } of hexLines(text, /^(S[0-35-9])([0-9a-f]{8,})$/i, 'an S-record')) {
    const type = Number(mark[1]);
    const size = ADDRESS_SIZES[type];
    if (settings.has('start')) throw hexFault('a record follows the termination record', place);
    if (bytes[0] !== bytes.length - 1 || bytes[0] <= size)
      throw hexFault(`this record says it has ${bytes[0]} bytes, but it has ${bytes.length - 1}`, place);
    if (byteSum(bytes) !== 0xff) throw hexFault('the checksum of this record is wrong', place);
    const address = bytes.readUIntBE(1, size);
    const data = bytes.subarray(1 + size, -1);
    isClosed = type >= 5;
    if (type === 0) settings.set('header', data.toString('hex'));
    else if (type <= 3) {
      pieces.add(address, data, place);
      records++;
    } else if (type >= 7) settings.set('start', hex(address, size * 2));
    else if (address === records) settings.set('count', 'yes');
    else throw hexFault(`this record counts ${address} data records, but there are ${records}`, place);
    if (type <= 3 || type >= 7) widest = Math.max(widest, size);
  }
  if (!isClosed)
    throw hexFault(
      'the S-record file is cut short: it ends with neither a count nor a termination record',
      undefined,
      'cut-short',
    );
  return pieces.toImage('srec', settings.set('address', `${widest}`), text);
}

export function writeSrecords(segments: readonly LoadedSegment[], format: ImageFormat, output: ByteSink): void {
  const lines = new HexOutput(format, output);
  const record = (type: number, address: number, data: Iterable<number> = []): void => {
    const body = [...bigEndian(address, ADDRESS_SIZES[type]), ...data];
    lines.line(`S${type}`, [body.length + 1, ...body, ~byteSum([body.length + 1, ...body]) & 0xff]);
  };
  const size = numberSetting(format, 'address', 2, 4) ?? 4;
  const length = Math.min(numberSetting(format, 'record', 1, 255) ?? 16, 254 - size);
  const start = numberSetting(format, 'start', 0, 256 ** size - 1);
  const header = format.settings.get('header');
  if (header !== undefined && !/^([0-9a-f]{2}){0,252}$/i.test(header))
    throw new StructdumpError('preamble', 'in %format, header must be at most 252 pairs of hex digits');
  if (header !== undefined) record(0, 0, Buffer.from(header, 'hex'));
  let records = 0;
  for (const [address, data] of dataRecords(segments, length, Infinity, 256 ** size)) {
    record(size - 1, address, data);
    records++;
  }
  if ((format.settings.has('count') || start === undefined) && records < 2 ** 24)
    record(records < 2 ** 16 ? 5 : 6, records);
  if (start !== undefined) record(11 - size, start);
  lines.flush();
}
