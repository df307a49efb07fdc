/** TI-TXT: `@` and an address, then lines of bytes in hex, and `q` at the end. */
import { hex } from '../../../support/words.js';
import { type Container, cutShort, damaged, numberSetting, type StoredImage } from './container.js';
import { cutIntoPieces, type Piece, Pieces } from './pieces.js';
import { BLANK, COMMENT, digitsOf, TextFile, type TextLine, writeLines } from './text-file.js';

const ADDRESS = /^\s*@([0-9a-f]{1,8})\s*$/i;
const BYTES = /^\s*[0-9a-f]{2}(?:\s+[0-9a-f]{2}){0,4095}\s*$/i;
const END = /^\s*q\s*$/i;

interface LinePiece extends Piece {
  readonly place: TextLine;
}

function withoutComment(line: string): string {
  const start = line.search(COMMENT);
  return (start < 0 ? line : line.slice(0, start)).replace(new RegExp(BLANK, 'g'), ' ');
}

function scan(file: TextFile): LinePiece[] {
  const pieces: LinePiece[] = [];
  /** Undefined before the first section and after a `q`, where a title may stand. */
  let address: number | undefined;
  let hasEnded = false;
  for (const place of file.lines()) {
    // Files that were joined may lack the line break after the `q`.
    const line = withoutComment(place.excerpt).replace(/^q@/i, '@');
    const section = ADDRESS.exec(line);
    if (section !== null) [address, hasEnded] = [parseInt(section[1], 16), false];
    else if (END.test(line)) [address, hasEnded] = [undefined, true];
    else if (BYTES.test(line)) {
      if (address === undefined) throw damaged('these bytes have no @ line before them to give their address', place);
      const data = Buffer.from(line.replaceAll(' ', ''), 'hex');
      pieces.push({ address, data, place });
      address += data.length;
    } else if (line.trim() !== '' && (address !== undefined || /^\s*@/.test(line)))
      throw damaged('this line of TI-TXT is not an @ address, bytes in hex or q', place);
  }
  if (!hasEnded) throw cutShort('TI-TXT', 'it does not end with q');
  return pieces;
}

function* linesOf({ segments, settings }: StoredImage): Generator<string> {
  const length = numberSetting(settings, 'record', 1, 4096) ?? 16;
  let next = -1;
  for (const { address, data } of cutIntoPieces(segments, { length, limit: 2 ** 32 })) {
    const digits = [4, 6].find((count) => address < 16 ** count) ?? 8;
    if (address !== next) yield `@${address.toString(16).toUpperCase().padStart(digits, '0')}`;
    yield digitsOf(data).replace(/..\B/g, '$& ');
    next = address + data.length;
  }
  yield 'q';
}

export const TI_TXT: Container = {
  name: 'ti-txt',
  title: 'TI-TXT',
  extensions: [],
  isText: true,
  recognises(_start, { lines, isAllText }) {
    if (!isAllText || !lines.some((line) => line.includes('@'))) return false;
    const filled = lines.map(withoutComment).filter((line) => line.trim() !== '');
    return filled.some((line, i) => ADDRESS.test(line) && BYTES.test(filled[i + 1] ?? ''));
  },
  read(bytes) {
    const file = new TextFile(bytes);
    const pieces = scan(file);
    const segments = new Pieces(pieces).segments(({ place }, address) =>
      damaged(`two lines give different bytes for address ${hex(address)}`, place),
    );
    const longest = pieces.reduce((most, { data }) => Math.max(most, data.length), 1);
    return { segments, settings: new Map(Object.entries({ record: `${longest}`, eol: file.lineEnd })) };
  },
  create: (segments) => ({ segments, settings: new Map() }),
  write: (image, output) => writeLines(linesOf(image), image.settings, output),
  patcher(bytes) {
    const file = new TextFile(bytes);
    const pieces = new Pieces(scan(file));
    return (segments) =>
      file.withDigits(
        pieces.changedIn(segments).flatMap(([{ place }, data]) => {
          const pairs = [...withoutComment(place.excerpt).matchAll(/[0-9a-f]{2}/gi)];
          return pairs.map(({ index }, i) => [place.start + index, data.subarray(i, i + 1)] as const);
        }),
      );
  },
};
