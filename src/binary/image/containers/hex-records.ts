/** What Intel HEX and S-record files have in common: records of hex digits that end in a checksum, among other lines. */
import { StructdumpError, type Warn } from '../../../support/errors.js';
import type { LeadingText } from '../../../support/leading-text.js';
import { hex } from '../../../support/words.js';
import type { LoadedSegment } from '../../record-sink.js';
import { damaged, type FormatSettings, numberSetting, type Patch, type StoredImage } from './container.js';
import { type Cutting, cutIntoPieces, type Piece, Pieces } from './pieces.js';
import { BLANK, COMMENT, digitsOf, type TextFile, type TextLine } from './text-file.js';

export interface RecordSyntax {
  /** As in "an S-record". */
  readonly title: string;
  /** A pattern for what comes before the digits. */
  readonly mark: string;
  readonly fewestDigits: number;
  /** What the bytes of a record add up to, with its checksum. */
  readonly sum: number;
}

export interface HexRecord {
  readonly mark: string;
  readonly bytes: Buffer;
  readonly place: TextLine;
  /** Where its digits start in the text. */
  readonly position: number;
}

export interface RecordPiece extends Piece {
  readonly record: HexRecord;
  /** Where the data lies in the record's bytes. */
  readonly at: number;
}

/** What the records of a file say. */
export interface Scan {
  readonly pieces: readonly RecordPiece[];
  readonly settings: Map<string, string>;
}

function byteSum(bytes: Uint8Array): number {
  let sum = 0;
  for (let i = 0; i < bytes.length; i++) sum += bytes[i];
  return sum & 0xff;
}

/** Fills in the last byte. */
function withChecksum(bytes: Uint8Array, { sum }: RecordSyntax): Uint8Array {
  bytes[bytes.length - 1] += sum - byteSum(bytes);
  return bytes;
}

export function spellRecord(syntax: RecordSyntax, mark: string, bytes: readonly number[]): string {
  return mark + digitsOf(withChecksum(Uint8Array.from([...bytes, 0]), syntax));
}

export function checkSum({ bytes, place }: HexRecord, { sum }: RecordSyntax): void {
  if (byteSum(bytes) !== sum) throw damaged('the checksum of this record is wrong', place);
}

function holdsSoundRecord(line: string, { mark, fewestDigits, sum }: RecordSyntax): boolean {
  const digits = new RegExp(`${mark}([0-9a-f]{${fewestDigits},1040})(?:\\s|${COMMENT}|$)`, 'i').exec(line)?.[1];
  return digits !== undefined && digits.length % 2 === 0 && byteSum(Buffer.from(digits, 'hex')) === sum;
}

/** The first line need only have the form of a record. After a title, it takes one whose checksum is right. */
export function startsWithRecords({ lines, isAllText }: LeadingText, syntax: RecordSyntax): boolean {
  const first = lines.find((line) => line.trim() !== '') ?? '';
  if (new RegExp(`^\\s*${syntax.mark}[0-9a-f]{${syntax.fewestDigits},}\\s*$`, 'i').test(first)) return true;
  const hasDigits = (line: string): boolean => /[0-9a-f]{8}/i.test(line);
  return (
    isAllText &&
    lines
      .filter(hasDigits)
      .slice(0, 20)
      .some((line) => holdsSoundRecord(line, syntax))
  );
}

/**
 * Comments may stand anywhere. Other text may only stand outside a block, as a title does: inside one, it is more
 * likely a record that has been damaged.
 */
export function* hexRecords(file: TextFile, syntax: RecordSyntax, isInBlock: () => boolean): Generator<HexRecord> {
  const { title, mark, fewestDigits } = syntax;
  const record = new RegExp(`${BLANK}*(${mark})([0-9a-f]{${fewestDigits}}[0-9a-f]*)`, 'iy');
  const nothingMore = new RegExp(`^${BLANK}*(?:${COMMENT}|$)`);
  const brokenRecord = new RegExp(`^${BLANK}*(?:${mark}[0-9a-f]{6}|\\S?\\S?[0-9a-f]{10}[0-9a-f]*\\s*$)`, 'i');
  for (const place of file.lines()) {
    const { excerpt } = place;
    let end = 0;
    // Files that were joined may lack the line break between them.
    for (let match; (match = record.exec(excerpt)) !== null && match[2].length % 2 === 0;) {
      end = record.lastIndex;
      const position = place.start + end - match[2].length;
      if (/^[g-rt-z]/i.test(excerpt.charAt(end))) throw damaged(`this is not ${title}`, place);
      yield { mark: match[1].toUpperCase(), bytes: Buffer.from(match[2], 'hex'), place, position };
    }
    record.lastIndex = 0;
    const other = excerpt.slice(end);
    if (nothingMore.test(other)) continue;
    if ((end === 0 && isInBlock()) || brokenRecord.test(other) || holdsSoundRecord(other, syntax))
      throw damaged(`this is not ${title}`, place);
  }
}

/** 1, unless each record's address is that of the one before plus its length in words of this many bytes. */
function wordSizeOf(pieces: readonly Piece[]): number {
  const sizes = new Set<number>();
  for (let i = 1; i < pieces.length; i++) {
    const [{ address, data }, next] = [pieces[i - 1], pieces[i]];
    if (next.address > address && next.address <= address + data.length)
      sizes.add(data.length / (next.address - address));
  }
  const [size] = sizes;
  return sizes.size === 1 && [2, 4, 8].includes(size) ? size : 1;
}

function joined({ pieces, settings }: Scan, warn?: Warn): Pieces<RecordPiece> {
  const size = Number(settings.get('word') ?? wordSizeOf(pieces));
  if (size === 1) return new Pieces(pieces);
  if (!settings.has('word')) {
    warn?.({
      message: `this file is word-addressed: each address holds ${size} bytes, which are read in the order written`,
      help: `--root counts bytes, so multiply an address by ${size}; if the values look swapped, add --endian big`,
    });
  }
  settings.set('word', `${size}`);
  return new Pieces(pieces.map((piece) => ({ ...piece, address: piece.address * size })));
}

export function imageOf(scan: Scan, file: TextFile, warn: Warn): StoredImage {
  const segments = joined(scan, warn).segments(({ record }, address) =>
    damaged(`two records give different bytes for address ${hex(address)}`, { line: record.place.line }),
  );
  const longest = scan.pieces.reduce((most, { data }) => Math.max(most, data.length), 0);
  return { segments, settings: scan.settings.set('record', `${longest || 16}`).set('eol', file.lineEnd) };
}

/** `asWritten` turns bytes of memory into those of a record. */
export function recordPatcher(
  scan: Scan,
  file: TextFile,
  syntax: RecordSyntax,
  asWritten = (data: Uint8Array): Uint8Array => data,
): Patch {
  const pieces = joined(scan);
  return (segments) => {
    const edited = new Map<number, Uint8Array>();
    for (const [{ record, at }, data] of pieces.changedIn(segments)) {
      const bytes = edited.get(record.position) ?? new Uint8Array(record.bytes);
      bytes.set(asWritten(data), at);
      edited.set(record.position, withChecksum(bytes, syntax));
    }
    return file.withDigits(edited);
  };
}

/** The data records to write. Their addresses, and the `boundary` and `limit`, count what the file's addresses do. */
export function* dataRecords(
  segments: readonly LoadedSegment[],
  settings: FormatSettings,
  { length: longest, boundary = Infinity, limit }: Cutting,
): Generator<Piece> {
  const word = numberSetting(settings, 'word', 1, 8) ?? 1;
  const wanted = Math.min(numberSetting(settings, 'record', 1, 510) ?? 16, longest);
  const length = Math.max(word, wanted - (wanted % word));
  for (const { address, data } of cutIntoPieces(segments, { length, boundary: boundary * word, limit: limit * word })) {
    if (address % word !== 0) throw new StructdumpError('bad-address', `${hex(address)} is not the start of a word`);
    yield { address: address / word, data };
  }
}

export function bigEndian(value: number, size: number): number[] {
  return Array.from({ length: size }, (_, i) => Math.floor(value / 256 ** (size - 1 - i)) % 256);
}
