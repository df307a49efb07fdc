/**
 * Firmware stores some bytes at one address and uses them at another: start-up code copies the first values of
 * variables from flash to RAM. Such bytes are moved to where pointers expect them on reading, and back on writing.
 */
import { hex } from '../../support/words.js';
import type { ImageFormat, LoadedSegment } from '../record-sink.js';
import { badSetting, type FormatSettings, type StoredImage } from './containers/container.js';

export interface Move {
  readonly from: bigint;
  readonly to: bigint;
  readonly size: number;
}

const MOST_MOVES = 1000;

/** Cuts a segment wherever a move starts or ends. Of moves that overlap, the first counts. */
function movedParts({ address, bytes }: LoadedSegment, moves: readonly Move[]): LoadedSegment[] {
  const edges = moves.flatMap(({ from, size }) => [Number(from - address), Number(from - address) + size]);
  const starts = [...new Set([0, ...edges.filter((at) => at > 0 && at < bytes.length)])].sort((a, b) => a - b);
  return starts.map((at, index) => {
    const old = address + BigInt(at);
    const move = moves.find(({ from, size }) => old >= from && old < from + BigInt(size));
    return { address: move ? old - move.from + move.to : old, bytes: bytes.subarray(at, starts[index + 1]) };
  });
}

export function applyMoves(segments: readonly LoadedSegment[], moves: readonly Move[]): readonly LoadedSegment[] {
  if (moves.length === 0) return segments;
  const parts = segments.flatMap((segment) => movedParts(segment, moves));
  const runs: { address: bigint; parts: Uint8Array[] }[] = [];
  let end = -1n;
  for (const { address, bytes } of parts.sort((a, b) => (a.address < b.address ? -1 : 1))) {
    if (address < end) throw badSetting('each move', `to free addresses, and ${hex(address)} is not`);
    if (address > end) runs.push({ address, parts: [] });
    runs[runs.length - 1].parts.push(bytes);
    end = address + BigInt(bytes.length);
  }
  return runs.map(({ address, parts }) => ({ address, bytes: Buffer.concat(parts) }));
}

/** As in `move1=STORED:USED:SIZE`. */
export function withMoves(settings: FormatSettings, moves: readonly Move[]): FormatSettings {
  const spelled = moves.map(({ from, to, size }, i) => [`move${i + 1}`, `${hex(from)}:${hex(to)}:${size}`] as const);
  return new Map([...settings, ...spelled]);
}

export function movesIn(settings: FormatSettings): Move[] {
  const moves: Move[] = [];
  for (let name; settings.has((name = `move${moves.length + 1}`));) {
    const match = /^(0x[0-9a-f]{1,16}):(0x[0-9a-f]{1,16}):(\d{1,15})$/i.exec(settings.get(name) ?? '');
    if (match === null) throw badSetting(name, 'two addresses and a size');
    if (moves.length === MOST_MOVES) throw badSetting('the number of moves', `at most ${MOST_MOVES}`);
    moves.push({ from: BigInt(match[1]), to: BigInt(match[2]), size: Number(match[3]) });
  }
  return moves;
}

/** The image as its container stores it. */
export function storedImage({ settings }: ImageFormat, segments: readonly LoadedSegment[]): StoredImage {
  const back = movesIn(settings).map(({ from, to, size }) => ({ from: to, to: from, size }));
  return { settings, segments: applyMoves(segments, back) };
}
