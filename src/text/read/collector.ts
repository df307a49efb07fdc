/** Where the sections of a dump go once they have been read. */
import { notDue } from '../../binary/framing/faults.js';
import type { Framer } from '../../binary/framing/framer.js';
import type { Contents, RecordSink } from '../../binary/record-sink.js';
import type { ObjectType } from '../../schema/fields.js';
import type { Schema } from '../../schema/schema.js';
import type { BinaryKind } from '../../schema/syntax.js';
import type { ByteBuffer } from '../../support/byte-buffer.js';
import { type Place, StructdumpError, withPlace } from '../../support/errors.js';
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
  /** The roots whose records come from a dump that knew them by other `expect` or `when` hints, or by another name. */
  readonly newVersions?: ReadonlySet<ObjectType>;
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
  /** The length of the flexible array of the section at `at`, where the framing gives it. */
  framedLength?(type: ObjectType, at: number): number | undefined;
  /** Takes note of erased space, which goes to the sink by another way. */
  erased?(size: number): void;
  flush(): void;
  /** No more sections come. With `hasTail`, the bytes of ~tail lines have followed them. */
  end(hasTail?: boolean): void;
}

export function placeOf({ type, id, line }: Header): Place {
  return { line, excerpt: spellHeader(type.label, id) };
}

export function checkRecordType(framer: Framer, header: Header): void {
  if (!framer.allows(header.type))
    throw withPlace(notDue(header.type, framer.due, framer.position.shortfall()), placeOf(header));
}

export function checkSequenceEnd(framer: Framer): void {
  const shortfall = framer.shortfall();
  if (shortfall === undefined) return;
  throw new StructdumpError('count-mismatch', shortfall, { help: 'change the count and the records together' });
}
