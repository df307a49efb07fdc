/** Finds the checksums of a whole raw file that only the framer can work out. */
import { allLeaves } from '../../schema/fields.js';
import { objectTypesOf } from '../../schema/object-types.js';
import type { Schema } from '../../schema/schema.js';
import { feed } from '../../support/byte-buffer.js';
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

/** Whether some checksum covers other records, or a record whose size in the file is not that of its type. */
export function hasFramedChecksums(schema: Schema): boolean {
  const leaves = schema.roots.flatMap((root) => allLeaves(objectTypesOf(schema).root(root).plan.fields));
  return leaves.some((leaf) => leaf.kind === 'scalar' && leaf.framedChecksum !== undefined);
}
