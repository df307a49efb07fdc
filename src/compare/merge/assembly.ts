/** A merged object, as it is put together from parts of its two sides. */
import type { ScalarField } from '../../schema/fields.js';
import { readField, writeField } from '../../schema/integers.js';
import { viewOf } from '../../support/byte-buffer.js';
import type { Edge } from '../../document/item.js';
import { type Side, SIDES, type Versions } from './conflicts.js';
import type { Version } from './version.js';

export interface Assembled {
  readonly bytes: Uint8Array;
  /** By slot, each with the side in whose file its target lies. */
  readonly edges: readonly (readonly [Edge, Side])[];
}

export class Assembly {
  private readonly bytes: Uint8Array;
  /** A 1 for each bit that has been decided. */
  private readonly taken: Uint8Array;
  private readonly views: readonly [bytes: DataView, taken: DataView];
  private readonly edges = new Map<number, [Edge, Side]>();
  private readonly lastWords: (() => void)[] = [];
  private size: number;

  constructor(private readonly versions: Versions<Version>) {
    const room = Math.max(...SIDES.map((side) => versions[side].bytes.length));
    [this.bytes, this.taken] = [new Uint8Array(room), new Uint8Array(room)];
    this.views = [viewOf(this.bytes), viewOf(this.taken)];
    this.size = versions.ours.bytes.length;
  }

  /** An `end` of Infinity gives the object that side's length. */
  takeSpan(side: Side, start: number, end: number): void {
    const version = this.versions[side];
    if (end === Infinity) this.size = version.bytes.length;
    this.bytes.set(version.bytes.subarray(start, end), start);
    this.taken.fill(0xff, start, end);
    for (const each of SIDES) for (const { slot } of this.versions[each].edgesIn(start, end)) this.edges.delete(slot);
    for (const edge of version.edgesIn(start, end)) this.edges.set(edge.slot, [edge, side]);
  }

  /** Bytes that are of neither side, within a span that has been taken. */
  put(bytes: Uint8Array, at: number): void {
    this.bytes.set(bytes, at);
  }

  takeScalar(side: Side, field: ScalarField, base: number): void {
    writeField(field, this.views[0], base, readField(field, this.versions[side].view, base));
    writeField(field, this.views[1], base, -1n);
  }

  /** Takes a value whatever else is decided for it, before or after. */
  insist(side: Side, field: ScalarField, base: number): void {
    this.lastWords.push(() => this.takeScalar(side, field, base));
  }

  /** Each bit that either side changed. */
  takeChangedBits(start: number, end: number): void {
    const { base, ours, theirs } = this.versions;
    for (let at = start; at < end; at++) {
      const old = base?.bytes[at] ?? 0;
      this.bytes[at] = old ^ ((old ^ ours.bytes[at]) | (old ^ theirs.bytes[at]));
    }
    this.taken.fill(0xff, start, end);
  }

  /** Those bytes of a version that have bits not yet decided, with the other bits cleared. */
  untaken({ bytes }: Version): Uint8Array {
    return this.taken.map((bits, at) => bytes[at] & ~bits).filter((_, at) => this.taken[at] !== 0xff);
  }

  takeUntaken(side: Side): void {
    this.taken.forEach((bits, at) => (this.bytes[at] |= this.versions[side].bytes[at] & ~bits));
  }

  finish(): Assembled {
    for (const say of this.lastWords) say();
    const edges = [...this.edges.values()].sort(([a], [b]) => a.slot - b.slot);
    return { bytes: this.bytes.subarray(0, this.size), edges };
  }
}
