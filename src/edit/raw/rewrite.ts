/** Writes a raw file again with its edited records, where they may change how the others are framed. */
import { recomputeSlots } from '../../binary/checksums.js';
import { Framer } from '../../binary/framing/framer.js';
import { framedChecksumsOf } from '../../binary/framing/find-checksums.js';
import { RawReader } from '../../binary/raw.js';
import { rawWriter } from '../../binary/raw-writer.js';
import { RecordChecks } from '../../binary/record-checks.js';
import type { RecordSink } from '../../binary/record-sink.js';
import type { Bytes } from '../../binary/walk.js';
import { feedFile } from '../../document/read.js';
import { type ObjectType } from '../../schema/fields.js';
import type { Schema } from '../../schema/schema.js';
import { type ByteSink, viewOf } from '../../support/byte-buffer.js';
import type { ByteSource } from '../../support/byte-source.js';
import { StructdumpError } from '../../support/errors.js';
import { checkSequenceEnd } from '../../text/read/collector.js';
import type { Edit } from '../edit.js';
import { type Editing, KEPT_CHECKSUM_HELP } from '../editing.js';

export interface RawFile {
  readonly file: ByteSource;
  readonly schema: Schema;
  readonly offset: number;
  readonly tail: boolean;
}

/** Where each edited record starts in the new file, counted from the first record. */
export type Starts = Map<Edit, number>;

/** Passes records on, each edited one in the place of the old, and holds them to the framing as `from-text` does. */
class Substitution implements RecordSink {
  readonly starts: Starts = new Map();
  private readonly framer: Framer;
  private number = 0;

  constructor(
    schema: Schema,
    private readonly edits: ReadonlyMap<number, Edit>,
    private readonly writer: RecordSink,
  ) {
    this.framer = new Framer(schema);
  }

  records(type: ObjectType, source: Bytes, at: number, size: number, count: number): void {
    let first = 0;
    for (let i = 0; i < count; i++) {
      const edit = this.edits.get(this.number++);
      if (edit === undefined) {
        this.admit(type, source, at + i * size, size);
        continue;
      }
      const { item } = edit;
      if (i > first) this.writer.records(type, source, at + first * size, size, i - first);
      first = i + 1;
      this.starts.set(edit, this.framer.position.offset);
      this.admit(type, item.source, 0, item.size);
      this.writer.records(type, item.source, 0, item.size, 1);
    }
    if (count > first) this.writer.records(type, source, at + first * size, size, count - first);
  }

  outside(...[where, bytes]: Parameters<RecordSink['outside']>): void {
    if (where === 'erased') this.framer.admitErased(bytes.length);
    this.writer.outside(where, bytes);
  }

  graph(): void {}
  flush(): void {}

  end(): void {
    checkSequenceEnd(this.framer);
    this.writer.end();
  }

  private admit(type: ObjectType, source: Bytes, at: number, size: number): void {
    if (this.framer.allows(type)) return void this.framer.admit(type, source, at, size);
    checkSequenceEnd(this.framer);
    throw new StructdumpError('count-mismatch', `there are more of ${type.label} than the type sequence calls for`, {
      help: 'change the count and the records together',
    });
  }
}

export function rewrite({ file, schema, offset, tail }: RawFile, edits: readonly Edit[], output: ByteSink): Starts {
  const byNumber = new Map(edits.map((edit) => [edit.item.number, edit]));
  const substitution = new Substitution(schema, byNumber, rawWriter(schema, output));
  const reader = new RawReader(schema, { offset, tail, warn: () => undefined }, () => substitution);
  feedFile(reader, file);
  return substitution.starts;
}

/** Recomputes, in the bytes of the new file, each checksum that needs the framer and covers what was assigned. */
export function refreshChecksums(
  { file, schema, offset }: RawFile,
  bytes: Uint8Array,
  starts: Starts,
  editing: Editing,
): void {
  const before = framedChecksumsOf(schema, file.read(0, file.size), offset);
  const found = framedChecksumsOf(schema, bytes, offset);
  const isAssigned = (start: number, end: number): boolean =>
    [...starts].some(([edit, at]) => edit.touches(start - at, end - at));
  const indexes = new Map(found.map(({ slot }, index) => [slot, index]));
  const recomputed: number[] = [];
  recomputeSlots(found, { bytes, view: viewOf(bytes) }, offset, ({ slot, start, end }) => {
    const index = indexes.get(slot) ?? 0;
    const old = before.at(index);
    const isChanged = old?.computed !== found[index].computed || recomputed.some((each) => each >= start && each < end);
    if (isAssigned(slot, slot + 1) || !(isChanged || isAssigned(start, end))) return false;
    if (old !== undefined && old.stored !== old.computed) editing.repaired.push(old);
    return recomputed.push(slot) > 0;
  });
  const kept = new RecordChecks(false);
  for (const each of found)
    if (each.stored !== each.computed && isAssigned(each.slot, each.slot + 1)) kept.noteWrong(each, {});
  kept.report(editing.warn, KEPT_CHECKSUM_HELP);
}
