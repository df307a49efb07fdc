/** Gathers blocks into the data of a page. */
import type { WrongChecksum } from '../../binary/checksums.js';
import { ByteBuffer } from '../../support/byte-buffer.js';
import { asBuffer } from '../../support/encoding.js';
import { StructdumpError } from '../../support/errors.js';
import { LIMITS } from '../../support/limits.js';
import { hex } from '../../support/words.js';
import type { Block } from '../bytes/blocks.js';
import { spellBits } from '../bytes/hex-writer.js';
import { checksumFault } from '../bytes/parts.js';
import type { PageBlock, PageData, PagePart } from './page-data.js';

export class PageBuilder {
  records = 0;
  private readonly bytes = new ByteBuffer();
  private readonly stretches: { readonly address: bigint; size: number }[] = [];
  private readonly layouts: PagePart[][] = [];
  private readonly layoutNumbers = new Map<string, number>();
  private readonly blocks: PageBlock[] = [];
  private firstRecord: bigint | undefined;
  private firstNumber = Infinity;

  get size(): number {
    return this.bytes.length;
  }

  add(block: Block): void {
    const { kind, title, number, address, bytes } = block;
    const { most, what } = LIMITS.pageSize;
    // What nothing points to is only there to give its neighbours a setting, so it must not crowd them out.
    if (bytes.length === 0 || (kind === 'unreached' && this.size + bytes.length > most / 2)) return;
    if (this.size + bytes.length > most) {
      throw new StructdumpError('limit', `more than ${most} ${what}`, {
        help: `${this.records > 1 ? `pick fewer records, as in --records 0..${this.records - 1} or --last 100` : 'pick less with --where'}; --format hex takes any size`,
      });
    }
    this.addBytes(address, bytes);
    const parts: PagePart[] = [];
    const values: string[] = [];
    let links: Record<number, string> | undefined;
    block.visitParts(({ path, start, size, kind, value, remark, bits, target }) => {
      if (kind === 'outside') return;
      if (target !== undefined) (links ??= {})[parts.length] = hex(target);
      parts.push([path, start, size, kind]);
      const remarks =
        bits === undefined ? remark : [remark, spellBits(bytes.subarray(start, start + size), bits)].join(' ').trim();
      values.push(remarks === '' ? value : `${value}\t${remarks}`);
    });
    const name = kind === 'object' ? title.replace(/^\[(.*)\](?= |$)/, '$1') : title;
    const fixed = [
      number === undefined ? name : `[${number}] ${name}`,
      bytes.length,
      this.layoutOf(parts, bytes.length),
      values.join('\n'),
    ] as const;
    this.blocks.push(links === undefined ? fixed : [...fixed, links]);
    if (number === undefined) return;
    this.records++;
    if (number < this.firstNumber) [this.firstNumber, this.firstRecord] = [number, address];
  }

  /** For a checksum that covers later records, and so proves wrong after its own was added. */
  markWrong(wrong: WrongChecksum, offset: number): void {
    // The blocks of a whole raw file have no gaps, so an offset tells the block.
    let [index, start] = [this.blocks.length, this.size];
    while (start > offset) start -= this.blocks[--index][1];
    const [title, size, layout, text] = this.blocks[index];
    const [parts, values] = [this.layouts[layout], text.split('\n')];
    const part = parts.findIndex(([path]) => path === wrong.path);
    if (part < 0) return;
    const [path, at, length] = parts[part];
    values[part] = `${values[part].split('\t')[0]}\t${checksumFault(wrong, length)}`;
    this.blocks[index] = [
      title,
      size,
      this.layoutOf(parts.with(part, [path, at, length, 'wrong']), size),
      values.join('\n'),
    ];
  }

  finish(): PageData {
    return {
      bytes: asBuffer(this.bytes.contents()).toString('base64'),
      stretches: this.stretches.map(({ address, size }) => [hex(address), size]),
      layouts: this.layouts,
      blocks: this.blocks,
      start: hex(this.firstRecord ?? this.stretches.at(0)?.address ?? 0n),
    };
  }

  private addBytes(address: bigint, bytes: Uint8Array): void {
    const last = this.stretches.at(-1);
    if (last !== undefined && last.address + BigInt(last.size) === address) last.size += bytes.length;
    else this.stretches.push({ address, size: bytes.length });
    this.bytes.append(bytes);
  }

  private layoutOf(parts: PagePart[], size: number): number {
    const key = `${size} ${parts.join()}`;
    const number = this.layoutNumbers.get(key) ?? this.layouts.push(parts) - 1;
    this.layoutNumbers.set(key, number);
    return number;
  }
}
