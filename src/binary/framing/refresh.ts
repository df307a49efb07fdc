/** Brings the framed checksums of an edited raw file up to date. */
import type { Schema } from '../../schema/schema.js';
import { feed, viewOf } from '../../support/byte-buffer.js';
import { recomputeSlots } from '../checksums.js';
import { RawReader } from '../raw.js';
import type { RecordSink } from '../record-sink.js';
import type { FoundChecksum } from './framed-checksums.js';

const ignore = (): void => undefined;
const NOWHERE: RecordSink = { records: ignore, graph: ignore, outside: ignore, flush: ignore, end: ignore };

/** The checksums across records, and those of records with `size=`. `offset` is where the first record starts. */
export function framedChecksumsOf(schema: Schema, bytes: Uint8Array, offset: number): FoundChecksum[] {
  const found: FoundChecksum[] = [];
  const options = {
    offset,
    tail: true,
    salvage: true,
    warn: ignore,
    onFramedChecksum: (each: FoundChecksum) => void found.push(each),
  };
  feed(new RawReader(schema, options, () => NOWHERE), bytes);
  return found;
}

/**
 * Recomputes, in `bytes`, each that the edit has made wrong. One that is just as wrong as in one of the `earlier` files
 * was not touched, and stays. Returns those of the earlier files that were wrong, and are no more.
 */
export function refreshFramedChecksums(
  schema: Schema,
  bytes: Uint8Array,
  offset: number,
  earlier: readonly Uint8Array[],
): FoundChecksum[] {
  const keyOf = ({ path, stored, computed }: FoundChecksum): string => `${path} ${stored} ${computed}`;
  const isWrong = ({ stored, computed }: FoundChecksum): boolean => stored !== computed;
  const found = framedChecksumsOf(schema, bytes, offset);
  if (found.length === 0) return [];
  const wrongBefore = earlier.flatMap((each) => framedChecksumsOf(schema, each, offset).filter(isWrong));
  const untouched = new Set(wrongBefore.map(keyOf));
  recomputeSlots(
    found.filter((each) => !untouched.has(keyOf(each))),
    { bytes, view: viewOf(bytes) },
    offset,
  );
  const left = new Set(found.map(keyOf));
  return wrongBefore.filter((each) => !left.has(keyOf(each)));
}
