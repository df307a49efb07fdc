/** A binary of any kind, held whole: what set, diff and merge work on. */
import { Graph, type GraphObject } from '../binary/graph.js';
import { comesAsGraphs, type Contents, type LoadedSegment } from '../binary/record-sink.js';
import type { Schema } from '../schema/schema.js';
import { keyOf } from '../text/graph/keys.js';
import type { Spacing } from './spacing.js';
import { type Item, reachedFrom } from './item.js';
import type { RecordList } from './record-list.js';

/** One of several packs that were joined, or else all of a file. */
export interface Part {
  readonly schema: Schema;
  /** The number of its first record. */
  readonly first: number;
}

/** All of a file but its records, and what lies between them. */
export interface Outline {
  /** Those of the first part. */
  readonly contents: Contents;
  readonly parts: readonly Part[];
  /** The bytes of a raw file before its first record and after its last. */
  readonly head: Uint8Array;
  readonly tail: Uint8Array;
  /** An image with every bit that a value explains cleared. Undefined for an ELF file or a core. */
  readonly hidden: readonly LoadedSegment[] | undefined;
  readonly functionName: Graph['functionName'];
  /** Set for text with no preamble, which says nothing of hidden bytes. */
  readonly hasValuesOnly?: boolean;
}

/** A file as it is read. Of a large one, diff and merge make items only of the records that changed. */
export interface HeldFile extends Outline {
  readonly list: RecordList;
  readonly spacing: Spacing;
}

export interface Document extends Outline {
  readonly records: readonly Item[];
  readonly spacing: Spacing;
}

/** With the records of these numbers, or else all. */
export function documentFrom({ list, ...outline }: HeldFile, numbers?: readonly number[]): Document {
  const records =
    numbers?.map((number) => list.at(number)) ?? Array.from({ length: list.length }, (_, i) => list.at(i));
  return { ...outline, records };
}

export function followsPointers({ contents, parts }: Outline): boolean {
  return parts.some(({ schema }) => comesAsGraphs({ kind: contents.kind, schema }));
}

/** The ID in the header of its section. */
export function idOf(document: Outline, item: Item): string | undefined {
  return followsPointers(document) ? item.id : keyOf(item.type.plan, item.source, item.at);
}

/** Each part's schema, with its records. Those of a file of one part may be made as they are needed. */
export function partsOf({ parts }: Outline, records: Iterable<Item>): [Schema, Iterable<Item>][] {
  if (parts.length === 1) return [[parts[0].schema, records]];
  const all = [...records];
  return parts.map(({ schema, first }, index) => [schema, all.slice(first, parts[index + 1]?.first)]);
}

/** A copy of all that the roots reach. */
export function graphOf(roots: readonly Item[]): Graph {
  const graph = new Graph();
  const objects = new Map(
    reachedFrom(roots).map((item) => [item, graph.adopt(item.type, graph.heap.append(item.bytes), item.size)]),
  );
  const objectOf = (item: Item): GraphObject => objects.get(item) as GraphObject;
  for (const [{ links }, object] of objects)
    object.links = links.map((edge) => ({ ...edge, target: objectOf(edge.target) }));
  for (const root of roots) graph.roots.push(objectOf(root));
  return graph;
}
