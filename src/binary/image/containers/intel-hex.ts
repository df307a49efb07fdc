/** Intel HEX: `:`, then length, offset, type, data and checksum. */
import { hex } from '../../../support/words.js';
import {
  type Container,
  cutShort,
  damaged,
  type FormatSettings,
  numberSetting,
  type StoredImage,
} from './container.js';
import { bigEndian, checkSum, dataRecords, hexRecords, imageOf, recordPatcher } from './hex-records.js';
import { type RecordPiece, type RecordSyntax, type Scan, spellRecord, startsWithRecords } from './hex-records.js';
import { TextFile, writeLines } from './text-file.js';

const SYNTAX: RecordSyntax = { title: 'an Intel HEX record', mark: ':', fewestDigits: 10, sum: 0 };
const [DATA, END, SEGMENT_BASE, SEGMENT_START, LINEAR_BASE, LINEAR_START] = [0, 1, 2, 3, 4, 5];
const DATA_LENGTHS = [undefined, 0, 2, 4, 2, 4];
const DATA_AT = 4;
const PAGE = 0x10000;

/** In INHX16, lengths and addresses count 16-bit words, and each word has its high byte first. */
function isInhx16(settings: FormatSettings): boolean {
  return settings.get('length') === 'words';
}

/** From the order of memory to that of a record, or back. */
function reordered(data: Uint8Array, settings: FormatSettings): Buffer {
  const copy = Buffer.alloc(data.length + (isInhx16(settings) ? data.length % 2 : 0));
  copy.set(data);
  return isInhx16(settings) ? copy.swap16() : copy;
}

function scan(file: TextFile): Scan {
  const pieces: RecordPiece[] = [];
  const settings = new Map<string, string>();
  /** Where files were joined, the first one's start address stands. */
  const note = (name: string, value: string): unknown => settings.has(name) || settings.set(name, value);
  let [base, isSegmented, isInBlock, isFirst] = [0, false, false, true];
  for (const record of hexRecords(file, SYNTAX, () => isInBlock)) {
    const { bytes, place } = record;
    const [length, offset, type] = [bytes[0], bytes.readUInt16BE(1), bytes[3]];
    const written = bytes.subarray(DATA_AT, -1);
    if (isFirst && length > 0 && written.length === 2 * length) settings.set('length', 'words').set('word', '2');
    const unit = isInhx16(settings) ? 2 : 1;
    if (length * unit !== written.length)
      throw damaged(`this record says it has ${length * unit} bytes, but it has ${written.length}`, place);
    checkSum(record, SYNTAX);
    if (type > LINEAR_START || written.length !== (DATA_LENGTHS[type] ?? written.length))
      throw damaged(`Intel HEX has no record of type ${type} and this length`, place);
    const data = unit === 1 ? written : reordered(written, settings);
    [isInBlock, isFirst] = [type !== END, false];
    if (type === DATA) {
      // Under a segment base the offset wraps at 64 KiB; under a linear one, the address wraps at 4 GiB.
      const fits = unit * (isSegmented ? PAGE - offset : 2 ** 32 - base - offset);
      pieces.push({ address: base + offset, data: data.subarray(0, fits), record, at: DATA_AT });
      if (fits < data.length)
        pieces.push({ address: isSegmented ? base : 0, data: data.subarray(fits), record, at: DATA_AT + fits });
    } else if (type === END) {
      // Files with 16-bit addresses keep their start address here.
      if (offset !== 0) note('entry', hex(offset, 4));
      [base, isSegmented] = [0, false];
    } else if (type === SEGMENT_BASE || type === LINEAR_BASE) {
      isSegmented = type === SEGMENT_BASE;
      base = data.readUInt16BE() * (isSegmented ? 16 : PAGE);
      // `linear` says that even the first page has a record; without it, linear bases are written where needed.
      if (!isSegmented && pieces.length === 0) settings.set('bases', 'linear');
      else if (isSegmented) note('bases', 'segment');
    } else note(type === LINEAR_START ? 'start' : 'csip', hex(data.readUInt32BE(), 8));
  }
  if (isInBlock || isFirst) throw cutShort('Intel HEX', 'it has no end-of-file record');
  return { pieces, settings };
}

function* linesOf({ segments, settings }: StoredImage): Generator<string> {
  const unit = isInhx16(settings) ? 2 : 1;
  const record = (type: number, offset: number, data: ArrayLike<number>): string => {
    const written = reordered(Uint8Array.from(data), settings);
    return spellRecord(SYNTAX, ':', [written.length / unit, ...bigEndian(offset, 2), type, ...written]);
  };
  const bases = settings.get('bases');
  const isSegmented =
    bases === 'segment' && segments.every(({ address, bytes }) => address + BigInt(bytes.length) <= 16 * PAGE);
  let page = bases === 'linear' ? -1 : 0;
  const cutting = { length: 255 * unit, boundary: PAGE, limit: 2 ** 32 };
  for (const { address, data } of dataRecords(segments, settings, cutting)) {
    if (Math.floor(address / PAGE) !== page) {
      page = Math.floor(address / PAGE);
      yield record(isSegmented ? SEGMENT_BASE : LINEAR_BASE, 0, bigEndian(isSegmented ? page << 12 : page, 2));
    }
    yield record(DATA, address % PAGE, data);
  }
  const [csip, start] = ['csip', 'start'].map((name) => numberSetting(settings, name, 0, 2 ** 32 - 1));
  if (csip !== undefined) yield record(SEGMENT_START, 0, bigEndian(csip, 4));
  if (start !== undefined) yield record(LINEAR_START, 0, bigEndian(start, 4));
  yield record(END, numberSetting(settings, 'entry', 0, PAGE - 1) ?? 0, []);
}

export const INTEL_HEX: Container = {
  name: 'ihex',
  title: 'Intel HEX',
  extensions: ['hex', 'ihex', 'ihx'],
  isText: true,
  recognises: (_start, text) => startsWithRecords(text, SYNTAX),
  read(bytes, warn) {
    const file = new TextFile(bytes);
    return imageOf(scan(file), file, warn);
  },
  create: (segments, { start }) => ({ segments, settings: new Map(start === undefined ? [] : [['start', start]]) }),
  write: (image, output) => writeLines(linesOf(image), image.settings, output),
  patcher(bytes) {
    const file = new TextFile(bytes);
    const scanned = scan(file);
    return recordPatcher(scanned, file, SYNTAX, (data) => reordered(data, scanned.settings));
  },
};
