/** UF2: blocks of 512 bytes, each with eight words of header, up to 476 bytes of data and a last magic word. */
import { viewOf } from '../../../support/byte-buffer.js';
import { asBuffer } from '../../../support/encoding.js';
import { StructdumpError } from '../../../support/errors.js';
import { checkLimit } from '../../../support/limits.js';
import { hex } from '../../../support/words.js';
import type { LoadedSegment } from '../../record-sink.js';
import { bytesAt } from '../segments.js';
import { badSetting, type Container, cutShort, damaged, type FormatSettings } from './container.js';
import { checkReach, type Piece, Pieces } from './pieces.js';

const [BLOCK_SIZE, DATA_AT, DATA_END] = [512, 32, 508];
const MAGIC = { first: 0x0a324655, second: 0x9e5d5157, last: 0x0ab16f30 };
const FLAG = { notForFlash: 0x1, partOfFile: 0x1000, hasFamily: 0x2000, hasMd5: 0x4000 };
/** A block may end with an address, a length and the MD5 of those bytes; a loader skips it if its flash has that MD5. */
const MD5_AT = DATA_END - 24;
/** Most loaders take only whole, aligned pages of this size. */
const PAGE = 256;

/** The words of a block after the first two, in order. */
const HEADER = ['flags', 'address', 'size', 'number', 'total', 'family'] as const;
type Header = Readonly<Record<(typeof HEADER)[number], number>>;

interface Block extends Header, Piece {
  /** Where it starts in the file. */
  readonly offset: number;
}

/** Blocks that differ only in their data, and in an address and a number that count up. */
interface Run extends Header {
  count: number;
  /** In hex, what each holds beside the bytes for the flash, such as tags. Zeros at the end are left out. */
  readonly extra: string;
}

function blockAt(file: Uint8Array, offset: number): Block {
  const view = viewOf(file.subarray(offset, offset + BLOCK_SIZE));
  const word = (at: number): number => view.getUint32(at, true);
  if (word(0) !== MAGIC.first || word(4) !== MAGIC.second || word(DATA_END) !== MAGIC.last)
    throw damaged('this block lacks the magic numbers of UF2', { offset });
  const header = Object.fromEntries(HEADER.map((name, i) => [name, word(8 + 4 * i)])) as Header;
  if (header.size > (header.flags & FLAG.hasMd5 ? MD5_AT : DATA_END) - DATA_AT)
    throw damaged(`this UF2 block says it has ${header.size} bytes of data, which is more than fit`, { offset });
  if (header.flags & FLAG.partOfFile) {
    const help = 'unpack it with the tool that made it';
    throw new StructdumpError('unsupported', 'this UF2 holds files, not bytes with addresses', { help });
  }
  return { ...header, offset, data: file.subarray(offset + DATA_AT, offset + DATA_AT + flashSize(header)) };
}

function flashSize({ flags, size }: Header): number {
  return flags & FLAG.notForFlash ? 0 : size;
}

function blocksOf(file: Uint8Array): Block[] {
  const blocks = Array.from({ length: Math.floor(file.length / BLOCK_SIZE) }, (_, i) => blockAt(file, i * BLOCK_SIZE));
  if (file.length % BLOCK_SIZE !== 0) throw cutShort('UF2', `its ${file.length} bytes are not whole blocks of 512`);
  // Only the last is asked, since tools put a block in front that counts itself as the first of two.
  const { total } = blocks[blocks.length - 1];
  if (total > blocks.length) throw cutShort('UF2', `it has ${blocks.length} of its ${total} blocks`);
  return blocks;
}

/** An edit would make an MD5 wrong, and it only saves time, so a run has none. */
function runsOf(blocks: readonly Block[], file: Uint8Array): Run[] {
  const runs: Run[] = [];
  for (const block of blocks) {
    const start = block.offset + DATA_AT + block.data.length;
    let end = block.offset + (block.flags & FLAG.hasMd5 ? MD5_AT : DATA_END);
    while (end > start && file[end - 1] === 0) end--;
    const extra = asBuffer(file).toString('hex', start, end);
    extend(runs, { ...block, flags: (block.flags & ~FLAG.hasMd5) >>> 0, count: 1, extra });
  }
  return runs;
}

function headerIn(run: Run, index: number): Header {
  return { ...run, address: run.address + index * run.size, number: run.number + index };
}

function extend(runs: Run[], next: Run): void {
  const last = runs.at(-1);
  const due = last && headerIn(last, last.count);
  if (last?.extra === next.extra && HEADER.every((name) => due?.[name] === next[name])) last.count++;
  else runs.push(next);
}

/** As in `blocks1=COUNT:FLAGS:ADDRESS:SIZE:NUMBER:TOTAL:FAMILY:EXTRA`. */
function settingsOf(runs: readonly Run[]): FormatSettings {
  const spell = (run: Run): string => [run.count, ...HEADER.map((name) => hex(run[name])), run.extra].join(':');
  return new Map(runs.map((run, index) => [`blocks${index + 1}`, spell(run).replace(/:$/, '')]));
}

function runsIn(settings: FormatSettings): Run[] {
  const runs: Run[] = [];
  let blocks = 0;
  for (let name; settings.has((name = `blocks${runs.length + 1}`)) || runs.length === 0;) {
    const match = /^(\d{1,9})((?::0x[0-9a-f]{1,8}){6})(?::((?:[0-9a-f]{2}){0,476}))?$/i.exec(settings.get(name) ?? '');
    const words = match?.[2].slice(1).split(':').map(Number) ?? [];
    const header = Object.fromEntries(HEADER.map((each, i) => [each, words[i]])) as Header;
    const run = { ...header, count: Number(match?.[1]), extra: match?.[3] ?? '' };
    if (match === null || flashSize(run) + run.extra.length / 2 > DATA_END - DATA_AT)
      throw badSetting(name, 'a count of blocks, with the header of the first');
    checkLimit('frameSize', (blocks += run.count) * BLOCK_SIZE);
    runs.push(run);
  }
  return runs;
}

function makeBlock(header: Header, extra: string, segments: readonly LoadedSegment[]): Uint8Array {
  const block = Buffer.alloc(BLOCK_SIZE);
  const words = [MAGIC.first, MAGIC.second, ...HEADER.map((name) => header[name])];
  words.forEach((word, i) => block.writeUInt32LE(word % 2 ** 32, 4 * i));
  const size = flashSize(header);
  const data = size === 0 ? [] : bytesAt(segments, BigInt(header.address), size);
  if (data === undefined)
    throw new StructdumpError('preamble', `no %segment holds the UF2 block at ${hex(header.address)}`);
  block.set(data, DATA_AT);
  block.write(extra, DATA_AT + size, 'hex');
  block.writeUInt32LE(MAGIC.last, DATA_END);
  return block;
}

/** The pages that the segments touch, with 0xff where they do not fill them, as in erased flash. */
function pagesOf(segments: readonly LoadedSegment[]): Piece[] {
  const pages = new Map<number, Piece>();
  for (const { address: start, bytes } of segments) {
    const first = Number(start);
    for (let address = first - (first % PAGE); address < first + bytes.length; address += PAGE) {
      const page = pages.get(address) ?? { address, data: new Uint8Array(PAGE).fill(0xff) };
      page.data.set(bytes.subarray(Math.max(0, address - first), address + PAGE - first), Math.max(0, first - address));
      pages.set(address, page);
    }
  }
  return [...pages.values()];
}

function clash({ offset, flags }: Pick<Block, 'offset' | 'flags'>, address: number): StructdumpError {
  const message = `two UF2 blocks give different bytes for address ${hex(address)}`;
  if (!(flags & FLAG.hasFamily)) return damaged(message, { offset });
  const help = 'if the file holds firmware for several families of chips, give the part for one of them';
  return new StructdumpError('bad-image', message, { place: { offset }, help });
}

export const UF2: Container = {
  name: 'uf2',
  title: 'UF2',
  extensions: ['uf2'],
  isText: false,
  namesFamily: true,
  recognises: (start) =>
    start.length >= 8 && [MAGIC.first, MAGIC.second].every((word, i) => viewOf(start).getUint32(4 * i, true) === word),
  read(file) {
    const blocks = blocksOf(file);
    return { segments: new Pieces(blocks).segments(clash), settings: settingsOf(runsOf(blocks, file)) };
  },
  create(segments, { family, warn }) {
    checkReach(segments, 2 ** 32);
    if (family === undefined) {
      const help = 'give its ID, as in --family 0xe48bff56 for the RP2040';
      warn({ message: 'the UF2 names no family of chips, and many loaders ignore such a file', help });
    }
    const inside = segments.find(({ address }) => address % BigInt(PAGE) !== 0n);
    if (inside !== undefined) {
      const message = `UF2 loaders write whole pages of ${PAGE} bytes, so those before ${hex(inside.address)} become 0xff`;
      warn({ message, help: `to read the file again, give --root ${hex(inside.address)}` });
    }
    const pages = pagesOf(segments);
    const shared = { flags: family === undefined ? 0 : FLAG.hasFamily, size: PAGE, total: pages.length };
    const runs: Run[] = [];
    for (const [number, { address }] of pages.entries())
      extend(runs, { ...shared, family: family ?? 0, address, number, count: 1, extra: '' });
    const joined = new Pieces(pages).segments((_page, address) => clash({ offset: 0, flags: 0 }, address));
    return { segments: joined, settings: settingsOf(runs) };
  },
  write({ segments, settings }, output) {
    for (const run of runsIn(settings))
      for (let i = 0; i < run.count; i++) output(makeBlock(headerIn(run, i), run.extra, segments));
  },
  patcher(file) {
    const blocks = blocksOf(file);
    const pieces = new Pieces(blocks);
    const withMd5 = blocks.filter(({ flags }) => flags & FLAG.hasMd5);
    return (segments) => {
      const copy = Buffer.from(file);
      const changed = pieces.changedIn(segments);
      for (const [{ offset }, data] of changed) copy.set(data, offset + DATA_AT);
      for (const { offset, flags } of withMd5) {
        const [start, length] = [copy.readUInt32LE(offset + MD5_AT), copy.readUInt32LE(offset + MD5_AT + 4)];
        if (!changed.some(([{ address, size }]) => address < start + length && start < address + size)) continue;
        copy.writeUInt32LE((flags & ~FLAG.hasMd5) >>> 0, offset + 8);
        copy.fill(0, offset + MD5_AT, offset + DATA_END);
      }
      return copy;
    };
  },
};
