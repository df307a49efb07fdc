/** A container stores an image as short pieces with an address each. This joins pieces, and cuts segments into them. */
import { StructdumpError } from '../../../support/errors.js';
import { hex } from '../../../support/words.js';
import type { LoadedSegment } from '../../record-sink.js';

export interface Piece {
  readonly address: number;
  readonly data: Uint8Array;
}

/** Where a piece lies among the segments that it was joined into. */
interface Joined<P> {
  readonly piece: P;
  readonly segment: number;
  readonly at: number;
}

export class Pieces<P extends Piece> {
  private readonly joined: Joined<P>[] = [];
  private readonly extents: { readonly address: number; size: number }[] = [];

  /** The pieces may come in any order, and may overlap. */
  constructor(pieces: readonly P[]) {
    const { extents } = this;
    for (const piece of pieces.filter(({ data }) => data.length > 0).sort((a, b) => a.address - b.address)) {
      let last = extents.at(-1);
      if (last === undefined || piece.address > last.address + last.size)
        extents.push((last = { address: piece.address, size: 0 }));
      const at = piece.address - last.address;
      last.size = Math.max(last.size, at + piece.data.length);
      this.joined.push({ piece, segment: extents.length - 1, at });
    }
  }

  /** `clash` makes the error for a piece that gives an address another byte than an earlier one did. */
  segments(clash: (piece: P, address: number) => StructdumpError): LoadedSegment[] {
    const segments = this.extents.map(({ address, size }) => ({
      address: BigInt(address),
      bytes: new Uint8Array(size),
    }));
    const filled = segments.map(() => 0);
    for (const { piece, segment, at } of this.joined) {
      const { bytes } = segments[segment];
      const overlap = Math.min(piece.data.length, filled[segment] - at);
      for (let i = 0; i < overlap; i++) if (piece.data[i] !== bytes[at + i]) throw clash(piece, piece.address + i);
      bytes.set(piece.data, at);
      filled[segment] = Math.max(filled[segment], at + piece.data.length);
    }
    return segments;
  }

  /** The pieces whose bytes differ in an edited copy of the segments, each with its new bytes. */
  changedIn(segments: readonly LoadedSegment[]): [piece: P, data: Uint8Array][] {
    const changed: [P, Uint8Array][] = [];
    for (const { piece, segment, at } of this.joined) {
      const { data } = piece;
      const { bytes } = segments[segment];
      let same = 0;
      while (same < data.length && data[same] === bytes[at + same]) same++;
      if (same < data.length) changed.push([piece, bytes.subarray(at, at + data.length)]);
    }
    return changed;
  }
}

export interface Cutting {
  /** The most bytes in a piece. */
  readonly length: number;
  /** No piece crosses a multiple of this. */
  readonly boundary?: number;
  /** The first address out of reach. */
  readonly limit: number;
}

export function checkReach(segments: readonly LoadedSegment[], limit: number): void {
  const beyond = segments.find(({ address, bytes }) => address + BigInt(bytes.length) > limit);
  if (beyond === undefined) return;
  const message = `the bytes at ${hex(beyond.address)} reach beyond what this format can address`;
  throw new StructdumpError('bad-address', message, { help: `its last address is ${hex(limit - 1)}` });
}

export function* cutIntoPieces(segments: readonly LoadedSegment[], cutting: Cutting): Generator<Piece> {
  const { length, boundary = Infinity, limit } = cutting;
  checkReach(segments, limit);
  for (const { address: start, bytes } of segments) {
    for (let at = 0; at < bytes.length;) {
      const address = Number(start) + at;
      const data = bytes.subarray(at, at + Math.min(length, boundary - (address % boundary)));
      yield { address, data };
      at += data.length;
    }
  }
}
