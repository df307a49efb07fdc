/** Where the sections of a dump go once they have been read. */
import type { Contents, RecordSink } from '../../binary/record-sink.js';
import type { ObjectType } from '../../schema/fields.js';
import type { Schema } from '../../schema/schema.js';
import type { SequenceCursor } from '../../schema/sequence.js';
import type { BinaryKind } from '../../schema/syntax.js';
import type { ByteBuffer } from '../../support/byte-buffer.js';
import { type Place, StructdumpError } from '../../support/errors.js';
import { spellHeader } from '../format.js';
import type { PendingPointer } from './draft.js';

/** The schema that text is read by, and what it is made into. */
export interface Binding {
  readonly schema: Schema;
  readonly kind: BinaryKind;
  readonly sink: RecordSink;
  /** Other names for sections: those that the dump's own schema gave its roots. */
  readonly aliases: ReadonlyMap<string, ObjectType>;
  /** Whether the type is laid out as it was in the dump, so that `~` lines still mean something. */
  isUnchanged(type: ObjectType): boolean;
}

/** `dump` is undefined for text with no preamble, and then `firstLabel` names its first section, if it has one. */
export type Bind = (dump: Contents | undefined, firstLabel?: string) => Binding;

export interface Header {
  readonly type: ObjectType;
  readonly id: string | undefined;
  readonly line: number;
}

export interface Collector {
  /** Whether pointers can lead to objects, or are only numbers. */
  readonly isLinked: boolean;
  /** A section's bytes are put at the end of this. */
  readonly buffer: ByteBuffer;
  /** May be called again for the same section. */
  begin(header: Header): void;
  /** The section lies in `buffer` from `at` on. */
  add(header: Header, at: number, pointers: readonly PendingPointer[]): void;
  flush(): void;
  /** No more sections come. */
  end(): void;
}

export function placeOf({ type, id, line }: Header): Place {
  return { line, excerpt: spellHeader(type.label, id) };
}

export function checkRecordType(cursor: SequenceCursor, header: Header): void {
  if (header.type === cursor.type) return;
  const shortfall = cursor.shortfall();
  const due = cursor.type === undefined ? 'the type sequence has ended' : `a [${cursor.type.label}] is due`;
  throw new StructdumpError(
    'wrong-section',
    `a [${header.type.label}] cannot start a record here: ${shortfall ?? due}`,
    {
      place: placeOf(header),
      help: 'records must follow --type and its counts; an object that a pointer leads to needs an @id, and --kind pack',
    },
  );
}

export function checkSequenceEnd(cursor: SequenceCursor): void {
  const shortfall = cursor.shortfall();
  if (shortfall === undefined) return;
  throw new StructdumpError('count-mismatch', shortfall, { help: 'change the count and the records together' });
}
