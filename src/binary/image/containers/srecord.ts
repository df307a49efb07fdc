/** Motorola S-records: `S` and a type, then count, address, data and checksum. */
import { hex } from '../../../support/words.js';
import { badSetting, type Container, cutShort, damaged, numberSetting, type StoredImage } from './container.js';
import { bigEndian, checkSum, dataRecords, hexRecords, imageOf, recordPatcher } from './hex-records.js';
import { type RecordPiece, type RecordSyntax, type Scan, spellRecord, startsWithRecords } from './hex-records.js';
import { TextFile, writeLines } from './text-file.js';

const SYNTAX: RecordSyntax = { title: 'an S-record', mark: 'S[0-35-9]', fewestDigits: 8, sum: 0xff };
/** By type: S0 is the header, S1 to S3 data, S5 and S6 a count of data records, and S7 to S9 the start address. */
const ADDRESS_SIZES = [2, 2, 3, 4, 0, 2, 3, 4, 3, 2];

function scan(file: TextFile): Scan {
  const pieces: RecordPiece[] = [];
  const settings = new Map<string, string>();
  /** Where files were joined, the first one's header and start address stand. */
  const note = (name: string, value: string): unknown => settings.has(name) || settings.set(name, value);
  let [widest, blockStart, isInBlock, isFirst] = [2, 0, false, true];
  for (const record of hexRecords(file, SYNTAX, () => isInBlock)) {
    const { mark, bytes, place } = record;
    const type = Number(mark[1]);
    const size = ADDRESS_SIZES[type];
    if (bytes[0] !== bytes.length - 1 || bytes[0] <= size)
      throw damaged(`this record says it has ${bytes[0]} bytes, but it has ${bytes.length - 1}`, place);
    checkSum(record, SYNTAX);
    const address = bytes.readUIntBE(1, size);
    const data = bytes.subarray(1 + size, -1);
    if (!isInBlock) blockStart = pieces.length;
    [isInBlock, isFirst] = [type < 5, false];
    if (type === 0) note('header', data.toString('hex'));
    else if (type <= 3) pieces.push({ address, data, record, at: 1 + size });
    else if (type >= 7) note('start', hex(address, size * 2));
    else if (address === pieces.length - blockStart || address === pieces.length) note('count', 'yes');
    else
      throw damaged(`this record counts ${address} data records, but there are ${pieces.length - blockStart}`, place);
    if (type <= 3 || type >= 7) widest = Math.max(widest, size);
  }
  if (isInBlock || isFirst) throw cutShort('S-record', 'it ends with neither a count nor a termination record');
  return { pieces, settings: settings.set('address', `${widest}`) };
}

function* linesOf({ segments, settings }: StoredImage): Generator<string> {
  const record = (type: number, address: number, data: Iterable<number> = []): string => {
    const body = [...bigEndian(address, ADDRESS_SIZES[type]), ...data];
    return spellRecord(SYNTAX, `S${type}`, [body.length + 1, ...body]);
  };
  const size = numberSetting(settings, 'address', 2, 4) ?? 4;
  const start = numberSetting(settings, 'start', 0, 256 ** size - 1);
  const header = settings.get('header');
  if (header !== undefined && !/^([0-9a-f]{2}){0,252}$/i.test(header))
    throw badSetting('header', 'at most 252 pairs of hex digits');
  if (header !== undefined) yield record(0, 0, Buffer.from(header, 'hex'));
  let count = 0;
  for (const { address, data } of dataRecords(segments, settings, { length: 254 - size, limit: 256 ** size })) {
    yield record(size - 1, address, data);
    count++;
  }
  if ((settings.has('count') || start === undefined) && count < 2 ** 24) yield record(count < 2 ** 16 ? 5 : 6, count);
  if (start !== undefined) yield record(11 - size, start);
}

export const S_RECORD: Container = {
  name: 'srec',
  title: 'S-record',
  extensions: ['srec', 's19', 's28', 's37', 'mot'],
  isText: true,
  recognises: (_start, text) => startsWithRecords(text, SYNTAX),
  read(bytes, warn) {
    const file = new TextFile(bytes);
    return imageOf(scan(file), file, warn);
  },
  // Loaders wait for the termination record, so there is one even with no start address.
  create(segments, { start = '0' }) {
    const last = segments.at(-1);
    const end = Math.max(Number(start) + 1, last === undefined ? 0 : Number(last.address) + last.bytes.length);
    const size = [2, 3].find((each) => end <= 256 ** each) ?? 4;
    return { segments, settings: new Map(Object.entries({ header: '', start, address: `${size}` })) };
  },
  write: (image, output) => writeLines(linesOf(image), image.settings, output),
  patcher(bytes) {
    const file = new TextFile(bytes);
    return recordPatcher(scan(file), file, SYNTAX);
  },
};
