/** The meeting point of all formats: every reader feeds a `RecordSink`, and every writer is one. */
import type { ObjectType } from '../schema/fields.js';
import { objectTypesOf } from '../schema/object-types.js';
import type { Schema } from '../schema/schema.js';
import type { BinaryKind, ImageFormatName, Outside } from '../schema/syntax.js';
import type { StructdumpError } from '../support/errors.js';
import type { WrongChecksum } from './checksums.js';
import type { Graph, Indexed } from './graph.js';
import type { Bytes } from './walk.js';

export interface ImageFormat {
  readonly name: ImageFormatName;
  /** What it takes to write the file the same way again, such as the length of its records. */
  readonly settings: ReadonlyMap<string, string>;
}

export interface Contents {
  readonly kind: BinaryKind;
  readonly schema: Schema;
  /** Set for an image. */
  readonly format?: ImageFormat;
  /** Why the file, though it can be read, must not be edited. */
  readonly refusal?: StructdumpError;
}

export interface LoadedSegment {
  readonly address: bigint;
  readonly bytes: Uint8Array;
}

/** Where a graph lies in its image. */
export interface Placement {
  /** The whole image in address order, with every bit that the graph explains cleared. */
  readonly hidden: readonly LoadedSegment[];
  addressOf(object: Indexed): bigint;
}

/** Bytes and graphs are only valid during the call that passes them. */
export interface RecordSink {
  /**
   * `count` records of `size` bytes each, back to back, whose pointers are not followed. `size` may be 0, for `bytes[0]`.
   * A reader also gives the `offset` of the first in the file, and the `fileSize` of each where `size=` may differ.
   */
  records(
    type: ObjectType,
    source: Bytes,
    at: number,
    size: number,
    count: number,
    offset?: number,
    fileSize?: number,
  ): void;
  /** One frame of a pack, or all of an image. */
  graph(graph: Graph, placement?: Placement): void;
  /**
   * Bytes of a raw file that are in no record. Padding comes only if it is not all zeros, or all the `erased` byte.
   * A tail that starts with a record that could not be read comes with that record's `type`.
   */
  outside(where: Outside, bytes: Uint8Array, offset?: number, type?: ObjectType): void;
  /** A checksum that only the framer can work out has proved wrong. Its record has already been passed. */
  wrongChecksum?(wrong: WrongChecksum, offset: number): void;
  /** Of the next `count` records, which take `size` bytes each from `offset` on: how many at the start it has no use for. */
  unwanted?(offset: number, size: number, count: number): number;
  /** Whether it has all that it wants, so that the rest of the input need not be read. */
  isDone?(): boolean;
  /** The input has paused, so what is buffered should go out. */
  flush(): void;
  end(): void;
}

/** Called once for each dump or pack in the input. */
export type OpenSink = (contents: Contents) => RecordSink;

/** Whether the contents come as graphs, rather than as plain records. */
export function comesAsGraphs({ kind, schema }: Contents): boolean {
  return kind === 'image' || (kind === 'pack' && objectTypesOf(schema).pointedTo.size > 0);
}

/** A core or an ELF file cannot be written, so its dump converts back to a pack. */
export function defaultKind({ kind, format }: Contents): BinaryKind {
  return format?.name === 'core' || format?.name === 'elf' ? 'pack' : kind;
}
