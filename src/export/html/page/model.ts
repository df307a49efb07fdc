/** The file on the page. A byte's `index` is its place in the page's bytes, which leave out the gaps between addresses. */
import { firstPassing } from '../../../support/search.js';
import type { PageData } from '../page-data.js';
import { Outline, type TreeNode } from './outline.js';

/** A row of the tree. */
export interface Spot {
  readonly block: number;
  readonly node: number;
}

export interface ByteRange {
  readonly start: number;
  readonly end: number;
}

export interface Stretch extends ByteRange {
  readonly address: bigint;
}

export class Model {
  readonly bytes: Uint8Array;
  readonly stretches: Stretch[];
  private readonly blockStarts: number[];
  private readonly outlines: (Outline | undefined)[] = [];
  private readonly digits: number;
  /** The values of one block, split. A large block is asked for them again and again. */
  private split = { block: -1, values: [''] };

  constructor(readonly data: PageData) {
    const text = atob(data.bytes);
    this.bytes = new Uint8Array(text.length);
    for (let i = 0; i < text.length; i++) this.bytes[i] = text.charCodeAt(i);
    let end = 0;
    this.stretches = data.stretches.map(([at, size]) => ({ address: BigInt(at), start: end, end: (end += size) }));
    end = 0;
    this.blockStarts = data.blocks.map(([, size]) => (end += size) - size);
    this.digits = end === 0 ? 0 : Math.max(4, this.addressOf(end - 1).toString(16).length);
  }

  titleOf(block: number): string {
    return this.data.blocks[block][0];
  }

  outlineOf(block: number): Outline {
    const [, size, layout] = this.data.blocks[block];
    return (this.outlines[layout] ??= new Outline(this.data.layouts[layout], size));
  }

  nodeAt({ block, node }: Spot): TreeNode {
    return this.outlineOf(block).nodes[node];
  }

  valueOf(block: number, part: number): { value: string; remark: string } {
    if (this.split.block !== block) this.split = { block, values: this.data.blocks[block][3].split('\n') };
    const [value, remark = ''] = this.split.values[part].split('\t');
    return { value, remark };
  }

  /** The address that the pointer in this row holds, if the page has it. */
  linkOf(spot: Spot): string | undefined {
    const { kind, part } = this.nodeAt(spot);
    const address = kind === 'group' ? undefined : this.data.blocks[spot.block][4]?.[part];
    return address !== undefined && this.indexOf(BigInt(address)) !== undefined ? address : undefined;
  }

  rangeOf(spot: Spot): ByteRange {
    const { start, end } = this.nodeAt(spot);
    return { start: this.blockStarts[spot.block] + start, end: this.blockStarts[spot.block] + end };
  }

  spotAt(index: number): Spot {
    const block = firstPassing(this.blockStarts, (start) => start > index) - 1;
    return { block, node: this.outlineOf(block).owners[index - this.blockStarts[block]] };
  }

  stretchAt(index: number): number {
    return firstPassing(this.stretches, ({ start }) => start > index) - 1;
  }

  addressOf(index: number): bigint {
    const { address, start } = this.stretches[this.stretchAt(index)];
    return address + BigInt(index - start);
  }

  indexOf(wanted: bigint): number | undefined {
    const found = this.stretches.find(({ address, start, end }) => wanted >= address && wanted - address < end - start);
    return found && found.start + Number(wanted - found.address);
  }

  spell(address: bigint): string {
    return address.toString(16).padStart(this.digits, '0');
  }
}
